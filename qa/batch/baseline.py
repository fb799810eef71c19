"""Baselines: the findings that a project has accepted, so that only new ones fail.

A failure is known by its file, rule and time, not by its line, so that an edit above it keeps it
accepted and a new failure cannot hide behind one that was mended.
"""

import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from qa.batch.sources import Source
from qa.core.config import read_stored_json
from qa.core.errors import ConfigError
from qa.formats.files import sha256
from qa.formats.saving import save
from qa.reporting.summary import CheckSummary, Finding

FORMAT_VERSION = 1

Accepted = Mapping[str, str]  # for one file: by rule, the failing times with spaces between


class Baseline:
    def __init__(self, path: Path, files: dict[str, Accepted] | None = None) -> None:
        self.path = path
        self._files = files or {}

    @classmethod
    def load(cls, path: Path) -> "Baseline":
        if not path.exists():
            raise ConfigError("there is no such baseline; make it with --write-baseline", str(path))
        files = read_stored_json(path, "baseline", FORMAT_VERSION).get("files")
        entries = files.values() if isinstance(files, dict) else [None]
        if not all(
            isinstance(e, dict) and all(isinstance(t, str) for t in e.values()) for e in entries
        ):
            raise ConfigError("not a baseline; write one with --write-baseline", str(path))
        return cls(path, files)

    def accepted(self, source: Source) -> Accepted:
        return self._files.get(self._key(source), {})

    def add(self, source: Source, summary: CheckSummary) -> None:
        findings = (each for each in summary.findings if each.severity != "note")
        if entry := {each.rule: " ".join(each.times) for each in findings}:
            self._files[self._key(source)] = entry

    def save(self) -> None:
        save(self.path, self.text(), _is_as_written)

    def text(self) -> bytes:
        content = {"version": FORMAT_VERSION, "files": self._files}
        return (json.dumps(content, indent=1, sort_keys=True) + "\n").encode()

    def vanished(self, sources: Sequence[Source]) -> Iterator[str]:
        """Entries whose file is gone. One that merely is not part of this run still applies."""
        listed = {self._key(source) for source in sources}
        opened = {source.file.resolve() for source in sources}
        for key in sorted(self._files.keys() - listed):
            path = self.path.parent / key
            archive = next((parent for parent in path.parents if parent.is_file()), None)
            if archive.resolve() in opened if archive else not path.exists():
                yield f"{key}: the file is gone"

    def _key(self, source: Source) -> str:
        """The path from the baseline's folder, which holds wherever the command is run."""
        file = Path(os.path.relpath(source.file.absolute(), self.path.absolute().parent)).as_posix()
        return f"{file}/{source.member}" if source.member else file


def _is_as_written(path: Path, digest: str) -> bool:
    """A baseline travels with its project, so it must be known as ours on any machine."""
    try:
        return sha256(Baseline.load(path).text()) == digest
    except ConfigError:
        return False


def without_accepted(summary: CheckSummary, accepted: Accepted) -> CheckSummary:
    """The summary with only what is new, and with a word on each entry that no longer applies."""
    if not accepted:
        return summary
    new, old = [], list(summary.accepted)
    for finding in summary.findings:
        known = set(accepted.get(finding.rule, "").split())
        is_new = [time not in known for time in finding.times]
        if any(is_new):
            new.append(finding.only(is_new))
        if not all(is_new):
            old.append(
                replace(finding.only([not each for each in is_new]), accepted="in the baseline")
            )
    stale = _stale(accepted, [*summary.findings, *summary.accepted, *summary.others])
    return replace(summary, findings=tuple(new), accepted=tuple(old), stale=tuple(stale))


def _stale(accepted: Accepted, ran: Iterable[Finding]) -> Iterator[str]:
    # A rule over the data set says nothing in a run without the other files.
    judged = (each for each in ran if each.tested or not each.is_over_data_set)
    for finding in (each for each in judged if each.rule in accepted):
        known = set(accepted[finding.rule].split())
        if gone := len(known - set(finding.times)):
            yield f"{finding.rule}: {gone:,} of {len(known):,} accepted failures are gone"
