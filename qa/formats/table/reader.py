"""Reading a station table into Weather."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from qa.core.calendar import Calendar
from qa.core.columns import COLUMNS
from qa.core.table_options import TableOptions
from qa.core.weather import Reading, Site, Weather
from qa.formats import unread
from qa.formats.table import derived, sites
from qa.formats.table.body import Body
from qa.formats.table.conventions import Conventions, Publisher
from qa.formats.table.document import TableDocument
from qa.formats.table.layout import Layout, find_layout
from qa.formats.table.places import quantity_columns, tilted_columns
from qa.formats.table.stamps import Stamps
from qa.formats.table.times import Times, read_stamps, read_times, stated_zone
from qa.formats.table.values import described, read_columns
from qa.formats.text import Text


def read_table(
    text: Text, name: str, options: TableOptions, publishers: Sequence[Publisher] = ()
) -> Weather:
    layout, conventions = recognise_table(text, name, options, publishers)
    body = Body.of(text, layout, name)
    stamps, located = read_stamps(body, options, conventions), sites.site_columns(layout)
    places = quantity_columns(layout, stamps.kinds, options, conventions, name)
    body = body.with_decimal_mark([*places.values(), *located.values()], options)
    used = {*stamps.kinds, *located.values(), *places.values()}
    lacks_sunlight = not unread.has_sunlight([*places, *options.columns, *derived.gives(places)])
    tilted = tilted_columns(layout, used) if lacks_sunlight else []

    own = sites.stated_in_titles(layout) | sites.stated_in_columns(body, located)
    zone = stated_zone(stamps, options, conventions) or sites.zone_in_titles(layout)
    advice = _site_advice(stamps, zone, options, tilted)
    station, coordinates = sites.given_site(name, options, own | dict(conventions.site), advice)
    times = read_times(stamps, options, conventions, zone, coordinates)

    columns = read_columns(body, places, stamps.step, options, conventions.meanings)
    values = {column: each.values for column, each in columns.items()}
    totals = {key: values[key] for key in conventions.may_accumulate if key in values}
    hourly = derived.without_accumulation(totals, times.utc)
    values, derived_notes = derived.from_parts(values | hourly)
    site, site_notes = sites.completed_site(
        station or conventions.station,
        coordinates,
        times.standard_offset,
        values.get("pressure"),
        name,
    )
    times = times.with_label_from_sun(site, values)
    calendar = times.calendar(site.utc_offset)

    notes = [*described(columns, layout, used), *conventions.notes, *derived_notes]
    if tilted:
        notes.append(f"{unread.tilted_remark(tilted)}.")
    if hourly:
        notes.append(f"Totals since 00 UTC were turned into hours for {', '.join(hourly)}.")
    notes += [*times.notes, *site_notes]
    if body.footer:
        notes.append(f"From line {body.footer} on there is no time, so no record was read.")
    reading = Reading(
        conventions.format,
        tuple(notes),
        times.label,
        times.is_label_assumed,
        times.fixed_offset,
        times.is_zone_assumed,
        tuple(command_options(site, options)),
        _air_time(times, conventions),
        tilted=tuple(tilted),
    )
    if lacks_sunlight:
        reading = replace(reading, unread=_possible_sunlight(body, used, calendar))
    # A column is not written back if it is a running total, or another is derived from it.
    linked = {*hourly, *derived.gives(columns)}
    held = {key: each for key, each in columns.items() if key in values and key not in linked}
    document = TableDocument(body, times, held)
    return Weather(
        site,
        calendar,
        values,
        name,
        body.lines,
        None if times.is_solar else document,
        reading,
        origin_on_request=document if times.is_solar else None,
        # A conversion makes decimals that the source does not have.
        _decimals={
            key: COLUMNS[key].decimals
            for key in values
            if key not in columns or not columns[key].unit.is_ours
        },
    )


def recognise_table(
    text: Text, name: str, options: TableOptions, publishers: Sequence[Publisher]
) -> tuple[Layout, Conventions]:
    """The header, and the conventions of the publisher whose header it is."""
    # A publisher with only one pattern is left out, since that could match a title.
    telling = [each.headings for each in publishers if len(each.headings) > 1]
    layout = find_layout(text, options, name, telling)
    for publisher in publishers:
        is_known = layout.header.has_all(publisher.headings)
        if is_known and (conventions := publisher.describe(layout, text, name)):
            return conventions.layout or layout, conventions
    return layout, Conventions()


def _site_advice(
    stamps: Stamps, zone: str | None, options: TableOptions, tilted: Sequence[str]
) -> str:
    """Advice that lists all the options that a table without a site needs, to save more tries."""
    advice = "give --latitude and --longitude, or --sites"
    if not zone and stamps.offsets is None and options.utc_offset is None:
        advice = (
            "give --latitude, --longitude and --utc-offset, or --sites; "
            "and --time-zone if its times are not local standard time"
        )
    return f"{advice}. Note that {unread.tilted_remark(tilted)}" if tilted else advice


def _air_time(times: Times, conventions: Conventions) -> float | None:
    if times.label == conventions.label:
        return conventions.air_time
    return 0.5 if times.label == "middle" else None


def _possible_sunlight(body: Body, used: Collection[int], calendar: Calendar) -> tuple[str, ...]:
    layout, found = body.layout, []
    for place in range(layout.width):
        heading = layout.heading(place)
        if place in used or unread.is_tilted(heading):
            continue
        values, _ = body.cells.numbers(place, body.point)
        units = " ".join(row.cell(place) for row in layout.subtitles)
        if unread.may_be_sunlight(f"{heading} {units}", values, calendar):
            found.append(layout.called(place))
    return tuple(found)


def command_options(site: Site, options: TableOptions) -> Iterator[str]:
    """The options for a report's command. They replace site tables and mappings where possible."""
    for key in ("latitude", "longitude", "elevation", "utc_offset"):
        yield f"--{key.replace('_', '-')}={getattr(site, key):.10g}"
    for key in ("time_zone", "label", "date_order"):
        if value := getattr(options, key):
            yield f"--{key.replace('_', '-')}={value}"
    yield from (f"--column=time={heading}" for heading in options.time_columns)
    yield from (f"--column={name}={heading or ''}" for name, heading in options.columns.items())
    yield from (f"--unit={name}={unit}" for name, unit in options.units.items())
    if any((options.missing, options.encoding, options.decimal, options.sheet)):
        yield "--mapping=FILE"
