"""Each file's climate against that of the nearest sites, after the buddy check of titanlib.

The median and the median absolute deviation take the place of its mean and standard deviation,
so that one wrong file does not hide itself or make its neighbours look wrong.
"""

import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.engine.data_set.profile import CLIMATE, Profile
from qa.engine.data_set.sites import Sites

NEAREST, FEWEST, FARTHEST_KM = 6, 4, 500
FEWEST_MONTHS = 6  # with fewer, normal differences between years are as large as a fault

# These gave the smallest differences between the 270 stations of CSWD.
_SUNLIGHT_PER_KM = 0.04  # of elevation
_KELVIN_PER_KM = 5.0
_KELVIN_PER_DEGREE, _TROPICS = 0.6, 20  # of latitude, beyond the tropics

_MAD_TO_SIGMA = 1.4826
_TEMPERATURE = CLIMATE.index("temp_air")


class Departure(NamedTuple):
    """A difference from the neighbours: in K for temperature, and else as the log of a ratio."""

    size: float = np.nan  # from the neighbours
    spread: float = np.nan  # among them
    neighbours: int = 0


def find_departures(profiles: Sequence[Profile], sites: Sites) -> list[dict[str, Departure]]:
    """The departure from the neighbours, for each file and each column of CLIMATE."""
    means = np.array([_at_sea_level(each) for each in profiles])
    found: list[dict[str, Departure]] = [{} for _ in profiles]
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # months without values
        of_sites = np.array([_median(means[files]) for files in sites.files])
        for site, files in enumerate(sites.files):
            km = sites.km_from(site)
            near = np.flatnonzero(km <= FARTHEST_KM)
            near = near[near != site]
            around = of_sites[near[np.argsort(km[near], kind="stable")]]
            for file in files:
                found[file] = {
                    name: _departure(means[file, row], around[:, row], row == _TEMPERATURE)
                    for row, name in enumerate(CLIMATE)
                }
    return found


def _at_sea_level(profile: Profile) -> Floats:
    """Monthly means, corrected for elevation and latitude."""
    ghi, temp_air, wind_speed = profile.means
    km, degrees = profile.site.elevation / 1000, max(abs(profile.site.latitude) - _TROPICS, 0)
    return np.array(
        [
            ghi * np.exp(-_SUNLIGHT_PER_KM * km),
            temp_air + _KELVIN_PER_KM * km + _KELVIN_PER_DEGREE * degrees,
            wind_speed,
        ]
    )


def _departure(own: Floats, around: Floats, is_difference: bool) -> Departure:
    """Compare monthly means with `around`, which has a row for each site, the nearest first."""
    is_comparable = np.count_nonzero(~np.isnan(around + own), axis=1) >= FEWEST_MONTHS
    around = around[is_comparable][:NEAREST]
    if len(around) < FEWEST:
        return Departure(neighbours=len(around))
    usual = _median(around)
    series = np.vstack([own, around])
    is_known = ~np.isnan(series + usual + own)
    sums, usual_sums = (np.where(is_known, each, 0).sum(axis=1) for each in (series, usual))
    if is_difference:
        departures = (sums - usual_sums) / is_known.sum(axis=1)
    else:
        departures = np.log(ratio(sums, usual_sums).clip(1e-3, 1e3))
    middle = np.median(departures[1:])
    spread = _MAD_TO_SIGMA * np.median(np.abs(departures[1:] - middle))
    return Departure(float(departures[0] - middle), float(spread), len(around))


def _median(rows: Floats) -> Floats:
    """The median of each column, ignoring NaN. NumPy's nanmedian is slow on small arrays."""
    median = np.nanmedian if np.isnan(rows).any() else np.median
    return np.asarray(median(rows, axis=0))
