"""Fit the climate of every place, and write qa/evidence/climate.npz.

    WXQA_DATA=... python -m benchmarks.fit_climate

A robust regression corrects the public grids to the stations. What it leaves is interpolated
between the stations by kriging. The spreads are fitted to each station's error when it and its
neighbours are left out.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.linalg import inv
from scipy.optimize import minimize, nnls

from benchmarks.climate_sources import (
    LATITUDES,
    LONGITUDES,
    Grids,
    Station,
    read_archive,
    read_grids,
    read_stations,
)
from benchmarks.left_out_years import LEFT_OUT
from qa.core.weather import Site
from qa.evidence import climate
from qa.evidence.climate import (
    DEGREES_OF_FREEDOM,
    NAMES,
    NEAREST_KM,
    RATIOS,
    Place,
    by_month,
    interpolate,
)

EARTH_RADIUS_KM = 6371.0
RANGES_KM = (100.0, 400.0, 1600.0)  # of the covariance; the share of each is fitted
CONTINENTS = ((42, -100), (-10, -60), (50, 10), (5, 20), (35, 105), (-28, 145))  # their middles
LEAST_NUGGET = 0.2  # share of the variance that is a station's own, so that none is copied
ROUNDS = 3  # of reweighting
LEAST_RATIO_VALUE = 0.05  # K, W/m² or m/s; a lower monthly mean is a dead sensor
RESOLUTION = {"K": 0.1, "log": 0.01, "log km": 0.2, "m": 50.0, "share": 0.05}  # in the file

MONTHLY_WAVES = by_month(climate.WAVES)
TO_WAVES = np.linalg.pinv(MONTHLY_WAVES).T


def directions(latitude: np.ndarray, longitude: np.ndarray) -> np.ndarray:
    north, east = np.radians(latitude), np.radians(longitude)
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], -1)


def directions_of(sites: Iterable[Site]) -> np.ndarray:
    return directions(*np.array([(site.latitude, site.longitude) for site in sites]).T)


def distance_km(some: np.ndarray, others: np.ndarray) -> np.ndarray:
    return EARTH_RADIUS_KM * np.sqrt(np.maximum(2 - 2 * some @ others.T, 0))


def away_from(sites: Sequence[Site], stations: Sequence[Station]) -> list[Station]:
    km = distance_km(directions_of(each.site for each in stations), directions_of(sites))
    return [each for each, near in zip(stations, km.min(axis=1), strict=True) if near > NEAREST_KM]


def _at(grid: np.ndarray, site: Site) -> np.ndarray:
    return interpolate(grid, site.latitude + 90, site.longitude + 180)


def _robust_scale(values: np.ndarray) -> float:
    return 1.4826 * float(np.median(np.abs(values)))


def _t_weights(squared_scores: np.ndarray) -> np.ndarray:
    return (DEGREES_OF_FREEDOM + 1) / (DEGREES_OF_FREEDOM + squared_scores)


def _regression(terms: np.ndarray, target: np.ndarray, weights: np.ndarray) -> np.ndarray:
    robust = np.ones(len(target))
    for _ in range(2 * ROUNDS):
        weighted = terms.T * weights * robust
        slopes = np.linalg.lstsq(weighted @ terms, weighted @ target)[0]
        left = target - terms @ slopes
        robust = _t_weights((left / _robust_scale(left)) ** 2)
    return slopes


class Kriging:
    """Interpolates some columns of residuals, which share one covariance."""

    def __init__(self, km: np.ndarray, residuals: np.ndarray) -> None:
        scores = residuals / [_robust_scale(each) for each in residuals.T]
        self.shares = self._shares(km, scores.clip(-3, 3))
        between = self.covariance(km)
        nugget = max(1 - self.shares.sum(), LEAST_NUGGET)
        noise = np.full(len(km), nugget)
        for _ in range(ROUNDS):  # a station that its neighbours contradict counts for less
            inverse = inv(between + np.diag(noise))
            variance = 1 / np.diag(inverse)
            errors = np.mean((inverse @ scores) ** 2, axis=1) * variance**2
            noise = nugget / _t_weights(errors / (variance - noise + nugget)) ** 2
        self.weights = inverse @ residuals
        self.left_out = np.empty_like(residuals)  # from the stations beyond NEAREST_KM
        for station, is_near in enumerate(km <= NEAREST_KM):
            near = np.flatnonzero(is_near)
            errors = np.linalg.solve(inverse[np.ix_(near, near)], self.weights[near])
            self.left_out[station] = residuals[station] - errors[near == station][0]

    def covariance(self, km: np.ndarray) -> np.ndarray:
        pairs = zip(self.shares, RANGES_KM, strict=True)
        return sum(float(share) * np.exp(-km / reach) for share, reach in pairs)

    @staticmethod
    def _shares(km: np.ndarray, scores: np.ndarray) -> np.ndarray:
        """Fitted to the correlation of pairs of stations, in classes of distance."""
        pairs = (km > NEAREST_KM) & (km < 2 * RANGES_KM[-1])
        products = (scores @ scores.T)[pairs] / np.mean(np.sum(scores**2, axis=1))
        classes = (4 * np.log(km[pairs] / NEAREST_KM)).astype(int)
        counts = np.bincount(classes)
        apart, correlation = (np.bincount(classes, each) / counts for each in (km[pairs], products))
        return nnls(np.exp(-apart[:, None] / RANGES_KM), correlation)[0]


class Field:
    """One variable's fit. It works on logarithms for ratios, and on the clearness index for GHI."""

    def __init__(self, name: str, stations: Sequence[Station], grids: Grids) -> None:
        self.terms, self.first_guess = grids.terms[name], grids.first_guess[name]
        observed = np.array([self._level(name, each) for each in stations])
        self.used = np.flatnonzero(np.isfinite(observed).any(axis=1))
        sites = [each.site for each in stations]
        self.directions = directions_of(sites)[self.used]
        km = distance_km(self.directions, self.directions)
        self.station_km = np.where(km > NEAREST_KM, km, np.inf).min(axis=1)

        heights = [climate.height_km(name, site, *_at(grids.land, site)[:2]) for site in sites]
        heights = np.multiply.outer(heights, np.ones((12, 1)))
        terms = np.concatenate([[_at(self.terms, site) for site in sites], heights], axis=-1)
        guess = np.array([_at(self.first_guess, site) for site in sites])
        design, target = terms[self.used], (observed - guess)[self.used]
        known = np.isfinite(target)
        # Half of the stations are in the USA. Without weights, the fit would be for that country.
        self.weights = np.exp(-km / RANGES_KM[1]).sum(axis=1) ** -0.5
        weights = np.broadcast_to(self.weights[:, None], known.shape)
        slopes = _regression(design[known], target[known], weights[known])
        self.slopes, self.per_km = slopes[:-1], slopes[-1]
        self.trend = guess + terms @ slopes

        self.far_errors = np.empty_like(target)  # with the station's whole continent left out
        continents = distance_km(self.directions, directions(*np.array(CONTINENTS).T)).argmin(1)
        for continent in np.unique(continents):
            own = continents == continent
            rest = known & ~own[:, None]
            without = _regression(design[rest], target[rest], weights[rest])
            self.far_errors[own] = target[own] - design[own] @ without

        left = target - design @ slopes
        waves = np.where(known, left, np.nanmean(left, axis=1, keepdims=True)) @ TO_WAVES
        self.parts = Kriging(km, waves[:, :1]), Kriging(km, waves[:, 1:])  # the mean, the seasons
        self.errors = left - np.hstack([part.left_out for part in self.parts]) @ MONTHLY_WAVES.T

    def at(self, rows: np.ndarray, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The coefficients at some points of the grid, and the distance to the nearest station."""
        km = distance_km(directions(LATITUDES[rows], LONGITUDES[columns]), self.directions)
        km = km.astype(np.float32)  # three times as fast
        trend = self.first_guess[rows, columns] + self.terms[rows, columns] @ self.slopes
        local = np.hstack([part.covariance(km) @ part.weights for part in self.parts])
        return trend @ TO_WAVES + local, km.min(axis=1).clip(NEAREST_KM, climate.FARTHEST_KM)

    @staticmethod
    def _level(name: str, station: Station) -> np.ndarray:
        months = station.months[NAMES.index(name)]
        if name not in RATIOS:
            return months
        months = np.where(months > LEAST_RATIO_VALUE, months, np.nan)
        return np.log(months / station.ghi_extra if name == "ghi" else months)


def _fit_scale(
    terms: np.ndarray,
    errors: np.ndarray,
    weights: np.ndarray,
    other_variance: np.ndarray | float = 0,
) -> np.ndarray:
    """The most likely slopes of log(scale), for errors that follow Student's t."""

    def cost(slopes: np.ndarray) -> tuple[float, np.ndarray]:
        own = np.exp(2 * terms @ slopes)
        variance = own + other_variance
        squared = errors**2 / variance
        each = np.log(variance) + (DEGREES_OF_FREEDOM + 1) * np.log1p(squared / DEGREES_OF_FREEDOM)
        slope = 2 * own / variance * (1 - _t_weights(squared) * squared)
        return each @ weights / weights.sum(), slope * weights @ terms / weights.sum()

    start = np.append(np.log(_robust_scale(errors)), np.zeros(terms.shape[1] - 1))
    bounds = [(None, None)] * terms.shape[1]
    # Never narrower far from stations, in mountains, at sea or in deserts: few stations are there.
    bounds[1:5] = [(0, None)] * 4
    return minimize(cost, start, jac=True, bounds=bounds).x


def _fit_spreads(
    name: str, fields: dict[str, Field], stations: Sequence[Station], grids: Grids
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    field, terms = fields[name], []
    # Few stations are far from all others. So each counts again, as if its continent had none.
    errors = np.vstack([field.errors, field.far_errors])
    distances = np.append(field.station_km, np.full(len(field.used), climate.FARTHEST_KM))
    weights = np.tile(field.weights, 2)
    for index, km in zip(np.tile(field.used, 2), distances, strict=True):
        station = stations[index]
        place = Place(np.empty(0), np.full(len(NAMES), km), *_at(grids.land, station.site))
        monthly = {key: each.trend[index] for key, each in fields.items()}
        terms.append(climate.spread_terms(name, place, station.site, monthly, station.ghi_extra))
    of_site, of_months = (np.array(each) for each in zip(*terms, strict=True))
    known = np.isfinite(errors)
    common = np.nanmean(errors, axis=1)
    beyond = errors - common[:, None]
    month_slopes = _fit_scale(of_months[known], beyond[known], weights[np.nonzero(known)[0]])
    scores = np.nan_to_num(beyond / np.exp(of_months @ month_slopes)).clip(-3, 3)
    correlation = np.array([np.mean(scores * np.roll(scores, lag, axis=1)) for lag in range(7)])
    correlation /= correlation[0]
    shares = np.exp(of_months @ month_slopes) * known / known.sum(axis=1, keepdims=True)
    from_months = np.sum(shares @ correlation[climate.MONTHS_APART] * shares, axis=1)
    return _fit_scale(of_site, common, weights, from_months), month_slopes, correlation


@dataclass(frozen=True)
class Fit:
    fields: dict[str, Field]
    grids: Grids
    shared: dict[str, np.ndarray]

    def stored(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """The whole numbers that the file holds for some points of the grid."""
        waves, km = zip(*(field.at(rows, columns) for field in self.fields.values()), strict=True)
        values = np.column_stack([*waves, *np.log(km), self.grids.land[rows, columns]])
        return np.round(values / self.shared["resolution"]).astype(np.int16)

    def climate_at(self, site: Site) -> climate.Climate:
        """What `qa.evidence.climate.climate_at` would give if this fit were shipped."""
        row, column = site.latitude + 90, site.longitude + 180
        south, west = min(int(row), 179), int(column)
        rows, columns = south + np.array([0, 0, 1, 1]), (west + np.array([0, 1, 0, 1])) % 360
        corners = self.stored(rows, columns).reshape(2, 2, -1)
        values = interpolate(corners, row - south, column - west) * self.shared["resolution"]
        return climate.climate_from(Place.of(values), site, self.shared)


def fit(stations: Sequence[Station], grids: Grids) -> Fit:
    fields = {name: Field(name, stations, grids) for name in NAMES}
    spreads = zip(*(_fit_spreads(name, fields, stations, grids) for name in NAMES), strict=True)
    keys = ("site_spread", "month_spread", "month_correlation")
    shared = {key: np.array(each) for key, each in zip(keys, spreads, strict=True)}
    shared["per_km"] = np.array([field.per_km for field in fields.values()])
    units = np.repeat(["log" if name in RATIOS else "K" for name in NAMES], len(TO_WAVES.T))
    units = [*units, *["log km"] * len(NAMES), "m", "m", "share"]
    shared["resolution"] = np.array([RESOLUTION[unit] for unit in units])
    return Fit(fields, grids, shared)


def write(fitted: Fit, path: Path) -> None:
    columns = np.arange(len(LONGITUDES))
    grid = np.array([fitted.stored(np.full_like(columns, row), columns) for row in range(181)])
    steps = np.diff(np.moveaxis(grid, -1, 0), prepend=np.int16(0))
    bands = {
        f"band{number}": steps[:, south : south + climate.BAND_DEGREES + 1]
        for number, south in enumerate(range(0, 180, climate.BAND_DEGREES))
    }
    np.savez_compressed(path, **fitted.shared, **bands)


def left_out_sites() -> list[Site]:
    return [
        weather.site
        for archive, names in LEFT_OUT.items()
        for weather in read_archive(archive, names)
    ]


def main() -> None:
    stations = away_from(left_out_sites(), read_stations())
    fitted = fit(stations, read_grids())
    write(fitted, climate.COEFFICIENTS)
    for name, field in fitted.fields.items():
        error = _robust_scale(np.nanmean(field.errors, axis=1))
        print(f"{name}: {len(field.used)} stations; error of the yearly mean {error:.3f}")
    print(f"{climate.COEFFICIENTS.name}: {climate.COEFFICIENTS.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
