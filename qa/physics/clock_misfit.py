"""The misfit between GHI and a clear-sky curve that is shifted by each candidate clock offset.

Cloud scales GHI but cannot move sunrise or sunset. So the fit uses the brighter values of several
days at each hour, and takes a cube root to give dim hours more weight. The height, tilt and
fullness of the curve are free parameters. Afternoon cloud then changes only the tilt, whereas it
would bias a centroid.
"""

from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Ints, or_zero, ratio
from qa.core.calendar import HOUR, Calendar, Groups
from qa.physics.sun import Sun

STEP = 5  # minutes between candidates
_REACH = 165  # minutes on each side of the first guess
_SLOTS = 24 * 60 // STEP
_PER_HOUR = 60 // STEP
_DIM_LIGHT = 0.003  # fraction of a bright hour's GHI; weaker light gets little weight
_RIDGE_PENALTIES = np.array([0.0, 0.1, 0.02])  # ridge penalties on height, tilt and fullness
_FROM_MIDDLE_OF_HOUR = np.exp(-1j * (np.arange(24) + 0.5) * np.pi / 12)
_ERROR_FLOOR = 3e-4  # relative squared error below which all fits count as equally good
_BRIGHT_QUANTILE = 0.98
_HIGHEST_RELATIVE_GHI = 1.3
_LEAST_KNOWN_DAYLIGHT = 0.7  # fraction of a day's clear-sky curve that must have data
_LEAST_PEAK = 0.02  # fraction of a bright hour's GHI that a day must exceed


def hourly_light(ghi: Floats, calendar: Calendar) -> tuple[Floats, float]:
    """Hourly means of GHI, relative to a bright hour.

    Parameters
    ----------
    ghi : ndarray
        In W/m², or in any other unit.
    calendar : Calendar

    Returns
    -------
    relative : ndarray
        Shape (days, 24), from 0 to 1.3. It is NaN unless more than 90% of the hour is known.
    bright : float
        GHI of the bright hour, in the unit of `ghi`: the 98th percentile of the hours above zero.
    """
    days = calendar.groups("day")
    cell, size = days.ids * 24 + calendar.hour - 1, len(days) * 24
    known = np.bincount(cell, ~np.isnan(ghi), size).astype(np.float64)
    light = np.bincount(cell, np.fmax(ghi, 0), size).astype(np.float64)
    whole = np.where(known * calendar.step > 0.9 * HOUR, known, 0)  # a partial hour is biased
    hourly = ratio(light, whole).reshape(-1, 24)
    lit = hourly[hourly > 0]
    bright = float(np.quantile(lit, _BRIGHT_QUANTILE)) if len(lit) else 1.0
    return np.minimum(hourly / bright, _HIGHEST_RELATIVE_GHI), bright


@dataclass(frozen=True, eq=False)
class Days:
    """Hourly GHI with a row for each day, and the sun's path on that day.

    Attributes
    ----------
    ghi : ndarray
        Shape (days, 24). It is relative to a bright hour, so the unit of the source has no effect.
    phase : ndarray
        The hour angle at 00:00, in radians.
    declination : ndarray
        In radians.
    latitude : float
        In radians.
    candidates : ndarray
        The clock offsets to try, in minutes. A positive offset means that GHI is late.
    """

    ghi: Floats
    phase: Floats
    declination: Floats
    latitude: float
    candidates: Floats

    @classmethod
    def of(cls, ghi: Floats, sun: Sun, calendar: Calendar) -> "Days":
        """Arrange GHI (any unit) by day, with candidates around the hour of its centroid."""
        days = calendar.groups("day")
        hourly, bright = hourly_light(ghi, calendar)
        # The hour angle at 00:00, calculated from each record. It is nearly constant in a day.
        phases = sun.rotation * _FROM_MIDDLE_OF_HOUR[calendar.hour - 1]
        phase = np.arctan2(days.sum(phases.imag), days.sum(phases.real))
        # The centroid gives a first guess, even if the time zone is many hours wrong.
        centroid = np.angle(np.sum(np.minimum(np.fmax(ghi, 0), bright) * sun.rotation))
        guess = 60 * round(centroid * 12 / np.pi)
        candidates = np.arange(guess - _REACH, guess + _REACH + 1, STEP, dtype=np.float64)
        return cls(hourly, phase, sun.declination[days.first], sun.latitude, candidates)

    def merged(self, blocks: Groups) -> "Days":
        """One row for each block of days, weighted towards the brightest values of each hour."""
        starts = np.sort(blocks.first)
        known = ~np.isnan(self.ghi)
        power = np.add.reduceat(np.square(np.square(np.square(or_zero(self.ghi)))), starts)
        ghi = ratio(power, np.add.reduceat(known.astype(np.float64), starts)) ** (1 / 8)
        phase = _mean_angle(self.phase, blocks)
        return Days(
            _without_stray_light(ghi),
            phase,
            blocks.mean(self.declination),
            self.latitude,
            self.candidates,
        )

    def rows(self, chosen: Ints) -> "Days":
        """The days with the indices `chosen`."""
        return Days(
            self.ghi[chosen],
            self.phase[chosen],
            self.declination[chosen],
            self.latitude,
            self.candidates,
        )

    def misfit(self) -> Floats:
        """The error of the clear-sky fit, for each row and each candidate offset.

        Returns
        -------
        ndarray
            Shape (rows, candidates). The logarithm of the relative squared error, minus the row's
            minimum. A row with too little daylight or too little data is all zeros.
        """
        known = ~np.isnan(self.ghi)
        seen = _cube_root(self.ghi)
        shapes = self._shapes()
        slots = (
            np.arange(24) * _PER_HOUR - (self.candidates[:, None] // STEP).astype(int)
        ) % _SLOTS
        basis = [shape.take(slots, axis=1) for shape in shapes]
        if not known.all():
            basis = [shape * known[:, None] for shape in basis]
        total = np.sum(seen**2, axis=1, keepdims=True)
        error = total - _explained(basis, seen)
        log_error = np.log(np.maximum(error, 0) / np.maximum(total, 1e-9) + _ERROR_FLOOR)
        # The sun must rise, and enough of the day must be known to show sunrise and sunset.
        daylight = basis[0][:, len(self.candidates) // 2].sum(axis=1)
        whole = shapes[0][:, slots[len(self.candidates) // 2]].sum(axis=1)
        usable = (
            (daylight > _LEAST_KNOWN_DAYLIGHT * whole)
            & (whole > 0.5)
            & (seen.max(axis=1) > _cube_root(np.array([_LEAST_PEAK])))
        )
        return np.asarray((log_error - log_error.min(axis=1, keepdims=True)) * usable[:, None])

    def _shapes(self) -> list[Floats]:
        """The clear sky, its tilt and its fullness, for an hour that starts at each slot."""
        since_midnight = (np.arange(_SLOTS + _PER_HOUR) + 0.5) * 2 * np.pi / _SLOTS
        at_midnight = np.exp(1j * self.phase)
        cosine = np.outer(at_midnight, np.exp(1j * since_midnight)).real
        level = np.sin(self.latitude) * np.sin(self.declination)
        swing = np.cos(self.latitude) * np.cos(self.declination)
        clear = np.maximum(level[:, None] + swing[:, None] * cosine, 0)
        np.power(clear, 1.2, out=clear, where=clear > 0)
        running = np.zeros((len(clear), len(since_midnight) + 1))
        np.cumsum(clear, axis=1, out=running[:, 1:])
        curve = _cube_root((running[:, _PER_HOUR:-1] - running[:, :_SLOTS]) / _PER_HOUR)
        middle = since_midnight[:_SLOTS] + (_PER_HOUR - 1) * np.pi / _SLOTS
        return [
            curve,
            curve * np.outer(at_midnight, np.exp(1j * middle)).imag,
            curve**2 / np.maximum(curve.max(1, keepdims=True), 1e-9),
        ]


def _explained(basis: list[Floats], seen: Floats) -> Floats:
    """The sum of squares that ridge regression explains, by Cholesky steps for all fits at once."""
    gram = [[np.einsum("rch,rch->rc", a, b) for b in basis[: i + 1]] for i, a in enumerate(basis)]
    moments = [np.einsum("rch,rh->rc", shape, seen) for shape in basis]
    ridge = [penalty * gram[0][0] + 1e-9 for penalty in _RIDGE_PENALTIES]
    explained = np.zeros_like(moments[0])
    for i in range(len(basis)):
        pivot = gram[i][i] + ridge[i]
        explained += moments[i] ** 2 / pivot
        for j in range(i + 1, len(basis)):
            moments[j] = moments[j] - gram[j][i] / pivot * moments[i]
            for k in range(i + 1, j + 1):
                gram[j][k] = gram[j][k] - gram[j][i] / pivot * gram[k][i]
    return np.asarray(explained)


def _without_stray_light(ghi: Floats) -> Floats:
    """Remove stray light. A clear day has one peak, so light beyond a dark hour is not real."""
    hours = (np.nan_to_num(ghi).argmax(axis=1)[:, None] + np.arange(24)) % 24  # from the peak on
    around = np.take_along_axis(ghi, hours, axis=1)
    after = np.fmin.accumulate(around[:, :12], axis=1)
    before = np.fmin.accumulate(around[:, :11:-1], axis=1)[:, ::-1]
    darkest = np.empty_like(ghi)
    np.put_along_axis(darkest, hours, np.hstack([after, before]), axis=1)
    return np.where(ghi > 3 * darkest, darkest, ghi)


def _cube_root(ghi: Floats) -> Floats:
    rooted, lit = np.zeros_like(ghi), ghi > 0
    rooted[lit] = np.cbrt(ghi[lit] + _DIM_LIGHT) - np.cbrt(_DIM_LIGHT)
    return rooted


def _mean_angle(angles: Floats, groups: Groups) -> Floats:
    return np.arctan2(groups.sum(np.sin(angles)), groups.sum(np.cos(angles)))
