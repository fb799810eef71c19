"""One input of a run: a file, or a member of a zip archive."""

import io
import os
import zipfile
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path, PurePosixPath

from qa.core.errors import ReadError
from qa.core.table_options import TableOptions
from qa.core.weather import Weather
from qa.formats.archives import ZIP_ERRORS, not_unpacked, read_member
from qa.formats.files import read_bytes
from qa.formats.registry import parse


@dataclass(frozen=True)
class Source:
    """One that cannot be listed carries its problem, to be reported in its turn."""

    file: Path
    output: PurePosixPath  # where its results go under the output folder
    member: str | None = None  # its name inside the archive `file`, such as inner.zip/x.epw
    entries: tuple[int, ...] = ()  # its number in each archive, since names can repeat
    problem: str | None = None
    options: TableOptions | None = None
    home: Path = field(default_factory=Path.cwd)  # a worker elsewhere has another working folder

    @property
    def name(self) -> str:
        return f"{self.file}/{self.member}" if self.member else str(self.file)

    @property
    def place(self) -> Path:
        return Path(os.path.normpath(self.home / self.file / (self.member or "")))

    def content(self) -> bytes:
        if self.problem:
            raise ReadError(self.problem, self.name)
        if not self.entries:
            return read_bytes(self.file, self.home)
        try:
            path = self.home / self.file
            archive = _opened(path, self.entries[:-1], path.stat().st_mtime_ns, os.getpid())
            return read_member(archive, archive.infolist()[self.entries[-1]], self.name)
        except (*ZIP_ERRORS, IndexError) as error:
            raise not_unpacked(error, self.name) from None

    def read(self) -> Weather:
        return parse(
            self.content(), self.name, replace(self.options or TableOptions(), home=self.home)
        )


@lru_cache(maxsize=1)
def _opened(path: Path, inner: tuple[int, ...], _modified: int, _process: int) -> zipfile.ZipFile:
    """Listing a large archive again for each member would take quadratic time."""
    archive = zipfile.ZipFile(path)
    for entry in inner:
        with archive:
            content = read_member(archive, archive.infolist()[entry], str(path))
        archive = zipfile.ZipFile(io.BytesIO(content))
    return archive
