"""How badly each few days of GHI fit a clear sky that is shifted by each candidate offset.

Cloud scales GHI but cannot move sunrise or sunset. So the fit takes the brighter of several days
at each hour, weighs the dim hours up with a cube root, and leaves the curve's height, tilt and
fullness free. Afternoon cloud then goes into the tilt, where it would bias a centroid.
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
_GLOW = 0.003  # share of the brightest GHI under which light counts for little
_STIFFNESS = np.array([0.0, 0.1, 0.02])  # holds tilt and fullness where the data leaves them open
_FROM_MIDDLE_OF_HOUR = np.exp(-1j * (np.arange(24) + 0.5) * np.pi / 12)
_PERFECT = 3e-4  # relative squared error below which a fit is no better


def hourly_light(ghi: Floats, calendar: Calendar) -> tuple[Floats, float]:
    """Hourly means with a row for each day, as shares of a bright hour's; and that hour's GHI."""
    days = calendar.groups("day")
    cell, size = days.ids * 24 + calendar.hour - 1, len(days) * 24
    known = np.bincount(cell, ~np.isnan(ghi), size).astype(np.float64)
    light = np.bincount(cell, np.fmax(ghi, 0), size).astype(np.float64)
    whole = np.where(known * calendar.step > 0.9 * HOUR, known, 0)  # a part is lopsided
    hourly = ratio(light, whole).reshape(-1, 24)
    lit = hourly[hourly > 0]
    bright = float(np.quantile(lit, 0.98)) if len(lit) else 1.0
    return np.minimum(hourly / bright, 1.3), bright


@dataclass(frozen=True, eq=False)
class Days:
    """Hourly GHI with a row for each day, and the sun's path on that day."""

    ghi: Floats  # scaled so that units do not matter
    phase: Floats  # hour angle at 00:00, radians
    declination: Floats
    latitude: float
    candidates: Floats  # minutes

    @classmethod
    def of(cls, ghi: Floats, sun: Sun, calendar: Calendar) -> "Days":
        days = calendar.groups("day")
        hourly, bright = hourly_light(ghi, calendar)
        # The hour angle at 00:00, as each record gives it. A day's records nearly agree.
        phases = sun.rotation * _FROM_MIDDLE_OF_HOUR[calendar.hour - 1]
        phase = np.arctan2(days.sum(phases.imag), days.sum(phases.real))
        # The centroid finds the right part of the day, however wrong the zone is.
        centroid = np.angle(np.sum(np.minimum(np.fmax(ghi, 0), bright) * sun.rotation))
        guess = 60 * round(centroid * 12 / np.pi)
        candidates = np.arange(guess - _REACH, guess + _REACH + 1, STEP, dtype=np.float64)
        return cls(hourly, phase, sun.declination[days.first], sun.latitude, candidates)

    def merged(self, blocks: Groups) -> "Days":
        """A row for each block of days, which leans to the clearest of them."""
        starts = np.sort(blocks.first)
        known = ~np.isnan(self.ghi)
        power = np.add.reduceat(np.square(np.square(np.square(or_zero(self.ghi)))), starts)
        ghi = ratio(power, np.add.reduceat(known.astype(np.float64), starts)) ** (1 / 8)
        phase = _mean_angle(self.phase, blocks)
        return Days(
            _without_flares(ghi),
            phase,
            blocks.mean(self.declination),
            self.latitude,
            self.candidates,
        )

    def rows(self, chosen: Ints) -> "Days":
        return Days(
            self.ghi[chosen],
            self.phase[chosen],
            self.declination[chosen],
            self.latitude,
            self.candidates,
        )

    def misfit(self) -> Floats:
        """Log errors over the candidates, for each row; zeros where there is no evidence."""
        known = ~np.isnan(self.ghi)
        seen = _rooted(self.ghi)
        shapes = self._shapes()
        slots = (
            np.arange(24) * _PER_HOUR - (self.candidates[:, None] // STEP).astype(int)
        ) % _SLOTS
        basis = [shape.take(slots, axis=1) for shape in shapes]
        if not known.all():
            basis = [shape * known[:, None] for shape in basis]
        total = np.sum(seen**2, axis=1, keepdims=True)
        error = total - _explained(basis, seen)
        log_error = np.log(np.maximum(error, 0) / np.maximum(total, 1e-9) + _PERFECT)
        # The sun must rise, and enough of the day must be there to show both of its ends.
        daylight = basis[0][:, len(self.candidates) // 2].sum(axis=1)
        whole = shapes[0][:, slots[len(self.candidates) // 2]].sum(axis=1)
        usable = (
            (daylight > 0.7 * whole)
            & (whole > 0.5)
            & (seen.max(axis=1) > _rooted(np.array([0.02])))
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
        curve = _rooted((running[:, _PER_HOUR:-1] - running[:, :_SLOTS]) / _PER_HOUR)
        middle = since_midnight[:_SLOTS] + (_PER_HOUR - 1) * np.pi / _SLOTS
        return [
            curve,
            curve * np.outer(at_midnight, np.exp(1j * middle)).imag,
            curve**2 / np.maximum(curve.max(1, keepdims=True), 1e-9),
        ]


def _explained(basis: list[Floats], seen: Floats) -> Floats:
    """The squares that ridge regression explains, by Cholesky steps over all fits at once."""
    gram = [[np.einsum("rch,rch->rc", a, b) for b in basis[: i + 1]] for i, a in enumerate(basis)]
    moments = [np.einsum("rch,rh->rc", shape, seen) for shape in basis]
    ridge = [stiffness * gram[0][0] + 1e-9 for stiffness in _STIFFNESS]
    explained = np.zeros_like(moments[0])
    for i in range(len(basis)):
        pivot = gram[i][i] + ridge[i]
        explained += moments[i] ** 2 / pivot
        for j in range(i + 1, len(basis)):
            moments[j] = moments[j] - gram[j][i] / pivot * moments[i]
            for k in range(i + 1, j + 1):
                gram[j][k] = gram[j][k] - gram[j][i] / pivot * gram[k][i]
    return np.asarray(explained)


def _without_flares(ghi: Floats) -> Floats:
    """A clear day has one hump. Light that is cut off from it by a dark hour is a stray value."""
    hours = (np.nan_to_num(ghi).argmax(axis=1)[:, None] + np.arange(24)) % 24  # from the peak on
    around = np.take_along_axis(ghi, hours, axis=1)
    after = np.fmin.accumulate(around[:, :12], axis=1)
    before = np.fmin.accumulate(around[:, :11:-1], axis=1)[:, ::-1]
    darkest = np.empty_like(ghi)
    np.put_along_axis(darkest, hours, np.hstack([after, before]), axis=1)
    return np.where(ghi > 3 * darkest, darkest, ghi)


def _rooted(ghi: Floats) -> Floats:
    rooted, lit = np.zeros_like(ghi), ghi > 0
    rooted[lit] = np.cbrt(ghi[lit] + _GLOW) - np.cbrt(_GLOW)
    return rooted


def _mean_angle(angles: Floats, groups: Groups) -> Floats:
    return np.arctan2(groups.sum(np.sin(angles)), groups.sum(np.cos(angles)))
