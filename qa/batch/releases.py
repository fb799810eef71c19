"""Two releases of a data set: which files belong together, and how each pair differs."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import NamedTuple

from qa.batch import executors
from qa.batch.jobs import guarded
from qa.batch.run import Progress
from qa.batch.sources import Source
from qa.core.errors import ReadError, WxqaError
from qa.engine.assessment import Assessment
from qa.engine.differences import Difference
from qa.engine.ruleset import RuleSet
from qa.formats.archives import gunzipped
from qa.formats.files import sha256
from qa.reporting.impact import Impact
from qa.reporting.releases import FileChange
from qa.simulation.simulator import Simulator


class Named(NamedTuple):
    path: PurePosixPath  # within its release
    source: Source


class Pair(NamedTuple):
    old: Named | None
    new: Named | None

    @property
    def path(self) -> str:
        return str(next(each for each in (self.new, self.old) if each).path)


@dataclass(frozen=True)
class _CompareJob:
    rules: RuleSet
    simulator: Simulator | None

    def __call__(self, pair: Pair) -> FileChange:
        result = guarded(lambda: self._compared(pair), pair.path)
        return _unreadable(pair, result) if isinstance(result, WxqaError) else result

    def _compared(self, pair: Pair) -> FileChange:
        old, new = pair
        old_path = str(old.path) if old and new and old.path != new.path else None
        if old and new and _digest(old) == _digest(new):
            return FileChange(pair.path, "unchanged", old_path)
        versions = [Assessment(each.source.read(), self.rules) for each in pair if each]
        errors = [
            tuple(found.rule.id for found in each.findings if found.severity == "error")
            for each in versions
        ]
        site = versions[-1].weather.site
        if not old:
            return FileChange(pair.path, "added", site=site, errors_after=errors[0])
        if not new:
            return FileChange(pair.path, "removed", site=site, errors_before=errors[0])
        difference = Difference.of(versions[0].weather, versions[1].weather)
        impact = Impact.of(versions, self.simulator)
        return FileChange(
            pair.path, "changed", old_path, site, errors[0], errors[1], difference, impact
        )


def compare_sets(
    old: Sequence[Source],
    new: Sequence[Source],
    rules: RuleSet,
    simulator: Simulator | None,
    workers: int | None,
    progress: Progress | None,
) -> list[FileChange]:
    pairs = sorted(_pairs(_named(old), _named(new)), key=lambda pair: pair.path)
    workers = executors.worker_count(workers, len(pairs))
    changes = []
    for change in executors.on_processes(_CompareJob(rules, simulator), pairs, workers, _lost):
        changes.append(change)
        if progress:
            progress(len(changes), len(pairs))
    return changes


def _named(sources: Sequence[Source]) -> list[Named]:
    """Without the folders that hold the whole release, since they often carry its version."""
    folders = [each.output.parent.parts for each in sources]
    depth = 0
    while all(depth < len(each) and each[depth] == folders[0][depth] for each in folders):
        depth += 1
    return [Named(PurePosixPath(*each.output.parts[depth:]), each) for each in sources]


def _pairs(old: list[Named], new: list[Named]) -> Iterator[Pair]:
    """By path; then by name, for a file that has moved or has another format; then by content."""
    keys: list[Callable[[Named], object]] = [
        lambda each: each.path,
        lambda each: each.path.with_suffix(""),
        lambda each: each.path.stem,
        _digest,
    ]
    for key in keys:
        if not (old and new):
            break
        olds, news = _by_unique_key(old, key), _by_unique_key(new, key)
        found = [Pair(olds[each], news[each]) for each in olds if each in news]
        yield from found
        paired = {id(each) for pair in found for each in pair}
        old, new = ([each for each in side if id(each) not in paired] for side in (old, new))
    yield from (Pair(each, None) for each in old)
    yield from (Pair(None, each) for each in new)


def _by_unique_key(files: list[Named], key: Callable[[Named], object]) -> dict[object, Named]:
    keys = list(map(key, files))
    counts = Counter(keys)
    return {each: file for each, file in zip(keys, files, strict=True) if counts[each] == 1}


def _digest(file: Named) -> object:
    """Of a file that cannot be read, something that equals no other."""
    with suppress(ReadError):
        return sha256(gunzipped(file.source.content(), file.source.name))
    return object()


def _unreadable(pair: Pair, error: WxqaError) -> FileChange:
    return FileChange(pair.path, "unreadable", problem=str(error))


def _lost(pair: Pair) -> FileChange:
    return _unreadable(pair, ReadError(executors.WORKER_DIED, pair.path))
