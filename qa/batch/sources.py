"""Finding weather files in files, folders and zip archives."""

import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from qa.errors import ReadError
from qa.formats import is_weather_file, parse
from qa.formats.files import read_bytes
from qa.weather import Weather

_ZIP_ERRORS = (OSError, EOFError, zipfile.BadZipFile, zlib.error, RuntimeError, NotImplementedError)


@dataclass(frozen=True)
class Source:
    """One input. One that cannot be listed carries its problem, to be reported in its turn."""

    file: Path
    output: PurePosixPath  # where its results go under the output folder
    member: str | None = None  # its name inside the archive `file`
    problem: str | None = None

    @property
    def name(self) -> str:
        return f"{self.file}/{self.member}" if self.member else str(self.file)

    def content(self) -> bytes:
        if self.problem:
            raise ReadError(self.problem, self.name)
        if self.member is None:
            return read_bytes(self.file)
        try:
            with zipfile.ZipFile(self.file) as archive:
                return archive.read(self.member)
        except _ZIP_ERRORS as error:
            raise ReadError(f"cannot be unpacked: {error}", self.name) from None

    def read(self) -> Weather:
        return parse(self.content(), self.name)


def find_sources(paths: Sequence[Path], leave_out: Path | None = None) -> list[Source]:
    """Every weather file under `paths`, once each, in a fixed order.

    `leave_out` is the output folder, which may lie inside an input folder.
    """
    unique: dict[tuple[Path, str | None], Source] = {}
    for path in paths:
        found = list(_under(path, leave_out))
        for source in found or [
            Source(path, PurePosixPath(path.name), problem="holds no weather file")
        ]:
            unique.setdefault((source.file.resolve(), source.member), source)
    return _without_collisions(list(unique.values()))


def _under(path: Path, leave_out: Path | None) -> Iterator[Source]:
    if not path.is_dir():
        if path.suffix.lower() == ".zip":
            yield from _members(path, PurePosixPath())
        else:
            yield Source(path, PurePosixPath(path.name))
        return
    skipped = leave_out.resolve() if leave_out and leave_out.resolve() != path.resolve() else None
    if skipped and not skipped.is_relative_to(path.resolve()):
        skipped = None
    for file in sorted(path.rglob("*")):
        relative = PurePosixPath(file.relative_to(path).as_posix())
        if (
            _is_hidden(relative)
            or file.is_dir()
            or (skipped and file.resolve().is_relative_to(skipped))
        ):
            continue
        if file.suffix.lower() == ".zip":
            yield from _members(file, relative.with_suffix(""))
        elif is_weather_file(file.name):
            yield Source(file, relative)


def _members(archive: Path, folder: PurePosixPath) -> Iterator[Source]:
    try:
        with zipfile.ZipFile(archive) as opened:
            names = sorted(opened.namelist())
    except _ZIP_ERRORS as error:
        reason = getattr(error, "strerror", None) or str(error)
        yield Source(archive, folder / archive.name, problem=reason.lower())
        return
    for name in names:
        # An archive may name any path; its results still belong under the output folder.
        parts = [part.replace(":", "_") for part in name.replace("\\", "/").split("/")]
        inside = PurePosixPath(*(part for part in parts if part.strip(". ")))
        if is_weather_file(name) and not name.endswith("/") and not _is_hidden(inside):
            yield Source(archive, folder / inside, name)


def _is_hidden(path: PurePosixPath) -> bool:
    return any(part.startswith(".") or part == "__MACOSX" for part in path.parts)


def _without_collisions(sources: list[Source]) -> list[Source]:
    """Put inputs whose results would share a name under their own folder's or archive's name."""

    def key(output: PurePosixPath) -> str:
        return str(output.with_suffix("")).casefold()  # as Windows and macOS compare names

    claims: dict[str, int] = {}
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
