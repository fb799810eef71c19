"""The solar position that the source used when it derived one component from the other two."""

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.physics.sun import Sun

_FEWEST = 30  # sunny records, on each side of noon


def implied_sun_offset(ghi: Floats, dni: Floats, dhi: Floats, sun: Sun) -> float:
    """Minutes by which the sun that gives GHI = DNI·cos z + DHI lags `sun`; NaN if none does.

    A wrong scale of DNI moves mornings and afternoons in opposite ways, and a wrong sun moves
    both in the same way, so the two are estimated apart and averaged.
    """
    implied = ratio(ghi - dhi, np.where(dni > 150, dni, np.nan))
    angle = sun.hour_angle_at(np.where(implied > 0.15, implied, np.nan))
    # Near noon the sun's height hardly changes, so it tells little about the time.
    telling = (angle > np.radians(30)) & (np.abs(sun.hour_angle) > np.radians(15))
    minutes = (sun.hour_angle - np.sign(sun.hour_angle) * angle) * 720 / np.pi
    halves = [minutes[telling & side] for side in (sun.hour_angle < 0, sun.hour_angle > 0)]
    if min(map(len, halves)) < _FEWEST:
        return np.nan
    return float(np.mean([np.median(half) for half in halves]))
