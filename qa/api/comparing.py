"""Comparing a few series, or two releases of a data set."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qa.api import arguments
from qa.api.arguments import MappingLike, PathName
from qa.api.reading import WeatherLike, read
from qa.api.results import CheckResult, saved_page
from qa.batch.releases import compare_sets
from qa.batch.run import Progress
from qa.batch.search import find_sources
from qa.core.errors import ConfigError
from qa.core.table_options import Label
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.ruleset import RuleSet
from qa.formats.files import protect
from qa.formats.metadata import SiteLike
from qa.formats.saving import save
from qa.reporting import as_json, releases, terminal, words
from qa.reporting.advice import Advice
from qa.reporting.impact import Impact
from qa.simulation.simulator import Simulator

if TYPE_CHECKING:
    import pandas as pd

MOST_COMPARED = 6  # as many as stay distinct in one figure


class Comparison:
    """Several series, checked by the same rules.

    Attributes
    ----------
    checks : tuple of CheckResult
        One for each series.
    """

    def __init__(self, assessments: Sequence[Assessment], simulator: Simulator | None) -> None:
        self._assessments, self._simulator = assessments, simulator
        self.checks = tuple(CheckResult(each, "error") for each in assessments)

    def __str__(self) -> str:
        summaries = [each._summary for each in self.checks]
        return terminal.plain(terminal.comparison_lines(summaries, self._impact, self._advice))

    def _repr_html_(self) -> str:
        from qa.reporting.pages import notebook  # slow to load

        return notebook.of_comparison(
            [each._summary for each in self.checks], self._impact, self._advice
        )

    def to_frame(self) -> "pd.DataFrame":
        """A row for each series, with its count of errors and warnings and its `stats`."""
        import pandas as pd  # slow to load

        rows = [
            {"errors": each._summary.tally("error"), "warnings": each._summary.tally("warning")}
            | asdict(each.stats)
            for each in self.checks
        ]
        return pd.DataFrame(rows, index=[each.weather.name for each in self.checks])

    def to_dict(self) -> dict[str, Any]:
        """The output of `--format json`. Each file's `before` is the first file."""
        advice = self._advice
        files = [
            each.to_dict() | self._impact.to_dict(n) | advice.climate_to_dict(n)
            for n, each in enumerate(self.checks)
        ]
        return as_json.document(files) | {
            "choice": {"file": advice.choice, "reason": advice.reason}
        }

    def to_html(self, path: PathName | None = None) -> str:
        """The report as one page that needs no network, also written to `path` if it is given."""
        from qa.reporting.pages.comparison import comparison_page  # slow to load

        page = comparison_page(self._assessments, self._impact, self._advice)
        return saved_page(page, path, *(each.weather for each in self.checks))

    @cached_property
    def _advice(self) -> Advice:
        return Advice.of(self._assessments)

    @cached_property
    def _impact(self) -> Impact:
        return Impact.of(self._assessments, self._simulator)


class ReleaseComparison:
    """What differs between two releases of a data set.

    Attributes
    ----------
    added, removed, changed, unchanged, unreadable : tuple of str
        The paths of those files, within their release.
    """

    def __init__(
        self,
        names: Sequence[str],
        files: Sequence[releases.FileChange],
        rules: RuleSet,
        inputs: Sequence[Path],
    ) -> None:
        self._names, self._files, self._rules, self._inputs = names, files, rules, inputs
        self.added, self.removed, self.changed, self.unchanged, self.unreadable = (
            tuple(each.path for each in files if each.status == kind) for kind in releases.KINDS
        )

    def __repr__(self) -> str:
        return f"<ReleaseComparison {releases.headline(self._files)}>"

    def __str__(self) -> str:
        return terminal.plain(releases.lines(self._files))

    def _repr_html_(self) -> str:
        from qa.reporting.pages import notebook  # slow to load

        return notebook.of_releases(self._files)

    def to_dict(self) -> dict[str, Any]:
        """The output of `--format json`."""
        files = [each.to_dict() for each in self._files]
        return as_json.document(files) | {"counts": releases.counts(self._files)}

    def to_html(self, path: PathName | None = None) -> str:
        """The report as one page that needs no network, also written to `path` if it is given."""
        from qa.reporting.pages.releases import releases_page  # slow to load

        page = releases_page(self._names, self._files, self._rules)
        if path is not None:
            protect(self._inputs, [Path(path)])
            save(Path(path), page.encode())
        return page


def compare(
    *sources: "WeatherLike | list[WeatherLike] | tuple[WeatherLike, ...]",
    rules: PathName = "default",
    simulate: PathName | None = None,
    energyplus: PathName | None = None,
    site: SiteLike | None = None,
    label: Label | None = None,
) -> Comparison:
    """Set two to six series side by side.

    Parameters
    ----------
    *sources : path, Weather or DataFrame
        One by one, or as a list.
    rules, site, label : optional
        As for `check`.
    simulate, energyplus : optional
        As for `repair`. The model is run on each series.

    Returns
    -------
    Comparison
    """
    listed = [
        each
        for given in sources
        for each in (given if isinstance(given, list | tuple) else [given])
    ]
    if not 2 <= len(listed) <= MOST_COMPARED:
        raise ConfigError(
            f"a comparison takes 2 to {MOST_COMPARED} files, or two folders or archives; "
            "for more files, use check --report"
        )
    rule_set, simulator = arguments.rule_set(rules), arguments.simulator(simulate, energyplus)
    weathers = [read(each, site=site, label=label) for each in listed]
    return Comparison([Assessment(each, rule_set) for each in weathers], simulator)


def compare_releases(
    old: PathName,
    new: PathName,
    *,
    rules: PathName = "default",
    simulate: PathName | None = None,
    energyplus: PathName | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
    sites: PathName | None = None,
    mapping: MappingLike = None,
) -> ReleaseComparison:
    """Find which files two releases of a data set have added, removed or changed, and by how much.

    Parameters
    ----------
    old, new : path
        Folders or zip archives.
    rules, jobs, progress, sites, mapping : optional
        As for `check_many`.
    simulate, energyplus : optional
        As for `repair`. The model is run on both versions of each file that changed.

    Returns
    -------
    ReleaseComparison
    """
    options = arguments.table_options(mapping, sites=sites)
    # Either release may lie inside the other, as the output of a repair often does.
    olds, news = (
        find_sources([Path(one)], options, Path(other)) for one, other in ((old, new), (new, old))
    )
    rule_set, simulator = arguments.rule_set(rules), arguments.simulator(simulate, energyplus)
    files = compare_sets(olds, news, rule_set, simulator, jobs, progress)
    names = words.short_names([str(Path(each).resolve()) for each in (old, new)])
    return ReleaseComparison(names, files, rule_set, [each.file for each in (*olds, *news)])


def files_to_compare(paths: Sequence[Path], mapping: MappingLike) -> list[Weather] | None:
    """The weather under the paths of the command, or None if they are two releases."""
    options = arguments.table_options(mapping)
    are_sets = all(each.is_dir() or each.suffix.lower() == ".zip" for each in paths)
    counts = [len(find_sources([each], options, is_quiet=True)) for each in paths if are_sets]
    if len(counts) == 2 and max(counts) > 1:
        return None
    sources = [source for each in paths for source in find_sources([each], options)]
    return [each.read() for each in sources[: MOST_COMPARED + 1]]


def failures_of(comparison: Comparison | ReleaseComparison) -> list[str]:
    """Why the command ends with exit status 2, if it does."""
    if isinstance(comparison, Comparison):
        found = [comparison._impact.failure]
    else:
        found = [f.problem or (f.impact.failure if f.impact else None) for f in comparison._files]
    return list(dict.fromkeys(filter(None, found)))
