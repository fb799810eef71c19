"""Tables of spectra: weather, then a column such as `ghi_550` for each wavelength in nm."""

import io
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from qa.core.arrays import Floats, Singles
from qa.core.errors import ConfigError, ReadError
from qa.core.table_options import TableOptions
from qa.core.weather import Weather
from qa.formats.registry import parse
from qa.formats.table.document import TableDocument
from qa.formats.tidy import time_ends
from qa.models.spectral.equations import WAVELENGTHS

_HEADING = re.compile(r"(ghi|dhi)_(\d{3,4}(?:\.\d+)?)", re.IGNORECASE | re.ASCII)
_INPUTS = ("ghi", "dni", "dhi", "temp_air", "temp_dew", "relative_humidity")
_WIDEST_STEP = 12  # nm between measured wavelengths that is bridged


def read_spectra(
    content: bytes, name: str, options: TableOptions
) -> tuple[Weather, dict[str, Floats]]:
    """Read weather and spectra (W/m²/nm) from CSV or Parquet, at the model's wavelengths."""
    if content.startswith(b"PAR1"):
        weather, columns = _read_parquet(content, name, options)
    else:
        weather, columns = parse(content, name, options), {}
        if isinstance(weather.origin, TableDocument):
            body = weather.origin.body
            places = {h: p for p, h in enumerate(body.layout.header.cells) if _HEADING.fullmatch(h)}
            body = body.with_decimal_mark(list(places.values())[::20], options)
            columns = {heading: body.numbers(place) for heading, place in places.items()}
    measured: dict[str, dict[float, Floats]] = {}
    for heading, values in columns.items():
        component, _, wavelength = heading.lower().partition("_")
        # A spectrometer's noise is a little below zero; its missing codes are far below.
        measured.setdefault(component, {})[float(wavelength)] = np.where(
            values < -1, np.nan, values
        )
    if not measured:
        raise ReadError("no column holds spectra, with a heading such as ghi_550 or dhi_550", name)
    notes = tuple(note for note in weather.reading.notes if not note.startswith("Not read"))
    weather = replace(weather, reading=replace(weather.reading, notes=notes))
    return weather, {component: _on_our_grid(each) for component, each in measured.items()}


def to_parquet(
    weather: Weather, chunks: Iterable[tuple[slice, Mapping[str, Singles]]], about: str
) -> Iterator[bytes]:
    """Yield a Parquet file in pieces, with a row group for each chunk of records and spectra."""
    arrow, parquet = _arrow()
    site, ends, out, writer = weather.site, time_ends(weather), _Pipe(), None
    for records, spectra in chunks:
        columns: dict[str, Any] = {"time_end": ends[records]}
        columns |= {name: weather.column(name)[records] for name in _INPUTS if weather.has(name)}
        columns |= {
            key: np.full(len(ends[records]), float(getattr(site, key)))
            for key in ("latitude", "longitude", "elevation")
        }
        for component, values in spectra.items():
            by_wavelength = np.ascontiguousarray(values.T)
            columns |= {
                f"{component}_{nm}": each
                for nm, each in zip(WAVELENGTHS, by_wavelength, strict=True)
            }
        table = arrow.table(columns, metadata={"weather-qa": f"Spectra in W/m²/nm. {about}"})
        writer = writer or parquet.ParquetWriter(
            out, table.schema, use_dictionary=False, compression="zstd", write_statistics=False
        )
        writer.write_table(table)
        yield out.drained()
    assert writer
    writer.close()
    yield out.drained()


class _Pipe(io.BytesIO):
    """A buffer that is emptied after each piece, so that a large file needs little memory."""

    def drained(self) -> bytes:
        content = self.getvalue()
        self.seek(0)
        self.truncate()
        return content


def _arrow() -> tuple[Any, Any]:
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError:
        raise ConfigError("Parquet needs the extra parquet: pip install '.[parquet]'") from None
    return pyarrow, pyarrow.parquet


def _read_parquet(
    content: bytes, name: str, options: TableOptions
) -> tuple[Weather, dict[str, Floats]]:
    """Read the spectra from Parquet. The other columns go through the table reader."""
    arrow, parquet = _arrow()
    try:
        frame = parquet.read_table(io.BytesIO(content)).to_pandas(ignore_metadata=True)
        spectral = [heading for heading in frame if _HEADING.fullmatch(heading)]
        columns = {heading: frame[heading].to_numpy(np.float64) for heading in spectral}
    except (arrow.ArrowException, OSError, ValueError, TypeError) as error:
        raise ReadError(f"not a Parquet file that can be read: {error}", name) from None
    others = frame[
        [heading for heading in frame if heading[:4] != "dni_" and heading not in columns]
    ]
    return parse(others.to_csv(index=False).encode(), name, options), columns


def _on_our_grid(measured: Mapping[float, Floats]) -> Floats:
    """Resample to WAVELENGTHS: average finer spectra over 2 nm, and interpolate coarser ones."""
    theirs = np.array(sorted(measured))
    values = np.column_stack([measured[each] for each in theirs])
    spectra = np.full((len(values), len(WAVELENGTHS)), np.nan)
    for place, ours in enumerate(WAVELENGTHS):
        distances = np.abs(theirs - ours)
        after = int(np.searchsorted(theirs, ours))
        if (near := np.flatnonzero(distances <= 1)).size > 1 or distances.min() == 0:
            spectra[:, place] = np.average(
                values[:, near], axis=1, weights=np.where(distances[near] == 1, 0.5, 1)
            )
        elif 0 < after < len(theirs) and theirs[after] - theirs[after - 1] <= _WIDEST_STEP:
            spectra[:, place] = np.average(
                values[:, after - 1 : after + 1], axis=1, weights=distances[[after, after - 1]]
            )
    return spectra
