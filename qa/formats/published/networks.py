"""The measuring networks BSRN and SURFRAD. Both use UTC."""

from datetime import datetime, timedelta

import numpy as np

from qa.core.errors import ReadError
from qa.formats.cells import SPACES
from qa.formats.intervals import usual_step
from qa.formats.published.file import PublishedFile, on_disk, seconds, shown
from qa.formats.published.reading import PublishedColumn, PublishedSeries, published
from qa.formats.spans import Spans, Style, in_fixed_widths

_SHARED = {
    name: PublishedColumn(name) for name in ("ghi", "dni", "dhi", "temp_air", "relative_humidity")
}
_SHARED["pressure"] = PublishedColumn("pressure", 100)
_BSRN_PLACES = {  # the line in a record, and where on it a field starts and ends
    "ghi": (0, 11, 15),
    "dni": (0, 34, 38),
    "dhi": (1, 11, 15),
    "lwd": (1, 34, 38),
    "temp_air": (1, 58, 63),
    "relative_humidity": (1, 64, 69),
    "pressure": (1, 70, 74),
}
_SURFRAD_DATE = 8  # fields before the first value, the sun's zenith angle included
_SURFRAD_MISSING = "-9999.9 1"  # with its flag


@published("BSRN", rb"\*[CU]0001\s")
def bsrn(file: PublishedFile) -> PublishedSeries:
    """Read BSRN's logical record 0100, the basic measurements. Each time takes two lines."""
    from pvlib.iotools import read_bsrn

    lines = file.lines
    starts = [n for n, line in enumerate(lines, start=1) if line.startswith("*")] + [len(lines) + 1]
    basic = next((n for n in starts[:-1] if lines[n - 1][2:6] == "0100"), None)
    if basic is None:
        raise ReadError(
            "the file has no logical record 0100, with the basic measurements", file.name
        )
    end = starts[starts.index(basic) + 1]
    halves = [
        [line if n % 2 == half else "" for n, line in enumerate(lines[: end - 1], -basic)]
        for half in (0, 1)
    ]
    records, closing = (
        file.records(half, basic + 1, lambda line: len(line.rstrip())) for half in halves
    )
    if len(records) != len(closing):
        raise ReadError(
            "the record lacks its second line; is the file cut short?", file.name, records[-1]
        )
    with on_disk(lines[: closing[-1]]) as path:
        frame, meta = read_bsrn(path)
    site = {key: round(meta[key], 3) for key in ("latitude", "longitude")}
    site["elevation"] = meta["altitude"]
    sources = _SHARED | {"ghi_infrared": PublishedColumn("lwd")}
    station = f"BSRN station {meta['station identification number']}"
    style = Style(in_fixed_widths(file.text, records, _BSRN_PLACES), padding=" ")
    utc = seconds(frame.index)
    return PublishedSeries(
        frame, sources, utc, "start", station, site, records, style, _bsrn_missing
    )


def _bsrn_missing(source: PublishedColumn) -> str:
    return "-99.9" if source.heading in ("temp_air", "relative_humidity") else "-999"


@published("SURFRAD", rb"[^\r\n]*[\r\n]+ *-?[\d.]+ +-?[\d.]+ +-?\d+ m version \d+\s+\d{4} ")
def surfrad(file: PublishedFile) -> PublishedSeries:
    from pvlib.iotools import read_surfrad

    lines = file.lines
    records = file.records(lines, 3, lambda line: len(line.split()))
    if len(lines[records[0] - 1].split()) != 48:
        raise ReadError("a SURFRAD row has 48 fields, and this has not", file.name, records[0])
    with on_disk(lines) as path:
        frame, meta = read_surfrad(path)
    # All its stations lie in the west, and some files count degrees west as positive.
    site = {key: meta[key] for key in ("latitude", "elevation")}
    site["longitude"] = -abs(meta["longitude"])
    sources = _SHARED | {name: PublishedColumn(name) for name in ("wind_speed", "wind_direction")}
    sources["ghi_infrared"] = PublishedColumn("dw_ir")
    for heading, *_ in sources.values():  # a flag of 0 is good, 1 bad and 2 doubtful
        frame[heading] = frame[heading].where(frame[f"{heading}_flag"] == 0)
    utc = seconds(frame.index)
    style = _surfrad_style(
        file, records, list(frame), usual_step(utc, file.name, np.array(records))
    )
    station = shown(lines[0])
    return PublishedSeries(
        frame, sources, utc, "end", station, site, records, style, lambda _: _SURFRAD_MISSING
    )


def _surfrad_style(
    file: PublishedFile, records: list[int], headings: list[str], step: int
) -> Style:
    """The style for writing. A value is written with its flag, which says whether it is valid."""
    single = file.delimited(records, headings, SPACES)

    def locate(heading: str) -> Spans | None:
        value, flag = single(heading), single(f"{heading}_flag")
        return (value[0], flag[1]) if value and flag else value

    def dating(start: datetime) -> dict[str, str]:
        end = start + timedelta(seconds=step)
        numbers = (end.year, end.timetuple().tm_yday, end.month, end.day, end.hour, end.minute)
        texts = (*map(str, numbers), f"{end.hour + end.minute / 60:.3f}", "-9999.9")
        return dict(zip(headings[:_SURFRAD_DATE], texts, strict=True))

    unread = dict.fromkeys(headings[_SURFRAD_DATE::2], _SURFRAD_MISSING)
    return Style(locate, after_value=" 0", dating=dating, unread=unread)
