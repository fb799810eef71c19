"""PVsyst's hourly results. Each value is the mean of the record that starts at its stamp."""

import re

from qa.formats.table.conventions import BEAM, Conventions, Meaning, Publisher, meanings_in
from qa.formats.table.layout import Layout
from qa.formats.text import Text

_HEADER = re.compile(r"^date,(.*,)?(GlobHor|GlobInc|GlobEff|DiffHor|BeamHor)(,|$)", re.IGNORECASE)


def _describe(layout: Layout, _text: Text, _name: str) -> Conventions:
    meanings = meanings_in(layout, [("BeamHor", Meaning(BEAM))])
    return Conventions("PVsyst", meanings, is_unbroken=True, label="start", air_time=0.5)


PUBLISHER = Publisher(_HEADER, _describe)
