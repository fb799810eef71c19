"""What differs between two releases of a data set, as data, JSON and lines for a terminal."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

from rich.text import Text

from qa.core.columns import COLUMNS, as_title, in_words
from qa.core.weather import Site
from qa.engine.differences import Difference
from qa.reporting import words
from qa.reporting.impact import SET_EFFECTS, Impact
from qa.reporting.terminal import status_line, table
from qa.reporting.verdict import data_set_effects

Kind = Literal["added", "removed", "changed", "unchanged", "unreadable"]
KINDS: tuple[Kind, ...] = ("added", "removed", "changed", "unchanged", "unreadable")
COLUMNS_HEADER = ("Column", "Files", "Values", "Largest change of a file's mean")
EFFECTS_HEADER = ("Effect on results", "Lowest", "Median", "Highest")

_MOST_COLUMNS = 4
_MOST_EFFECTS = 3


@dataclass(frozen=True)
class FileChange:
    path: str  # within its release
    status: Kind
    old_path: str | None = None  # if it had another
    site: Site | None = None
    errors_before: tuple[str, ...] | None = None  # the rules that gave one
    errors_after: tuple[str, ...] | None = None
    difference: Difference | None = None
    impact: Impact | None = None
    problem: str = ""

    @property
    def is_listed(self) -> bool:
        return self.status != "unchanged" or self.old_path is not None

    @property
    def new_errors(self) -> list[str]:
        return sorted(set(self.errors_after or ()) - set(self.errors_before or ()))

    @property
    def description(self) -> str:
        parts = [self.problem, f"was {self.old_path}" if self.old_path else ""]
        if self.difference:
            parts += _in_words(self.difference)
        elif self.site:
            parts.append(str(self.site))
        if self.impact:
            largest = self.impact.largest(_MOST_EFFECTS)
            parts.append(", ".join(f"{row.name} {row.change}" for row in largest))
        if self.new_errors:
            parts.append(f"new errors: {', '.join(self.new_errors)}")
        return "; ".join(filter(None, parts))

    def to_dict(self) -> dict[str, Any]:
        found: dict[str, Any] = {
            "path": self.path,
            "status": self.status,
            "old_path": self.old_path,
        }
        if self.site:
            errors = {"before": self.errors_before, "after": self.errors_after}
            found["site"] = asdict(self.site)
            found["errors"] = {key: each and list(each) for key, each in errors.items()}
        if change := self.difference:
            found |= {
                "changed": change.values,
                "records_added": change.records_added,
                "records_removed": change.records_removed,
                "columns": {name: each._asdict() for name, each in change.columns.items()},
                "site_changes": {key: list(pair) for key, pair in change.site.items()},
            }
        if self.problem:
            found["error"] = {"message": self.problem}
        return found | (self.impact.to_dict() if self.impact else {})


def counts(files: Sequence[FileChange]) -> dict[Kind, int]:
    found = Counter(each.status for each in files)
    return {kind: found[kind] for kind in KINDS}


def headline(files: Sequence[FileChange]) -> str:
    parts = ", ".join(f"{count:,} {kind}" for kind, count in counts(files).items() if count)
    return f"{words.counted(len(files), 'file')}: {parts}."


def column_rows(files: Sequence[FileChange]) -> list[list[str]]:
    rows = []
    for name, column in COLUMNS.items():
        changes = [c for f in files if f.difference and (c := f.difference.columns.get(name))]
        if changes:
            largest = max((each.mean or 0 for each in changes), key=abs)
            counted = (f"{len(changes):,}", f"{sum(each.values for each in changes):,}")
            rows.append([as_title(name), *counted, f"{largest:+.3g} {column.unit}".strip()])
    return rows


def effect_rows(files: Sequence[FileChange]) -> list[list[str]]:
    return data_set_effects([each.impact.shares(SET_EFFECTS) for each in files if each.impact])


def lines(files: Sequence[FileChange]) -> Iterator[Text]:
    for file in (each for each in files if each.is_listed):
        yield status_line(file.status, file.path, file.description)
    for header, rows in (
        (COLUMNS_HEADER, column_rows(files)),
        (EFFECTS_HEADER, effect_rows(files)),
    ):
        if rows:
            yield Text()
            yield from table(header, rows, "<>>>")
    yield Text()
    yield Text(headline(files), "bold")


def _in_words(difference: Difference) -> list[str]:
    parts = [f"{key} was {old}, and is {new}" for key, (old, new) in difference.site.items()]
    for count, what in (
        (difference.records_added, "added"),
        (difference.records_removed, "removed"),
    ):
        if count:
            parts.append(f"{words.counted(count, 'record')} {what}")
    if names := sorted(difference.columns, key=lambda name: -difference.columns[name].values):
        where = in_words(*names) if len(names) <= _MOST_COLUMNS else f"{len(names)} columns"
        parts.append(f"{words.counted(difference.values, 'value')} in {where}")
    return parts or ["the same values and site, in other bytes"]
