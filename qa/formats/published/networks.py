"""The measuring networks BSRN and SURFRAD. Both keep UTC."""

from qa.core.errors import ReadError
from qa.formats.published.file import File, on_disk, seconds, shown
from qa.formats.published.registry import Series, Source, published

_SHARED = {name: Source(name) for name in ("ghi", "dni", "dhi", "temp_air", "relative_humidity")}
_SHARED["pressure"] = Source("pressure", 100)


@published("BSRN", rb"\*[CU]0001\s")
def bsrn(file: File) -> Series:
    """Logical record 0100 holds the basic measurements, on two lines for each time."""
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
    sources = _SHARED | {"ghi_infrared": Source("lwd")}
    station = f"BSRN station {meta['station identification number']}"
    return Series(frame, sources, seconds(frame.index), "start", station, site, records)


@published("SURFRAD", rb"[^\r\n]*[\r\n]+ *-?[\d.]+ +-?[\d.]+ +-?\d+ m version \d+\s+\d{4} ")
def surfrad(file: File) -> Series:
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
    sources = _SHARED | {name: Source(name) for name in ("wind_speed", "wind_direction")}
    sources["ghi_infrared"] = Source("dw_ir")
    for heading, *_ in sources.values():  # a flag of 0 is good, 1 bad and 2 doubtful
        frame[heading] = frame[heading].where(frame[f"{heading}_flag"] == 0)
    return Series(frame, sources, seconds(frame.index), "end", shown(lines[0]), site, records)
