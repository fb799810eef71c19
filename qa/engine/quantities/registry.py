"""The register of quantities, and their values for one series, each computed once on demand."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, Singles, is_uniform, uniform
from qa.core.calendar import Period
from qa.core.columns import COLUMNS, MOISTURE
from qa.core.parts import Part, is_long, parts_of
from qa.core.weather import Weather
from qa.diagnosis.clock import Clock
from qa.diagnosis.diagnosis import Diagnosis
from qa.diagnosis.joined import JoinedDiagnosis
from qa.engine.data_set.standing import ALONE, Standing
from qa.evidence.evidence import Evidence
from qa.physics import moisture
from qa.physics.clean_sky import CleanSky
from qa.physics.sun import Sun, sun_over, sun_seen

_MOST_KEPT_VALUES = 20_000_000  # 160 MB; only years of minutes have to compute a quantity again
_FEWEST_KEPT = 3

Derive = Callable[["Quantities"], Floats | Ints | Mask | float]


@dataclass(frozen=True)
class Quantity:
    unit: str
    meaning: str
    period: Period
    derive: Derive
    needs_sun: bool = False
    over_data_set: bool = False  # it is known only after the last file of a run


def _column(name: str) -> Derive:
    return lambda quantities: quantities.weather.column(name)


QUANTITIES = {
    name: Quantity(column.unit, column.meaning, "record", _column(name))
    for name, column in COLUMNS.items()
}


PHRASES: dict[str, Callable[["Quantities"], str]] = {}  # text that a rule's message may hold


def quantity(
    unit: str = "", per: Period = "record", needs_sun: bool = False, over_data_set: bool = False
) -> Callable[[Derive], Derive]:
    """Register a function as a quantity of the same name. Its docstring goes into the manual.

    Set `needs_sun` if it uses `sun` or `clean_sky`. A long series then computes it part by part.
    """

    def register(derive: Derive) -> Derive:
        meaning = " ".join((derive.__doc__ or "").split()).removesuffix(".")
        QUANTITIES[derive.__name__] = Quantity(unit, meaning, per, derive, needs_sun, over_data_set)
        return derive

    return register


def periods_of_quantities() -> dict[str, Period]:
    return {name: each.period for name, each in QUANTITIES.items()}


class Quantities:
    """Looks up any quantity of `weather` by name, as one value for each record."""

    def __init__(
        self, weather: Weather, minutes_late: Floats | None = None, standing: Standing = ALONE
    ) -> None:
        """With `minutes_late`, the solar position is computed for that many minutes earlier."""
        self.weather = weather
        self.minutes_late = minutes_late
        self.standing = standing
        self.site = weather.site
        self.calendar = weather.calendar
        self._values: dict[str, Floats] = {}
        self._always_kept: dict[
            str, Floats
        ] = {}  # columns and constants, which need no extra memory
        self._as_stated: Quantities | None = None  # its evidence on the air holds here too
        self._of_sun: dict[str, Singles] = {}  # of a long series

    def __getitem__(self, name: str) -> Floats:
        if name in self._always_kept:
            return self._always_kept[name]
        if (values := self._values.pop(name, None)) is None:
            values = np.asarray(self._derive(name), dtype=np.float64)
            values = values if values.ndim else uniform(float(values), len(self.weather))
        if name in COLUMNS or is_uniform(values):
            self._always_kept[name] = values
            return values
        self._values[name] = values
        if len(self._values) > max(_MOST_KEPT_VALUES // len(values), _FEWEST_KEPT):
            del self._values[next(iter(self._values))]  # the one used longest ago
        return values

    def free_memory(self) -> None:
        self._values.clear()
        self._of_sun.clear()

    def by_parts(self) -> Iterator[tuple[Part, "Quantities"]]:
        """Each part of a long series with its quantities. A short series is one part."""
        for part in parts_of(self.weather):
            late = None if self.minutes_late is None else self.minutes_late[part.records]
            yield part, Quantities(part.weather, late) if is_long(self.weather) else self

    def _derive(self, name: str) -> Floats | Singles | Ints | Mask | float:
        if not (QUANTITIES[name].needs_sun and is_long(self.weather)):
            return QUANTITIES[name].derive(self)
        if not self._of_sun:  # solar positions are slow, so compute all these in one pass
            names = [each for each, found in QUANTITIES.items() if found.needs_sun]
            arrays = {each: np.empty(len(self.weather), np.float32) for each in names}
            for part, quantities in self.by_parts():
                for each, values in arrays.items():
                    values[part.records[part.is_own]] = quantities[each][part.is_own]
            self._of_sun = arrays
        return self._of_sun[name]

    @cached_property
    def sun(self) -> Sun:
        if self.minutes_late is None:
            return sun_over(self.calendar, self.site)
        return sun_seen(sun_over(self.calendar, self.site), self.minutes_late)

    @cached_property
    def clean_sky(self) -> CleanSky:
        dew = moisture.usable_dew_point(*map(self.weather.column, MOISTURE))
        return CleanSky(self.sun, self.calendar, self["air_pressure"], dew)

    @cached_property
    def evidence(self) -> Evidence:
        stated = self._as_stated.evidence if self._as_stated else Evidence(self.weather)
        return stated if self.minutes_late is None else stated.with_sunlight_late(self.minutes_late)

    @cached_property
    def diagnosis(self) -> Diagnosis | JoinedDiagnosis:
        return JoinedDiagnosis(self.weather) if is_long(self.weather) else Diagnosis(self.evidence)

    @property
    def clock(self) -> Clock:
        return self.diagnosis.clock

    def with_sunlight_late(self, minutes: Floats) -> "Quantities":
        """The quantities with the solar position of so many minutes earlier."""
        late = Quantities(self.weather, minutes)
        late._as_stated = self
        return late

    def after_change(self, columns: Mapping[str, Floats]) -> "Quantities":
        """The quantities of the weather with new `columns`."""
        changed = Quantities(self.weather.with_columns(columns))
        changed.evidence = self.evidence.of_changed(changed.weather)
        if not is_long(self.weather):
            assert isinstance(self.diagnosis, Diagnosis)
            changed.diagnosis = self.diagnosis.after_change(changed.evidence, columns)
        return changed
