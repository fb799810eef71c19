"""The unit of each column, and its values in ours."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats
from qa.core.columns import COLUMNS, IRRADIANCE
from qa.core.errors import ReadError
from qa.core.table_options import TableOptions
from qa.core.units import Unit, find_unit, our_unit, unit_names
from qa.formats.numbers import means_no_value
from qa.formats.table.body import Body
from qa.formats.table.conventions import PARTS, Meaning
from qa.formats.table.headings import bracketed, quantity_in
from qa.formats.table.layout import Layout

_LOW_CODES = (99, 99.9, 99.99, 999, 999.9, 999.99, 6999, 7999, 9900, 9999, 9999.9, 99999)  # negated
_HIGH_CODES = (99.9, 999, 999.9, 9999, 9999.9, 99999, 999999)
# From here up, in our unit, one of the high codes cannot be a value.
_BEYOND = {"W/m²": 5000, "°C": 99, "%": 200, "Pa": 2e5, "m/s": 99, "°": 400, "tenths": 50}
_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
_COMPASS = {point: 22.5 * place for place, point in enumerate(_POINTS.split())}
_EVIDENT = {"hPa": (500, 1100), "kPa": (50, 110), "K": (200, 330)}  # by the median


@dataclass(frozen=True, eq=False)
class TableColumn:
    place: int
    unit: Unit
    is_unit_stated: bool
    values: Floats  # in our unit
    codes: tuple[float, ...]  # that were taken as missing


def read_columns(
    body: Body,
    places: Mapping[str, int],
    step: int,
    options: TableOptions,
    meanings: Mapping[int, Meaning],
) -> dict[str, TableColumn]:
    columns = {}
    for name, place in places.items():
        column, meaning = PARTS.get(name, name), meanings.get(place, Meaning(name))
        missing = (*options.missing, *meaning.missing)
        words = {code: np.nan for code in missing if isinstance(code, str)}
        given = [code for code in missing if not isinstance(code, str)]
        values = body.numbers(
            place, words | _COMPASS if column == "wind_direction" else words, column
        )
        stated = _given_unit(name, options, meaning, values, body) or _stated_unit(
            body, name, places
        )
        unit = (stated or _evident_unit(column, values)).over(step)
        beyond = _BEYOND.get(COLUMNS[column].unit, np.inf)
        high = [code for code in _HIGH_CODES if code * unit.scale + unit.offset >= beyond]
        is_code = np.isin(values, [*np.negative(_LOW_CODES), *high, *given])
        codes = tuple(np.unique(values[is_code]).tolist())
        values[is_code] = np.nan
        columns[name] = TableColumn(place, unit, stated is not None, unit.to_ours(values), codes)
    return columns


def described(
    columns: Mapping[str, TableColumn], layout: Layout, used: Collection[int]
) -> Iterator[str]:
    """Notes on how the columns were read: names, units, missing codes, and what was left out."""
    if not columns.keys() & IRRADIANCE:
        yield "No irradiance was read. If the table has any, name it, as in --column ghi=HEADING."
    taken = [
        f"{name} from {layout.called(each.place)}"
        + ("" if each.unit.is_ours else f" in {each.unit.name}")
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
    unread = [
        layout.called(p) for p in range(layout.width) if p not in used and layout.header.cell(p)
    ]
    if unread:
        more = f" and {len(unread) - 8} more" if len(unread) > 8 else ""
        yield f"Not read: {', '.join(unread[:8])}{more}."


def _given_unit(
    name: str, options: TableOptions, meaning: Meaning, values: Floats, body: Body
) -> Unit | None:
    """The unit that the user gives, or else the publisher's if the values fit it."""
    column = PARTS.get(name, name)
    if name in options.units:
        return find_unit(column, options.units[name])
    (least, most), peak = meaning.peak, np.fmax(values, 0).max()
    if not meaning.unit or 0 < peak < least or peak > most:
        return None
    if not (unit := find_unit(column, meaning.unit)):
        raise _unknown_unit(meaning.unit, column, body, body.layout.header.line)
    return unit


def _unknown_unit(text: str, column: str, body: Body, line: int) -> ReadError:
    advice = f"give --unit {column}=UNIT ({unit_names(column)})"
    return ReadError(f"'{text}' is no known unit of {column}; {advice}", body.name, line)


def _stated_unit(body: Body, name: str, places: Mapping[str, int]) -> Unit | None:
    layout, place, column = body.layout, places[name], PARTS.get(name, name)
    heading = layout.heading(place)
    found = quantity_in(heading)
    found = found if found and found.column == column else bracketed(column, heading)
    unknown = found.doubt if "/" in found.doubt or len(found.doubt) < 6 else ""
    line = layout.header.line
    if found.unit:
        return found.unit
    for row in (*layout.subtitles, *layout.titles[-1:]):
        is_unit_row = any(
            row.cell(p) and find_unit(PARTS.get(key, key), row.cell(p)) for key, p in places.items()
        )
        if is_unit_row and not means_no_value(row.cell(place)):
            if unit := find_unit(column, row.cell(place)):
                return unit
            unknown, line = row.cell(place), row.line
    if unknown:
        raise _unknown_unit(unknown, column, body, line)
    return None


def _evident_unit(column: str, values: Floats) -> Unit:
    """The unit to assume if none is stated: ours, unless the values can only be hPa, kPa or K."""
    known = values[(values > -99) & ~np.isin(values, _HIGH_CODES[3:])]
    usual = np.median(known) if len(known) else np.nan
    fitting = (
        find_unit(column, unit) for unit, (low, high) in _EVIDENT.items() if low < usual < high
    )
    return next(filter(None, fitting), our_unit(column))
