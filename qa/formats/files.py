"""Reading and writing bytes, with errors that a user can act on."""

import os
import uuid
from collections.abc import Iterable
from pathlib import Path

from qa.errors import ReadError, WriteError


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise ReadError(reason(error), str(path)) from None


def write_atomically(path: Path, content: bytes) -> None:
    """Write `path` whole or not at all: a reader never finds half a file under that name."""
    draft = path.parent / f".wxqa-{uuid.uuid4().hex}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise WriteError(f"cannot write: {reason(error)}", str(path)) from None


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


def reason(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
