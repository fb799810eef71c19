"""How much each record contradicts physics, from 0 (not at all) to 1 (beyond doubt).

Explanations are judged by how much of this they remove. The measures are graded and look at one
record alone, so that they can be tried on a sample. They raise no finding: that is for rules.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.core.columns import ILLUMINANCE, IRRADIANCE, MOISTURE
from qa.core.weather import Weather
from qa.physics import atmosphere, infrared, moisture
from qa.physics.daylight import USUAL_EFFICACY
from qa.physics.sun import Sun

_EFFICACY_SPREAD = {"ghi": 0.2, "dni": 0.55, "dhi": 0.25}  # of its logarithm, among sources
_TWILIGHT_LUX = 3000.0
_DARK_KT, _DARK_KT_IF_NEVER_BRIGHT = 0.1, 0.35
_TWILIGHT, _TWILIGHT_ZENITH = 40.0, 96.0  # W/m² and degrees; near the poles it lasts for weeks
_HIGH_SUN, _BRIGHT = 0.25, 100.0  # cos z and W/m²
_SEASON_HOURS, _NEVER = 500, 0.01  # hours with a high sun, and the share of them that is bright
_AT_SEA_LEVEL = 0.3  # tolerances

# The lowest and highest believable value, and how far beyond them there is no doubt.
_RANGES = {
    "temp_air": (-80, 47, 10),
    "temp_dew": (-85, 32, 5),
    "relative_humidity": (1.6, 140, 0.5),
    "wind_speed": (0, 30, 10),
    "wind_direction": (0, 360, 1),
    "total_sky_cover": (0, 10, 0.5),
    "opaque_sky_cover": (0, 10, 0.5),
    "ghi_infrared": (60, 550, 30),
    "albedo": (0, 1, 0.1),
    "liquid_precipitation_depth": (0, 100, 100),
}


@dataclass(frozen=True, eq=False)
class RecordSample:
    """Values, and what is known about their place and time."""

    values: Mapping[str, Floats]
    cos_zenith: Floats
    ghi_extra: Floats
    hours: float  # of one record
    standard_pressure: float
    dark_kt: float  # a clearness under which the sky is unusually dark

    @classmethod
    def of(cls, weather: Weather, sun: Sun) -> "RecordSample":
        hours = weather.calendar.hours_per_record
        high = (sun.cos_zenith > _HIGH_SUN) & (weather.column("ghi") > 0)
        bright = weather.column("ghi")[high] > _DARK_KT_IF_NEVER_BRIGHT * sun.ghi_extra[high]
        is_never_bright = high.sum() * hours > _SEASON_HOURS and bright.mean() < _NEVER
        return cls(
            weather.columns,
            sun.cos_zenith,
            np.maximum(sun.ghi_extra, _TWILIGHT * (sun.min_zenith < _TWILIGHT_ZENITH)),
            hours,
            atmosphere.standard_pressure(weather.site.elevation),
            _DARK_KT_IF_NEVER_BRIGHT if is_never_bright else _DARK_KT,
        )

    def __getitem__(self, column: str) -> Floats:
        return self.values[column]

    def at(self, records: Ints) -> "RecordSample":
        return replace(
            self,
            values={name: values[records] for name, values in self.values.items()},
            cos_zenith=self.cos_zenith[records],
            ghi_extra=self.ghi_extra[records],
        )

    def changed(self, columns: Mapping[str, Floats]) -> "RecordSample":
        return replace(self, values={**self.values, **columns})


@dataclass(frozen=True, eq=False)
class Contradiction:
    columns: tuple[str, ...]
    excess: Callable[[RecordSample], Floats]  # in tolerances; negative or NaN where there is none
    weight: float = 1.0  # lower if real weather or a careless source can cause it too

    def __call__(self, records: RecordSample) -> Floats:
        return np.square(np.minimum(np.fmax(self.excess(records), 0), 1))

    @property
    def is_of_sunlight(self) -> bool:
        return self.columns[0] in IRRADIANCE


def _beyond(value: Floats, limit: Floats | float, tolerance: Floats | float) -> Floats:
    """How far `value` is above `limit`. At one tolerance there is no doubt."""
    return (value - limit) / tolerance


def _closure(r: RecordSample) -> Floats:
    error = np.abs(r["ghi"] - r["dni"] * r.cos_zenith - r["dhi"])
    of_averaging, of_sensors = 0.03 * np.abs(r["dni"]) * r.hours, 10 + 0.06 * np.abs(r["ghi"])
    return _beyond(error, limit=0, tolerance=of_averaging + of_sensors)


def _part_above_whole(part: Floats, ghi: Floats) -> Floats:
    return _beyond(part, limit=ghi, tolerance=15 + 0.1 * np.abs(ghi))


def _ghi_too_bright(r: RecordSample) -> Floats:
    clearest = 0.85 + 0.25 * (1 - r.hours)  # cloud edges lift short records
    return _beyond(r["ghi"], limit=clearest * r.ghi_extra + 15, tolerance=0.2 * r.ghi_extra + 20)


def _dhi_too_bright(r: RecordSample) -> Floats:
    return _beyond(r["dhi"], limit=0.5 * r.ghi_extra + 15, tolerance=0.3 * r.ghi_extra + 20)


def _dni_too_bright(r: RecordSample) -> Floats:
    by_day = _beyond(r["dni"], limit=1080, tolerance=100)
    return np.where(r.cos_zenith > 0, by_day, _beyond(r["dni"], limit=30, tolerance=50))


def _too_dark(r: RecordSample) -> Floats:
    least = r.dark_kt * np.where(r.cos_zenith > _HIGH_SUN, r.ghi_extra, np.nan)
    return _beyond(-r["ghi"], limit=-least, tolerance=least / 2)


def _dim_yet_direct(r: RecordSample) -> Floats:
    """How far the direct share is too high for a low GHI. What dims the sun also scatters it."""
    ghi = np.where((r.cos_zenith > _HIGH_SUN) & (r["ghi"] > 0), r["ghi"], np.nan)
    direct_share, kt = 1 - r["dhi"] / ghi, ghi / r.ghi_extra
    return _beyond(direct_share, limit=1.5 * kt + 0.05, tolerance=0.2)


def _dhi_too_dark(r: RecordSample) -> Floats:
    lit = (r.cos_zenith > _HIGH_SUN) & (r["ghi"] > _BRIGHT)
    return np.where(lit, _beyond(-r["dhi"], limit=-25, tolerance=10), 0)


def efficacy_error(
    irradiance: Floats, illuminance: Floats, efficacy: Floats | float = USUAL_EFFICACY
) -> Floats:
    """The absolute log ratio of illuminance to the illuminance expected from the irradiance."""
    expected = efficacy * np.maximum(irradiance, 0) + _TWILIGHT_LUX
    return np.asarray(np.abs(np.log((np.maximum(illuminance, 0) + _TWILIGHT_LUX) / expected)))


def efficacy_excess(column: str, irradiance: Floats, illuminance: Floats) -> Floats:
    return _beyond(efficacy_error(irradiance, illuminance), _EFFICACY_SPREAD[column], tolerance=0.4)


def _efficacy(column: str, r: RecordSample) -> Floats:
    excess = efficacy_excess(column, r[column], r[ILLUMINANCE[column]])
    return np.where(r.cos_zenith > _HIGH_SUN, excess, 0) if column == "dni" else excess


def _psychrometry(r: RecordSample) -> Floats:
    air, dew, humidity = (r[name] for name in MOISTURE)
    points = np.abs(moisture.relative_humidity(air, dew) - humidity)
    # Below freezing, sources differ on whether humidity is over ice or over water.
    tolerance = 2 + 0.06 * np.clip(humidity, 0, 100) * (1 + 0.15 * np.clip(-dew, 0, 40))
    return np.where(np.isnan(points) & ~np.isnan(air + dew + humidity), 1, points / tolerance)


def _dew_above_air(r: RecordSample) -> Floats:
    """How far the dew point is above the dry bulb.

    The limit grows in frost, where sources mix saturation over ice and over water.
    """
    frost = np.clip(-r["temp_air"], 0, 40)
    return _beyond(r["temp_dew"] - r["temp_air"], limit=0.3 + 0.08 * frost, tolerance=1)


def _pressure(r: RecordSample) -> Floats:
    off_station, off_sea_level = (
        _beyond(np.abs(r["pressure"] / usual - 1), limit=0.07, tolerance=0.08)
        for usual in (r.standard_pressure, atmosphere.SEA_LEVEL_PRESSURE)
    )
    # Pressure that was reduced to sea level is a lesser fault, but still one.
    return np.asarray(np.minimum(off_station, np.maximum(off_sea_level, _AT_SEA_LEVEL)))


def _sky_temperature(r: RecordSample) -> Floats:
    share = r["ghi_infrared"] / infrared.black_body(np.clip(r["temp_air"], -100, 1000))
    usual = 0.8  # emissivity of the sky
    return _beyond(np.abs(share - usual), limit=0.25, tolerance=0.1)


def _out_of_range(column: str, r: RecordSample) -> Floats:
    lowest, highest, tolerance = _RANGES[column]
    return np.maximum(lowest - r[column], r[column] - highest) / tolerance


CLOSURE = Contradiction(IRRADIANCE, _closure)
PSYCHROMETRY = Contradiction(MOISTURE, _psychrometry)
DEW_ABOVE_AIR = Contradiction(("temp_air", "temp_dew"), _dew_above_air)
DHI_ABOVE_GHI = Contradiction(("ghi", "dhi"), lambda r: _part_above_whole(r["dhi"], r["ghi"]))
BEAM_ABOVE_GHI = Contradiction(
    ("ghi", "dni"), lambda r: _part_above_whole(r["dni"] * r.cos_zenith, r["ghi"])
)
TOO_BRIGHT = {
    "ghi": Contradiction(("ghi",), _ghi_too_bright),
    "dni": Contradiction(("dni",), _dni_too_bright),
    "dhi": Contradiction(("dhi",), _dhi_too_bright),
}
_ALL = (
    CLOSURE,
    DHI_ABOVE_GHI,
    BEAM_ABOVE_GHI,
    *TOO_BRIGHT.values(),
    Contradiction(("ghi",), _too_dark, weight=0.2),
    Contradiction(("ghi", "dhi"), _dim_yet_direct, weight=0.5),
    Contradiction(("ghi", "dhi"), _dhi_too_dark, weight=0.3),
    *(Contradiction(pair, partial(_efficacy, pair[0]), weight=0.5) for pair in ILLUMINANCE.items()),
    PSYCHROMETRY,
    DEW_ABOVE_AIR,
    Contradiction(("pressure",), _pressure),
    Contradiction(("temp_air", "ghi_infrared"), _sky_temperature, weight=0.5),
    Contradiction(
        ("total_sky_cover", "opaque_sky_cover"),
        lambda r: r["opaque_sky_cover"] - r["total_sky_cover"],
        weight=0.15,
    ),
    *(Contradiction((column,), partial(_out_of_range, column)) for column in _RANGES),
)


def of_one_column(column: str) -> Contradiction | None:
    """The test of the column's range, if it has one."""
    return next((each for each in _ALL if each.columns == (column,)), None)


def testable(weather: Weather) -> list[Contradiction]:
    """The contradictions whose columns the weather has. A column of zeros counts as absent."""
    needed = {name for each in _ALL for name in each.columns} & weather.columns.keys()
    present = {
        name for name in needed if weather.has(name) and (np.abs(weather.column(name)) > 0).any()
    }
    return [each for each in _ALL if present.issuperset(each.columns)]
