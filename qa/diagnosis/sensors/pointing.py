"""Fitting the plane on which DNI and DHI add up to GHI.

If the plane is not level, one of these is wrong: the sensor's levelling, the site in the header,
the clock, or the solar position with which DNI was calculated.
"""

from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Mask
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.physics.sun import Sun

_LOWEST_SUN, _LEAST_BEAM = 0.15, 100.0  # cos z, and W/m²
_FEWEST_HOURS = 25
_ROBUST_ERROR = 15.0  # W/m²; larger errors count less
_COMPASS = (
    "north",
    "north-east",
    "east",
    "south-east",
    "south",
    "south-west",
    "west",
    "north-west",
)


@dataclass(frozen=True, eq=False)
class Plane:
    normal: Floats  # east, north, up; its length is the sensor's scale
    explained: float  # share of a level plane's misfit that this plane removes
    misfit: float  # what is left, as a share of the beam

    @property
    def tilt(self) -> float:
        return float(np.degrees(np.arctan2(np.hypot(*self.normal[:2]), self.normal[2])))

    @property
    def facing(self) -> str:
        return _COMPASS[round(np.degrees(np.arctan2(*self.normal[:2])) / 45) % 8]

    def as_place(self, latitude: float) -> tuple[float, float]:
        """The latitude at which this plane is level, and how many minutes later noon is there."""
        east, north, up = self.normal / np.linalg.norm(self.normal)
        sine, cosine = np.sin(np.radians(latitude)), np.cos(np.radians(latitude))
        minutes = np.arctan2(-east, up * cosine - north * sine) * 720 / np.pi
        return float(np.degrees(np.arcsin(up * sine + north * cosine))), float(minutes)


def sunny_records(weather: Weather, sun: Sun) -> Mask:
    ghi, dni, dhi = map(weather.column, IRRADIANCE)
    return (sun.cos_zenith > _LOWEST_SUN) & (dni > _LEAST_BEAM) & (ghi - dhi > 0.1 * _LEAST_BEAM)


def closure_plane(weather: Weather, sun: Sun, records: Mask) -> Plane | None:
    if np.count_nonzero(records) * weather.calendar.hours_per_record < _FEWEST_HOURS:
        return None
    ghi, dni, dhi = (weather.column(name)[records] for name in IRRADIANCE)
    return fitted_plane(dni[:, None] * sun.direction(records), ghi - dhi)


def fitted_plane(beams: Floats, received: Floats) -> Plane:
    """Fit a plane. `beams` has a vector for each record, and `received` its part on the plane."""
    normal = robust_fit(beams, received)
    level = beams[:, 2:] @ robust_fit(beams[:, 2:], received)
    before, after = (np.abs(received - each).mean() for each in (level, beams @ normal))
    return Plane(normal, float(1 - after / (before + 1e-9)), float(after / received.mean()))


def robust_fit(predictors: Floats, values: Floats) -> Floats:
    """Least squares, weighted again twice so that outliers count little."""
    weights = np.ones(len(values))
    for _ in range(3):
        weighted = predictors.T * weights
        ridge = 1e-9 * np.eye(predictors.shape[1]) * (1 + np.abs(weighted @ predictors).max())
        slopes = np.linalg.solve(weighted @ predictors + ridge, weighted @ values)
        weights = 1 / np.maximum(np.abs(values - predictors @ slopes), _ROBUST_ERROR)
    return np.asarray(slopes)
