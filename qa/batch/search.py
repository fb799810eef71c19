"""Finding weather files in files, folders and zip archives. What might be one is read or named."""

import io
import logging
import os
import re
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePath, PurePosixPath
from typing import IO

from qa.batch.sources import Source
from qa.core import limits
from qa.core.errors import ReadError, reason
from qa.core.table_options import TableOptions
from qa.formats.archives import (
    ZIP_ERRORS,
    archive_around,
    gunzipped_start,
    read_member,
    refuse_expansion,
    without_gzip_suffix,
)
from qa.formats.format import START_BYTES
from qa.formats.registry import states_its_site, weather_suffixes
from qa.formats.table.sites import SITE_TABLES, site_table_in

_NOTHING = "holds no weather file; for tables, give --sites, or --latitude and --longitude"
_TABLES = (".csv", ".tsv", ".xlsx")
_TEXTS = (".txt", ".dat")  # most are no weather, even beside a site table
_SELF_DESCRIBING = (".json", ".mos", ".wea", ".tm3", ".tmy", ".tmy2", ".tmy3")
_OTHER_ARCHIVES = (".tar", ".tgz", ".7z", ".rar", ".bz2", ".xz", ".zst")
_OTHER_TABLES = (".xls", ".xlsm", ".ods", ".parquet", ".nc", ".h5")
_KEPT = re.compile(r"\.kept(-\d+)?")
_EXTENSION = re.compile(r"(\.\w+(\.gz)?)?$", re.IGNORECASE)
_NUMERIC_ROW = re.compile(rb'^[ \t"]*\d[^\r\n]*[ \t,;]-?\d', re.MULTILINE)
_FEWEST_NUMERIC_ROWS = 5  # that make a text a table
_MOST_NAMED = 50  # files for each reason

_NO_SITE = "tables whose site is not known (see --sites)"
_UNNAMED = "tables that are read only when named, or with --column"
_HIDDEN = "hidden, and read only when named"
_UNKNOWN = "in formats that wxqa does not read"
_MISNAMED = "weather under another extension, read only when named"
_LOG = logging.getLogger(__name__)

Links = list[tuple[Path, PurePosixPath]]  # to folders, each with the place of its results
Opener = Callable[[], IO[bytes]]


def find_sources(
    paths: Sequence[Path],
    options: TableOptions | None = None,
    leave_out: Path | None = None,
    is_quiet: bool = False,
) -> list[Source]:
    """Every weather file under `paths`, once each, in a fixed order.

    `leave_out` is the output folder, which may lie inside an input folder. What is passed over
    is named in a warning, unless `is_quiet`.
    """
    search = _Search(options or TableOptions(), leave_out)
    unique: dict[tuple[Path, str | None], Source] = {}
    for path in paths:
        nothing = Source(path, PurePosixPath(path.name), problem=_NOTHING)
        for source in list(search.under(path)) or [nothing]:
            source = replace(
                source, output=without_gzip_suffix(source.output), options=search.options
            )
            unique.setdefault((_real(source.file), source.member), source)
    if not is_quiet:
        search.name_the_rest({source.name for source in unique.values()})
    return _without_collisions(list(unique.values()))


class _Search:
    def __init__(self, options: TableOptions, leave_out: Path | None) -> None:
        self.options = options
        self._leave_out = leave_out and _real(leave_out)
        self._visited: set[Path] = set()  # folders; links may form a circle
        # A suffix that other files have too does not show that a file is weather.
        self._suffixes = weather_suffixes().difference(_TABLES, _TEXTS, _SELF_DESCRIBING)
        self._unpacked = 0  # bytes of the archives within the present archive
        self._passed_over: dict[str, str] = {}  # why, by name

    def under(self, path: Path) -> Iterator[Source]:
        self._visited.clear()
        if path.is_dir():
            yield from self._in_folder(path, PurePosixPath())
        elif archive := archive_around(path):
            yield from self._named_member(archive, path)
        elif path.suffix.lower() == ".zip":
            yield from self._in_archive(path, PurePosixPath())
        else:
            yield Source(path, PurePosixPath(path.name))

    def name_the_rest(self, read: set[str]) -> None:
        by_reason: dict[str, list[str]] = {}
        for name, why in self._passed_over.items():
            if name not in read:
                by_reason.setdefault(why, []).append(name)
        for why, names in by_reason.items():
            more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
            _LOG.warning(f"not read, {why}: {', '.join(names[:_MOST_NAMED])}{more}")

    def _in_folder(self, folder: Path, output: PurePosixPath) -> Iterator[Source]:
        """Links come last, so that a file is known by its own name where it has one."""
        links: Links = []
        yield from self._in_tree(folder, output, links)
        while links:
            yield from self._in_tree(*links.pop(0), links)

    def _in_tree(self, folder: Path, output: PurePosixPath, links: Links) -> Iterator[Source]:
        if _real(folder) in self._visited:
            return
        self._visited.add(_real(folder))
        try:
            entries = [(each, each.is_dir()) for each in sorted(folder.iterdir())]
        except OSError as error:
            yield Source(folder, output / folder.name, problem=reason(error))
            return
        is_located = self.options.locate or site_table_in(folder) is not None
        for entry, is_folder in entries:
            name = PurePosixPath(entry.name)
            if is_folder:
                yield from self._in_subfolder(entry, output / name, links)
            elif not entry.is_file() and entry.suffix.lower() not in self._suffixes:
                self._passed_over[str(entry)] = "links that lead nowhere, or no ordinary files"
            elif entry.suffix.lower() == ".zip" and not _is_hidden(name):
                yield from self._in_archive(entry, output / entry.stem)
            elif self._is_weather(name, str(entry), is_located, partial(io.FileIO, entry)):
                yield Source(entry, output / name)

    def _in_subfolder(self, folder: Path, output: PurePosixPath, links: Links) -> Iterator[Source]:
        real = _real(folder)
        if real == self._leave_out or real in self._visited:
            return
        if _is_hidden(PurePosixPath(folder.name)):
            if any(each for each in folder.glob("*.epw") if not _is_of_macos(each)):
                self._passed_over[str(folder)] = _HIDDEN
        elif not folder.is_symlink():
            yield from self._in_tree(folder, output, links)
        elif _real(folder.parent).is_relative_to(real):
            self._passed_over[str(folder)] = "links to a folder above"
        else:
            links.append((folder, output))

    def _named_member(self, archive: Path, path: Path) -> Iterator[Source]:
        member, passed_over = path.relative_to(archive).as_posix(), dict(self._passed_over)
        found = [
            each
            for each in self._in_archive(archive, PurePosixPath(), member)
            if each.member == member or str(each.member).startswith(f"{member}/")
        ]
        self._passed_over = passed_over  # the other members were not asked for
        problem = "the archive has no such weather file"
        yield from found or [Source(path, PurePosixPath(path.name), problem=problem)]

    def _in_archive(self, path: Path, output: PurePosixPath, named: str = "") -> list[Source]:
        self._unpacked = 0
        try:
            with zipfile.ZipFile(path) as archive:
                return list(
                    self._members(archive, path.stat().st_size, Source(path, output), named)
                )
        except ZIP_ERRORS as error:
            return [Source(path, output / path.name, problem=reason(error))]

    def _members(
        self, archive: zipfile.ZipFile, size: int, outer: Source, named: str
    ) -> Iterator[Source]:
        """`outer` stands for the archive, and `named` is a member that the user has named."""
        # Members can share their bytes, and so unpack to far more than each admits alone.
        if sum(each.compress_size for each in archive.infolist()) > size:
            raise zipfile.BadZipFile("its members overlap")
        for name, number in _distinct_names(archive):
            inside, entry = _confined(name), archive.infolist()[number]
            member = f"{outer.member}/{name}" if outer.member else name
            source = Source(outer.file, outer.output / inside, member, (*outer.entries, number))
            opener = partial(archive.open, entry)
            if inside.suffix.lower() == ".zip" and not _is_hidden(inside):
                yield from self._in_inner_archive(archive, source, named)
            elif inside.name and (
                member == named
                or self._is_weather(inside, source.name, self.options.locate, opener)
            ):
                yield source

    def _in_inner_archive(self, outer: zipfile.ZipFile, source: Source, named: str) -> list[Source]:
        entry = outer.infolist()[source.entries[-1]]
        self._unpacked += entry.file_size
        try:
            if len(source.entries) > limits.ARCHIVE_DEPTH:
                raise ReadError(f"archives lie more than {limits.ARCHIVE_DEPTH} deep, the limit")
            refuse_expansion(source.file.stat().st_size, self._unpacked, source.name)
            content = read_member(outer, entry, source.name)
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                folder = replace(source, output=source.output.with_suffix(""))
                return list(self._members(archive, len(content), folder, named))
        except ReadError as error:
            return [replace(source, problem=error.cause)]
        except ZIP_ERRORS as error:
            return [replace(source, problem=reason(error))]

    def _is_weather(self, path: PurePosixPath, name: str, is_located: bool, opener: Opener) -> bool:
        """Folders hold all sorts of tables, so one counts as weather only if its site is known."""
        plain = without_gzip_suffix(PurePosixPath(path.name.lower()))
        if _is_ours(plain) or _is_of_macos(path):
            return False
        tables = _TABLES + _TEXTS if self.options.columns else _TABLES
        if plain.suffix in self._suffixes or (is_located and plain.suffix in tables):
            why = None
        elif plain.suffix in _OTHER_ARCHIVES + _OTHER_TABLES:
            why = _UNKNOWN
        elif plain.suffix == ".zip":
            why = _HIDDEN if _is_hidden(path) else _UNKNOWN
        else:
            why = _why_not(plain.suffix, is_located, opener)
        if why is None and _is_hidden(path):
            why = _HIDDEN
        if why:
            self._passed_over[name] = why
        return why is None


def _why_not(suffix: str, is_located: bool, opener: Opener) -> str | None:
    """None for weather, and an empty text for a file that nobody would take for weather."""
    is_usual = suffix in _TABLES + _TEXTS + _SELF_DESCRIBING
    try:
        with opener() as file:
            start = file.read(START_BYTES)
    except ZIP_ERRORS:
        return None if is_usual else ""  # to be reported in its turn
    if states_its_site(start):
        return None if is_usual else _MISNAMED
    if suffix in _TABLES:
        return _NO_SITE
    rows = len(_NUMERIC_ROW.findall(gunzipped_start(start)))
    is_table = suffix in _TEXTS and rows >= _FEWEST_NUMERIC_ROWS
    return (_UNNAMED if is_located else _NO_SITE) if is_table else ""


def _distinct_names(archive: zipfile.ZipFile) -> list[tuple[str, int]]:
    """Each file's name and number. Of equal names the last stays, as when it is unpacked."""
    found: dict[str, int] = {}
    taken, copies = set(archive.namelist()), Counter[str]()
    for number, entry in reversed(list(enumerate(archive.infolist()))):
        name = entry.filename
        while name in found or (name != entry.filename and name in taken):
            copies[entry.filename] += 1
            name = _EXTENSION.sub(rf" ({copies[entry.filename] + 1})\g<0>", entry.filename, count=1)
        if not entry.is_dir():
            found[name] = number
    return sorted(found.items())


def _confined(name: str) -> PurePosixPath:
    """An archive may name any path; its results still belong under the output folder."""
    parts = [part.replace(":", "_") for part in name.replace("\\", "/").split("/")]
    return PurePosixPath(*(part for part in parts if part.strip(". ")))


def _is_ours(name: PurePosixPath) -> bool:
    is_record = name.name in (*SITE_TABLES, "summary.csv") or name.name.endswith(".changes.csv")
    return is_record or name.name.startswith(".wxqa") or bool(_KEPT.fullmatch(name.suffix))


def _is_of_macos(path: PurePath) -> bool:
    return "__MACOSX" in path.parts or path.name.startswith("._")


def _is_hidden(path: PurePosixPath) -> bool:
    return any(part.startswith(".") or part == "__MACOSX" for part in path.parts)


def _real(path: Path) -> Path:
    """Path.resolve raises at a link that leads to itself."""
    return Path(os.path.realpath(path))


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
            parents = _real(source.file).parents
            home = source.file.stem if source.member else parents[min(depth, len(parents)) - 1].name
            output, copy = home / source.output, 1
            while key(output) in taken:
                copy += 1
                output = f"{home}-{copy}" / source.output
            taken.add(key(output))
            source = replace(source, output=output)
        placed.append(source)
    return placed
