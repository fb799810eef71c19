"""What the command prints for a whole run, in each format."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePath
from typing import Protocol

from rich.text import Text

from qa.core.errors import ConfigError, unknown
from qa.engine.rule import SEVERITIES, Severity
from qa.engine.ruleset import RuleSet
from qa.reporting import as_csv, as_json, for_ci, terminal, words
from qa.reporting.overview import Overview
from qa.reporting.summary import RepairSummary, Status, Summary, Unreadable, last_check

FORMATS = ("text", "json", "junit", "sarif", "github", "csv")
FEW_FILES = 5  # are shown in full; more get a line each

_MOST_OUTLIERS = 50


class Results(Protocol):
    """The summaries of a run, which can be gone through more than once."""

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Summary]: ...


@dataclass(frozen=True)
class Printout:
    summaries: Results
    rules: RuleSet
    is_repair: bool
    verbose: bool = False

    @property
    def is_brief(self) -> bool:
        return len(self.summaries) > FEW_FILES and not self.verbose

    def pieces(self, form: str) -> Iterator[str]:
        """The output without colours, in pieces, so that no run has to fit in memory."""
        match form:
            case "text":
                return (terminal.plain([line]) + "\n" for line in self.lines())
            case "json":
                return as_json.stream(self.summaries)
            case "junit":
                return for_ci.junit(self.summaries)
            case "sarif":
                return for_ci.sarif(self.summaries, self.rules)
            case "github":
                return for_ci.github(self.summaries)
            case "csv":
                files = [Overview.of(each, PurePath(each.path)) for each in self.summaries]
                return iter([as_csv.summary_table(files).decode("utf-8-sig")])
        raise ConfigError(unknown("format", form, FORMATS))

    def lines(self) -> Iterator[Text]:
        totals, is_set = _Totals(), len(self.summaries) > 1
        for summary in self.summaries:
            totals.add(summary)
            if self.is_brief:
                yield terminal.in_brief(summary)
            elif not isinstance(summary, Unreadable):
                yield from terminal.in_full(summary, self.verbose)
                if is_set:
                    yield Text()
        if self.is_brief:
            yield Text()
        if is_set:
            yield from totals.lines("left" if self.is_repair else "rule")

    def messages(self, form: str) -> tuple[list[str], Counter[str]]:
        """The errors for standard error, and the notes that this format does not show itself."""
        errors: dict[str, None] = {}
        notes: Counter[str] = Counter()
        for summary in self.summaries:
            if isinstance(summary, Unreadable):
                errors[str(summary.error)] = None
                continue
            first = summary.before if isinstance(summary, RepairSummary) else summary
            notes.update(first.reading.notes)
            if isinstance(summary, RepairSummary):
                if summary.is_tidy and summary.written:
                    notes[words.tidy(summary)] += 1
                if failure := summary.impact and summary.impact.failure_of(summary.path):
                    errors[failure] = None
        shows_notes = form == "json" or (form == "text" and not self.is_brief)
        return list(errors), Counter() if shows_notes else notes


def count_line(statuses: Counter[Status]) -> str:
    parts = ", ".join(f"{count:,} {status}" for status, count in sorted(statuses.items()))
    return f"{words.counted(statuses.total(), 'file')}: {parts}."


class _Totals:
    def __init__(self) -> None:
        self._statuses: Counter[Status] = Counter()
        self._files: Counter[tuple[Severity, str, str]] = Counter()
        self._failures: Counter[tuple[Severity, str, str]] = Counter()
        self._outliers: list[Text] = []

    def add(self, summary: Summary) -> None:
        self._statuses[summary.status] += 1
        for finding in () if isinstance(summary, Unreadable) else last_check(summary).findings:
            key = finding.severity, finding.rule, finding.per
            self._files[key] += 1
            self._failures[key] += finding.count
            if finding.is_over_data_set and len(self._outliers) < _MOST_OUTLIERS:
                what = f": {summary.path}: {finding.rule}: {finding.message}"
                self._outliers.append(Text.assemble(terminal.styled(finding.severity), what))

    def lines(self, heading: str) -> Iterator[Text]:
        if self._outliers:
            yield from self._outliers
            yield Text()
        keys = sorted(
            self._files, key=lambda key: (SEVERITIES.index(key[0]), -self._files[key], key)
        )
        rows = [
            (
                terminal.styled(severity),
                rule,
                f"{self._files[severity, rule, per]:,}",
                "" if per == "file" else words.counted(self._failures[severity, rule, per], per),
            )
            for severity, rule, per in keys
        ]
        if rows:
            yield from terminal.table(("", heading, "files", "in all"), rows, "<<>>")
            yield Text()
        yield Text(count_line(self._statuses), "bold")
