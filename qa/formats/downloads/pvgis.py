"""PVGIS's hourly series, in UTC. Irradiance is that of the stamp's instant, on the chosen plane."""

import re

from qa.formats.table.conventions import (
    BEAM,
    Conventions,
    Meaning,
    Publisher,
    meanings_in,
    title_numbers,
)
from qa.formats.table.layout import Layout
from qa.formats.text import Text

_AIR = {"T2m": Meaning("temp_air", "°C"), "WS10m": Meaning("wind_speed", "m/s")}
_HORIZONTAL = {
    r"G\(i\)": Meaning("ghi", "W/m2"),
    r"Gd\(i\)": Meaning("dhi", "W/m2"),
    r"Gb\(i\)": Meaning(BEAM, "W/m2"),
}


def _hourly(layout: Layout, _text: Text, _name: str) -> Conventions:
    # A tracker's slope or azimuth is a dash.
    plane = title_numbers(layout, {"slope": "Slope", "azimuth": "Azimuth"})
    is_fixed = len(plane) == 2 and not re.search("(?i)track|axis", layout.title_text)
    is_horizontal = is_fixed and plane["slope"] == 0
    clock = re.search(r"\d{8}:\d\d(\d\d)|\d:(\d\d)", layout.first_record.joined)
    minutes = int(clock[1] or clock[2]) if clock else 0
    return Conventions(
        "PVGIS",
        meanings_in(layout, (_AIR | _HORIZONTAL if is_horizontal else _AIR).items()),
        zone="UTC",
        label="middle",
        air_time=0.5 - minutes / 60,  # the air is that of the full hour
        notes=() if is_horizontal else ("For GHI, download a fixed plane with a slope of 0.",),
    )


def _typical_year(_layout: Layout, _text: Text, _name: str) -> Conventions:
    """A typical year without its header. With the header, `published.others` reads it."""
    return Conventions(label="middle", air_time=0.5)


HOURLY = Publisher(("time", r"Gb?\(i\)"), _hourly)
TYPICAL_YEAR = Publisher((r"time\(UTC\)", "T2m", r"G\(h\)"), _typical_year)
