"""NREL's formats: TMY3, TMY2 and the NSRDB's SAM CSV. pandas and pvlib load only when needed."""

import re
from datetime import datetime, timedelta

import numpy as np

from qa.core.calendar import HOUR, full_year
from qa.core.units import find_unit
from qa.formats.intervals import usual_step
from qa.formats.published.file import PublishedFile, cells, joined, on_disk, seconds, shown
from qa.formats.published.reading import PublishedColumn, PublishedSeries, published
from qa.formats.spans import Style, in_fixed_widths

_TMY3_MISSING = -9900
_TMY3 = {
    "temp_air": ("Dry-bulb (C)", 1),
    "temp_dew": ("Dew-point (C)", 1),
    "relative_humidity": ("RHum (%)", 1),
    "pressure": ("Pressure (mbar)", 100),
    "etr": ("ETR (W/m^2)", 1),
    "etrn": ("ETRN (W/m^2)", 1),
    "ghi": ("GHI (W/m^2)", 1),
    "dni": ("DNI (W/m^2)", 1),
    "dhi": ("DHI (W/m^2)", 1),
    "wind_direction": ("Wdir (degrees)", 1),
    "wind_speed": ("Wspd (m/s)", 1),
    "total_sky_cover": ("TotCld (tenths)", 1),
    "opaque_sky_cover": ("OpqCld (tenths)", 1),
    "visibility": ("Hvis (m)", 0.001),
    "ceiling_height": ("CeilHgt (m)", 1),
    "precipitable_water": ("Pwat (cm)", 10),
    "aerosol_optical_depth": ("AOD (unitless)", 1),
    "albedo": ("Alb (unitless)", 1),
    "liquid_precipitation_depth": ("Lprecip depth (mm)", 1),
    "liquid_precipitation_quantity": ("Lprecip quantity (hr)", 1),
}  # Not illuminance: within one file, some months give it in lux and others in hundreds.
_TMY3_LIGHT = re.compile(r"\((lx|cd/m\^2)\)")
_TMY3_UNREAD = ("Not read: illuminance, and present weather, whose codes are not EPW's.",)
_TMY2 = {
    "temp_air": PublishedColumn("DryBulb", 0.1, 9999),
    "temp_dew": PublishedColumn("DewPoint", 0.1, 9999),
    "relative_humidity": PublishedColumn("RHum", 1, 999),
    "pressure": PublishedColumn("Pressure", 100, 9999),
    "etr": PublishedColumn("ETR", 1, 9999),
    "etrn": PublishedColumn("ETRN", 1, 9999),
    "ghi": PublishedColumn("GHI", 1, 9999),
    "dni": PublishedColumn("DNI", 1, 9999),
    "dhi": PublishedColumn("DHI", 1, 9999),
    "global_hor_illum": PublishedColumn("GHillum", 100, 9999),
    "direct_normal_illum": PublishedColumn("DNillum", 100, 9999),
    "diffuse_horizontal_illum": PublishedColumn("DHillum", 100, 9999),
    "zenith_luminance": PublishedColumn("Zenithlum", 10, 9999),
    "wind_direction": PublishedColumn("Wdir", 1, 999),
    "wind_speed": PublishedColumn("Wspd", 0.1, 999),
    "total_sky_cover": PublishedColumn("TotCld", 1, 99),
    "opaque_sky_cover": PublishedColumn("OpqCld", 1, 99),
    "visibility": PublishedColumn("Hvis", 0.1, 9999),
    "ceiling_height": PublishedColumn("CeilHgt", 1, 99999),
    "present_weather_observation": PublishedColumn("observed", 1, 9),
    "present_weather_codes": PublishedColumn("codes", 1, 999_999_999),
    "precipitable_water": PublishedColumn("Pwat", 1, 999),
    "aerosol_optical_depth": PublishedColumn("AOD", 0.001, 999),
    "snow_depth": PublishedColumn("SnowDepth", 1, 999),
    "days_since_last_snowfall": PublishedColumn("LastSnowfall", 1, 99),
}
_TMY2_PLACES = {  # where a field starts in its line, from 0, and its width
    "date": (1, 8),
    "ETR": (9, 4),
    "ETRN": (13, 4),
    "GHI": (17, 4),
    "DNI": (23, 4),
    "DHI": (29, 4),
    "GHillum": (35, 4),
    "DNillum": (41, 4),
    "DHillum": (47, 4),
    "Zenithlum": (53, 4),
    "TotCld": (59, 2),
    "OpqCld": (63, 2),
    "DryBulb": (67, 4),
    "DewPoint": (73, 4),
    "RHum": (79, 3),
    "Pressure": (84, 4),
    "Wdir": (90, 3),
    "Wspd": (95, 3),
    "Hvis": (100, 4),
    "CeilHgt": (106, 5),
    "observed": (113, 1),
    "codes": (114, 9),
    "Pwat": (123, 3),
    "AOD": (128, 3),
    "SnowDepth": (133, 3),
    "LastSnowfall": (138, 2),
}
_NSRDB_DATE = ("Year", "Month", "Day", "Hour", "Minute")
_NSRDB = {
    "temp_air": ("Temperature", 1),
    "temp_dew": ("Dew Point", 1),
    "relative_humidity": ("Relative Humidity", 1),
    "pressure": ("Pressure", 100),
    "ghi": ("GHI", 1),
    "dni": ("DNI", 1),
    "dhi": ("DHI", 1),
    "wind_direction": ("Wind Direction", 1),
    "wind_speed": ("Wind Speed", 1),
    "precipitable_water": ("Precipitable Water", 10),
    "aerosol_optical_depth": ("AOD", 1),
    "albedo": ("Surface Albedo", 1),
}


@published("TMY3", rb'[^\r\n]*[\r\n]+"?Date \(MM/DD/YYYY\)\W+Time \(HH:MM\)')
def tmy3(file: PublishedFile) -> PublishedSeries:
    import pandas as pd
    from pvlib.iotools import read_tmy3

    lines = file.csv_lines
    records = file.records(lines, 3, lambda line: line.count(","))
    number, station, state, *site = cells(lines[0])
    # SolarAnywhere's files in this format have a stray bracket in the heading of DNI.
    head = [
        ",".join([number, station.replace(",", " "), state, *site]),
        lines[1].replace("))", ")"),
    ]
    frame, meta = read_tmy3(joined([*head, *(lines[n - 1] for n in records)]), map_variables=False)
    # pvlib moves 24:00 on 28 February of a leap year to 1 March, so the dates are read again.
    hours, minutes = (frame["Time (HH:MM)"].str.split(":").str[part].astype(int) for part in (0, 1))
    local = seconds(pd.to_datetime(frame["Date (MM/DD/YYYY)"], format="%m/%d/%Y"))
    utc = local + (hours * HOUR + minutes * 60).to_numpy() - round(meta["TZ"] * HOUR)
    sources = {column: PublishedColumn(*source, _TMY3_MISSING) for column, source in _TMY3.items()}
    style = Style(
        file.delimited(records, cells(head[1])),
        file.dialect.point,
        dating=_tmy3_date,
        zone_seconds=round(meta["TZ"] * HOUR),
        unread={each: str(_TMY3_MISSING) for each in cells(head[1]) if _TMY3_LIGHT.search(each)},
    )
    return PublishedSeries(
        frame,
        sources,
        utc,
        "end",
        shown(station),
        _site(meta),
        records,
        style,
        air_time=1,
        notes=_TMY3_UNREAD,
    )


@published("TMY2", rb" ?\d{5} [^\r\n]{20,30} [NS] +\d+ +\d+ [EW] +\d+ +\d+ +-?\d+\s+\d{20}", ".tm2")
def tmy2(file: PublishedFile) -> PublishedSeries:
    import pandas as pd
    from pvlib.iotools import read_tmy2

    lines = file.lines
    records = file.records(lines, 2, lambda line: len(line.rstrip()))
    station = lines[0][7:29].strip()
    # pvlib splits the header at spaces, and so fails on a name of two words.
    head = lines[0][:7] + re.sub(r"\s", "_", lines[0][7:29]) + lines[0][29:]
    with on_disk([head, *(lines[n - 1] for n in records)]) as path:
        frame, meta = read_tmy2(path)
    # pvlib gives every record the first one's year, which makes the solar position less exact.
    dates = frame[["month", "day"]].astype(int).assign(year=full_year(frame["year"].to_numpy(int)))
    utc = seconds(pd.to_datetime(dates)) + (frame["hour"].to_numpy(int) - meta["TZ"]) * HOUR
    frame["observed"], frame["codes"] = divmod(frame["PresentWeather"], 10**9)
    places = {heading: (0, start, start + size) for heading, (start, size) in _TMY2_PLACES.items()}
    style = Style(
        in_fixed_widths(file.text, records, places),
        padding="0",
        dating=lambda start: {"date": f"{start:%y%m%d}{start.hour + 1:02}"},
        zone_seconds=round(meta["TZ"] * HOUR),
    )
    return PublishedSeries(
        frame, _TMY2, utc, "end", shown(station), _site(meta), records, style, air_time=1
    )


@published("NSRDB", rb'"?Source\W+Location ID.*Local Time Zone.*\s+.*\s+"?Year.*Hour\W+Minute')
def nsrdb(file: PublishedFile) -> PublishedSeries:
    """Read the NSRDB's SAM CSV. Its values are instantaneous, at their time stamps."""
    from pvlib.iotools import read_nsrdb_psm4

    lines = file.csv_lines
    records = file.records(lines, 4, lambda line: line.count(","))
    meta = dict(zip(cells(lines[0]), cells(lines[1]), strict=False))
    # pvlib takes zones and the elevation to be whole numbers, so it gets the records alone.
    head = ["Time Zone,Local Time Zone,Latitude,Longitude,Elevation", "0,0,0,0,0", lines[2]]
    frame, _ = read_nsrdb_psm4(
        joined([*head, *(lines[n - 1] for n in records)]), map_variables=False
    )
    utc = seconds(frame.index) - round(float(meta["Time Zone"]) * HOUR)
    site = {key.lower(): float(meta[key]) for key in ("Latitude", "Longitude", "Elevation")}
    site["utc_offset"] = float(meta["Local Time Zone"])
    sources = {column: PublishedColumn(*source, -9999) for column, source in _NSRDB.items()}
    for column, source in sources.items():
        stated = meta.get(f"{source.heading} Units")
        if stated and (unit := find_unit(column, stated)) and not unit.is_energy:
            sources[column] = source._replace(scale=unit.scale, offset=unit.offset)
    station = shown(meta.get("City", ""))
    headings = cells(lines[2])
    half = timedelta(seconds=usual_step(utc, file.name, np.array(records)) / 2)
    style = Style(
        file.delimited(records, headings),
        file.dialect.point,
        dating=lambda start: dict(
            zip(_NSRDB_DATE, map(str, (start + half).timetuple()), strict=False)
        ),
        zone_seconds=round(float(meta["Time Zone"]) * HOUR),
        unread={each: "-9999" for each in headings if each and each not in _NSRDB_DATE},
    )
    return PublishedSeries(
        frame, sources, utc, "middle", station, site, records, style, air_time=0.5
    )


def _tmy3_date(start: datetime) -> dict[str, str]:
    return {"Date (MM/DD/YYYY)": f"{start:%m/%d/%Y}", "Time (HH:MM)": f"{start.hour + 1:02}:00"}


def _site(meta: dict[str, float]) -> dict[str, float]:
    keys = {
        "latitude": "latitude",
        "longitude": "longitude",
        "elevation": "altitude",
        "utc_offset": "TZ",
    }
    return {ours: float(meta[its]) for ours, its in keys.items()}
