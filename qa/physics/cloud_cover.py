"""Cloud cover in tenths, estimated from sunlight.

The curves are means over ten TMY2 and TMY3 years, whose cover was observed at airports.
"""

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.core.calendar import HOUR, Calendar
from qa.physics.clean_sky import CleanSky
from qa.physics.filling import bridged, hours_from_known

# Cover as a function of DNI, which is relative to DNI in the month's clearest hours.
_BEAM = (0.0, 0.02, 0.1, 0.22, 0.38, 0.53, 0.68, 0.8, 0.9, 1.0)
_OPAQUE = (9.8, 9.1, 8.2, 7.0, 5.7, 4.5, 3.3, 2.3, 1.5, 0.6)
_TOTAL = (9.9, 9.4, 9.0, 8.3, 7.3, 6.4, 5.1, 3.9, 2.4, 0.9)
_OPAQUE_OF_TOTAL = (0.0, 0.7, 1.6, 2.4, 3.2, 4.1, 4.6, 5.1, 6.0, 7.0, 9.1)
_HIGH_SUN = 0.17  # cos z; a distant cloud or hill can hide a lower sun
_CLEAREST = 0.95  # the quantile of a month's DNI that represents a cloudless sky
_HAZIEST = 0.6  # of a clean sky's DNI; a month with less is cloudy and not hazy
_SMOOTHING_HOURS = 2  # on each side; smooths the dusk and dawn values for the interpolation
_DECAY_HOURS = 14.0  # time constant of the return to the monthly mean
_LONGEST_HOURS = 72.0  # there is no estimate further than this from usable DNI


def cover_from_sunlight(dni: Floats, clean: CleanSky) -> tuple[Floats, Floats]:
    """Estimate total and opaque cloud cover from DNI.

    At night, at low sun and in gaps, cover is interpolated between the estimates before and after.
    It tends to the monthly mean as the time from those estimates grows.

    Parameters
    ----------
    dni : ndarray
        In W/m².
    clean : CleanSky

    Returns
    -------
    total, opaque : ndarray
        In whole tenths. They are NaN more than 72 hours from any record with usable DNI.
    """
    calendar = clean.calendar
    months = calendar.groups("month")
    beam = np.where(clean.sun.cos_zenith > _HIGH_SUN, ratio(dni, clean.irradiance.dni), np.nan)
    beam /= months.spread(np.clip(months.quantile(beam, _CLEAREST), _HAZIEST, 1))
    total, opaque = (
        np.round(_through_nights(np.interp(beam, _BEAM, each), calendar))
        for each in (_TOTAL, _OPAQUE)
    )
    return np.maximum(total, opaque), opaque


def opaque_of_total(total: Floats) -> Floats:
    """The opaque cloud cover that is usual for a total cover.

    Parameters
    ----------
    total : ndarray
        In tenths.

    Returns
    -------
    ndarray
        In whole tenths.
    """
    return np.round(np.interp(total, range(len(_OPAQUE_OF_TOTAL)), _OPAQUE_OF_TOTAL))


def _through_nights(by_day: Floats, calendar: Calendar) -> Floats:
    is_unknown, months = np.isnan(by_day), calendar.groups("month")
    if is_unknown.all():
        return by_day
    lags = range(-_SMOOTHING_HOURS, _SMOOTHING_HOURS + 1)
    around = np.array([calendar.shifted(by_day, lag * HOUR) if lag else by_day for lag in lags])
    smooth = ratio(np.nansum(around, axis=0), (~np.isnan(around)).sum(axis=0))
    usual = months.spread(np.nan_to_num(months.mean(by_day), nan=float(np.nanmean(by_day))))
    hours = hours_from_known(is_unknown, calendar)
    across = bridged(np.where(is_unknown, np.nan, smooth), calendar)
    night = usual + (across - usual) * np.exp(-hours / _DECAY_HOURS)
    return np.where(is_unknown, np.where(hours <= _LONGEST_HOURS, night, np.nan), by_day)
