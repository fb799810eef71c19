"""What the climate is fitted to: the months of stations, and public grids at each whole degree."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
from scipy import ndimage

from benchmarks.stations import data_folder
from qa.batch.search import find_sources
from qa.core.weather import Site, Weather
from qa.evidence import terrain
from qa.evidence.climate import DARK_GHI_EXTRA, NAMES, by_month, daily_ghi_extra
from qa.evidence.monthly_means import daily_means
from qa.evidence.terrain import ANTARCTIC, CELLS_PER_DEGREE

LATITUDES, LONGITUDES = np.arange(-90.0, 91), np.arange(-180.0, 180)
LAPSE_RATE = 6.5  # K/km, of the standard atmosphere
DEPRESSION_OVER_ICE = 4.0  # K, of the dew point: about that of air saturated over ice at -40 °C
ICE_HEIGHT_FACTOR = 1.6  # the true over the rough height, at the South Pole and in mid-Greenland
HIGHEST_ICE = 4100.0  # m, Dome A
LEAST_MONTHS = 5  # of a station; the South Pole has sunlight in six
# IGDG's GHI is about a fifth too low, and SWEC's wind is a constant.
KNOWN_FAULTS = {"_IGDG": "ghi", "_SWEC": "wind_speed"}
# Files of future or made-up weather, and references from models.
NOT_OBSERVED = ("_2050", "TRY2035", "WD500", "leapday-test", "multiyear", ".reference.")


@dataclass(frozen=True)
class Station:
    site: Site
    months: np.ndarray  # by variable and month; NaN where unknown
    ghi_extra: np.ndarray  # by month, in W/m²


def read_archive(archive: str, names: Sequence[str] = ()) -> Iterator[Weather]:
    """The observed weather in an archive or folder; with `names`, only those files."""
    for source in find_sources([data_folder() / archive], is_quiet=True):
        is_wanted = not names or Path(source.name).name in names
        if is_wanted and not any(mark in source.name for mark in NOT_OBSERVED):
            yield source.read()


def read_stations() -> list[Station]:
    """The table of months, and the hourly files that it lacks."""
    table = pd.read_csv(data_folder() / "climate" / "station_months.csv.gz")
    found = {}
    for name, rows in table.sort_values("month").groupby("station"):
        latitude, longitude, elevation = rows[["latitude", "longitude", "elevation"]].iloc[0]
        found[name] = Site(latitude, longitude, 0, elevation), rows[list(NAMES)].to_numpy().T
    for archive in ("cswd.zip", "swera.zip", "assorted.zip", "stations", "pairs.zip"):
        for weather in read_archive(archive):
            days = daily_means(weather)
            months = np.array([days.by_month(days.values[name]) for name in NAMES])
            found.setdefault(Path(weather.name).stem, (weather.site, months))
    return [_screened(name, *each) for name, each in found.items()]


def _screened(name: str, site: Site, months: np.ndarray) -> Station:
    months = months.copy()
    for mark, variable in KNOWN_FAULTS.items():
        if mark in name:
            months[NAMES.index(variable)] = np.nan
    ghi_extra = by_month(daily_ghi_extra(site.latitude))
    months[NAMES.index("ghi"), ghi_extra < DARK_GHI_EXTRA] = np.nan
    months[np.isfinite(months).sum(axis=1) < LEAST_MONTHS] = np.nan
    return Station(site, months, ghi_extra)


@dataclass(frozen=True)
class Grids:
    """Arrays by latitude, longitude and month. Those that have no months have one."""

    terms: dict[str, np.ndarray]  # for each variable, with a last axis of regression terms
    first_guess: dict[str, np.ndarray]  # which the regression corrects
    land: np.ndarray  # lowest land, highest land, share of sea


def read_grids() -> Grids:
    folder = data_folder() / "climate"
    with np.load(folder / "temperature.npz") as grid:
        high, low = (_resampled(grid, key) for key in ("daily_max", "daily_min"))
    with np.load(folder / "dew_point.npz") as grid:
        dew = _resampled(grid, "temp_dew")
    yearly = _yearly(folder / "yearly.csv.gz")
    air, swing = (high + low) / 2, np.log(np.maximum(high - low, 1))
    height, surface, sea, land = _terrain(_year(air - dew))
    season = air - _year(air)
    ground_air = air - LAPSE_RATE * height
    dryness = (ground_air - dew).clip(0, 30) / 10
    extra = np.array([by_month(daily_ghi_extra(each)) for each in LATITUDES])[:, None]
    clearness = _clearness(folder / "ghi.npz", extra)
    # The yearly grid is finer, but only over land. It enters as a difference from the others.
    finer_air = np.nan_to_num(yearly["T_ambient_mean"] - _year(ground_air)).clip(-4, 4)
    coarse_ghi = _year(np.exp(clearness) * extra) * 24 / 1000
    finer_ghi = np.nan_to_num(np.log(yearly["GHI_mean"] / coarse_ghi))
    vapour = 6.112 * np.exp(17.62 * dew / (243.12 + dew))  # hPa, by Magnus' formula
    humidity = _year(622 * vapour / (1013 * np.exp(-height / 8.4)))  # g/kg
    finer_dew = np.nan_to_num(np.log(yearly["specific_humidity_mean"] / humidity)).clip(-0.4, 0.4)
    wind = np.log(yearly["wind_speed_rms"])
    has_wind = np.isfinite(wind)
    wind = np.where(has_wind, wind, np.nanmedian(wind))
    north = np.abs(LATITUDES)[:, None, None].clip(max=60) / 60
    is_antarctic = LATITUDES[:, None, None] < ANTARCTIC  # the grids of GHI do not cover it
    common = [1.0, north, sea, season / 10, sea * season / 10, swing, _year(swing), dryness]
    of_surface = [surface, surface * north]
    own = {
        "temp_air": [height, height * north, finer_air, height * season / 10],
        "daily_range": [*of_surface, clearness, wind, _year(dryness)],
        "temp_dew": [height, height * north, finer_dew, finer_air],
        "ghi": [*of_surface, clearness, _year(clearness), finer_ghi, _year(dryness), is_antarctic],
        "wind_speed": [*of_surface, wind, has_wind, extra / 400 - _year(extra) / 400],
    }
    terms = {
        name: np.stack(np.broadcast_arrays(*common, *own[name]), axis=-1, dtype=np.float32)
        for name in NAMES
    }
    first_guess = (air, swing, dew, clearness, np.broadcast_to(wind, air.shape))
    return Grids(terms, dict(zip(NAMES, first_guess, strict=True)), land)


def _year(monthly: np.ndarray) -> np.ndarray:
    return monthly.mean(axis=-1, keepdims=True)


def _resampled(
    grid: np.lib.npyio.NpzFile, key: str, values: np.ndarray | None = None
) -> np.ndarray:
    latitude, longitude = grid["latitude"], grid["longitude"]
    values = grid[key].astype(float) if values is None else values
    rows = ((LATITUDES - latitude[0]) / (latitude[1] - latitude[0])).clip(0, len(latitude) - 1)
    columns = (LONGITUDES - longitude[0]) / (longitude[1] - longitude[0])
    at = np.meshgrid(rows, columns, np.arange(12), indexing="ij")
    return ndimage.map_coordinates(values, at, order=1, mode="grid-wrap")


def _clearness(path: Path, extra: np.ndarray) -> np.ndarray:
    """The logarithm of the clearness index. Sea and polar night get that of the nearest land."""
    with np.load(path) as grid:
        extra = extra[np.searchsorted(LATITUDES, grid["latitude"])]
        index = grid["ghi"] / np.where(extra > DARK_GHI_EXTRA, extra, np.nan)
        # Another month is far, so that only a month without any value takes from one.
        _, nearest = ndimage.distance_transform_edt(
            np.isnan(index), sampling=(1, 1, 100), return_indices=True
        )
        return _resampled(grid, "ghi", np.log(index[tuple(nearest)]))


def _yearly(path: Path) -> dict[str, np.ndarray]:
    """The mean of the land within half a degree; NaN at sea and in Antarctica."""
    table = pd.read_csv(path)
    rows, columns = table.lat.round() + 90, (table.lon.round() + 180) % 360
    means = table.groupby([rows.astype(int), columns.astype(int)]).mean()
    means = means.reindex(pd.MultiIndex.from_product([range(181), range(360)]))
    return {name: values.to_numpy().reshape(181, 360, 1) for name, values in means.items()}


def _terrain(air_minus_dew: np.ndarray) -> tuple[np.ndarray, ...]:
    """The mean height in km as the grids show it and as it is, the share of sea, and `land`."""
    with h5py.File(terrain.map_file()) as file:
        codes = file["Altitude"][:][::-1]
    is_sea = codes == terrain.NO_DATA
    metres = terrain.in_metres(codes)
    rows = np.minimum(np.arange(181) * CELLS_PER_DEGREE, len(codes) - 1)

    def around(pick, values: np.ndarray, degrees: int) -> np.ndarray:
        picked = pick(values, degrees * CELLS_PER_DEGREE, mode=("nearest", "wrap"))
        return picked[rows, ::CELLS_PER_DEGREE, None].astype(float)

    sea = around(ndimage.uniform_filter, is_sea.astype(np.float32), 1)
    # Two degrees wide, so that the range at each corner of a cell covers the whole cell.
    lowest = around(ndimage.minimum_filter, metres, 2)
    highest = around(ndimage.maximum_filter, metres, 2)
    height = around(ndimage.uniform_filter, metres, 1) / 1000
    # The map has no ice sheets. The grid of temperature is for sea level and that of the dew point
    # for the surface, so over ice their difference gives a rough height.
    is_polar = terrain.may_be_ice_sheet(LATITUDES[:, None, None], LONGITUDES[:, None])
    ice = np.where(is_polar, (air_minus_dew - DEPRESSION_OVER_ICE) / LAPSE_RATE, 0).clip(min=0)
    highest = np.maximum(highest, np.minimum(ice, 1) * HIGHEST_ICE)
    height, sea = np.maximum(height, ice), np.minimum(sea, (1 - ice).clip(min=0))
    return (
        height,
        np.maximum(height, ICE_HEIGHT_FACTOR * ice),
        sea,
        np.concatenate([lowest, highest, sea], axis=-1),
    )
