"""Unpacking gzip and zip, within limits."""

import gzip
import io
import zipfile
import zlib
from pathlib import Path, PurePosixPath

from qa.core import limits
from qa.core.errors import ReadError
from qa.formats.files import read_bytes

ZIP_ERRORS = (OSError, EOFError, ValueError, zipfile.BadZipFile, zlib.error, RuntimeError)

_GZIP = b"\x1f\x8b"


def without_gzip_suffix(path: PurePosixPath) -> PurePosixPath:
    return path.with_suffix("") if path.suffix.lower() == ".gz" else path


def gunzipped(content: bytes, name: str) -> bytes:
    """Unpack gzip. Other content is returned unchanged."""
    if not content.startswith(_GZIP):
        return content
    most = _most_unpacked(len(content))
    try:
        unpacked = gzip.GzipFile(fileobj=io.BytesIO(content)).read(most + 1)
    except ZIP_ERRORS as error:
        raise not_unpacked(error, name) from None
    if len(unpacked) > most:
        raise _too_large(most, name)
    return unpacked


def gunzipped_start(start: bytes) -> bytes:
    """The first lines, from the first bytes of a file that may be gzip."""
    try:
        return zlib.decompressobj(zlib.MAX_WBITS | 16).decompress(start, len(start))
    except zlib.error:
        return start


def archive_around(path: Path) -> Path | None:
    """The zip file in a path such as `set.zip/x.epw`, as our output names a member; or None."""
    return next((p for p in path.parents if p.suffix.lower() == ".zip" and p.is_file()), None)


def read_file_or_member(path: Path) -> bytes:
    if not (archive := archive_around(path)):
        return read_bytes(path)
    try:
        with zipfile.ZipFile(archive) as opened:
            entry = opened.getinfo(path.relative_to(archive).as_posix())
            return read_member(opened, entry, str(path))
    except KeyError:
        raise ReadError("the archive has no such file", str(path)) from None
    except ZIP_ERRORS as error:
        raise not_unpacked(error, str(path)) from None


def read_member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str) -> bytes:
    refuse_expansion(entry.compress_size, entry.file_size, name)
    with archive.open(entry) as file:
        return file.read(entry.file_size + 1)  # bounded, since the stated size may be false


def not_unpacked(error: Exception, name: str) -> ReadError:
    return ReadError(f"cannot be unpacked: {error}", name)


def refuse_expansion(packed: int, unpacked: int, name: str) -> None:
    if unpacked > _most_unpacked(packed):
        raise _too_large(_most_unpacked(packed), name)


def _most_unpacked(packed: int) -> int:
    return min(max(limits.EXPANSION * packed, limits.EXPANSION_FROM_BYTES), limits.FILE_BYTES)


def _too_large(most: int, name: str) -> ReadError:
    size = f"{most / limits.MEGABYTE:,.0f} MB"
    return ReadError(f"it unpacks to more than {size}, the limit for an archive of its size", name)
