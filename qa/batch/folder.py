"""The output folder of `repair`. One run has it at a time, and it is whole after any stop.

Workers only write drafts. The run notes each file's drafts in the journal and then gives them
their names, so whoever opens the folder after a kill can finish that step.
"""

import json
import logging
import os
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import Any

from filelock import FileLock, Timeout

from qa.batch import manifest
from qa.batch.journal import Journal
from qa.batch.manifest import Entry, outputs_of
from qa.core.errors import ReadError, WriteError
from qa.engine.ruleset import RuleSet
from qa.formats.drafts import DRAFTS, Content, Draft, not_written, publish, write_draft
from qa.formats.files import sha256
from qa.repairs.recipe import Recipe

SUMMARY, INDEX = "summary.csv", "index.html"
LOCK = ".wxqa.lock"  # it stays, empty; the system frees it when its process ends

_EARLIER = ".manifest.earlier"  # the manifest, while a run has made it out of date
_OLDEST_LIVE_DRAFT = 24 * 3600  # seconds
_LOG = logging.getLogger(__name__)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    lock = FileLock(folder / LOCK)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            _LOG.warning(f"another run is using {folder}; waiting until it ends")
            lock.acquire()
    except OSError as error:
        raise not_written(error, folder) from None
    try:
        yield
    finally:
        lock.release()


def draft_owner(folder: Path) -> str:
    """Tells this folder's drafts from those of a run into a folder inside it."""
    return sha256(os.fsencode(folder.resolve()))[:8]


class OutputFolder:
    """Open it while it is `locked`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.damage: ReadError | None = None  # of the manifest
        self._owner = draft_owner(path)
        self._journal = Journal(path)
        # Entries are held as text, which takes a tenth of the memory.
        self._earlier: dict[PurePosixPath, str] = {}  # by the name of the change log
        self._own: set[tuple[str, str]] = set()  # names and hashes of all that we wrote here
        self._not_in_journal: list[Entry] = []
        self._amended: dict[str, str] = {}  # by path
        self._has_manifest = False
        for name in (_EARLIER, manifest.NAME):
            self._read_manifest(path / name)
        last: dict[str, Any] = {}
        for last in self._journal.records():
            self._remember(last)
        self._finish_killed_step(last)

    @property
    def entries(self) -> Iterator[Entry]:
        """Of the files that earlier runs wrote."""
        return (json.loads(text) for _, text in sorted(self._earlier.items()))

    def earlier(self, output: PurePosixPath) -> Entry | None:
        """That of the file whose results have these names."""
        text = self._earlier.get(output.with_suffix(manifest.LOG_SUFFIX))
        return json.loads(text) if text else None

    def add(self, entry: Entry, drafts: Sequence[Draft]) -> None:
        """Publish one file's drafts, if it has any, and record it."""
        path = PurePosixPath(entry["path"])
        if drafts:
            old = self.earlier(path)
            outdated = [self.path / name for name in outputs_of(old).values()] if old else []
            self._publish(entry, drafts, outdated)
        else:
            try:
                self._journal.append(entry)
            except WriteError:  # on a full disk, each file's own error says more
                self._not_in_journal.append(entry)
        if "hashes" in entry:
            self._earlier.pop(path.with_suffix(manifest.LOG_SUFFIX), None)

    def amend(self, entry: Entry) -> None:
        """Put this into the manifest in place of the entry that was added for its file."""
        self._amended[entry["path"]] = json.dumps(entry)

    def finish(self, rules: RuleSet, recipe: Recipe, run_files: Mapping[str, bytes]) -> None:
        """Write the manifest and the run's other files."""
        hashes = {name: sha256(content) for name, content in run_files.items()}
        records = (each for each in self._journal.records(of_this_run=True) if "path" in each)
        own = (
            (self._amended.get(each["path"]) or json.dumps(_without_step(each))).encode()
            for each in chain(records, self._not_in_journal)
        )
        # Files that other runs put into the folder keep their record.
        others = [text for log, text in sorted(self._earlier.items()) if (self.path / log).exists()]
        text = manifest.manifest_text(rules, recipe, hashes, own, others)
        contents: dict[str, Content] = {manifest.NAME: text, **run_files}
        drafts = []
        try:
            for name, content in contents.items():
                drafts.append(write_draft(self.path / name, content, self._owner))
            self._publish({"run_files": hashes}, drafts, [])
        finally:
            for draft in drafts:
                draft.discard()
        for path in (self.path / _EARLIER, self._journal.path):
            with suppress(OSError):
                path.unlink()

    def remove_drafts(self) -> None:
        """Those of this folder's runs, and what a killed command left long ago."""
        for draft in self.path.rglob(DRAFTS):
            with suppress(OSError):
                is_old = time.time() - draft.lstat().st_mtime > _OLDEST_LIVE_DRAFT
                if is_old or draft.match(DRAFTS.replace("*", f"{self._owner}*")):
                    draft.unlink()

    def _publish(self, record: Entry, drafts: Sequence[Draft], outdated: list[Path]) -> None:
        targets = {each.target for each in drafts}
        outdated = [*outdated, self.path / SUMMARY, self.path / INDEX]
        outdated = [each for each in outdated if each not in targets]
        step = {
            "drafts": [(each.path.name, self._name(each.target), each.sha256) for each in drafts],
            "outdated": list(map(self._name, outdated)),
        }
        size = self._journal.size()
        try:
            self._journal.append(record | {"step": step})
            self._give_names(drafts, outdated)
        except BaseException:
            if drafts[0].path.exists():  # else an interruption came after the last move
                self._journal.take_back(size)
            raise

    def _give_names(self, drafts: Sequence[Draft], outdated: Sequence[Path]) -> None:
        # The manifest is about to be out of date.
        renamed = {self.path / manifest.NAME: self.path / _EARLIER} if self._has_manifest else {}
        publish(drafts, self._is_own, outdated, renamed, self._owner)
        self._has_manifest = any(each.target == self.path / manifest.NAME for each in drafts)

    def _finish_killed_step(self, record: Mapping[str, Any]) -> None:
        try:
            drafts = [
                Draft(self._inside(target).with_name(name), self._inside(target), digest)
                for name, target, digest in record["step"]["drafts"]
            ]
            outdated = list(map(self._inside, record["step"]["outdated"]))
        except (LookupError, TypeError, ValueError):
            return
        if left := [each for each in drafts if each.path.match(DRAFTS) and each.path.exists()]:
            self._give_names(left, outdated)

    def _read_manifest(self, path: Path) -> None:
        try:
            found = manifest.read_manifest(path) if path.is_file() else None
        except ReadError as error:
            self.damage = error
            return
        if found:
            self._has_manifest = path.name == manifest.NAME
            for record in (*manifest.entries_in(found), found):
                self._remember(record)

    def _remember(self, record: Entry) -> None:
        if manifest.is_entry(record):
            names = outputs_of(record)
            self._earlier[names["log"]] = json.dumps(_without_step(record))
            self._own |= {(str(names[kind]), str(record["hashes"].get(kind))) for kind in names}
        if isinstance(run_files := record.get("run_files"), dict):
            self._own |= {(name, str(digest)) for name, digest in run_files.items()}

    def _is_own(self, path: Path, digest: str) -> bool:
        return (self._name(path), digest) in self._own

    def _name(self, path: Path) -> str:
        return path.relative_to(self.path).as_posix()

    def _inside(self, name: str) -> Path:
        if Path(name).anchor or ".." in Path(name).parts:
            raise ValueError(name)
        return self.path / name


def _without_step(record: Entry) -> Entry:
    return {key: value for key, value in record.items() if key != "step"}
