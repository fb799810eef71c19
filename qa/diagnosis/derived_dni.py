"""Failures of closure that come from how DNI was derived. They have rules of their own."""

import numpy as np

from qa.core.arrays import Mask
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.diagnosis.blame.widespread import failing_sunlight
from qa.diagnosis.clock.implied_sun import implied_sun_offset
from qa.diagnosis.clock.radiation import ON_TIME
from qa.physics.closure import implied_ghi
from qa.physics.sun import Sun

_AT_THE_CAP = 0.95  # of the highest DNI


def badly_derived_dni(weather: Weather, sun: Sun) -> Mask:
    """The records whose DNI is cut off at a cap, or was calculated with a wrong solar position."""
    ghi, dni, dhi = map(weather.column, IRRADIANCE)
    if not np.any(dni > 0):
        return np.zeros(len(weather), dtype=bool)
    found = (dni >= _AT_THE_CAP * np.nanmax(dni)) & (ghi > implied_ghi(dni, dhi, sun.cos_zenith))
    minutes = implied_sun_offset(ghi, dni, dhi, sun)
    if abs(minutes) > ON_TIME:
        misplaced = sun.earlier(minutes)
        found |= ~failing_sunlight(weather, misplaced, with_closure=True)
    return np.asarray(found)
