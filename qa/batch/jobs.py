"""One file's journey for each command. A fault in one file never stops the others."""

from dataclasses import dataclass
from pathlib import Path

from qa.batch.sources import Source
from qa.engine.assessment import Assessment
from qa.engine.ruleset import RuleSet
from qa.errors import WxqaError
from qa.formats.files import write_atomically
from qa.repairs.recipe import Recipe
from qa.repairs.runner import run_recipe
from qa.reporting.as_csv import change_log
from qa.reporting.summary import CheckSummary, RepairSummary, Summary, Unreadable


@dataclass(frozen=True)
class CheckJob:
    rules: RuleSet
    fail_on: str
    report: Path | None = None

    def __call__(self, source: Source) -> Summary:
        try:
            assessment = Assessment(source.read(), self.rules)
            if self.report:
                from qa.reporting.html import check_page  # Matplotlib is slow to load

                write_atomically(self.report, check_page(assessment).encode())
        except WxqaError as error:
            return Unreadable(source.name, error)
        return CheckSummary.of(assessment, self.fail_on)


@dataclass(frozen=True)
class RepairJob:
    rules: RuleSet
    recipe: Recipe
    fail_on: str
    folder: Path | None  # None for a dry run
    report: bool

    def outputs(self, source: Source) -> list[Path]:
        """The repaired file, its change log and its report."""
        if self.folder is None:
            return []
        repaired = self.folder / source.output
        page = [repaired.with_suffix(".html")] if self.report else []
        return [repaired, repaired.with_suffix(".changes.csv"), *page]

    def __call__(self, source: Source) -> Summary:
        try:
            repair = run_recipe(Assessment(source.read(), self.rules), self.recipe)
            outputs = self.outputs(source)
            if outputs:
                assert repair.content is not None
                contents = [repair.content, change_log(repair.changes)]
                if self.report:
                    from qa.reporting.html import repair_page  # Matplotlib is slow to load

                    contents.append(repair_page(repair).encode())
                # The repaired file comes last, so that it never stands without its log.
                for path, content in reversed(list(zip(outputs, contents, strict=True))):
                    write_atomically(path, content)
        except WxqaError as error:
            return Unreadable(source.name, error)
        return RepairSummary.of(repair, self.fail_on, written=tuple(map(str, outputs)))
