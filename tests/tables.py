"""Station tables in the forms that people have them, built from the sound sample with pandas."""

import gzip
import io
from functools import cache

import pandas as pd

from tests.helpers import SOUND, Epw, on

COLUMNS = ("ghi", "dni", "dhi", "temp_air", "pressure")
SITE = {"latitude": 36.1, "longitude": -79.95, "elevation": 273, "utc_offset": -5}
OPTIONS = [word for key, value in SITE.items() for word in (f"--{key.replace('_', '-')}", value)]


@cache
def _sample():
    epw = Epw(SOUND)
    index = pd.date_range("2005-01-01", periods=8760, freq="h")
    return pd.DataFrame({name: epw.column(name) for name in COLUMNS}, index=index)


def sample(days=5):
    """From 11 June, labelled by the start of each hour in local standard time."""
    return _sample().iloc[list(on(6, 11, days))].copy()


def table(frame, stamp="%Y-%m-%d %H:%M", heading="time", minutes=60, **options):
    """`minutes` is how far after the start of its record a stamp lies."""
    times = frame.index + pd.Timedelta(minutes=minutes)
    cells = stamp(times) if callable(stamp) else {heading: times.strftime(stamp)}
    both = pd.concat([pd.DataFrame(cells, index=frame.index), frame], axis=1)
    return both.to_csv(index=False, **{"lineterminator": "\n"} | options)


def headed(frame, *headings):
    return frame.set_axis(headings, axis=1)


def with_units(frame):
    headings = (
        "Global horizontal irradiance (GHI) W/m²",
        "DNI [W m-2]",
        "Diffuse, W/m^2",
        "Air temperature (°C)",
        "BP_Pa_Avg",
    )
    return headed(frame, *headings)


def inserted(text, line, *new):
    lines = text.splitlines()
    return "\n".join([*lines[: line - 1], *new, *lines[line - 1 :], ""])


def workbook(frame, **sheets):
    out = io.BytesIO()
    with pd.ExcelWriter(out) as writer:
        for title, cells in sheets.items():
            pd.DataFrame(cells).to_excel(writer, sheet_name=title)
        frame.shift(freq="h").rename_axis("Time").to_excel(
            writer, sheet_name="Data", startrow=2, startcol=1
        )
    return out.getvalue()


def until_24(times):
    days = (times - pd.Timedelta(hours=1)).normalize()
    return days, (times - days) // pd.Timedelta(hours=1)


def _date_and_24(times):
    days, hours = until_24(times)
    return {"Date": days.strftime("%d.%m.%Y"), "Time": [f"{hour:02}:00" for hour in hours]}


def _parts(times):
    days, hours = until_24(times)
    return {"Year": days.year, "Month": days.month, "Day": days.day, "Hour": hours}


def _us(times):
    clock = times.strftime("%I:%M:%S %p").str.lstrip("0")
    return {"Time": [f"{t.month}/{t.day}/{t.year} {c}" for t, c in zip(times, clock, strict=True)]}


def _converted(frame, factor, unit):
    scaled = frame.assign(**{name: frame[name] * factor for name in COLUMNS[:3]}).round(8)
    return headed(scaled, *(f"{name} ({unit})" for name in COLUMNS[:3]), *COLUMNS[3:])


_UNIT_ROW = ",W/m2,W/m2,W/m2,deg C,Pa"
_EAST_ASIAN = {
    "cp932": (
        "日時",
        "全天日射量(W/㎡)",
        "法線面直達日射量",
        "天空日射量",
        "気温(℃)",
        "現地気圧(Pa)",
    ),
    "gbk": ("时间", "总辐射(W/㎡)", "法向直射辐射", "散射辐射", "干球温度(℃)", "气压(Pa)"),
}


def _east_asian(frame, encoding):
    time, *others = _EAST_ASIAN[encoding]
    return table(headed(frame, *others), "%Y年%m月%d日 %H時", time).encode(encoding)


# Each gives text or bytes that hold the same weather as the frame.
TEXT_FORMS = {
    "plain": table,
    "a byte-order mark": lambda f: table(with_units(f)).encode("utf-8-sig"),
    "UTF-16 with tabs": lambda f: table(with_units(f), sep="\t", lineterminator="\r\n").encode(
        "utf-16"
    ),
    "Windows-1252": lambda f: table(with_units(f)).encode("cp1252"),
    "Mac Roman with CR": lambda f: table(
        headed(f, *COLUMNS[:3], "T (°C)", "pressure"), lineterminator="\r"
    ).encode("mac-roman"),
    "Shift-JIS": lambda f: _east_asian(f, "cp932"),
    "GBK": lambda f: _east_asian(f, "gbk"),
    "semicolons and decimal commas": lambda f: "sep=;\n" + table(f, sep=";", decimal=","),
    "quoted decimal commas": lambda f: table(f, decimal=","),
    "everything quoted": lambda f: table(f, quoting=1),
    "padded cells": lambda f: table(f).replace(",", ",  "),
    "padded rows": lambda f: table(f, lineterminator=",,\r\n"),
    "no last line end": lambda f: table(f).rstrip(),
    "titles": lambda f: inserted(table(f), 1, 'Station 12" mast', "Exported,2024-01-31 10:00", ""),
    "units below": lambda f: inserted(table(f), 2, _UNIT_ROW, ",Avg,Avg,Avg,Smp,Smp"),
    "units above": lambda f: inserted(table(f), 1, _UNIT_ROW),
    "a heading of two lines": lambda f: table(f.rename(columns={"ghi": "GHI\n(W/m2)"})),
    "a remark of two lines": lambda f: table(f.assign(remark=["one,\n2"] + [""] * (len(f) - 1))),
    "blank lines and comments": lambda f: inserted(table(f), 30, "", ",,,,,", "# cleaned"),
    "a repeated header": lambda f: inserted(table(f), 26, table(f).splitlines()[0]),
    "totals": lambda f: table(f) + "Total,1,2,3,4,5\n\nSource: the roof\n",
    "an index in front": lambda f: table(f, lambda t: {"": range(len(t)), "time": t}),
    "no heading for the time": lambda f: table(f, heading=""),
    "UTC": lambda f: table(f, "%Y-%m-%dT%H:%M:%SZ", minutes=360),
    "an offset": lambda f: table(f, "%Y-%m-%d %H:%M:%S.000-0400", minutes=120),
    "a zone's letters": lambda f: table(f, "%Y-%m-%d %H:%M EDT", minutes=120),
    "a zone's letters in the heading": lambda f: table(f, heading="Time (EDT)", minutes=120),
    "UTC in the heading": lambda f: table(f, heading="Time (UTC)", minutes=360),
    "stamps at the start": lambda f: table(f, minutes=0),
    "stamps in the middle": lambda f: table(f, minutes=30),
    "start and end": lambda f: table(
        f, lambda t: {"PeriodEnd": t, "PeriodStart": t - pd.Timedelta(hours=1)}
    ),
    "day first": lambda f: table(f, "%d/%m/%Y %H:%M"),
    "month first, with AM and PM": lambda f: table(f, _us),
    "two-digit years": lambda f: table(f, "%d.%m.%y %H:%M", "Time (dd.mm.yy)"),
    "month names": lambda f: table(f, "%a, %d %b %Y %H:%M"),
    "digits alone": lambda f: table(f, "%Y%m%d%H"),
    "midnight as a date": lambda f: table(f).replace(" 00:00", ""),
    "24:00": lambda f: table(f, _date_and_24),
    "a column for each part": lambda f: table(f, _parts),
    "day of the year and hhmm": lambda f: table(
        f, lambda t: {"Year": t.year, "DOY": t.day_of_year, "Time": 100 * t.hour}
    ),
    "a spreadsheet's serial dates": lambda f: table(
        f, lambda t: {"Date": t.to_julian_date() - 2415018.5}
    ),
    "Unix time": lambda f: table(
        f, lambda t: {"timestamp": t.as_unit("s").astype(int)}, minutes=360
    ),
    "Wh/m²": lambda f: table(_converted(f, 1, "Wh/m²")),
    "MJ/m²": lambda f: table(_converted(f, 0.0036, "MJ/m2")),
    "hundredths of MJ/m²": lambda f: table(_converted(f, 0.36, "0.01 MJ/m2")),
    "J/cm²": lambda f: table(_converted(f, 0.36, "J/cm²")),
    "K and hPa": lambda f: table(
        headed(
            f.assign(temp_air=f["temp_air"] + 273.15, pressure=f["pressure"] / 100).round(4),
            *COLUMNS[:3],
            "temp_k",
            "Pressure [hPa]",
        )
    ),
    "°F": lambda f: table(
        headed(
            f.assign(temp_air=f["temp_air"] * 1.8 + 32).round(4),
            *COLUMNS[:3],
            "Temp (°F)",
            "pressure",
        )
    ),
    "thousands": lambda f: table(f.assign(pressure=f["pressure"].map("{:,.0f}".format))),
}
OTHER_FORMS = {
    "gzip": lambda f: gzip.compress(table(f).encode()),
    "xlsx": lambda f: workbook(with_units(f), Notes={"about": ["the roof"]}),
}


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()
