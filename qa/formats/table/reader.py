"""Reading a station table into Weather."""

from collections.abc import Iterator

from qa.core.columns import COLUMNS
from qa.core.hints import Hints
from qa.core.weather import Reading, Site, Weather
from qa.formats.table import sites
from qa.formats.table.body import Body
from qa.formats.table.document import Document
from qa.formats.table.layout import find_layout
from qa.formats.table.times import read_stamps, read_times
from qa.formats.table.values import described, quantity_columns, read_columns
from qa.formats.text import Text


def read_table(text: Text, name: str, hints: Hints) -> Weather:
    layout = find_layout(text, hints, name)
    body = Body.of(text, layout, name)
    stamps, located = read_stamps(body, hints), sites.site_columns(layout)
    places = quantity_columns(layout, stamps.kinds, hints, name)
    body = body.with_decimal_mark([*places.values(), *located.values()], hints)

    own = sites.stated_in_titles(layout) | sites.stated_in_columns(body, located)
    station, coordinates = sites.given_site(name, hints, own)
    times = read_times(stamps, hints, sites.zone_in_titles(layout), coordinates.get("utc_offset"))
    columns = read_columns(body, places, stamps.step, hints)
    values = {column: each.values for column, each in columns.items()}
    site, site_notes = sites.completed_site(
        station, coordinates, times.standard_offset, values.get("pressure"), name
    )

    notes = [
        *described(columns, layout, [*stamps.kinds, *located.values()]),
        *times.notes,
        *site_notes,
    ]
    if body.footer:
        notes.append(f"From line {body.footer} on there is no time, so no record was read.")
    return Weather(
        site,
        times.calendar(site.utc_offset),
        values,
        name,
        body.lines,
        Document(body, times, columns),
        Reading(
            "table",
            tuple(notes),
            times.label,
            times.is_label_assumed,
            times.fixed_offset,
            times.is_zone_assumed,
            tuple(_options(site, hints)),
        ),
        # A conversion makes decimals that the source does not have.
        _decimals={key: COLUMNS[key].decimals for key in columns if not columns[key].unit.is_ours},
    )


def _options(site: Site, hints: Hints) -> Iterator[str]:
    """For a report's command. Site tables and mappings are spelt out, as far as options can."""
    for key in ("latitude", "longitude", "elevation", "utc_offset"):
        yield f"--{key.replace('_', '-')}={getattr(site, key):.10g}"
    for key in ("time_zone", "label", "date_order"):
        yield from [f"--{key.replace('_', '-')}={getattr(hints, key)}"] * bool(getattr(hints, key))
    yield from (f"--column=time={heading}" for heading in hints.time_columns)
    yield from (f"--column={name}={heading or ''}" for name, heading in hints.columns.items())
    yield from (f"--unit={name}={unit}" for name, unit in hints.units.items())
    if any((hints.missing, hints.encoding, hints.decimal, hints.sheet)):
        yield "--mapping=FILE"
