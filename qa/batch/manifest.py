"""manifest.json: the record of a repair run, and what lets the next run skip finished files.

It holds no time and no path of the machine, so that the same input gives the same bytes.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from pathlib import Path, PurePosixPath
from typing import Any

from qa.core.errors import ConfigError, ReadError, reason
from qa.core.plugins import load_plugins
from qa.core.version import __version__
from qa.core.weather import Weather
from qa.engine.ruleset import RuleSet
from qa.formats.files import sha256
from qa.repairs.recipe import Recipe
from qa.reporting.provenance import versions
from qa.reporting.summary import CheckSummary, RepairSummary, Summary, Unreadable

FORMAT_VERSION = 1
NAME = "manifest.json"
LOG_SUFFIX = ".changes.csv"

Entry = dict[str, Any]

CHANGES = (
    "changed",
    "estimated",
    "changed_records",
    "estimated_shares",
    "uncertainty",
    "declined",
    "objections",
)


def output_names(output: PurePosixPath, report: bool, is_tidy: bool) -> dict[str, PurePosixPath]:
    names = {
        "output": output.with_suffix(".csv") if is_tidy else output,
        "log": output.with_suffix(LOG_SUFFIX),
    }
    return names | ({"report": output.with_suffix(".html")} if report else {})


def outputs_of(entry: Entry) -> dict[str, PurePosixPath]:
    path = PurePosixPath(entry["path"])
    return output_names(path, "report" in entry["hashes"], bool(entry.get("tidy")))


def configuration_hash(rules: RuleSet, recipe: Recipe, weather: Weather, is_simulated: bool) -> str:
    """Everything but the input's bytes that decides the result, how a table was read included."""
    reading = (weather.site, int(weather.calendar.start[0]), weather.calendar.step, weather.reading)
    parts = (__version__, rules.sha256, sorted(rules.waived.items()), recipe.sha256, reading)
    return sha256(repr((*parts, weather.origin is None, is_simulated, load_plugins())).encode())


def read_manifest(path: Path) -> dict[str, Any] | None:
    """None for another program's file of this name. A damaged one raises a ReadError."""
    try:
        manifest = json.loads(path.read_bytes())
    except OSError as error:
        raise ConfigError(reason(error), str(path)) from None
    except (ValueError, RecursionError) as error:
        cause = f"the manifest is damaged ({getattr(error, 'msg', 'it is not JSON')})"
        raise ReadError(cause, str(path), getattr(error, "lineno", None)) from None
    if not isinstance(manifest, dict) or not {"version", "recipe"} <= manifest.keys():
        return None
    if manifest["version"] not in range(1, FORMAT_VERSION + 1):
        cause = f"not a manifest of a version that this wxqa reads (up to {FORMAT_VERSION})"
        raise ConfigError(f"{cause}; update wxqa, or choose another folder", str(path))
    if not all(isinstance(manifest.get(key, []), list) for key in ("earlier", "files")):
        raise ReadError("the manifest is damaged (its files are no list)", str(path))
    return manifest


def entries_in(manifest: Mapping[str, Any]) -> list[Entry]:
    """Those of files that were written."""
    return list(filter(is_entry, [*manifest.get("earlier", []), *manifest.get("files", [])]))


def is_entry(entry: object) -> bool:
    """A path that leads out of the folder is none that we wrote."""
    if not (isinstance(entry, dict) and isinstance(entry.get("hashes"), dict)):
        return False
    path = Path(entry["path"]) if isinstance(entry.get("path"), str) else Path()
    return bool(path.name) and not path.anchor and ".." not in path.parts and "\0" not in str(path)


def manifest_text(
    rules: RuleSet,
    recipe: Recipe,
    run_files: Mapping[str, str],
    entries: Iterable[bytes],
    earlier: list[str],
) -> Iterator[bytes]:
    """In pieces. The entries come as JSON text, and get a line each."""
    head = {
        "version": FORMAT_VERSION,
        "versions": versions(),
        "rules": {"name": Path(rules.name).name, "sha256": rules.sha256},
        "recipe": {"name": recipe.name, "sha256": recipe.sha256},
        "run_files": run_files,
    }
    yield json.dumps(head, indent=1).removesuffix("\n}").encode() + b',\n "files": ['
    for position, entry in enumerate(entries):
        yield (b",\n  " if position else b"\n  ") + entry
    yield b"\n ]"
    if earlier:
        yield (',\n "earlier": [\n  ' + ",\n  ".join(earlier) + "\n ]").encode()
    yield b"\n}\n"


def entry_for(output: PurePosixPath, summary: Summary) -> Entry:
    head = {"path": str(output), "status": summary.status}
    if isinstance(summary, Unreadable):
        return head | {"error": {"cause": summary.error.cause, "line": summary.error.line}}
    assert isinstance(summary, RepairSummary)
    return head | {
        "tidy": summary.is_tidy,
        "hashes": dict(summary.hashes),
        **({"mapping": summary.mapping} if summary.mapping else {}),
        "changes": {key: getattr(summary, key) for key in CHANGES},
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
