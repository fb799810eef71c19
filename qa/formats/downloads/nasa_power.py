"""NASA POWER. Each value is the mean of the hour that starts at its stamp."""

import re

from qa.formats.table.conventions import (
    UNREAD,
    Conventions,
    Meaning,
    Publisher,
    title_numbers,
)
from qa.formats.table.layout import Layout
from qa.formats.text import Text

_QUANTITIES = {
    "ALLSKY_SFC_SW_DWN": "ghi",
    "ALLSKY_SFC_SW_DNI": "dni",
    "ALLSKY_SFC_SW_DIFF": "dhi",
    "ALLSKY_SFC_LW_DWN": "ghi_infrared",
    "ALLSKY_SRF_ALB": "albedo",
    "T2M": "temp_air",
    "T2MDEW": "temp_dew",
    "RH2M": "relative_humidity",
    "PSC": "pressure",  # corrected to the elevation that the user gave
    "PS": "pressure",
    "WS10M": "wind_speed",
    "WS2M": "wind_speed",
    "WD10M": "wind_direction",
    "WD2M": "wind_direction",
    "CLOUD_AMT": "total_sky_cover",
    "PRECTOTCORR": "liquid_precipitation_depth",
    "PRECTOT": "liquid_precipitation_depth",
    "PW": "precipitable_water",
    "TQV": "precipitable_water",
}
_UNITS_WITHOUT_HEADER = {"CLOUD_AMT": "%", "PW": "cm"}  # others are our units, or can be detected
_SITE = {
    "latitude": "(?i)latitude",
    "longitude": "(?i)longitude",
    "elevation": r"Elevation from .*=",
}
_HEADINGS = ("YEAR", "HR|DY", "|".join([*_QUANTITIES, r"(ALL|CLR)SKY_\w+"]))


def _describe(layout: Layout, _text: Text, _name: str) -> Conventions | None:
    titles, headings = layout.title_text, [cell.upper() for cell in layout.header.cells]
    if titles and not re.search("POWER|HEADER-|SKY_|MERRA", titles):
        return None  # a station's own table, with names like these
    site = title_numbers(layout, _SITE)
    meanings = {
        headings.index(heading): Meaning(quantity, _unit(heading, titles))
        for heading, quantity in _QUANTITIES.items()
        if heading in headings
    }
    for place, heading in enumerate(headings):  # their units hold if the user names them
        if heading.startswith("CLRSKY_"):
            meanings[place] = Meaning(UNREAD, _unit(heading, titles))
    standard = re.search(r"\b(LST|UTC)\b", titles)
    zone, notes = None, []
    if standard and standard[1] == "UTC":
        zone = "UTC"
    elif "longitude" in site:
        # Its "local solar time" is the whole-hour zone of the longitude, not the legal zone.
        zone = f"{round(site['longitude'] / 15):+}"
        notes.append(f"NASA POWER's local solar time is UTC{zone} here, not the legal time.")
    return Conventions(
        "NASA POWER",
        meanings,
        site=site,
        zone=zone,
        is_zone_assumed=not standard,
        label="start",
        is_label_assumed=not site,
        air_time=0.5,
        notes=tuple(notes),
    )


def _unit(heading: str, titles: str) -> str:
    """The unit that the header lists for a column. It differs between POWER's "communities"."""
    stated = re.search(rf"^{re.escape(heading)} .*\(([^()]+)\)$", titles, re.MULTILINE)
    return stated[1] if stated else _UNITS_WITHOUT_HEADER.get(heading, "")


PUBLISHER = Publisher(_HEADINGS, _describe)
