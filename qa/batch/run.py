"""A whole run: every input through a job, and the records that the run leaves."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path

from qa.batch import executors
from qa.batch.baseline import Baseline
from qa.batch.jobs import Job, RepairJob, Task, worker_died
from qa.batch.manifest import NAME, Manifest
from qa.batch.settings import Waiver
from qa.batch.sources import Source
from qa.formats.files import protect, remove_drafts, write_atomically
from qa.reporting.as_csv import summary_table
from qa.reporting.overview import Overview
from qa.reporting.summary import CheckSummary, RepairSummary, Summary, Unreadable

SUMMARY, INDEX = "summary.csv", "index.html"


@dataclass
class Run:
    job: Job
    sources: Sequence[Source]
    workers: int | None = None
    scheduler: str | None = None
    waivers: Sequence[Waiver] = ()
    baseline: Baseline | None = None
    new_baseline: Baseline | None = None
    page: Path | None = None  # the data set's page, wherever the user wants it
    remarks: list[str] = field(default_factory=list)  # for standard error, once the run is over

    def __iter__(self) -> Iterator[Summary]:
        job = self.job
        folder = job.folder if isinstance(job, RepairJob) else None
        self._protect_inputs(folder)
        manifest = (
            Manifest(folder, job.rules, job.recipe)
            if isinstance(job, RepairJob) and folder
            else None
        )
        overviews, skipped, unused = [], 0, list(self.waivers)
        with closing(
            self._results(self._task(source, manifest) for source in self.sources)
        ) as results:
            for source, summary in zip(self.sources, results, strict=True):
                if manifest:
                    manifest.add(source.output, summary)
                if folder or self.page:
                    overviews.append(Overview.of(summary, source.output))
                if not isinstance(summary, Unreadable):
                    last = summary.after if isinstance(summary, RepairSummary) else summary
                    unused = [each for each in unused if not _is_used(each, source, last)]
                    self._note(source, last)
                skipped += isinstance(summary, RepairSummary) and summary.skipped
                yield summary

        if manifest and folder:
            write_atomically(folder / SUMMARY, summary_table(overviews))
            manifest.finish()
            remove_drafts(folder)
        self._write_pages(overviews, folder)
        self._conclude(skipped, unused)

    def _results(self, tasks: Iterable[Task]) -> Generator[Summary, None, None]:
        if self.scheduler:
            yield from executors.on_dask(self.job, tasks, self.scheduler, worker_died)
        else:
            workers = min(self.workers or executors.usable_cores(), len(self.sources))
            yield from executors.on_processes(self.job, tasks, workers, worker_died)

    def _task(self, source: Source, manifest: Manifest | None) -> Task:
        waivers = (each for each in self.waivers if each.covers(source.place))
        return Task(
            source,
            {rule: waiver.reason for waiver in waivers for rule in waiver.rules},
            self.baseline.accepted(source) if self.baseline else {},
            manifest.earlier(source.output) if manifest else None,
        )

    def _protect_inputs(self, folder: Path | None) -> None:
        outputs = [self.page, self.job.page, self.new_baseline.path if self.new_baseline else None]
        if isinstance(self.job, RepairJob) and folder:
            outputs += [folder / name for name in (NAME, SUMMARY, INDEX)]
            for source, is_tidy in product(self.sources, (False, True)):
                outputs += self.job.outputs(source, is_tidy).values()
        protect((source.file for source in self.sources), filter(None, outputs))

    def _note(self, source: Source, summary: CheckSummary) -> None:
        if self.new_baseline:
            self.new_baseline.add(source, summary)
        self.remarks += [
            f"baseline entry no longer applies: {source.name}: {each}" for each in summary.stale
        ]

    def _write_pages(self, overviews: list[Overview], folder: Path | None) -> None:
        pages = {self.page: False} if self.page else {}
        if folder and len(overviews) > 1 and isinstance(self.job, RepairJob) and self.job.reports:
            pages[folder / INDEX] = True
        for path, linked in pages.items():
            from qa.reporting.html import data_set_page  # Matplotlib is slow to load

            write_atomically(path, data_set_page(overviews, self.job.rules, linked).encode())

    def _conclude(self, skipped: int, unused: Sequence[Waiver]) -> None:
        if self.baseline:
            self.remarks += [
                f"baseline entry no longer applies: {each}"
                for each in self.baseline.vanished(self.sources)
            ]
        for waiver in unused:
            if any(waiver.covers(source.place) for source in self.sources):
                self.remarks.append(str(waiver.place.error("this waiver had nothing to waive")))
        if skipped:
            self.remarks.append(
                f"Skipped {skipped:,} of {len(self.sources):,} files, which were already repaired."
            )
        if self.new_baseline:
            self.new_baseline.save()
            self.remarks.append(f"Wrote {self.new_baseline.path}")


def _is_used(waiver: Waiver, source: Source, summary: CheckSummary) -> bool:
    return waiver.covers(source.place) and any(
        each.rule in waiver.rules for each in summary.accepted
    )
