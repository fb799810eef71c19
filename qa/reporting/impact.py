"""What versions of the weather do to a user's results, as data and as rows of a table."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, NamedTuple

from qa.engine.assessment import Assessment
from qa.engine.effects import BASE_TEMPERATURE, Effects
from qa.simulation.building import BUILT_IN
from qa.simulation.simulator import Simulation, Simulator


class ImpactMeasure(NamedTuple):
    label: str
    unit: str
    decimals: int = 0
    least_base: float = 0  # a change from less than this says little as a share


MEASURES = {
    "heating_kwh": ImpactMeasure("Heating", "kWh", least_base=100),
    "cooling_kwh": ImpactMeasure("Cooling", "kWh", least_base=100),
    "peak_heating_kw": ImpactMeasure("Peak heating", "kW", 2),
    "peak_cooling_kw": ImpactMeasure("Peak cooling", "kW", 2),
    "pv_yield": ImpactMeasure("PV yield", "kWh/kW"),
    "sun_roof": ImpactMeasure("Sun on the roof", "kWh/m²"),
    "sun_north": ImpactMeasure("Sun on the north façade", "kWh/m²"),
    "sun_east": ImpactMeasure("Sun on the east façade", "kWh/m²"),
    "sun_south": ImpactMeasure("Sun on the south façade", "kWh/m²"),
    "sun_west": ImpactMeasure("Sun on the west façade", "kWh/m²"),
    "peak_ghi": ImpactMeasure("Peak GHI", "W/m²"),
    "peak_dni": ImpactMeasure("Peak DNI", "W/m²"),
    "heating_degree_days": ImpactMeasure(
        f"Heating degree days, {BASE_TEMPERATURE:g} °C", "K·d", 0, 100
    ),
    "cooling_degree_days": ImpactMeasure(
        f"Cooling degree days, {BASE_TEMPERATURE:g} °C", "K·d", 0, 100
    ),
    "heating_design_temperature": ImpactMeasure("Heating design temperature", "°C", 1),
    "cooling_design_temperature": ImpactMeasure("Cooling design temperature", "°C", 1),
    "design_dew_point": ImpactMeasure("Design dew point", "°C", 1),
    "design_wind_speed": ImpactMeasure("Design wind speed", "m/s", 1),
}
LOADS = ("heating_kwh", "cooling_kwh", "peak_heating_kw", "peak_cooling_kw")
SET_EFFECTS = ("heating_kwh", "cooling_kwh", "pv_yield", "sun_east", "sun_south", "sun_west")

_ALWAYS_SHOWN = ("heating_kwh", "cooling_kwh", "peak_cooling_kw", "pv_yield")
_USUAL = (
    *_ALWAYS_SHOWN,
    "sun_roof",
    *(key for key in MEASURES if key.startswith(("heating_d", "cooling_d"))),
)
_KELVIN_AS_SHARE = 0.05  # ranks a change of 1 K beside one of 5%
_LEAST_SHARE = 0.0005  # a smaller change is shown as none


class ImpactRow(NamedTuple):
    """One measure in each version. The change is from the first version to the last."""

    key: str
    values: Sequence[float | None]

    @property
    def name(self) -> str:
        return MEASURES[self.key].label

    @property
    def label(self) -> str:
        return f"{self.name}, {MEASURES[self.key].unit}"

    @property
    def cells(self) -> list[str]:
        decimals = MEASURES[self.key].decimals
        return ["-" if each is None else f"{each:,.{decimals}f}" for each in self.values]

    @property
    def size(self) -> float:
        """Of the change, as a share; it ranks the rows."""
        old, new, measure = self.values[0], self.values[-1], MEASURES[self.key]
        if old is None or new is None:
            return float(old != new)
        if measure.unit == "°C":
            return abs(new - old) * _KELVIN_AS_SHARE
        return abs(new - old) / (max(abs(old), measure.least_base) or 1)

    @property
    def has_changed(self) -> bool:
        return self.size >= _LEAST_SHARE

    @property
    def change(self) -> str:
        old, new, measure = self.values[0], self.values[-1], MEASURES[self.key]
        if old is None or new is None:
            return "-"
        if not self.has_changed:
            return "none"
        if measure.unit == "°C":
            return f"{new - old:+.1f} K"
        if self.share is None:
            return f"{new - old:+,.{measure.decimals or 1}f}"
        return f"{self.share:+.1%}"

    @property
    def share(self) -> float | None:
        old, new = self.values[0], self.values[-1]
        if old is None or new is None or old <= MEASURES[self.key].least_base:
            return None
        return new / old - 1


@dataclass(frozen=True)
class Impact:
    effects: tuple[Effects, ...]  # one for each version
    simulation: Simulation | None = None

    @classmethod
    def of(cls, versions: Sequence[Assessment], simulator: Simulator | None = None) -> "Impact":
        effects = {each: Effects.of(each.quantities) for each in dict.fromkeys(versions)}
        simulation = simulator.run([each.weather for each in versions]) if simulator else None
        return cls(tuple(effects[each] for each in versions), simulation)

    @property
    def rows(self) -> list[ImpactRow]:
        """Of the measures that any version has."""
        figures = [asdict(each) for each in self.effects]
        for own, result in zip(
            figures, self.simulation.results if self.simulation else (), strict=False
        ):
            own.update(asdict(result.loads) if result.loads else {})
        rows = (ImpactRow(key, [each.get(key) for each in figures]) for key in MEASURES)
        return [row for row in rows if any(value is not None for value in row.values)]

    @property
    def energies(self) -> list[ImpactRow]:
        """The rows of heating and cooling, if there was a simulation."""
        return [row for row in self.rows if row.key in ("heating_kwh", "cooling_kwh")]

    @property
    def usual(self) -> list[ImpactRow]:
        """The few rows that describe a climate."""
        return [row for row in self.rows if row.key in _USUAL]

    def of_first(self, count: int) -> "Impact":
        simulation = self.simulation
        results = simulation and replace(simulation, results=simulation.results[:count])
        return Impact(self.effects[:count], results)

    def shares(self, keys: Sequence[str]) -> tuple[float | None, ...]:
        """The change in each of these measures."""
        rows = {row.key: row for row in self.rows}
        return tuple(rows[key].share if key in rows else None for key in keys)

    def largest(self, most: int) -> list[ImpactRow]:
        """The rows that changed most, in their usual order. Loads and yield always count."""
        changed = [row for row in self.rows if row.has_changed]
        ranked = sorted(changed, key=lambda row: (row.key not in _ALWAYS_SHOWN, -row.size))
        return [row for row in changed if row in ranked[:most]]

    @property
    def failure(self) -> str | None:
        """Why the last version has no loads. That an input has none is a result, not a failure."""
        return self.simulation.results[-1].error if self.simulation else None

    def failure_of(self, path: str) -> str | None:
        """As `failure`, for a run over many files. A missing engine is no file's own failure."""
        if self.failure and self.simulation and self.simulation.energyplus:
            return f"{path}: no simulation: {self.failure}"
        return self.failure and f"no simulation: {self.failure}"

    def remarks(self, labels: Sequence[str]) -> list[str]:
        """What a reader must know of the simulation. `labels` name the versions."""
        if not self.simulation:
            return []
        errors = dict(zip(labels, (each.error for each in self.simulation.results), strict=True))
        if self.failure and len(set(errors.values())) == 1:
            return [f"No simulation. {self.failure}"]
        model = "the built-in room" if self.simulation.model == BUILT_IN else self.simulation.model
        return [
            f"Loads are those of {model} in EnergyPlus {self.simulation.energyplus}.",
            *self.simulation.notes,
            *(f"No simulation of {label}. {error}" for label, error in errors.items() if error),
        ]

    def to_dict(self, after: int = -1) -> dict[str, Any]:
        """The first version as `before`, and another as `after`."""
        stages = {"before": 0, "after": after}
        found: dict[str, Any] = {
            "effects": {stage: asdict(self.effects[place]) for stage, place in stages.items()}
        }
        if self.simulation:
            results = {stage: self.simulation.results[place] for stage, place in stages.items()}
            found["simulation"] = {
                "model": self.simulation.model,
                "energyplus": self.simulation.energyplus,
                **{stage: each.loads and each.loads.to_dict() for stage, each in results.items()},
                "errors": {stage: each.error for stage, each in results.items() if each.error},
                "notes": list(self.simulation.notes),
            }
        return found
