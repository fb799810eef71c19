"""Models whose cloud ratio is a logistic function of several predictors."""

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.core.calendar import HOUR
from qa.models.separation.registry import model
from qa.models.separation.sky import Sky


@model("brl", "Ridley, Boland and Lauret 2010", "Hourly data of seven sites in both hemispheres")
def brl(sky: Sky) -> Floats:
    """DNI by the Boland-Ridley-Lauret (BRL) model.

    Parameters
    ----------
    sky : Sky
        The model uses the sun, and Kt of the record, of its day and of the adjacent hours.

    Returns
    -------
    ndarray
        In W/m², before the guard.

    References
    ----------
    Ridley, Boland and Lauret (2010).
    """
    kt, sun, days = sky.kt(), sky.sun, sky.calendar.groups("day")
    known = ~np.isnan(kt)
    daily = ratio(days.sum(np.where(known, sky.ghi, 0)), days.sum(known * sun.ghi_extra))
    before, after = (sky.calendar.shifted(kt, seconds) for seconds in (-HOUR, HOUR))
    # At sunrise, at sunset and beside a gap, use the one neighbour; with none, the record itself.
    persistence = (np.fmin(before, after) + np.fmax(before, after)) / 2
    persistence = np.where(np.isnan(persistence), kt, persistence)
    exponent = (
        -5.38
        + 6.63 * kt
        + 0.006 * sun.solar_time
        - 0.007 * (90 - sun.zenith)
        + 1.75 * days.spread(np.minimum(daily, 1))
        + 1.31 * persistence
    )
    return sky.dni_for(1 / (1 + np.exp(exponent)))


@model("engerer2", "Bright and Engerer 2019", "The hourly coefficients, fitted worldwide")
def engerer2(sky: Sky) -> Floats:
    """DNI by the Engerer2 model, with its hourly coefficients.

    Parameters
    ----------
    sky : Sky
        The model uses Kt, the sun and the Threlkeld-Jordan clear sky.

    Returns
    -------
    ndarray
        In W/m², before the guard.

    References
    ----------
    Bright and Engerer (2019).
    """
    kt, sun, clear = sky.kt(), sky.sun, _threlkeld_jordan(sky)
    shortfall = clear / (sun.dni_extra * sky.cos_zenith_or_nan) - kt
    exponent = (
        -5.3169
        + 8.5084 * kt
        + 0.013241 * sun.solar_time
        + 0.0074356 * sun.zenith
        - 3.0329 * shortfall
    )
    enhancement = np.fmax(1 - ratio(clear, sky.ghi), 0)
    floor = -0.0097539
    return sky.dni_for(floor + (1 - floor) / (1 + np.exp(exponent)) + 0.56403 * enhancement)


def _threlkeld_jordan(sky: Sky) -> Floats:
    """The clear-sky GHI that Engerer2 was fitted with."""
    day = sky.calendar.day_of_year
    beam = 1160 + 75 * np.sin(2 * np.pi * (day - 275) / 365)
    season = np.sin(2 * np.pi * (day - 100) / 365)
    passed = np.exp(-(0.174 + 0.035 * season) / sky.cos_zenith_or_nan)
    return np.asarray(beam * passed * (sky.cos_zenith_or_nan + 0.095 + 0.04 * season))
