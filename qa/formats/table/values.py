"""Which column holds which quantity, in which unit, and its values in ours."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats
from qa.core.columns import COLUMNS, IRRADIANCE
from qa.core.errors import ReadError
from qa.core.hints import Hints
from qa.formats.numbers import means_no_value
from qa.formats.table.body import Body
from qa.formats.table.headings import Quantity, bracketed, quantity_in
from qa.formats.table.layout import Layout
from qa.formats.table.units import Unit, find_unit, our_unit, unit_names

_LOW_CODES = (99, 99.9, 99.99, 999, 999.9, 999.99, 6999, 7999, 9900, 9999, 9999.9, 99999)  # negated
_HIGH_CODES = (99.9, 999, 999.9, 9999, 9999.9, 99999, 999999)
# From here up, in our unit, one of the high codes cannot be a value.
_BEYOND = {"W/m²": 5000, "°C": 99, "%": 200, "Pa": 2e5, "m/s": 99, "°": 400, "tenths": 50}
_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
_COMPASS = {point: 22.5 * place for place, point in enumerate(_POINTS.split())}
_EVIDENT = {"hPa": (500, 1100), "kPa": (50, 110), "K": (200, 330)}  # by the median


@dataclass(frozen=True, eq=False)
class Column:
    place: int
    unit: Unit
    is_unit_stated: bool
    values: Floats  # in our unit
    codes: tuple[float, ...]  # that were taken as missing


def quantity_columns(
    layout: Layout, taken: Collection[int], hints: Hints, name: str
) -> dict[str, int]:
    """The place of each quantity. What the user names comes before what headings say."""
    places = {
        column: layout.place_of(heading, name)
        for column, heading in hints.columns.items()
        if heading is not None
    }
    if len({*places.values(), *taken}) < len(places) + len(taken):
        raise ReadError("one column is named for two purposes", name, layout.header.line)
    found: dict[str, dict[int, Quantity]] = {}
    for place in (p for p in range(layout.width) if p not in (*taken, *places.values())):
        quantity = quantity_in(layout.heading(place))
        if quantity and quantity.column not in hints.columns:
            found.setdefault(quantity.column, {})[place] = quantity
    for column, rivals in found.items():
        plain = [
            p
            for p, each in rivals.items()
            if not each.doubt or (column in hints.units and not each.unit)
        ]
        if len(plain) > 1:  # a column of quality flags repeats the heading, and says so under it
            plain = [p for p in plain if not any(row.cell(p) for row in layout.subtitles)] or plain
        if len(plain) != 1:
            listed = " and ".join(layout.called(place) for place in plain or rivals)
            options = f"--column {column}={min(plain or rivals) + 1}, or none by --column {column}="
            cause = f"{listed} may or may not be {column}; take one by {options}"
            raise ReadError(cause, name, layout.header.line)
        places[column] = plain[0]
    if not places:
        cause = "no heading names a quantity that wxqa knows; name one, as in --column ghi=HEADING"
        raise ReadError(cause, name, layout.header.line)
    return dict(sorted(places.items(), key=lambda item: item[1]))


def read_columns(
    body: Body, places: Mapping[str, int], step: int, hints: Hints
) -> dict[str, Column]:
    words = {code: np.nan for code in hints.missing if isinstance(code, str)}
    given = [code for code in hints.missing if not isinstance(code, str)]
    columns = {}
    for column, place in places.items():
        values = body.numbers(
            place, words | _COMPASS if column == "wind_direction" else words, column
        )
        stated = _stated_unit(body, column, places, hints)
        unit = (stated or _evident_unit(column, values)).over(step)
        beyond = _BEYOND.get(COLUMNS[column].unit, np.inf)
        high = [code for code in _HIGH_CODES if code * unit.scale + unit.offset >= beyond]
        is_code = np.isin(values, [*np.negative(_LOW_CODES), *high, *given])
        codes = tuple(np.unique(values[is_code]).tolist())
        values[is_code] = np.nan
        columns[column] = Column(place, unit, stated is not None, unit.to_ours(values), codes)
    return columns


def described(
    columns: Mapping[str, Column], layout: Layout, others: Collection[int]
) -> Iterator[str]:
    """Everything about the columns that their headings do not say in our own words."""
    if not columns.keys() & IRRADIANCE:
        yield "No irradiance was read. If the table has any, name it, as in --column ghi=HEADING."
    taken = [
        f"{name} from {layout.called(each.place)}"
        + f" in {each.unit.name}" * (not each.unit.is_ours)
        for name, each in columns.items()
        if layout.heading(each.place).lower() != name or not each.unit.is_ours
    ]
    if taken:
        yield f"Read {', '.join(taken)}."
    assumed: dict[str, list[str]] = {}
    for name, each in columns.items():
        if each.unit.name and not each.is_unit_stated:
            assumed.setdefault(each.unit.name, []).append(name)
    if assumed:
        listed = "; ".join(f"{unit} for {', '.join(names)}" for unit, names in assumed.items())
        yield f"Units that are not stated were taken as {listed} (see --unit)."
    if codes := sorted({code for each in columns.values() for code in each.codes}):
        yield f"Taken as missing: {', '.join(f'{code:g}' for code in codes)}."
    used = {*others, *(each.place for each in columns.values())}
    unread = [
        layout.called(p) for p in range(layout.width) if p not in used and layout.header.cell(p)
    ]
    if unread:
        more = f" and {len(unread) - 8} more" if len(unread) > 8 else ""
        yield f"Not read: {', '.join(unread[:8])}{more}."


def _stated_unit(body: Body, column: str, places: Mapping[str, int], hints: Hints) -> Unit | None:
    layout, place = body.layout, places[column]
    if column in hints.units:
        return find_unit(column, hints.units[column])
    heading = layout.heading(place)
    found = quantity_in(heading)
    found = found if found and found.column == column else bracketed(column, heading)
    unknown, line = (
        found.doubt if "/" in found.doubt or len(found.doubt) < 6 else "",
        layout.header.line,
    )
    if found.unit:
        return found.unit
    for row in (*layout.subtitles, *layout.titles[-1:]):
        is_unit_row = any(
            row.cell(p) and find_unit(name, row.cell(p)) for name, p in places.items()
        )
        if is_unit_row and not means_no_value(row.cell(place)):
            if unit := find_unit(column, row.cell(place)):
                return unit
            unknown, line = row.cell(place), row.line
    if unknown:
        advice = f"give --unit {column}=UNIT ({unit_names(column)})"
        cause = f"'{unknown}' is no known unit of {column}; {advice}"
        raise ReadError(cause, body.name, line)
    return None


def _evident_unit(column: str, values: Floats) -> Unit:
    """Where no unit is stated, ours; unless the values can only be hPa, kPa or K."""
    known = values[(values > -99) & ~np.isin(values, _HIGH_CODES[3:])]
    usual = np.median(known) if len(known) else np.nan
    fitting = (
        find_unit(column, unit) for unit, (low, high) in _EVIDENT.items() if low < usual < high
    )
    return next(filter(None, fitting), our_unit(column))
