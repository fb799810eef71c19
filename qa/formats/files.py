"""Reading and writing bytes, with errors that a user can act on."""

import hashlib
import os
import time
import uuid
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from qa.core import limits
from qa.core.errors import ReadError, WriteError, reason

_DRAFT_SECONDS = 2


def read_bytes(path: Path, home: Path = Path()) -> bytes:
    most = limits.FILE_BYTES
    try:
        with (home / path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size  # 0 for a pipe
            content = file.read((size or most) + 1) if size <= most else b""
    except (OSError, ValueError) as error:
        raise ReadError(reason(error), str(path)) from None
    if max(size, len(content)) > most:
        cause = f"the file is larger than {most // limits.MEGABYTE:,} MB, the limit"
        raise ReadError(cause, str(path))
    return content


def write_atomically(path: Path, content: bytes | Iterable[bytes]) -> None:
    """Write `path` whole or not at all: a reader never finds half a file under that name."""
    draft = path.parent / f".wxqa-{uuid.uuid4().hex}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                file.writelines([content] if isinstance(content, bytes) else content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise WriteError(f"cannot write: {reason(error)}", str(path)) from None


def remove_drafts(folder: Path) -> None:
    """Clear away what killed runs left half written. A live run's drafts are younger than this."""
    for draft in folder.rglob(".wxqa-*.part"):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _DRAFT_SECONDS:
                draft.unlink()


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def protect(inputs: Iterable[Path], outputs: Iterable[Path]) -> None:
    """Raise if writing any output would replace an input, under whatever name or link."""
    protected = {_identity(path) for path in inputs} - {None}
    for output in outputs:
        if _identity(output) in protected:
            cause = "this is an input, and inputs are never overwritten; choose another output"
            raise WriteError(cause, str(output))


def _identity(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino
