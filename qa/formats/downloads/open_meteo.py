"""Open-Meteo. Radiation and rain cover the interval before the stamp; the rest is instantaneous."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from qa.core.calendar import HOUR
from qa.core.columns import IRRADIANCE
from qa.core.errors import ConfigError, ReadError
from qa.formats.numbers import read_number
from qa.formats.table.conventions import BEAM, UNREAD, Conventions, Meaning, Publisher, meanings_in
from qa.formats.table.layout import Layout, read_rows
from qa.formats.table.zones import find_zone, standard_hours
from qa.formats.text import Text

_RADIATION = {
    "shortwave_radiation": "ghi",
    "direct_normal_irradiance": "dni",
    "diffuse_radiation": "dhi",
    "direct_radiation": BEAM,
}
# With the default units, which hold where a heading has none. Older names have fewer underscores.
_OTHERS = {
    "temperature_2m": Meaning("temp_air"),
    "dew_?point_2m": Meaning("temp_dew"),
    "relative_?humidity_2m": Meaning("relative_humidity", "%"),
    "surface_pressure": Meaning("pressure"),
    "wind_?speed_10m": Meaning("wind_speed", "km/h"),
    "wind_?direction_10m": Meaning("wind_direction", "°"),
    "cloud_?cover": Meaning("total_sky_cover", "%"),
    "precipitation": Meaning("liquid_precipitation_depth"),
    "rain": Meaning("liquid_precipitation_depth"),
    "snow_depth": Meaning("snow_depth", "m"),
    "visibility": Meaning("visibility", "m"),
    "total_column_integrated_water_vapour": Meaning("precipitable_water"),
}
_OTHER_HEIGHTS = r"(temperature|wind_?speed|wind_?direction|relative_?humidity)_\d+m"
_UNIT = r"( ?\(.*\))?"
_HEADER_LINE = re.compile(rb'(?<![^\r\n])"?(?:location_id\W+)?time"? *[,;\t|]', re.IGNORECASE)
_RECENT = 1_700_000_000  # Unix time at which a region's standard offset is looked up

_NAMES = "|".join([*_RADIATION, *_OTHERS, _OTHER_HEIGHTS, "global_tilted_irradiance"])
# Frames saved from its Python client have no site rows. Only these names then identify it.
_OWN_NAMES = "(temperature_2m|shortwave_radiation).*"


def _describe(layout: Layout, text: Text, name: str) -> Conventions | None:
    stated = _site_row(layout, name)
    if not stated and not layout.header.places(_OWN_NAMES):
        return None
    blocks = _blocks(layout, text)
    chosen = max(reversed(blocks), key=_worth, default=layout)
    meanings, is_instant = _meanings(chosen)
    notes = []
    if chosen.last_line or chosen.header != layout.header:
        notes.append(f"Of several tables, only the one at line {chosen.header.line} was read.")
    if any(each.unit for each in meanings.values()):
        notes.append("Headings without a unit were taken to have Open-Meteo's default units.")
    zone, site = _zones(stated)
    return Conventions(
        "Open-Meteo",
        meanings,
        chosen,
        site=site,
        is_unbroken=True,
        zone=zone,
        label="middle" if is_instant else "end",
        is_label_assumed=not stated,
        air_time=0.5 if is_instant else 1,
        notes=tuple(notes),
    )


def _site_row(layout: Layout, name: str) -> dict[str, str]:
    for place, row in enumerate(layout.titles[:-1]):
        if "utc_offset_seconds" in row.cells:
            sites = [each for each in layout.titles[place + 1 :] if each.cell(0).isdigit()]
            if "location_id" in row.cells and len(sites) > 1:
                cause = "the download holds several sites; download each by itself"
                raise ReadError(cause, name, sites[1].line)
            return dict(zip(row.cells, layout.titles[place + 1].cells, strict=False))
    return {}


def _zones(stated: dict[str, str]) -> tuple[str | None, dict[str, float]]:
    """The zone of the stamps, and the site's standard offset if its region is known.

    All stamps have one offset: the region's on the day of the download, even if that is in summer.
    """
    seconds = read_number(stated.get("utc_offset_seconds", "").replace(",", "."))
    if seconds is None or np.isnan(seconds):
        return None, {}
    site = {}
    with suppress(ConfigError):
        if "/" in (region := stated.get("timezone", "")) and not region.startswith("Etc/"):
            site["utc_offset"] = standard_hours(find_zone(region), _RECENT)
    return f"{seconds / HOUR:+g}", site


def _blocks(layout: Layout, text: Text) -> list[Layout]:
    """The layout of each table. Current, 15-minute, hourly and daily values each have their own."""
    starts = [found.start() for found in _HEADER_LINE.finditer(text.content)]
    lines = np.searchsorted(text.breaks, starts, side="right").tolist()
    blocks: list[Layout] = []
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        last = following - 1 if following else None
        head = b"".join(text.line(n) for n in range(line, min(line + 9, last or len(text)) + 1))
        header, *rows = (
            row._replace(line=row.line + line - 1)
            for row in read_rows(head, layout.encoding, layout.delimiter)
        )
        records = [row for row in rows if row.is_record]
        if blocks and blocks[-1].header.cells == header.cells:  # files that were joined
            blocks[-1] = replace(blocks[-1], last_line=last)
        elif len(records) > 1:
            above = [row for row in rows if row.line < records[0].line]
            block = replace(layout, header=header, subtitles=above, first_record=records[0])
            blocks.append(replace(block, last_line=last))
    return blocks


def _worth(block: Layout) -> tuple[bool, int]:
    quantities = {each.quantity for each in _meanings(block)[0].values()} - {UNREAD}
    return not quantities.isdisjoint(IRRADIANCE), len(quantities)


def _meanings(layout: Layout) -> tuple[dict[int, Meaning], bool]:
    """The meaning of each column, and whether the radiation is instantaneous.

    Means are preferred to instants, and the two are never mixed.
    """
    means, instants = (
        meanings_in(layout, [(key + end + _UNIT, Meaning(q)) for key, q in _RADIATION.items()])
        for end in ("", "_instant")
    )
    is_instant = _completeness(instants) > _completeness(means)
    patterns = list(_OTHERS.items())
    patterns += [(key + _UNIT, Meaning(meaning.quantity)) for key, meaning in _OTHERS.items()]
    others = meanings_in(layout, [*patterns, (_OTHER_HEIGHTS + _UNIT, Meaning(UNREAD))])
    unread = dict.fromkeys(means if is_instant else instants, Meaning(UNREAD))
    return (instants if is_instant else means) | others | unread, is_instant


def _completeness(radiation: dict[int, Meaning]) -> int:
    """Rank a set of columns: any two components are best, then GHI alone, then any other alone."""
    quantities = {each.quantity for each in radiation.values()}
    return 3 if len(quantities) > 1 else 2 if "ghi" in quantities else len(quantities)


PUBLISHER = Publisher(("time|date", f"({_NAMES}).*"), _describe)
