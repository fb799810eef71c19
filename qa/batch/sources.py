"""Finding weather files in files, folders and zip archives."""

import io
import os
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath
from typing import IO

from qa.core.errors import ReadError, reason
from qa.core.hints import Hints
from qa.core.weather import Weather
from qa.formats import START_BYTES, parse, states_its_site
from qa.formats.archives import (
    ZIP_ERRORS,
    archive_around,
    not_unpacked,
    read_member,
    without_gzip_suffix,
)
from qa.formats.files import read_bytes
from qa.formats.table.sites import SITE_TABLES, site_table_in

_NOTHING = "holds no weather file; for tables, give --sites, or --latitude and --longitude"
_TABLES = (".csv", ".tsv", ".xlsx")
_OTHERS = (".txt", ".dat", ".json", ".mos")  # most are no weather, even beside a site table


@dataclass(frozen=True)
class Source:
    """One input. One that cannot be listed carries its problem, to be reported in its turn."""

    file: Path
    output: PurePosixPath  # where its results go under the output folder
    member: str | None = None  # its name inside the archive `file`
    problem: str | None = None
    hints: Hints | None = None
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
        if self.member is None:
            return read_bytes(self.file, self.home)
        try:
            archive = self.home / self.file
            opened = _opened(archive, archive.stat().st_mtime_ns, os.getpid())
            return read_member(opened, self.member, self.name)
        except ZIP_ERRORS as error:
            raise not_unpacked(error, self.name) from None

    def read(self) -> Weather:
        return parse(self.content(), self.name, replace(self.hints or Hints(), home=self.home))


@lru_cache(maxsize=1)
def _opened(archive: Path, _modified: int, _process: int) -> zipfile.ZipFile:
    """Listing a large archive again for each member would take quadratic time."""
    return zipfile.ZipFile(archive)


def find_sources(
    paths: Sequence[Path], hints: Hints | None = None, leave_out: Path | None = None
) -> list[Source]:
    """Every weather file under `paths`, once each, in a fixed order.

    `leave_out` is the output folder, which may lie inside an input folder.
    """
    hints = hints or Hints()
    unique: dict[tuple[Path, str | None], Source] = {}
    for path in paths:
        found = list(_under(path, hints, leave_out))
        nothing = Source(path, PurePosixPath(path.name), problem=_NOTHING)
        for source in found or [nothing]:
            source = replace(source, output=without_gzip_suffix(source.output), hints=hints)
            unique.setdefault((source.file.resolve(), source.member), source)
    return _without_collisions(list(unique.values()))


def _under(path: Path, hints: Hints, leave_out: Path | None) -> Iterator[Source]:
    if path.is_dir():
        yield from _in_folder(path, PurePosixPath(), hints, leave_out and leave_out.resolve())
    elif path.suffix.lower() == ".zip":
        yield from _members(path, PurePosixPath(), hints)
    elif archive := archive_around(path):
        member = path.relative_to(archive).as_posix()
        listed = _members(archive, PurePosixPath(), hints, member)
        missing = Source(
            path, PurePosixPath(path.name), problem="the archive has no such weather file"
        )
        yield next((each for each in listed if each.member == member), missing)
    else:
        yield Source(path, PurePosixPath(path.name))


def _in_folder(
    folder: Path, output: PurePosixPath, hints: Hints, leave_out: Path | None
) -> Iterator[Source]:
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        yield Source(folder, output / folder.name, problem=reason(error))
        return
    located = hints.locate or site_table_in(folder) is not None
    for entry in (each for each in entries if not _is_hidden(PurePosixPath(each.name))):
        if entry.is_dir():
            if not entry.is_symlink() and entry.resolve() != leave_out:  # links may form a circle
                yield from _in_folder(entry, output / entry.name, hints, leave_out)
        elif entry.suffix.lower() == ".zip":
            yield from _members(entry, output / entry.stem, hints)
        elif _is_weather(entry.name, located, hints, partial(io.FileIO, entry)):
            yield Source(entry, output / entry.name)


def _is_weather(name: str, located: bool, hints: Hints, opened: Callable[[], IO[bytes]]) -> bool:
    """Folders hold all sorts of tables, so one counts as weather only if its site is known."""
    path = without_gzip_suffix(PurePosixPath(name.lower()))
    if path.name in (*SITE_TABLES, "summary.csv") or path.name.endswith(".changes.csv"):
        return False
    tables = _TABLES + _OTHERS[:2] * bool(hints.columns)
    if path.suffix in (".epw", ".tm2") or (located and path.suffix in tables):
        return True
    if path.suffix not in _TABLES + _OTHERS:
        return False
    try:
        with opened() as file:
            return states_its_site(file.read(START_BYTES))
    except ZIP_ERRORS:
        return True  # to be reported in its turn


def _members(
    archive: Path, folder: PurePosixPath, hints: Hints, named: str | None = None
) -> Iterator[Source]:
    try:
        with zipfile.ZipFile(archive) as opened:
            # Members can share their bytes, and so unpack to far more than each admits alone.
            packed = sum(each.compress_size for each in opened.infolist())
            if packed > archive.stat().st_size:
                raise zipfile.BadZipFile("its members overlap")
            for name in sorted(each for each in opened.namelist() if not each.endswith("/")):
                inside = _confined(name)
                is_weather = _is_weather(name, hints.locate, hints, partial(opened.open, name))
                if inside.name and (name == named or (is_weather and not _is_hidden(inside))):
                    yield Source(archive, folder / inside, name)
    except ZIP_ERRORS as error:
        yield Source(archive, folder / archive.name, problem=reason(error))


def _confined(name: str) -> PurePosixPath:
    """An archive may name any path; its results still belong under the output folder."""
    parts = [part.replace(":", "_") for part in name.replace("\\", "/").split("/")]
    return PurePosixPath(*(part for part in parts if part.strip(". ")))


def _is_hidden(path: PurePosixPath) -> bool:
    return any(part.startswith(".") or part == "__MACOSX" for part in path.parts)


def _without_collisions(sources: list[Source]) -> list[Source]:
    """Put inputs whose results would share a name under their own folder's or archive's name."""

    def key(output: PurePosixPath) -> str:
        return str(output.with_suffix("")).casefold()  # as Windows and macOS compare names

    claims = {"index": 1, "summary": 1}  # the run's own files
    for source in sources:
        claims[key(source.output)] = claims.get(key(source.output), 0) + 1
    taken = {name for name, count in claims.items() if count == 1}
    placed = []
    for source in sources:
        if claims[key(source.output)] > 1:
            depth = len(source.output.parts)
            parents = source.file.resolve().parents
            home = source.file.stem if source.member else parents[min(depth, len(parents)) - 1].name
            output, copy = home / source.output, 1
            while key(output) in taken:
                copy += 1
                output = f"{home}-{copy}" / source.output
            taken.add(key(output))
            source = replace(source, output=output)
        placed.append(source)
    return placed
