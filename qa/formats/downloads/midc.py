"""NREL's Measurement and Instrumentation Data Center. Stations have several sensors of a kind."""

import re

from qa.formats.table.conventions import UNREAD, Conventions, Meaning, Publisher
from qa.formats.table.headings import bracketed
from qa.formats.table.layout import Layout
from qa.formats.text import Text
from qa.formats.unread import is_tilted

_ZONES = {"EST": "-5", "CST": "-6", "MST": "-7", "PST": "-8", "HST": "-10"}
_ZONE = "|".join(_ZONES)
_CLOCK = rf"(.*_|HOUR-)?({_ZONE})"
_SENSORS = {
    "ghi": r"Global\b.*\[W/m\^2\]",
    "dni": r"Direct\b.*\[W/m\^2\]",
    "dhi": r"Diffuse\b.*\[W/m\^2\]",
    "ghi_infrared": r"Downwelling IR\b.*\[W/m\^2\]",
    "temp_air": r"(Air Temp|(\w+ )?Dry Bulb Temp|Temperature( @| \[)).*",
    "temp_dew": r"(\w+ )?Dew Point Temp.*",
    "relative_humidity": r"((\w+ )?RH|Rel(ative)? Humidity)\b.*",
    "pressure": r"Station Pressure.*",
    "wind_speed": r"(Avg )?Wind Speed.*",
    "wind_direction": r"(Avg )?Wind Direction.*",
    "total_sky_cover": r"Total Cloud Cover.*",
    "opaque_sky_cover": r"Opaque Cloud Cover.*",
}
# Statistics, parts of the spectrum, and what is not measured at the ground.
_OTHER_MEASURES = re.compile(r"(?i)st\w* ?dev|\b(UV\w*|PAR|RG\d+|TUVR|Net)\b|\dnm|Extraterr")
_PREFERRED = re.compile(r"(?i)vent/cor|platform")  # ventilated and corrected, or off the tracker
_HEIGHT = re.compile(r"@ ?(\d+) ?(m|ft)")
_FOOT = 0.3048
_WIND_HEIGHT, _AIR_HEIGHT = 10, 2  # m, as an EPW has them


def _describe(layout: Layout, _text: Text, _name: str) -> Conventions:
    headings, notes = layout.header.cells, []
    meanings: dict[int, Meaning] = {}
    for quantity, pattern in _SENSORS.items():
        named = layout.header.places(f"(Avg )?{pattern}")
        sensors = [
            place
            for place in named
            if not is_tilted(headings[place])
            and not _OTHER_MEASURES.search(headings[place])
            and bracketed(quantity, headings[place]).unit
        ]
        if sensors:
            best = min(sensors, key=lambda place: _rank(quantity, headings[place]))
            meanings |= dict.fromkeys(named, Meaning(UNREAD))
            meanings[best] = Meaning(quantity)
        if len(sensors) > 1:
            notes.append(f"{len(sensors)} sensors give {quantity}; --column can name another.")
    zone = _ZONES[headings[layout.header.places(_CLOCK)[0]][-3:].upper()]
    return Conventions("MIDC", meanings, zone=zone, notes=tuple(notes))


def _rank(quantity: str, heading: str) -> tuple[float, bool]:
    wanted = _WIND_HEIGHT if quantity.startswith("wind") else _AIR_HEIGHT
    stated = _HEIGHT.search(heading.lower())
    height = int(stated[1]) * (_FOOT if stated[2] == "ft" else 1) if stated else wanted
    return abs(height - wanted), not _PREFERRED.search(heading)


PUBLISHER = Publisher((r"DATE \(MM/DD/YYYY\).*|DOY", _CLOCK), _describe)
