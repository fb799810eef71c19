"""The NSRDB's records without their two rows of metadata. Values are instantaneous."""

from qa.formats.table.conventions import Conventions, Meaning, Publisher, meanings_in
from qa.formats.table.layout import Layout
from qa.formats.text import Text

_MEANINGS = {"Precipitable Water": Meaning("precipitable_water", "cm")}
_OWN_NAMES = "Clearsky (GHI|DNI|DHI)|Cloud Type|Fill Flag"
_USUAL_NAMES = "Solar Zenith Angle|Surface Albedo|Precipitable Water"  # other tables have them too


def _describe(layout: Layout, _text: Text, _name: str) -> Conventions:
    meanings = meanings_in(layout, _MEANINGS.items())
    is_sure = bool(layout.header.places(_OWN_NAMES))
    return Conventions(
        "NSRDB", meanings, label="middle", is_label_assumed=not is_sure, air_time=0.5
    )


PUBLISHER = Publisher(("Year", "Hour", "Minute", f"{_OWN_NAMES}|{_USUAL_NAMES}"), _describe)
