"""Finding EnergyPlus, running it once, and saying in its own words why a run failed."""

import os
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from qa.core.calendar import Calendar
from qa.core.errors import reason
from qa.simulation.building import Building
from qa.simulation.loads import Loads, SimulationError

_PROGRAM = "energyplus"
_START_SECONDS = 30
_MOST_MESSAGES = 4
_LONGEST_MESSAGE = 300  # characters
_GRAVE = re.compile(r"\*\* +(?:Severe|Fatal) +\*\*(.*(?:\n *\*\* +~~~ +\*\*.*)?)")
_CONTINUED = re.compile(r"\s*\*\* +~~~ +\*\*")


@dataclass(frozen=True)
class EnergyPlus:
    program: str
    version: str  # such as 25.2

    @classmethod
    def find(cls, given: Path | None) -> "EnergyPlus":
        """`given` is the program or its folder. Without it, the PATH is searched."""
        if given is None:
            program = shutil.which(_PROGRAM)
        else:
            program = shutil.which(given / _PROGRAM if given.is_dir() else given.absolute())
        if program is None:
            where = f"at {given}" if given else "on the PATH"
            raise SimulationError(
                f"EnergyPlus was not found {where}; install it, or name it with --energyplus PATH"
            )
        program = str(Path(program).absolute())
        said = _call([program, "--version"], None, _START_SECONDS).stdout
        if not (version := re.search(r"EnergyPlus, Version (\d+\.\d+)", said)):
            raise SimulationError(f"{program} does not answer as EnergyPlus: {_last_line(said)}")
        return cls(program, version[1])

    def run(self, building: Building, epw: bytes, calendar: Calendar, seconds: float) -> Loads:
        """In a temporary folder, so that the user's folders get no file."""
        with tempfile.TemporaryDirectory(prefix="wxqa-") as name:
            folder = Path(name)
            try:
                (folder / "weather.epw").write_bytes(epw)
                (folder / "model.idf").write_bytes(building.with_outputs(self.version, calendar))
            except OSError as error:
                raise SimulationError(f"cannot write to {folder}: {reason(error)}") from None
            options = ["--expandobjects"] if building.has_templates else []
            command = [self.program, *options, "--weather", "weather.epw", "model.idf"]
            result = _call(command, folder, seconds, building.folder)
            if result.returncode:
                raise SimulationError(_why_failed(folder / "eplusout.err", result))
            return Loads.read(folder / "eplusout.sql")


def _call(
    command: list[str], folder: Path | None, seconds: float, inputs: Path | None = None
) -> subprocess.CompletedProcess[str]:
    # EnergyPlus looks in `input_path` for the files that a model names, such as schedules.
    environment = os.environ | ({"input_path": f"{inputs}{os.sep}"} if inputs else {})
    try:
        return subprocess.run(
            command,
            cwd=folder,
            env=environment,
            timeout=seconds,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
    except subprocess.TimeoutExpired:
        raise SimulationError(f"EnergyPlus did not end within {seconds:.0f} seconds") from None
    except OSError as error:
        raise SimulationError(f"{command[0]} cannot be started: {reason(error)}") from None


def _why_failed(log: Path, result: subprocess.CompletedProcess[str]) -> str:
    text = log.read_text(encoding="utf-8", errors="replace") if log.is_file() else ""
    messages = dict.fromkeys(
        " ".join(_CONTINUED.sub(" ", each).split())[:_LONGEST_MESSAGE]
        for each in _GRAVE.findall(text)
    )
    if messages:
        return "EnergyPlus stopped: " + " | ".join(list(messages)[:_MOST_MESSAGES])
    return f"EnergyPlus ended with status {result.returncode}: {_last_line(result.stdout)}"


def _last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2][:_LONGEST_MESSAGE] or "it printed nothing"
