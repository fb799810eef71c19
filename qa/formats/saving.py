"""Saving one output under a name that the user gave.

What was saved is noted in the user's cache folder, so that a command can replace its own earlier
output. Without a note the old file is kept, so losing the cache does no harm.
"""

import os
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from qa.formats.drafts import Content, IsOwn, not_written, publish, write_draft
from qa.formats.files import sha256


def save(path: Path, content: Content, is_own: IsOwn | None = None, note: bool = True) -> None:
    """Write `path` whole or not at all. A file in the way that we did not write is kept.

    `is_own` can identify more files as ours. With `note` false, later commands keep this file.
    """
    if _is_stream(path):
        _write_to_stream(path, content)
        return

    def is_replaceable(old: Path, found: str) -> bool:
        # An empty file is often a temporary one that was made for us.
        return found in (_noted(old), sha256(b"")) or bool(is_own and is_own(old, found))

    draft = write_draft(path, content)
    try:
        publish([draft], is_replaceable)
    finally:
        draft.discard()
    with suppress(OSError, RuntimeError):  # there may be no home folder
        _note_of(path).parent.mkdir(parents=True, exist_ok=True)
        _note_of(path).write_text(draft.sha256 if note else "", encoding="ascii")


def _is_stream(path: Path) -> bool:
    """Whether the path is a character device or a named pipe, such as /dev/null."""
    try:
        return path.is_char_device() or path.is_fifo()
    except OSError:
        return False


def _write_to_stream(path: Path, content: Content) -> None:
    try:
        with path.open("wb") as stream:
            stream.writelines([content] if isinstance(content, bytes) else content)
    except OSError as error:
        raise not_written(error, path) from None


def _noted(path: Path) -> str | None:
    try:
        return _note_of(path).read_text(encoding="ascii")
    except (OSError, RuntimeError, UnicodeError):
        return None


def _note_of(path: Path) -> Path:
    place = os.fsencode(path.parent.resolve() / path.name)
    return user_cache_path("wxqa", appauthor=False) / "written" / sha256(place)
