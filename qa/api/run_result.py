"""What `qa.check_many` and `qa.repair_many` return."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from qa.batch.jobs import RepairJob
from qa.batch.run import Finished, Run
from qa.core.errors import WxqaError
from qa.reporting import as_csv, as_json, runs
from qa.reporting.summary import Finding, Status, Summary, Unreadable, last_check

if TYPE_CHECKING:
    import pandas as pd


class FileResult:
    """What a run found in one file.

    Attributes
    ----------
    path : str
    status : {"passed", "failed", "unreadable"}
    findings : tuple of Finding
        The gravest first. After a repair, those that are left.
    error : WxqaError or None
        Why the file could not be read, or its results not be written.
    """

    def __init__(self, summary: Summary) -> None:
        self._summary = summary
        self.path: str = summary.path
        self.status: Status = summary.status
        self.findings: tuple[Finding, ...] = ()
        self.error: WxqaError | None = None
        if isinstance(summary, Unreadable):
            self.error = summary.error
        else:
            self.findings = last_check(summary).findings

    def __repr__(self) -> str:
        return f"<FileResult {self.path}: {self.status}>"

    def to_dict(self) -> dict[str, Any]:
        """The file's entry in the output of `--format json`."""
        return as_json.to_dict(self._summary)


class RunResult:
    """The result of a run over many files. A loop over it gives a `FileResult` for each.

    Attributes
    ----------
    passed : bool
        Whether every file was read and passed, and every simulation of a result ran.
    exit_status : {0, 1, 2}
        That of the command. Writing a baseline accepts the findings, and gives 0.
    remarks : tuple of str
        Such as waivers that had nothing to waive.
    """

    def __init__(self, run: Run, finished: Finished) -> None:
        self._summaries, self._overviews = finished.summaries, finished.overviews
        self._rules, self._is_repair = run.job.rules, isinstance(run.job, RepairJob)
        self._statuses = Counter(each.status for each in self._overviews)
        self.remarks = tuple(finished.remarks)
        if self._statuses["unreadable"] or any(each.lacks_loads for each in self._overviews):
            self.exit_status = 2
        else:
            self.exit_status = 1 if self._statuses["failed"] and not run.new_baseline else 0
        self.passed = self.exit_status == 0 and not self._statuses["failed"]

    def __len__(self) -> int:
        return len(self._summaries)

    def __iter__(self) -> Iterator[FileResult]:
        return map(FileResult, self._summaries)

    def __repr__(self) -> str:
        return f"<RunResult {runs.count_line(self._statuses)}>"

    def _repr_html_(self) -> str:
        from qa.reporting.pages import notebook  # slow to load

        return notebook.of_run(runs.count_line(self._statuses), self._overviews, self.remarks)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each file, with the columns of summary.csv."""
        import pandas as pd  # slow to load

        header, rows = as_csv.summary_rows(self._overviews)
        return pd.DataFrame(rows, columns=header)

    def to_text(self, format: str = "text") -> str:
        """What the command prints in a format: text, json, junit, sarif, github or csv."""
        return "".join(printout(self).pieces(format))


def printout(result: RunResult, verbose: bool = False) -> runs.Printout:
    """For the command line, which prints piece by piece."""
    return runs.Printout(result._summaries, result._rules, result._is_repair, verbose)
