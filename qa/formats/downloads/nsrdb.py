"""The NSRDB's records without their two rows of metadata. Values are those of their instant."""

import re

from qa.formats.table.conventions import Conventions, Meaning, Publisher, meanings_in
from qa.formats.table.layout import Layout
from qa.formats.text import Text

_MEANINGS = {"Precipitable Water": Meaning("precipitable_water", "cm")}
_HEADER = re.compile(
    r"(^|,)Year,Month,Day,Hour,Minute,(.*,)?"
    r"(Clearsky GHI|Cloud Type|Fill Flag|Solar Zenith Angle|Surface Albedo|Precipitable Water)(,|$)"
)


def _describe(layout: Layout, _text: Text, _name: str) -> Conventions:
    meanings = meanings_in(layout, _MEANINGS.items())
    return Conventions("NSRDB", meanings, label="middle", air_time=0.5)


PUBLISHER = Publisher(_HEADER, _describe)
