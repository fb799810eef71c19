"""PVsyst's hourly results. Each value is the mean of the record that starts at its stamp."""

from qa.formats.table.conventions import BEAM, Conventions, Meaning, Publisher, meanings_in
from qa.formats.table.layout import Layout
from qa.formats.text import Text

_HEADINGS = ("date", "GlobHor|GlobInc|GlobEff|DiffHor|BeamHor")


def _describe(layout: Layout, _text: Text, _name: str) -> Conventions:
    meanings = meanings_in(layout, [("BeamHor", Meaning(BEAM))])
    is_sure = "PVSYST" in layout.title_text.upper()
    return Conventions(
        "PVsyst",
        meanings,
        is_unbroken=True,
        label="start",
        is_label_assumed=not is_sure,
        air_time=0.5,
    )


PUBLISHER = Publisher(_HEADINGS, _describe)
