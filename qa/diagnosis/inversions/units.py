"""Columns in another unit or scale."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import combinations

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, ratio
from qa.core.columns import ILLUMINANCE, IRRADIANCE, MOISTURE, in_words
from qa.core.units import KELVIN, Unit, units_of
from qa.core.weather import Weather
from qa.diagnosis.inversions.candidate import Candidate
from qa.physics.sun import Sun
from qa.physics.usual_sky import clear_dni

_SAME = Unit("")
_TENTH, _HUNDREDTH, _TEN, _HUNDRED = map(_SAME.times, (0.1, 0.01, 10, 100))

# The keys are the names of the units in a finding.
_TEMPERATURE = units_of("temp_air", "K", "°F") | {
    "tenths of °C": _TENTH,
    "hundredths of °C": _HUNDREDTH,
    "tenths of K": Unit("K", 0.1, -KELVIN),
}
_PRESSURE = units_of("pressure", "hPa", "kPa") | {"tenths of hPa": _TEN, "tenths of Pa": _TENTH}
_PRESSURE |= units_of("pressure", "bar", "inHg", "mmHg", "psi")
_HUMIDITY = {"fractions of one": _HUNDRED, "tenths of a percent": _TENTH}
_ILLUMINANCE = {"hundreds of lux": _HUNDRED, "kilolux": _SAME.times(1000), "tens of lux": _TEN}
_PERCENT_OF_TENTHS, _PERCENT_OF_ONE = {"percent": _TENTH}, {"percent": _HUNDREDTH}
_POWER = units_of("ghi", "kW/m²") | {"tenths of W/m²": _TENTH, "tens of W/m²": _TEN}
_POWER |= {"Wh/m² for ten minutes, a sixth of W/m²": _SAME.times(6)}
_ENERGY = units_of("ghi", "kJ/m²", "MJ/m²", "J/m²", "J/cm²", "Wh/m²")

# The 98th percentile at any site: of Kt, of DNI over a clear sky's, and of DHI over GHI.
_HIGHEST_SHARE = {"ghi": (0.62, 0.95), "dni": (0.7, 1.3), "dhi": (0.93, 1.1)}
_DARKEST_SPELL, _LONGEST_DARK_HOURS = 0.02, 25 * 24  # of that percentile, in weeks of rain
_CLOUD_EDGES = 0.2  # more, in the shortest records
_LOWEST_SUN = 0.1  # cos z
_NEAR_THE_TOP = 0.6
_DARKEST_ALBEDO = 0.04
_COLDEST, _WARMEST = -55, (8, 48)  # °C, the 2nd and 98th percentiles of any climate
_TENTHS, _COLDEST_KELVIN = 0.11, 200
_FEWEST_VALUES = 5  # a code, or whole zeros and ones, is no measurement in another unit
_SHORTEST_OTHER_HOURS = 10 * 24  # in a shorter stretch, the columns compared may be at fault
_LIT, _LEAST_LIT = 10.0, 0.2  # W/m², and a share of the records with a high sun
_CLIMATE_HOURS = 120 * 24

_Test = Callable[[Weather, Mapping[str, Floats], Mask], bool]


def units(weather: Weather, sun: Sun) -> Iterator[Candidate]:
    radiation = _radiation_units(weather.calendar.step)
    covers = ("total_sky_cover", "opaque_sky_cover")
    families: list[tuple[str, tuple[str, ...], Mapping[str, Unit], _Test | None]] = [
        ("temperature_unit", ("temp_air", "temp_dew"), _TEMPERATURE, _is_a_climate),
        ("pressure_unit", ("pressure",), _PRESSURE, None),
        ("humidity_unit", ("relative_humidity",), _HUMIDITY, None),
        ("irradiance_unit", IRRADIANCE, radiation, partial(_has_clear_hours, sun)),
        ("other_unit", ("ghi_infrared",), radiation, None),
        ("other_unit", tuple(ILLUMINANCE.values()), _ILLUMINANCE, None),
        ("other_unit", covers, _PERCENT_OF_TENTHS, partial(_fills_its_range, 10)),
        ("other_unit", ("albedo",), _PERCENT_OF_ONE, _is_an_albedo),
        (
            "wind_unit",
            ("wind_direction",),
            {"tenths of a degree": _TENTH},
            partial(_fills_its_range, 360),
        ),
    ]
    for kind, family, known, test in families:
        present = [name for name in family if weather.has(name)]
        for size in range(len(present), 0, -1):
            for columns in combinations(present, size):
                for words, unit in known.items():
                    yield Candidate(
                        kind,
                        columns,
                        f"{in_words(*columns)} {'is' if size == 1 else 'are'} in {words}",
                        partial(_converted, weather, columns, unit),
                        partial(_is_believable, weather, columns, unit, test),
                        _SHORTEST_OTHER_HOURS if kind == "other_unit" else 0,
                    )


def _radiation_units(seconds: int) -> dict[str, Unit]:
    energies = {name: unit.over(seconds) for name, unit in _ENERGY.items()}
    return _POWER | {name: unit for name, unit in energies.items() if not unit.is_ours}


def _converted(
    weather: Weather, columns: tuple[str, ...], unit: Unit, records: Ints
) -> dict[str, Floats]:
    return {name: unit.to_ours(weather.column(name)[records]) for name in columns}


def _is_believable(
    weather: Weather, columns: tuple[str, ...], unit: Unit, test: _Test | None, stretch: Mask
) -> bool:
    converted = _converted(weather, columns, unit, np.flatnonzero(stretch))
    known = {name: values[~np.isnan(values)] for name, values in converted.items()}
    fewest = 1 if columns == ("pressure",) else _FEWEST_VALUES  # many files have one pressure
    if any(len(np.unique(values)) < fewest for values in known.values()):
        return False
    return test is None or test(weather, converted, stretch)


def _is_a_climate(weather: Weather, converted: Mapping[str, Floats], stretch: Mask) -> bool:
    """Whether the converted temperatures are plausible.

    Their range is tested only where psychrometry cannot confirm the unit.
    """
    others = (weather.column(name)[stretch] for name in MOISTURE if name not in converted)
    if all(map(weather.has, MOISTURE)) or "temp_air" not in converted:
        return all(
            len(np.unique(each)) >= _FEWEST_VALUES or np.isnan(each).all() for each in others
        )
    air, written = converted["temp_air"], weather.column("temp_air")[stretch]
    is_scaled = np.nanmax(np.abs(air)) < _TENTHS * np.nanmax(np.abs(written))
    if is_scaled and np.any(written % 1 > 0) and np.nanmin(written) < 10 * _COLDEST_KELVIN:
        return False  # tenths are written as whole numbers
    coldest, warmest = np.nanquantile(air, [0.02, 0.98])
    is_long = len(air) * weather.calendar.hours_per_record > _CLIMATE_HOURS
    return bool(
        coldest > _COLDEST and warmest < _WARMEST[1] and (warmest > _WARMEST[0] or not is_long)
    )


def _fills_its_range(most: float, _: Weather, converted: Mapping[str, Floats], __: Mask) -> bool:
    """Whether the converted values come near `most`. Dividing by ten hides any small excess."""
    return all(np.nanmax(values) > _NEAR_THE_TOP * most for values in converted.values())


def _is_an_albedo(_: Weather, converted: Mapping[str, Floats], __: Mask) -> bool:
    albedo = converted["albedo"]
    return bool(np.median(albedo[albedo > 0]) > _DARKEST_ALBEDO)


def _has_clear_hours(
    sun: Sun, weather: Weather, converted: Mapping[str, Floats], stretch: Mask
) -> bool:
    """Whether the converted irradiance is plausible.

    Its brightest hours must match a clear sky, unless closure or illuminance can confirm the unit.
    """
    known = {name: converted.get(name, weather.column(name)[stretch]) for name in IRRADIANCE}
    cosine = sun.cos_zenith[stretch]
    high = cosine > max(0.5 * cosine.max(), _LOWEST_SUN)
    if not high.any():
        return False
    is_lit = {name: np.mean(values[high] > _LIT) > _LEAST_LIT for name, values in known.items()}
    if not any(is_lit[name] for name in converted):
        return False
    name = next(iter(converted))
    bounds = {"ghi": sun.ghi_extra[stretch], "dni": clear_dni(sun)[stretch], "dhi": known["ghi"]}

    def brightest(values: Floats) -> float:
        shares = ratio(values, bounds[name])[high]
        return float(np.quantile(shares[shares > 0], 0.98)) if np.any(shares > 0) else np.nan

    lowest, highest = _HIGHEST_SHARE[name]
    highest += _CLOUD_EDGES * (1 - weather.calendar.hours_per_record)
    as_written, as_converted = brightest(weather.column(name)[stretch]), brightest(known[name])
    if as_converted < as_written < highest:
        return False  # making a possible value small can only hide another column's fault
    has_closure = len(converted) < len(IRRADIANCE) and all(is_lit.values())
    has_illuminance = np.any(weather.column("global_hor_illum")[stretch] > 0)
    if has_closure or has_illuminance:
        return True
    hours = stretch.sum() * weather.calendar.hours_per_record
    may_be_rain = _DARKEST_SPELL < as_written < lowest and hours < _LONGEST_DARK_HOURS
    return bool(lowest < as_converted < highest and not (may_be_rain and not stretch.all()))
