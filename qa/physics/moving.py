"""Shifting interval means in time while conserving energy."""

from dataclasses import replace

import numpy as np

from qa.core.arrays import Floats, or_zero, ratio
from qa.core.calendar import Calendar
from qa.physics.margins import Margin
from qa.physics.sun import Sun

# Half-widths that hold 90% of the hours at Golden, when its quarter hours are summed out of step.
_OF_CLOUDS = 0.65  # of the change of clearness to the records beside
_OF_LEVEL = 0.01  # of GHI
_TIME_ERROR = 300.0  # seconds by which a fitted offset may be wrong
_TWILIGHT = 20.0  # W/m²
_ROUNDING = 1.0  # W/m²


def moved(
    values: Floats, minutes_late: Floats, sun: Sun, calendar: Calendar, beam: bool = False
) -> Floats:
    """Shift irradiance earlier in time, by any fraction of a record.

    A shifted record overlaps two records. Its energy is divided between them by a clear-sky shape
    times a smooth curve through the clearness of its neighbours. So no light moves into the night,
    and each day keeps its total.

    Parameters
    ----------
    values : ndarray
        Mean irradiance over each record, in W/m².
    minutes_late : ndarray
        How far to move each record earlier, in minutes.
    sun : Sun
        The sun at the time when each record was really measured.
    calendar : Calendar
    beam : bool
        Whether the values are normal to the sun, as DNI is. Their clear-sky shape is then flatter.

    Returns
    -------
    ndarray
        In W/m². It is NaN where a record receives mostly missing values, or receives nothing.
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
        weight = sky + 1e-6 * time  # at night, weight by duration only
        energy += np.bincount(target[lands], np.where(known, values * part, 0)[lands], size)
        expected += np.bincount(target[lands], weight[lands], size)
        covered += np.bincount(target[lands], (weight * known)[lands], size)
    # A record that receives mostly gaps is missing. The caller handles one that receives nothing.
    return np.where(covered > 0.5 * expected, energy * ratio(expected, covered), np.nan)


def _clear_parts(sun: Sun, cut: Floats, beam: bool) -> tuple[Floats, Floats]:
    """The clear-sky energy before and after the cut, in arbitrary units."""
    start = sun.hour_angle - sun.sweep / 2
    parts = []
    for begin, length in ((0, cut), (cut, 1 - cut)):
        sweep = np.maximum(length, 1e-6) * sun.sweep
        part = replace(sun, hour_angle=start + begin * sun.sweep + sweep / 2, sweep=sweep)
        height = np.nan_to_num(ratio(part.cos_zenith, part.sunlit))
        parts.append(length * part.sunlit * height ** (0.4 if beam else 1.1))
    return parts[0], parts[1]


def _part_clearness(clearness: Floats, cut: Floats, calendar: Calendar) -> tuple[Floats, Floats]:
    """Mean clearness before and after the cut, from a polynomial with the means of five records."""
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


def margin_of_moving(
    ghi: Floats, minutes_late: Floats, clear: Floats, calendar: Calendar
) -> Margin:
    """The 90% interval of GHI that was moved by a fitted time.

    A record was cut in two, and how its energy was divided is not known. That matters most where
    clouds pass. The time itself is known only to some minutes.

    Parameters
    ----------
    ghi : ndarray
        After the move, in W/m².
    minutes_late : ndarray
        How far each record was moved.
    clear : ndarray
        GHI under a clean sky, in W/m².
    calendar : Calendar

    Returns
    -------
    Margin
        In W/m².
    """
    cut = minutes_late * 60 / calendar.step % 1
    clearness = ratio(ghi, clear + _TWILIGHT)
    beside = [calendar.shifted(clearness, lag * calendar.step) for lag in (-1, 1)]
    unsteady = sum(or_zero(np.abs(clearness - each)) for each in beside) / 2 * clear
    of_cut = 2 * np.sqrt(cut * (1 - cut)) * (_OF_CLOUDS * unsteady + _OF_LEVEL * or_zero(ghi))
    slope = np.abs(calendar.shifted(ghi, calendar.step) - calendar.shifted(ghi, -calendar.step)) / 2
    of_time = or_zero(slope) * min(_TIME_ERROR / calendar.step, 1)
    return Margin.around(np.hypot(of_cut, of_time) + _ROUNDING)
