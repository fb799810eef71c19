"""The CAMS Radiation Service and McClear. A value is the energy of its period, in Wh/m²."""

import re

from qa.formats.table.conventions import (
    UNREAD,
    Conventions,
    Meaning,
    Publisher,
    meanings_in,
    title_numbers,
)
from qa.formats.table.layout import Layout
from qa.formats.text import Text

_MEANINGS = {
    "GHI": Meaning("ghi", "Wh/m2"),
    "BNI": Meaning("dni", "Wh/m2"),
    "DHI": Meaning("dhi", "Wh/m2"),
    "tcwv": Meaning("precipitable_water", "mm"),
    "TOA|BHI|Clear sky .*|.* no corr": Meaning(UNREAD, "Wh/m2"),
}
_SITE = {
    "latitude": r"Latitude \(.*?\)",
    "longitude": r"Longitude \(.*?\)",
    "elevation": r"Altitude \(m\)",
}
_CLEAR_SKY_ONLY = (
    "this is McClear's cloudless sky, not the weather; download all-sky radiation, or give "
    '--column "ghi=Clear sky GHI" --column "dni=Clear sky BNI" --column "dhi=Clear sky DHI"'
)


def _describe(layout: Layout, _text: Text, _name: str) -> Conventions:
    reference = re.search("Time reference.*", layout.title_text)
    return Conventions(
        "CAMS",
        meanings_in(layout, _MEANINGS.items()),
        site=title_numbers(layout, _SITE),
        zone="UTC",
        is_zone_assumed=not reference,
        is_solar_time=bool(reference and re.search("(?i)solar|TST", reference[0])),
        label="start",
        air_time=0.5,
        needs_ghi=_CLEAR_SKY_ONLY,
    )


PUBLISHER = Publisher(("#? ?Observation period", "TOA|Clear sky GHI|GHI"), _describe)
