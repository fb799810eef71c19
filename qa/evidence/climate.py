"""The climate of any place: monthly means and their spread, from coefficients of wxqa's own fit.

`benchmarks/fit_climate.py` makes the coefficients, and docs/climate.md gives the method. They are
derived from NASA's MERRA-2 and GLDAS, Copernicus' ERA5, and the months of weather stations.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.core.calendar import DAY
from qa.core.weather import Site
from qa.physics.sun import locate_sun

COEFFICIENTS = Path(__file__).with_name("climate.npz")
NAMES = ("temp_air", "daily_range", "temp_dew", "ghi", "wind_speed")
RATIOS = ("daily_range", "ghi", "wind_speed")  # fitted and compared as logarithms
HARMONICS = 3  # of the year; a monsoon needs the third
DEGREES_OF_FREEDOM = 5  # of Student's t, of which the spreads are the scale
BAND_DEGREES = 5  # of latitude. The file is stored in bands, so that a site unpacks only one
DARK_GHI_EXTRA = 30.0  # W/m². In a darker month, twilight and sensor offsets decide the mean GHI
NEAREST_KM = 30.0  # the spreads were fitted with nearer stations left out
FARTHEST_KM = 1500.0  # from here on, the spread is that of a continent without any station

MONTHS_APART = np.abs((np.arange(12)[:, None] - np.arange(12) + 6) % 12 - 6)

_DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_FIRST_DAYS = np.cumsum(_DAYS_IN_MONTH) - _DAYS_IN_MONTH  # counted from 0
_NOON_OF_1_JANUARY = 978_350_400.0  # Unix seconds, in 2001


def _waves() -> Floats:
    angles = np.outer(2 * np.pi * (np.arange(365) + 0.5) / 365, np.arange(1, HARMONICS + 1))
    return np.column_stack([np.ones(365), np.cos(angles), np.sin(angles)])


def by_month(daily: Floats) -> Floats:
    """The 12 monthly means of 365 daily values, along the first axis."""
    return np.asarray((np.add.reduceat(daily, _FIRST_DAYS).T / _DAYS_IN_MONTH).T)


WAVES = _waves()  # one row for each day, one column for each coefficient


@dataclass(frozen=True, eq=False)
class Normal:
    """What is usual for one variable at one place.

    Attributes
    ----------
    daily : ndarray
        The mean on each of 365 days, in °C, K, W/m² or m/s.
    is_ratio : bool
        Whether departures and spreads are natural logarithms of ratios. If not, they are in K.
    site_spread : float
        The scale of the departure that all months of a sound file have in common.
    month_spread : ndarray
        The scale of each month's departure beyond that, January first.
    month_correlation : ndarray
        The correlation of those departures, 12 by 12.
    """

    daily: Floats
    is_ratio: bool
    site_spread: float
    month_spread: Floats
    month_correlation: Floats

    @property
    def mean(self) -> Floats:
        """The 12 monthly means. GHI is 0 in a month of polar night."""
        return by_month(self.daily)

    def on_days(self, day_of_year: Ints | Floats) -> Floats:
        """The mean on these days, counted from 1."""
        return np.asarray(np.interp(day_of_year, np.arange(1, 366), self.daily))


@dataclass(frozen=True, eq=False)
class Climate:
    """The climate of one place.

    Attributes
    ----------
    normals : mapping of str to Normal
        For each of `NAMES`.
    lowest_land, highest_land : float
        The range of the land's elevation within about 100 km, in m.
    kelvin_per_km : float
        The change of the mean temperature with elevation.
    """

    normals: Mapping[str, Normal]
    lowest_land: float
    highest_land: float
    kelvin_per_km: float

    def normal(self, name: str) -> Normal:
        return self.normals[name]


class Place(NamedTuple):
    """What is stored for each whole degree of latitude and longitude, interpolated to a site."""

    waves: Floats  # for each of NAMES, the coefficients of `WAVES` at sea level
    station_km: Floats  # for each of NAMES, the distance to the nearest station of the fit
    lowest_land: float  # m
    highest_land: float  # m
    sea_share: float

    @classmethod
    def of(cls, values: Floats) -> "Place":
        waves, log_km, land = np.split(values, [len(NAMES) * WAVES.shape[1], -3])
        return cls(waves.reshape(len(NAMES), -1), np.exp(log_km), *land.tolist())


@lru_cache(maxsize=32)
def climate_at(site: Site) -> Climate:
    """The climate at a site's latitude, longitude and elevation.

    Parameters
    ----------
    site : Site

    Returns
    -------
    Climate
        The fit covers the globe. At sea it gives the climate of a small island.
    """
    band = min(int((site.latitude + 90) // BAND_DEGREES), 180 // BAND_DEGREES - 1)
    row = site.latitude + 90 - band * BAND_DEGREES
    values = interpolate(_band(band), row, site.longitude + 180) * _shared()["resolution"]
    return climate_from(Place.of(values), site, _shared())


def climate_from(place: Place, site: Site, shared: Mapping[str, Floats]) -> Climate:
    """The climate of a site, from its place's coefficients and those that all places share."""
    heights_km = [height_km(name, site, place.lowest_land, place.highest_land) for name in NAMES]
    levels = place.waves @ WAVES.T + (shared["per_km"] * heights_km)[:, None]
    monthly = dict(zip(NAMES, by_month(levels.T).T, strict=True))
    ghi_extra = daily_ghi_extra(site.latitude)
    normals = {}
    for index, name in enumerate(NAMES):
        daily = np.exp(levels[index]) if name in RATIOS else levels[index]
        of_site, of_months = spread_terms(name, place, site, monthly, by_month(ghi_extra))
        normals[name] = Normal(
            daily * ghi_extra if name == "ghi" else daily,  # GHI is fitted as a clearness index
            name in RATIOS,
            float(np.exp(of_site @ shared["site_spread"][index])),
            np.exp(of_months @ shared["month_spread"][index]),
            shared["month_correlation"][index, MONTHS_APART],
        )
    kelvin_per_km = float(shared["per_km"][NAMES.index("temp_air")])
    return Climate(normals, place.lowest_land, place.highest_land, kelvin_per_km)


def height_km(name: str, site: Site, lowest_land: float, highest_land: float) -> float:
    """The site's elevation. Ratios grow exponentially with it, so for them it stays on the land."""
    on_land = min(max(site.elevation, lowest_land), highest_land)
    return (on_land if name in RATIOS else site.elevation) / 1000


def spread_terms(
    name: str, place: Place, site: Site, monthly: Mapping[str, Floats], ghi_extra: Floats
) -> tuple[Floats, Floats]:
    """The terms in which the logarithms of the site's and the 12 months' spreads are linear."""
    station_km = min(max(place.station_km[NAMES.index(name)], NEAREST_KM), FARTHEST_KM)
    relief_km = max(place.highest_land - place.lowest_land, 0) / 1000
    air, dew = monthly["temp_air"], monthly["temp_dew"]
    dryness = (air - dew).clip(0, 25) / 10
    of_site = np.array(
        [1, np.log(station_km / NEAREST_KM), np.sqrt(relief_km), place.sea_share, dryness.mean()]
    )
    of_months = np.empty((12, 9))
    of_months[:, :4] = of_site[:4]
    of_months[:, 4] = dryness
    of_months[:, 5] = min(abs(site.latitude), 60) / 60
    of_months[:, 6] = (air - air.mean()).clip(-20, 20) / 10
    of_months[:, 7] = min(air.std(), 15) / 10
    of_months[:, 8] = np.sqrt(DARK_GHI_EXTRA / np.maximum(ghi_extra, DARK_GHI_EXTRA))
    return of_site, of_months


def daily_ghi_extra(latitude: float) -> Floats:
    """The mean extraterrestrial horizontal irradiance of each of 365 days, in W/m²."""
    noons = _NOON_OF_1_JANUARY + DAY * np.arange(365, dtype=np.float64)
    return locate_sun(noons, DAY, latitude, 0).ghi_extra


def interpolate(grid: Floats | Ints, row: float, column: float) -> Floats:
    """Bilinear interpolation in a grid whose columns go around the globe."""
    south, west = min(int(row), len(grid) - 2), int(column)
    northward, eastward = row - south, column - west
    corners = grid[south : south + 2].take([west, west + 1], axis=1, mode="wrap")
    weights = np.outer([1 - northward, northward], [1 - eastward, eastward])
    return np.asarray(np.tensordot(weights, corners, 2))


@cache
def _shared() -> dict[str, Floats]:
    with np.load(COEFFICIENTS) as stored:
        return {key: stored[key] for key in stored.files if not key.startswith("band")}


@cache  # all bands together take 6 MB
def _band(number: int) -> Ints:
    """One band, by row, column and value. Steps from west to east are stored: they pack better."""
    with np.load(COEFFICIENTS) as stored:
        values: Ints = stored[f"band{number}"].cumsum(axis=-1, dtype=np.int16)
    return np.moveaxis(values, 0, -1)
