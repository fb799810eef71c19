"""The units found in weather data, and conversion to and from the units of COLUMNS ("ours")."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats
from qa.core.columns import COLUMNS

KELVIN = 273.15  # at 0 °C

_MOST_DECIMALS = 6


class Unit(NamedTuple):
    """A linear conversion: value in our unit = scale × value in this unit + offset."""

    name: str
    scale: float = 1.0
    offset: float = 0.0
    is_energy: bool = False  # then the scale gives J/m² in one record
    is_rate: bool = False  # then the scale gives mm in one second

    def over(self, seconds: int) -> "Unit":
        if self.is_rate:
            return Unit(self.name, round(self.scale * seconds, 12))
        return Unit(f"{self.name} a record", self.scale / seconds) if self.is_energy else self

    def times(self, factor: float) -> "Unit":
        """This unit multiplied by `factor`, such as 0.01 for hundredths."""
        return self._replace(name=f"{factor:g} {self.name}", scale=self.scale * factor)

    @property
    def is_ours(self) -> bool:
        return (self.scale, self.offset, self.is_energy) == (1, 0, False)

    def to_ours(self, values: Floats) -> Floats:
        return values if self.is_ours else np.round(values * self.scale + self.offset, 8)

    def from_ours(self, values: Floats) -> Floats:
        return (values - self.offset) / self.scale

    def decimals_for(self, ours: int) -> int:
        """The decimals that this unit needs for a value with `ours` decimals in our unit."""
        scaled = self.from_ours(np.array([0, 10.0**-ours]))
        exact = (n for n in range(_MOST_DECIMALS) if np.allclose(scaled.round(n), scaled, 0, 1e-10))
        return next(exact, max(int(np.ceil(np.log10(self.scale))) + ours + 2, 0))


# For each of our units: the units that convert to it, and their other spellings. Spellings are in
# the form that `_key` returns. A unit's own name is accepted too.
_UNITS: dict[str, dict[Unit, str]] = {
    "W/m²": {
        Unit("W/m²"): "wsqm wattm2 wattsm2 wperm2 wqm wattsmeter2 wm",
        Unit("kW/m²", 1000): "",
        Unit("Wh/m²", 3600, is_energy=True): "whsqm",
        Unit("kWh/m²", 3.6e6, is_energy=True): "kwhrm2",
        Unit("J/m²", 1, is_energy=True): "",
        Unit("kJ/m²", 1e3, is_energy=True): "",
        Unit("MJ/m²", 1e6, is_energy=True): "",
        Unit("J/cm²", 1e4, is_energy=True): "",
        Unit("kJ/(m²·h)", 1 / 3.6): "kjhm2",
        Unit("MJ/(m²·h)", 1000 / 3.6): "mjhm2 mjhr mjm2hr mjm2hour",
        Unit("Btu/(h·ft²)", 3.154591): "btuft2h btuhrft2",
        Unit("langleys", 41840, is_energy=True): "ly langley calcm2",
    },
    "°C": {
        Unit("°C"): "c celsius degreec degreesc degreescelsius degreecelsius oc",
        Unit("K", 1, -KELVIN): "kelvin degk",
        Unit("°F", 1 / 1.8, -32 / 1.8): "f fahrenheit degreesf",
    },
    "%": {Unit("%"): "percent pct %rh rh%", Unit("a fraction", 100): "fraction 01"},
    "Pa": {
        Unit("Pa"): "pascal nm2",
        Unit("hPa", 100): "mbar mb millibar millibars",
        Unit("kPa", 1000): "",
        Unit("bar", 1e5): "",
        Unit("atm", 101325): "",
        Unit("inHg", 3386.389): "",
        Unit("mmHg", 133.3224): "",
        Unit("psi", 6894.757): "",
    },
    "m/s": {
        Unit("m/s"): "ms1 mps msec meterssecond",
        Unit("km/h", 1 / 3.6): "kmh1 kph",
        Unit("knots", 1852 / 3600): "kn kt kts knot",
        Unit("mph", 0.44704): "mileshour",
    },
    "°": {Unit("°"): "degree degrees degfromn grad"},
    "tenths": {
        Unit("tenths"): "10分比",
        Unit("%", 0.1): "percent",
        Unit("oktas", 1.25): "okta octas",
        Unit("a fraction", 10): "fraction 01",
    },
    "mm": {
        Unit("mm"): "kgm2",
        Unit("cm", 10): "",
        Unit("m", 1000): "",
        Unit("inches", 25.4): "in inch",
        Unit("mm/h", 1 / 3600, is_rate=True): "mmhr mmhour",
        Unit("mm/day", 1 / 86400, is_rate=True): "",
    },
    "cm": {Unit("cm"): "", Unit("mm", 0.1): "", Unit("m", 100): "", Unit("ft", 30.48): ""},
    "km": {
        Unit("km"): "",
        Unit("m", 0.001): "",
        Unit("miles", 1.609344): "mi",
        Unit("ft", 0.0003048): "",
    },
    "lx": {Unit("lx"): "lux", Unit("klx", 1000): "klux"},
    "": {Unit(""): "1 unitless dimensionless fraction", Unit("%", 0.01): "percent"},
}
_FACTOR = re.compile(r"(?:x ?)?(0[.,]0*1|10+)(?= ?[^\d\s分-]) ?")


def find_unit(column: str, text: str) -> Unit | None:
    """Parse a unit of `column`, such as `W m-2`, `deg C` or `0.01 MJ/m²`; None if unknown."""
    text = unicodedata.normalize("NFKC", text).strip().strip("[]()")
    factor = _FACTOR.match(text)
    key = _key(text[factor.end() :] if factor else text)
    for unit, spellings in _known(column).items():
        if key in (_key(unit.name), *spellings.split()):
            return unit.times(float(factor[1].replace(",", "."))) if factor else unit
    return None


def units_of(column: str, *names: str) -> dict[str, Unit]:
    """Some of a column's units, by their names."""
    known = {unit.name: unit for unit in _known(column)}
    return {name: known[name] for name in names}


def our_unit(column: str) -> Unit:
    return Unit(COLUMNS[column].unit)


def unit_names(column: str) -> str:
    return ", ".join(unit.name for unit in _known(column) if unit.name)


def _known(column: str) -> dict[Unit, str]:
    return _UNITS.get(COLUMNS[column].unit, {our_unit(column): ""})


def _key(text: str) -> str:
    # A spreadsheet that reads UTF-8 as Windows-1252 puts an Â before ° and ².
    text = unicodedata.normalize("NFKC", text).lower().replace("°", "deg").replace("â", "")
    return re.sub(r"[^\w%]|_", "", text)
