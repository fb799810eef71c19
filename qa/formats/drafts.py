"""Writing files under hidden names first, and then giving them their names together."""

import hashlib
import logging
import os
import uuid
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import count
from os.path import lexists
from pathlib import Path
from typing import NamedTuple

from qa.core.errors import WriteError, reason

Content = bytes | Iterable[bytes]
IsOwn = Callable[[Path, str], bool]  # whether the file with this SHA-256 is an output of ours

DRAFTS = ".wxqa-*.part"

_LOG = logging.getLogger(__name__)


class Draft(NamedTuple):
    path: Path
    target: Path
    sha256: str

    def discard(self, home: Path = Path()) -> None:
        with suppress(OSError):
            (home / self.path).unlink()


def write_draft(target: Path, content: Content, owner: str = "", home: Path = Path()) -> Draft:
    """Write a hidden file in the folder of `target`, and flush it to the disk.

    `owner` becomes part of its name, and `home` is where a relative path starts.
    """
    path, digest = _hidden_beside(target, owner), hashlib.sha256()
    try:
        (home / target).parent.mkdir(parents=True, exist_ok=True)
        with (home / path).open("xb") as file:
            for piece in [content] if isinstance(content, bytes) else content:
                digest.update(piece)
                file.write(piece)
            file.flush()
            os.fsync(file.fileno())
    except BaseException as error:
        Draft(path, target, "").discard(home)
        if isinstance(error, OSError):
            raise not_written(error, target) from None
        raise
    return Draft(path, target, digest.hexdigest())


def publish(
    drafts: Sequence[Draft],
    is_own: IsOwn,
    outdated: Sequence[Path] = (),
    renamed: Mapping[Path, Path] | None = None,
    owner: str = "",
) -> None:
    """Give all drafts their names, or on an error change nothing.

    An existing target that is not our own output is kept under another name. `outdated` files are
    removed if they are our own. All old files are moved away before the first new one is moved in,
    so even a kill leaves no old file beside a new one. The first draft's target is moved away first
    and replaced last.
    """
    moves, kept = dict(renamed or {}), []
    hashes = {each.target: each.sha256 for each in drafts}
    for path in (each for each in (*hashes, *outdated) if each not in moves and lexists(each)):
        found = file_sha256(path)
        if found and (found == hashes.get(path) or is_own(path, found)):
            moves[path] = _hidden_beside(path, owner)
        elif path in hashes:
            moves[path] = _name_to_keep(path, found)
            kept.append(path)
    if len(drafts) == 1 and list(moves) == list(hashes) and not (kept or renamed):
        moves = {}  # one file can be replaced in one step
    _move_all([*moves.items(), *((each.path, each.target) for each in reversed(drafts))])
    for path in (each for each in moves.values() if each.match(DRAFTS)):
        with suppress(OSError):
            path.unlink()
    for path in kept:
        _LOG.warning(
            f"{path} is not known as an output of wxqa, and was kept as {moves[path].name}"
        )


def _move_all(moves: Sequence[tuple[Path, Path]]) -> None:
    done = 0
    try:
        for source, destination in moves:
            source.replace(destination)
            done += 1
    except BaseException as error:
        # An interruption may come just after a move.
        for source, destination in reversed(moves[: done + 1]):
            with suppress(OSError):
                if not lexists(source):
                    destination.replace(source)
        if isinstance(error, OSError):
            named = next(each for each in moves[done] if not each.match(DRAFTS))
            raise not_written(error, named) from None
        raise


def file_sha256(path: Path) -> str | None:
    """The SHA-256 of a file, or None if it cannot be read."""
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def not_written(error: OSError, path: Path) -> WriteError:
    return WriteError(f"cannot write: {reason(error)}", str(path))


def _hidden_beside(target: Path, owner: str) -> Path:
    return target.parent / DRAFTS.replace("*", owner + uuid.uuid4().hex)


def _name_to_keep(path: Path, sha256: str | None) -> Path:
    """The name under which to keep a file: an unused one, or one with the same content.

    No command takes such a name for an input.
    """
    if path.is_dir():
        raise WriteError("cannot write: a folder has this name", str(path))
    names = (f"{path.name}.kept" + (f"-{number}" if number > 1 else "") for number in count(1))
    return next(
        other
        for other in map(path.with_name, names)
        if not lexists(other) or (sha256 and file_sha256(other) == sha256)
    )
