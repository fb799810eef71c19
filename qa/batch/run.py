"""A whole run: every input through a job, and the records that the run leaves."""

import logging
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

from qa.batch import executors, manifest
from qa.batch.baseline import Baseline
from qa.batch.folder import INDEX, SUMMARY, OutputFolder, locked
from qa.batch.jobs import Done, FileTask, Job, RemoteJob, RepairJob, worker_died
from qa.batch.settings import Waiver
from qa.batch.sources import Source
from qa.batch.summaries import Summaries
from qa.core.errors import WriteError
from qa.formats.files import protect
from qa.formats.saving import save
from qa.reporting.as_csv import summary_table
from qa.reporting.overview import Overview
from qa.reporting.summary import (
    CheckSummary,
    RepairSummary,
    Summary,
    Unreadable,
    last_check,
    side_by_side,
)

_STALE = "baseline entry no longer applies"
_LOG = logging.getLogger(__name__)


Progress = Callable[[int, int], object]  # is told how many files are done, and of how many


class Finished(NamedTuple):
    summaries: Summaries
    overviews: list[Overview]
    remarks: list[str]  # for standard error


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
    progress: Progress | None = None

    def carry_out(self) -> Finished:
        path = self.job.folder if isinstance(self.job, RepairJob) else None
        self._protect_inputs(path)
        if path is None:
            return self._recorded(self._each_file(None), None)
        with locked(path):
            folder = OutputFolder(path)
            if folder.damage:
                _LOG.warning(f"{folder.damage}; this run writes a new one for the files it repairs")
            folder.remove_drafts()
            try:
                return self._recorded(self._each_file(folder), folder)
            finally:
                folder.remove_drafts()

    def _each_file(self, folder: OutputFolder | None) -> Summaries:
        summaries, total = Summaries(self.job.rules), len(self.sources)
        job = replace(self.job, makes_profiles=total > 1 and bool(self.job.rules.over_data_set))
        tasks = (self._task(source, folder) for source in self.sources)
        with closing(self._results(job, tasks)) as results:
            for source, done in zip(self.sources, results, strict=True):
                summary = self._published(source, done, folder)
                summaries.add(self._task(source, None), summary, done.profiles)
                if self.progress:
                    self.progress(len(summaries), total)
        return summaries

    def _recorded(self, summaries: Summaries, folder: OutputFolder | None) -> Finished:
        """Write the manifest, the data set's page and the baseline."""
        overviews, remarks, skipped, unused = [], [], 0, list(self.waivers)
        for source, summary in zip(self.sources, summaries, strict=True):
            overviews.append(Overview.of(summary, source.output))
            if isinstance(summary, Unreadable):
                continue
            last = last_check(summary)
            unused = [each for each in unused if not _is_used(each, source, last)]
            remarks += [f"{_STALE}: {source.name}: {each}" for each in last.stale]
            if self.new_baseline:
                self.new_baseline.add(source, last)
            if isinstance(summary, RepairSummary):
                skipped += summary.skipped
                if folder and _has_finding_over_set(summary):
                    folder.amend(manifest.entry_for(source.output, summary))

        if folder and isinstance(self.job, RepairJob):
            run_files = {SUMMARY: summary_table(overviews)}
            if len(overviews) > 1 and self.job.reports:
                run_files[INDEX] = self._data_set_page(overviews, linked=True)
            folder.finish(self.job.rules, self.job.recipe, run_files)
        if self.page:
            save(self.page, self._data_set_page(overviews, linked=False))
        if self.new_baseline:
            self.new_baseline.save()
        return Finished(summaries, overviews, [*remarks, *self._remarks(skipped, unused)])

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

    def _results(self, job: Job, tasks: Iterable[FileTask]) -> Generator[Done, None, None]:
        if self.cluster:
            yield from executors.on_dask(RemoteJob(job), tasks, self.cluster, worker_died)
        else:
            workers = executors.worker_count(self.workers, len(self.sources))
            yield from executors.on_processes(job, tasks, workers, worker_died)

    def _task(self, source: Source, folder: OutputFolder | None) -> FileTask:
        waivers = (each for each in self.waivers if each.covers(source.place))
        return FileTask(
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

    def _data_set_page(self, overviews: list[Overview], linked: bool) -> bytes:
        from qa.reporting.pages.data_set import data_set_page  # Matplotlib is slow to load

        return data_set_page(overviews, self.job.rules, linked).encode()

    def _remarks(self, skipped: int, unused: Sequence[Waiver]) -> Iterator[str]:
        if self.baseline:
            yield from (f"{_STALE}: {each}" for each in self.baseline.vanished(self.sources))
        for waiver in unused:
            if any(waiver.covers(source.place) for source in self.sources):
                yield str(waiver.place.error("this waiver had nothing to waive"))
        if skipped:
            total = len(self.sources)
            yield f"Skipped {skipped:,} of {total:,} files, which were already repaired."
        if self.new_baseline:
            yield f"Wrote {self.new_baseline.path}"


def _is_used(waiver: Waiver, source: Source, summary: CheckSummary) -> bool:
    return waiver.covers(source.place) and any(
        each.rule in waiver.rules for each in summary.accepted
    )


def _has_finding_over_set(summary: RepairSummary) -> bool:
    return any(row[0].is_over_data_set for row in side_by_side([summary.before, summary.after]))
