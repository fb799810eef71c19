"""Campbell Scientific's TOA5. A logger stamps a record when its interval ends."""

from qa.formats.table.conventions import UNREAD, Conventions, Meaning, Publisher, meanings_in
from qa.formats.table.headings import quantity_in
from qa.formats.table.layout import Layout
from qa.formats.text import Text

_OVERFLOWS = ("INF", "-INF", "+INF")
# The logger's usual names that other tables do not have. They serve if no other column does.
_OWN_NAMES = {
    r"SlrFD_k?W(_Avg)?": Meaning("ghi"),
    r"Slr(TF_)?[Mk]J_Tot": Meaning("ghi"),
    r"WS_\w+_S_WVT": Meaning("wind_speed"),
    r"WindDir_D1_WVT": Meaning("wind_direction"),
    r"Rain_(mm|in)_Tot": Meaning("liquid_precipitation_depth"),
}


def _describe(layout: Layout, _text: Text, _name: str) -> Conventions | None:
    title = next((row for row in layout.titles if row.cell(0) == "TOA5"), None)
    if not title and not layout.header.joined.startswith("TIMESTAMP,RECORD,"):
        return None
    processing = layout.subtitles[-1].cells if layout.subtitles else []
    means = {place for place, cell in enumerate(processing) if cell == "Avg"}
    rivals: dict[str, list[int]] = {}
    for place, heading in enumerate(layout.header.cells):
        if (found := quantity_in(heading)) and not found.doubt:
            rivals.setdefault(found.column, []).append(place)
    meanings: dict[int, Meaning] = {}
    for quantity, places in rivals.items():
        best = [place for place in places if place in means] or places  # a mean before a sample
        if len(best) == 1:
            meanings |= dict.fromkeys(places, Meaning(UNREAD))
            meanings[best[0]] = Meaning(quantity)
    for place, meaning in meanings_in(layout, _OWN_NAMES.items()).items():
        if meaning.quantity not in rivals:
            meanings[place] = meaning
    return Conventions(
        "TOA5",
        {place: each._replace(missing=_OVERFLOWS) for place, each in meanings.items()},
        station=title.cell(1) if title else "",
        is_unbroken=True,
        label="end",
        air_time=1 if processing and means.isdisjoint(rivals.get("temp_air", means)) else 0.5,
    )


PUBLISHER = Publisher(("TIMESTAMP",), _describe)
