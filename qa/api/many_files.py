"""Checking and repairing a data set, and undoing a repair."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from qa.api import arguments
from qa.api.arguments import FailOn, MappingLike, Names, PathName, path_or_none
from qa.api.one_file import ByMonth, step_overrides
from qa.api.run_result import RunResult
from qa.batch.baseline import Baseline
from qa.batch.executors import Cluster
from qa.batch.jobs import Job, RepairJob
from qa.batch.revert import Reverted, revert_file, revert_folder
from qa.batch.run import Progress, Run
from qa.batch.search import find_sources
from qa.batch.settings import load_project
from qa.core.errors import ConfigError
from qa.core.limits import WORKER_WAIT
from qa.core.table_options import Label
from qa.engine.ruleset import load_rules
from qa.formats.metadata import SiteLike
from qa.repairs.options import Scope
from qa.repairs.recipe import load_recipe
from qa.reporting.runs import FEW_FILES

Paths = PathName | Iterable[PathName]


def check_many(
    paths: Paths,
    *,
    rules: PathName | None = None,
    select: Names = None,
    ignore: Names = None,
    fail_on: FailOn | None = None,
    config: PathName | None = None,
    baseline: PathName | None = None,
    write_baseline: PathName | None = None,
    report: PathName | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    worker_wait: float = WORKER_WAIT,
    progress: Progress | None = None,
    site: SiteLike | None = None,
    label: Label | None = None,
    sites: PathName | None = None,
    mapping: MappingLike = None,
) -> RunResult:
    """Check every weather file under some paths, as `wxqa check` does.

    A file that cannot be read is a result, and does not stop the others.

    Parameters
    ----------
    paths : path or list of paths
        Files, folders and zip archives.
    rules, select, ignore, fail_on : optional
        As for `check`. What is not given comes from the settings.
    config : path, optional
        The settings, with their waivers. By default the nearest wxqa.toml or pyproject.toml.
    baseline : path, optional
        Findings that are accepted, and so fail no file.
    write_baseline : path, optional
        Where to write the findings of this run as a baseline.
    report : path, optional
        Where to write the page of the file, or of the data set.
    jobs : int, optional
        How many files at a time. By default one for each core. With more than one, a script
        needs the usual `if __name__ == "__main__":` on Windows and macOS.
    scheduler : str, optional
        The address of a Dask scheduler to run on.
    worker_wait : float
        Seconds for which that cluster may have no worker.
    progress : callable, optional
        Called after each file, with how many are done and how many there are.
    site, label, mapping : optional
        As for `read`, for all tables.
    sites : path, optional
        A site table, with a row for each station.

    Returns
    -------
    RunResult
    """
    plan = _Plan(config, rules, select, ignore, fail_on, report)
    plan.find(paths, mapping, site, label, sites)
    job = Job(plan.rules, plan.fail_on, plan.file_page)
    return plan.run(job, baseline, write_baseline, jobs, scheduler, worker_wait, progress)


def repair_many(
    paths: Paths,
    output: PathName | None = None,
    *,
    dry_run: bool = False,
    recipe: PathName | None = None,
    model: PathName | None = None,
    scope: Scope | None = None,
    months: Iterable[int] | None = None,
    targets: ByMonth | PathName | None = None,
    k: ByMonth | None = None,
    trust: Names = None,
    keep_format: bool = False,
    simulate: PathName | None = None,
    energyplus: PathName | None = None,
    budget: str | dict[str, int | str] | None = None,
    pages: bool = True,
    effects: bool | None = True,
    rules: PathName | None = None,
    select: Names = None,
    ignore: Names = None,
    fail_on: FailOn | None = None,
    config: PathName | None = None,
    baseline: PathName | None = None,
    write_baseline: PathName | None = None,
    report: PathName | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    worker_wait: float = WORKER_WAIT,
    progress: Progress | None = None,
    site: SiteLike | None = None,
    label: Label | None = None,
    sites: PathName | None = None,
    mapping: MappingLike = None,
) -> RunResult:
    """Repair every weather file under some paths into a folder, as `wxqa repair` does.

    Parameters
    ----------
    paths : path or list of paths
        Files, folders and zip archives.
    output : path
        The folder for the files, their change logs and the manifest.
    dry_run : bool
        If true, nothing is written to that folder, and it need not be given.
    recipe, model, scope, months, targets, k, trust, keep_format, simulate, energyplus : optional
        As for `repair`. The recipe and the model may come from the settings.
    budget : dict or str, optional
        A file fails if its repair changes more, as in `{"records": "5%", "estimates": 100}`.
    pages : bool
        Whether to write an HTML page for each file, and one for the set.
    effects : bool or None
        Whether to compute the effects on results even without pages. None does so for at most
        five files.
    rules, select, ignore, fail_on, config, baseline, write_baseline, report : optional
        As for `check_many`.
    jobs, scheduler, worker_wait, progress, site, label, sites, mapping : optional
        As for `check_many`.

    Returns
    -------
    RunResult
    """
    if output is None and not dry_run:
        raise ConfigError("name a folder for the results with -o DIR, or use --dry-run")
    plan = _Plan(config, rules, select, ignore, fail_on, report)
    plan.find(paths, mapping, site, label, sites, path_or_none(output))
    settings = plan.project.settings
    model = model or (None if recipe else settings.model)
    overrides = step_overrides(model, scope, months, targets, k, trust)
    is_few = len(plan.sources) <= FEW_FILES
    job = RepairJob(
        plan.rules,
        plan.fail_on,
        plan.file_page,
        load_recipe(
            arguments.reference(recipe or settings.recipe or "auto"), plan.rules, overrides
        ),
        plan.project.budget.with_option(budget),
        folder=None if dry_run else path_or_none(output),
        reports=pages,
        keeps_format=keep_format,
        shows_effects=bool(effects or report or (effects is None and is_few)),
        simulator=arguments.simulator(simulate, energyplus),
    )
    return plan.run(job, baseline, write_baseline, jobs, scheduler, worker_wait, progress)


def revert(
    path: PathName,
    output: PathName,
    *,
    changes: PathName | None = None,
    sha256: str | None = None,
    site: SiteLike | None = None,
    label: Label | None = None,
    mapping: MappingLike = None,
) -> list[Reverted]:
    """Rebuild the originals of repaired files, byte for byte.

    Parameters
    ----------
    path : path
        A file that a repair wrote, or its whole output folder.
    output : path
        A file or a folder for the originals.
    changes : path, optional
        The change log of the one file. By default the one beside it.
    sha256 : str, optional
        The hash of its original. By default that in the manifest, or in an EPW file's comment.
    site, label, mapping : optional
        As for `read`. A table needs them only if its manifest is lost.

    Returns
    -------
    list of Reverted
        One for each file. In a folder, a file that cannot be reverted has an `error`.

    Raises
    ------
    ReadError
        If the one file cannot be reverted.
    """
    options = arguments.table_options(mapping, site, label)
    if not Path(path).is_dir():
        return [revert_file(Path(path), Path(output), path_or_none(changes), sha256, options)]
    if changes or sha256:
        raise ConfigError(
            "--changes and --sha256 are for one file, and this is a folder", str(path)
        )
    return list(revert_folder(Path(path), Path(output), options))


class _Plan:
    """An argument wins over the project's setting."""

    def __init__(
        self,
        config: PathName | None,
        rules: PathName | None,
        select: Names,
        ignore: Names,
        fail_on: FailOn | None,
        report: PathName | None,
    ) -> None:
        self.project = load_project(path_or_none(config))
        settings = self.project.settings
        whole = load_rules(arguments.reference(rules or settings.rules or "default"))
        self.project.refuse_unknown_rules(whole)
        select, ignore = arguments.names(select), arguments.names(ignore)
        if select is None:
            select, ignore = settings.select, ignore or settings.ignore
        self.rules = whole.narrowed(select, ignore)
        self.fail_on = arguments.fail_level(fail_on or settings.fail_on or "error")
        self._report = path_or_none(report)

    def find(
        self,
        paths: Paths,
        mapping: MappingLike,
        site: SiteLike | None,
        label: Label | None,
        sites: PathName | None,
        leave_out: Path | None = None,
    ) -> None:
        listed = [Path(paths)] if isinstance(paths, str | PathLike) else list(map(Path, paths))
        if not listed:
            raise ConfigError("no path was given, so no file would be checked")
        options = arguments.table_options(
            mapping, site, label, sites, self.project.settings.mapping
        )
        self.sources = find_sources(listed, options, leave_out)
        self.file_page = self._report if len(self.sources) == 1 else None

    def run(
        self,
        job: Job,
        baseline: PathName | None,
        write_baseline: PathName | None,
        jobs: int | None,
        scheduler: str | None,
        worker_wait: float,
        progress: Progress | None,
    ) -> RunResult:
        if jobs is not None and jobs < 1:
            raise ConfigError("jobs should be 1 or more")
        accepted = None if write_baseline else baseline or self.project.settings.baseline
        run = Run(
            job,
            self.sources,
            jobs,
            Cluster(scheduler, worker_wait) if scheduler else None,
            self.project.waivers,
            baseline=Baseline.load(Path(accepted)) if accepted else None,
            new_baseline=Baseline(Path(write_baseline)) if write_baseline else None,
            page=None if self.file_page else self._report,
            progress=progress,
        )
        return RunResult(run, run.carry_out())
