"""The files behind `revert`: one repaired file, or a whole output folder."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from qa.batch import journal, manifest
from qa.batch.folder import LOCK, OutputFolder, locked
from qa.batch.manifest import LOG_SUFFIX, Entry
from qa.core.errors import ConfigError, ReadError, WriteError, WxqaError
from qa.core.table_options import TableOptions
from qa.formats.files import protect
from qa.formats.saving import save
from qa.formats.table.mapping import with_mapping
from qa.repairs.undoing import TIDY, original_of

_PACKED = (".xlsx", ".xls", ".zip", ".gz")
_LOG = logging.getLogger(__name__)


class Reverted(NamedTuple):
    """What became of one file.

    Attributes
    ----------
    output : Path
        Where its original belongs.
    is_verified : bool
        Whether the original's hash was known, and is that of the output.
    error : WxqaError or None
        Why no original was written.
    """

    output: Path
    is_verified: bool
    error: WxqaError | None = None


def revert_file(
    repaired: Path, output: Path, log: Path | None, expected: str | None, options: TableOptions
) -> Reverted:
    """`output` is a file or a folder. `log` and the `expected` hash are looked for if not given."""
    output = output / repaired.name if output.is_dir() or not output.suffix else output
    place = repaired.absolute()
    home = next(filter(_is_output_folder, place.parents), None)
    with ExitStack() as stack:
        entry = None
        if home:
            name = PurePosixPath(place.relative_to(home).as_posix())
            entry = stack.enter_context(_opened(home)).earlier(name)
            entry = entry if entry and manifest.outputs_of(entry)["output"] == name else None
        return _reverted(repaired, output, log, expected, entry, options)


def revert_folder(folder: Path, output: Path, options: TableOptions) -> Iterator[Reverted]:
    """A result for each repaired file. One that cannot be reverted does not stop the others."""
    with _opened(folder) as opened:
        files = {manifest.outputs_of(entry)["output"]: entry for entry in opened.entries}
        listed = {folder / name.with_suffix(LOG_SUFFIX) for name in files}
        unlisted = [log for log in sorted(folder.rglob(f"*{LOG_SUFFIX}")) if log not in listed]
        if not (files or unlisted):
            raise ReadError("this folder holds no file that repair wrote", str(folder))
        for name, entry in files.items():
            try:
                yield _reverted(folder / name, output / name, None, None, entry, options)
            except WxqaError as error:
                yield Reverted(output / name, False, error)
        for log in unlisted:
            try:
                file = _file_beside(log)
                yield _reverted(file, output / file.relative_to(folder), log, None, None, options)
            except WxqaError as error:
                yield Reverted(output / log.relative_to(folder).parent, False, error)


def _reverted(
    repaired: Path,
    output: Path,
    log: Path | None,
    expected: str | None,
    entry: Entry | None,
    options: TableOptions,
) -> Reverted:
    log = log or repaired.with_suffix(LOG_SUFFIX)
    protect([repaired, log], [output])
    if entry and entry.get("tidy"):
        raise ReadError(TIDY, str(repaired))
    if output.suffix.lower() in _PACKED:
        cause = f"revert gives back text, which does not belong in a {output.suffix} file"
        raise WriteError(cause, str(output))
    if entry:
        expected = expected or str(entry["hashes"].get("input"))
        with suppress(ConfigError):
            mapping = entry.get("mapping")
            options = with_mapping(options, mapping if isinstance(mapping, dict) else None)
    original, is_verified = original_of(repaired, log, expected, options)
    save(output, original, note=False)  # it is the user's file again
    return Reverted(output, is_verified)


def _is_output_folder(folder: Path) -> bool:
    return any((folder / name).is_file() for name in (manifest.NAME, journal.NAME))


@contextmanager
def _opened(folder: Path) -> Iterator[OutputFolder]:
    """Wait for a run that is under way. A folder that cannot be written to is still read."""
    with ExitStack() as stack:
        if (folder / LOCK).exists():
            with suppress(WriteError):
                stack.enter_context(locked(folder))
        opened = OutputFolder(folder)
        if opened.damage:
            cure = "run the repair again to write a new one, or give --sha256"
            _LOG.warning(f"{opened.damage}; {cure}")
        yield opened


def _file_beside(log: Path) -> Path:
    stem = log.name.removesuffix(LOG_SUFFIX)
    found = [each for each in log.parent.iterdir() if each.stem == stem and each.suffix != ".html"]
    if len(found) != 1:
        raise ReadError("which file this log belongs to is not known; revert it by name", str(log))
    return found[0]
