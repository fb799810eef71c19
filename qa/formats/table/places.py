"""Which column of a table holds which quantity."""

from collections.abc import Collection, Mapping

from qa.core.columns import IRRADIANCE
from qa.core.errors import ReadError
from qa.core.table_options import TableOptions
from qa.formats.table.conventions import PARTS, UNREAD, Conventions
from qa.formats.table.derived import useful_parts
from qa.formats.table.headings import QuantityHeading, quantity_in
from qa.formats.table.layout import Layout
from qa.formats.unread import is_tilted, tilted_remark

_IF_HORIZONTAL = "if the plane is horizontal, change the heading to GHI"


def quantity_columns(
    layout: Layout,
    taken: Collection[int],
    options: TableOptions,
    conventions: Conventions,
    name: str,
) -> dict[str, int]:
    """The place of each quantity: as the user says, or else the publisher, or else the heading."""
    places = _named_by_user(layout, taken, options, conventions, name)
    for place, meaning in conventions.meanings.items():
        is_free = place not in (*taken, *places.values())
        if is_free and meaning.quantity not in (UNREAD, *options.columns):
            places.setdefault(meaning.quantity, place)
    found: dict[str, dict[int, QuantityHeading]] = {}
    settled = {*taken, *places.values(), *conventions.meanings}
    for place in (p for p in range(layout.width) if p not in settled):
        heading = layout.heading(place)
        quantity = quantity_in(heading)
        if (
            quantity
            and quantity.column not in (*options.columns, *places)
            and not is_tilted(heading)
        ):
            found.setdefault(quantity.column, {})[place] = quantity
    for column, rivals in found.items():
        places[column] = _only_one(column, rivals, layout, options, name)
    useless = PARTS.keys() - useful_parts(places, options.columns)
    places = {column: place for column, place in places.items() if column not in useless}
    if conventions.needs_ghi and "ghi" not in (*places, *options.columns):
        raise ReadError(conventions.needs_ghi, name, layout.header.line)
    if not places:
        cause = "no heading names a quantity that wxqa knows; name one, as in --column ghi=HEADING"
        if tilted := tilted_columns(layout, taken):
            cause = f"{tilted_remark(tilted)}, and no other column is known; {_IF_HORIZONTAL}"
        raise ReadError(cause, name, layout.header.line)
    return dict(sorted(places.items(), key=lambda item: item[1]))


def tilted_columns(layout: Layout, used: Collection[int]) -> list[str]:
    """The unused columns with irradiance on a tilted plane, named as in a message."""
    places = (place for place in range(layout.width) if place not in used)
    return [layout.called(place) for place in places if is_tilted(layout.heading(place))]


def _named_by_user(
    layout: Layout,
    taken: Collection[int],
    options: TableOptions,
    conventions: Conventions,
    name: str,
) -> dict[str, int]:
    places = {
        column: layout.place_of(heading, name)
        for column, heading in options.columns.items()
        if heading is not None
    }
    if len({*places.values(), *taken}) < len(places) + len(taken):
        raise ReadError("one column is named for two purposes", name, layout.header.line)
    if (place := places.get("ghi")) is not None and is_tilted(layout.heading(place)):
        meaning = conventions.meanings.get(place)
        if not (meaning and meaning.quantity in IRRADIANCE):  # else the plane is horizontal
            cause = f"{tilted_remark([layout.called(place)])}; {_IF_HORIZONTAL}"
            raise ReadError(cause, name, layout.header.line)
    return places


def _only_one(
    column: str,
    rivals: Mapping[int, QuantityHeading],
    layout: Layout,
    options: TableOptions,
    name: str,
) -> int:
    plain = [
        place
        for place, each in rivals.items()
        if not each.doubt or (column in options.units and not each.unit)
    ]
    if len(plain) > 1:  # a column of quality flags repeats the heading, and says so under it
        plain = [p for p in plain if not any(row.cell(p) for row in layout.subtitles)] or plain
    if len(plain) != 1:
        listed = " and ".join(layout.called(place) for place in plain or rivals)
        choices = f"--column {column}={min(plain or rivals) + 1}, or none with --column {column}="
        cause = f"{listed} may or may not be {column}; choose one with {choices}"
        raise ReadError(cause, name, layout.header.line)
    return plain[0]
