"""A whole run: every input through a job, and the records that the run leaves."""

import logging
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path

from qa.batch import executors, manifest
from qa.batch.baseline import Baseline
from qa.batch.folder import INDEX, SUMMARY, OutputFolder, locked
from qa.batch.jobs import Done, Job, RepairJob, Task, worker_died
from qa.batch.settings import Waiver
from qa.batch.sources import Source
from qa.core.errors import WriteError
from qa.formats.files import protect
from qa.formats.saving import save
from qa.reporting.as_csv import summary_table
from qa.reporting.overview import Overview
from qa.reporting.summary import CheckSummary, RepairSummary, Summary, Unreadable

_LOG = logging.getLogger(__name__)


@dataclass
class Run:
    job: Job
    sources: Sequence[Source]
    workers: int | None = None
    cluster: executors.Cluster | None = None
    waivers: Sequence[Waiver] = ()
    baseline: Baseline | None = None
    new_baseline: Baseline | None = None
    page: Path | None = None  # the data set's page, wherever the user wants it
    remarks: list[str] = field(default_factory=list)  # for standard error, once the run is over

    def __iter__(self) -> Iterator[Summary]:
        path = self.job.folder if isinstance(self.job, RepairJob) else None
        self._protect_inputs(path)
        if path is None:
            yield from self._summaries(None)
            return
        with locked(path):
            folder = OutputFolder(path)
            if folder.damage:
                _LOG.warning(f"{folder.damage}; this run writes a new one for the files it repairs")
            folder.remove_drafts()
            try:
                yield from self._summaries(folder)
            finally:
                folder.remove_drafts()

    def _summaries(self, folder: OutputFolder | None) -> Iterator[Summary]:
        overviews, skipped, unused = [], 0, list(self.waivers)
        tasks = (self._task(source, folder) for source in self.sources)
        with closing(self._results(tasks)) as results:
            for source, done in zip(self.sources, results, strict=True):
                summary = self._published(source, done, folder)
                if folder or self.page:
                    overviews.append(Overview.of(summary, source.output))
                if not isinstance(summary, Unreadable):
                    last = summary.after if isinstance(summary, RepairSummary) else summary
                    unused = [each for each in unused if not _is_used(each, source, last)]
                    self._note(source, last)
                skipped += isinstance(summary, RepairSummary) and summary.skipped
                yield summary

        if folder and isinstance(self.job, RepairJob):
            run_files = {SUMMARY: summary_table(overviews)}
            if len(overviews) > 1 and self.job.reports:
                run_files[INDEX] = self._data_set_page(overviews, linked=True)
            folder.finish(self.job.rules, self.job.recipe, run_files)
        if self.page:
            save(self.page, self._data_set_page(overviews, linked=False))
        self._conclude(skipped, unused)

    def _published(self, source: Source, done: Done, folder: OutputFolder | None) -> Summary:
        """The summary, or why its outputs could not be written."""
        summary = done.summary
        try:
            if self.job.page and done.page:
                save(self.job.page, done.page)
            if folder:
                folder.add(manifest.entry_for(source.output, summary), done.drafts)
        except WriteError as error:
            summary = Unreadable(source.name, error)
            if folder:
                folder.add(manifest.entry_for(source.output, summary), ())
        return summary

    def _results(self, tasks: Iterable[Task]) -> Generator[Done, None, None]:
        if self.cluster:
            yield from executors.on_dask(self.job, tasks, self.cluster, worker_died)
        else:
            workers = min(self.workers or executors.usable_cores(), len(self.sources))
            yield from executors.on_processes(self.job, tasks, workers, worker_died)

    def _task(self, source: Source, folder: OutputFolder | None) -> Task:
        waivers = (each for each in self.waivers if each.covers(source.place))
        return Task(
            source,
            {rule: waiver.reason for waiver in waivers for rule in waiver.rules},
            self.baseline.accepted(source) if self.baseline else {},
            folder.earlier(source.output) if folder else None,
        )

    def _protect_inputs(self, folder: Path | None) -> None:
        outputs = [self.page, self.job.page, self.new_baseline.path if self.new_baseline else None]
        if isinstance(self.job, RepairJob) and folder:
            outputs += [folder / name for name in (manifest.NAME, SUMMARY, INDEX)]
            for source, is_tidy in product(self.sources, (False, True)):
                outputs += self.job.outputs(source, is_tidy).values()
        protect((source.file for source in self.sources), filter(None, outputs))

    def _note(self, source: Source, summary: CheckSummary) -> None:
        if self.new_baseline:
            self.new_baseline.add(source, summary)
        self.remarks += [
            f"baseline entry no longer applies: {source.name}: {each}" for each in summary.stale
        ]

    def _data_set_page(self, overviews: list[Overview], linked: bool) -> bytes:
        from qa.reporting.html import data_set_page  # Matplotlib is slow to load

        return data_set_page(overviews, self.job.rules, linked).encode()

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
