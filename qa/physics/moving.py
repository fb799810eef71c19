"""Moving interval means in time without making or losing energy."""

from dataclasses import replace

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.core.calendar import Calendar
from qa.physics.sun import Sun


def moved(
    values: Floats, minutes_late: Floats, sun: Sun, calendar: Calendar, beam: bool = False
) -> Floats:
    """Move each record earlier by its `minutes_late`. `sun` is where the sun really was for it.

    A record then straddles two. It is cut by the shape of a clear sky times a smooth curve through
    its neighbours' clearness, so nothing spills into the night and each day keeps its total.
    `beam` says that the values face the sun, so that their shape is flatter.
    """
    records = minutes_late * 60 / calendar.step
    whole = np.floor(records)
    cut = records - whole  # this much of the record's start goes one record further back
    early, late = _clear_parts(sun, cut, beam)
    clear = early + late
    clearness = _part_clearness(ratio(values, clear + 0.01 * (clear > 0)), cut, calendar)
    weights = early * clearness[0], late * clearness[1]
    share = ratio(weights[0], weights[0] + weights[1])
    share = np.where(np.isnan(share), cut, share)

    size, known = len(values), ~np.isnan(values)
    energy, expected, covered = np.zeros((3, size))
    for back, part, sky, time in (
        (whole + 1, share, early, cut),
        (whole, 1 - share, late, 1 - cut),
    ):
        target = calendar.record_at(-back.astype(np.int64) * calendar.step)
        lands = target >= 0
        weight = sky + 1e-6 * time  # at night, time alone counts
        energy += np.bincount(target[lands], np.where(known, values * part, 0)[lands], size)
        expected += np.bincount(target[lands], weight[lands], size)
        covered += np.bincount(target[lands], (weight * known)[lands], size)
    # A record that is mostly made of gaps is a gap; one that nothing reaches is left to the caller.
    return np.where(covered > 0.5 * expected, energy * ratio(expected, covered), np.nan)


def _clear_parts(sun: Sun, cut: Floats, beam: bool) -> tuple[Floats, Floats]:
    """The energy of a clear sky before and after the cut, in no particular unit."""
    start = sun.hour_angle - sun.sweep / 2
    parts = []
    for begin, length in ((0, cut), (cut, 1 - cut)):
        sweep = np.maximum(length, 1e-6) * sun.sweep
        part = replace(sun, hour_angle=start + begin * sun.sweep + sweep / 2, sweep=sweep)
        height = np.nan_to_num(ratio(part.cos_zenith, part.sunlit))
        parts.append(length * part.sunlit * height ** (0.4 if beam else 1.1))
    return parts[0], parts[1]


def _part_clearness(clearness: Floats, cut: Floats, calendar: Calendar) -> tuple[Floats, Floats]:
    """The means before and after the cut of the polynomial that has five records' own means."""
    around = {0: clearness}
    for lag in (-1, 1, -2, 2):
        neighbour = calendar.shifted(clearness, lag * calendar.step)
        around[lag] = np.where(np.isnan(neighbour), around[lag - np.sign(lag)], neighbour)
    edges = np.arange(-2, 4)
    running = np.cumsum([np.zeros_like(cut), *(around[lag] for lag in range(-2, 3))], axis=0)
    lagrange = np.linalg.inv(np.vander(edges, increasing=True))
    coefficients = lagrange @ running
    early = np.polynomial.polynomial.polyval(cut, coefficients[1:], tensor=False)
    late = (clearness - cut * early) / (1 - cut)
    return np.maximum(early, 0.2 * clearness), np.maximum(late, 0.2 * clearness)
