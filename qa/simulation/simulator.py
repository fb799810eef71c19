"""One building under several versions of the weather. A run that fails is a result too."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import NamedTuple

from qa.core import limits
from qa.core.errors import ConfigError, WxqaError
from qa.core.weather import Weather
from qa.models.separation import DEFAULT_MODEL
from qa.repairs.conversion import convert
from qa.simulation.building import Building
from qa.simulation.engine import EnergyPlus
from qa.simulation.loads import Loads, SimulationError

# EnergyPlus can search a damaged header without end. After one good run, the next may take:
_TIMES_AS_LONG, _EXTRA_SECONDS = 10, 20


class Attempt(NamedTuple):
    loads: Loads | None
    error: str | None = None


@dataclass(frozen=True)
class Simulation:
    model: str
    energyplus: str | None  # its version
    results: tuple[Attempt, ...]  # one for each version of the weather
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Simulator:
    building: Building
    program: Path | None  # None for the one on the PATH

    @classmethod
    def of(cls, model: str | Path | None, program: Path | None) -> "Simulator | None":
        if model is None and program:
            raise ConfigError("--energyplus needs --simulate, with an IDF file or 'room'")
        return None if model is None else cls(Building.load(model), program and program.absolute())

    def run(self, versions: Sequence[Weather]) -> Simulation:
        try:
            engine = EnergyPlus.find(self.program)
        except SimulationError as error:
            return Simulation(
                self.building.name, None, (Attempt(None, str(error)),) * len(versions)
            )
        results: dict[Weather, Attempt] = {}
        allowed: float = limits.SIMULATION_SECONDS
        for weather in dict.fromkeys(reversed(versions)):  # the last is the likeliest to run
            start = time.monotonic()
            results[weather] = self._result(engine, weather, allowed)
            if results[weather].loads:
                allowed = _TIMES_AS_LONG * (time.monotonic() - start) + _EXTRA_SECONDS
        notes = self._other_version(engine) if any(r.loads for r in results.values()) else []
        if not all(each.abilities.runs_in_energyplus for each in versions):
            notes.append("The weather was first converted to EPW, as by wxqa convert.")
        ordered = tuple(results[each] for each in versions)
        return Simulation(self.building.name, engine.version, ordered, tuple(notes))

    def _result(self, engine: EnergyPlus, weather: Weather, seconds: float) -> Attempt:
        try:
            if weather.abilities.runs_in_energyplus:
                epw = weather.content
            else:
                epw = convert(weather, PurePath("weather.epw"), DEFAULT_MODEL).content
            return Attempt(engine.run(self.building, epw, weather.calendar, seconds))
        except WxqaError as error:
            return Attempt(None, " ".join([*self._other_version(engine), error.cause]))

    def _other_version(self, engine: EnergyPlus) -> list[str]:
        if self.building.version in (None, engine.version):
            return []
        return [
            f"{self.building.name} is for EnergyPlus version {self.building.version}, but this is "
            f"{engine.version}: name that version with --energyplus, or update the model."
        ]
