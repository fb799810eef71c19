"""Reading bytes, and keeping inputs from being overwritten."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path

from qa.core import limits
from qa.core.errors import ReadError, WriteError, reason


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
