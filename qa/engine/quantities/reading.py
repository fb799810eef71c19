"""Quantities that say what the reading of a table left out."""

from qa.engine.quantities.registry import PHRASES, Quantities, quantity
from qa.formats.unread import tilted_remark

_MOST_NAMED = 8


@quantity(per="file")
def unread_irradiance_columns(q: Quantities) -> float:
    """In a table without GHI, the columns that were not read but may hold irradiance."""
    reading = q.weather.reading
    return len(reading.unread) + len(reading.tilted)


def _unread_irradiance(q: Quantities) -> str:
    reading, said = q.weather.reading, []
    if reading.unread:
        cure = "name it with --column ghi=HEADING"
        if reading.is_of_frame:
            cure = "rename it to ghi"
        said.append(f"It may be in {', '.join(reading.unread[:_MOST_NAMED])}: {cure}.")
    if reading.tilted:
        said.append(f"{tilted_remark(reading.tilted[:_MOST_NAMED])}.")
    return " ".join(said)


PHRASES["unread_irradiance"] = _unread_irradiance
