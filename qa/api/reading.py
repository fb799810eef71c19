"""Reading weather from a file or a DataFrame."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from qa.api.arguments import MappingLike, PathName, table_options
from qa.batch.search import find_sources
from qa.core.errors import ConfigError
from qa.core.table_options import Label
from qa.core.weather import Weather
from qa.formats.archives import read_file_or_member
from qa.formats.files import protect
from qa.formats.metadata import SiteLike
from qa.formats.registry import parse

if TYPE_CHECKING:
    import pandas as pd

WeatherLike: TypeAlias = "PathName | Weather | pd.DataFrame"


def read(
    source: WeatherLike,
    *,
    site: SiteLike | None = None,
    label: Label | None = None,
    mapping: MappingLike = None,
) -> Weather:
    """Read a weather file, or take in a DataFrame.

    Parameters
    ----------
    source : path, Weather or DataFrame
        A file in any known format, which may lie in a zip archive (`set.zip/x.epw`). A DataFrame
        needs an index with a time zone, and pvlib's column names in SI units.
    site : Site or dict, optional
        Where a table or a DataFrame was recorded. The metadata of pvlib's readers will do.
    label : {"start", "middle", "end"}, optional
        Where in its interval each time stamp lies. For a DataFrame, "start" is assumed.
    mapping : path or dict, optional
        How to read a table: a mapping file, or its keys.

    Returns
    -------
    Weather

    Raises
    ------
    ReadError
        With the file, the line and the cause.
    """
    options = table_options(mapping, site if isinstance(source, str | PathLike) else None, label)
    if isinstance(source, Weather):
        return source
    if not isinstance(source, str | PathLike):
        from qa.formats.frame import read_frame  # pandas is slow to load

        return read_frame(source, site, label)
    path = Path(source)
    if path.is_dir() or (path.suffix.lower() == ".zip" and path.is_file()):
        only, *others = find_sources([path], options)
        if others:
            raise ConfigError(f"this holds {len(others) + 1} files; name one of them", str(source))
        return only.read()
    return parse(read_file_or_member(path), str(source), options)


def refuse_as_outputs(inputs: list[Weather], *outputs: PathName | None) -> None:
    """Raise if an output would replace the file, or the archive, that an input came from."""
    files = [path for each in inputs for path in (Path(each.name), *Path(each.name).parents)]
    protect(filter(Path.is_file, files), [Path(each) for each in outputs if each is not None])
