"""manifest.json: the record of a repair run, and what lets the next run skip finished files.

It holds no time and no path of the machine, so that the same input gives the same bytes.
"""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path, PurePosixPath
from typing import Any

from qa.core.config import read_stored_json
from qa.core.errors import WriteError, reason
from qa.core.version import __version__
from qa.core.weather import Weather
from qa.engine.ruleset import RuleSet
from qa.formats.files import sha256, write_atomically
from qa.repairs.recipe import Recipe
from qa.reporting.provenance import versions
from qa.reporting.summary import CheckSummary, RepairSummary, Summary, Unreadable

FORMAT_VERSION = 1
NAME = "manifest.json"

Entry = dict[str, Any]

_CHANGES = (
    "changed",
    "estimated",
    "changed_records",
    "estimated_shares",
    "uncertainty",
    "declined",
)
_JOURNAL = ".manifest.unfinished"


def output_names(output: PurePosixPath, report: bool, is_tidy: bool) -> dict[str, PurePosixPath]:
    names = {
        "output": output.with_suffix(".csv") if is_tidy else output,
        "log": output.with_suffix(".changes.csv"),
    }
    return names | ({"report": output.with_suffix(".html")} if report else {})


def configuration_hash(rules: RuleSet, recipe: Recipe, weather: Weather) -> str:
    """Everything but the input's bytes that decides the result, how a table was read included."""
    reading = (weather.site, int(weather.calendar.start[0]), weather.calendar.step, weather.reading)
    parts = (__version__, rules.sha256, sorted(rules.waived.items()), recipe.sha256, reading)
    return sha256(repr(parts).encode())


def read_entries(path: Path) -> list[Entry]:
    manifest = read_stored_json(path, "manifest", FORMAT_VERSION)
    listed = [manifest.get(key, []) for key in ("earlier", "files")]
    entries = [entry for each in listed if isinstance(each, list) for entry in each]
    return [entry for entry in entries if _is_entry(entry)]


class Manifest:
    """Entries go to a journal as they come, which outlives a run that is killed."""

    def __init__(self, folder: Path, rules: RuleSet, recipe: Recipe) -> None:
        self._folder, self._journal = folder, folder / _JOURNAL
        self._head = {
            "version": FORMAT_VERSION,
            "versions": versions(),
            "rules": {"name": Path(rules.name).name, "sha256": rules.sha256},
            "recipe": {"name": recipe.name, "sha256": recipe.sha256},
        }
        # Entries are held as text, which takes a tenth of the memory.
        self._earlier = {entry["path"]: json.dumps(entry) for entry in self._left_by_earlier_runs()}
        self._own_start: int | None = None

    def earlier(self, output: PurePosixPath) -> Entry | None:
        text = self._earlier.pop(str(output), None)
        return json.loads(text) if text else None

    def add(self, output: PurePosixPath, summary: Summary) -> None:
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            with self._journal.open("ab") as journal:
                if self._own_start is None:
                    journal.write(b"\n")  # a killed run may have left half a line
                    self._own_start = journal.tell()
                journal.write(json.dumps(_entry(output, summary)).encode() + b"\n")
        except OSError as error:
            raise WriteError(f"cannot write: {reason(error)}", str(self._journal)) from None

    def finish(self) -> None:
        write_atomically(self._folder / NAME, self._pieces())
        self._journal.unlink(missing_ok=True)

    def _pieces(self) -> Iterator[bytes]:
        yield json.dumps(self._head, indent=1).removesuffix("\n}").encode() + b',\n "files": ['
        with self._journal.open("rb") as journal:
            journal.seek(self._own_start or 0)
            for position, line in enumerate(journal):
                yield b"," * bool(position) + b"\n  " + line.rstrip()
        # Files that other runs put into the folder keep their record.
        others = [
            text
            for path, text in sorted(self._earlier.items())
            if (self._folder / path).with_suffix(".changes.csv").exists()
        ]
        yield b"\n ]"
        if others:
            yield (',\n "earlier": [\n  ' + ",\n  ".join(others) + "\n ]").encode()
        yield b"\n}\n"

    def _left_by_earlier_runs(self) -> Iterator[Entry]:
        if (self._folder / NAME).is_file():
            yield from read_entries(self._folder / NAME)
        with suppress(OSError), self._journal.open("rb") as journal:
            for line in journal:
                with suppress(ValueError):
                    if _is_entry(entry := json.loads(line)):
                        yield entry


def _is_entry(entry: object) -> bool:
    return (
        isinstance(entry, dict)
        and isinstance(entry.get("path"), str)
        and isinstance(entry.get("hashes"), dict)
    )


def _entry(output: PurePosixPath, summary: Summary) -> Entry:
    head = {"path": str(output), "status": summary.status}
    if isinstance(summary, Unreadable):
        return head | {"error": {"cause": summary.error.cause, "line": summary.error.line}}
    assert isinstance(summary, RepairSummary)
    return head | {
        "tidy": summary.is_tidy,
        "hashes": dict(summary.hashes),
        "changes": {key: getattr(summary, key) for key in _CHANGES},
        "overruns": summary.overruns,
        "before": _findings(summary.before),
        "after": _findings(summary.after),
        "steps": [asdict(step) for step in summary.steps],
    }


def _findings(summary: CheckSummary) -> list[Entry]:
    return [
        {"rule": each.rule, "severity": each.severity, "count": each.count}
        | ({"accepted": each.accepted} if each.accepted else {})
        for each in (*summary.findings, *summary.accepted)
    ]
