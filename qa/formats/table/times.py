"""From the time columns of a table to the intervals of its records."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import tzinfo

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.core.calendar import DAY, HOUR, Calendar
from qa.core.errors import ConfigError, ReadError
from qa.core.table_options import PAST_START, Label, TableOptions
from qa.core.weather import Site
from qa.formats.intervals import labelled_intervals
from qa.formats.labels import label_from_sun
from qa.formats.table.body import Body
from qa.formats.table.conventions import Conventions
from qa.formats.table.headings import TimeHeading, time_in, time_remarks
from qa.formats.table.spellings import is_period, is_stamp, match_stamp
from qa.formats.table.stamps import NO_TIME, Stamps
from qa.formats.table.time_kinds import TEXT, kind_of
from qa.formats.table.zones import find_zone, offset_at, offsets_in, standard_hours
from qa.physics.sun import locate_sun

_SAMPLE = 200
_GIVES = {
    "day_of_year": {"month", "day"},
    "decimal_hour": {"hour", "minute"},
    "day_fraction": {"hour", "minute"},
    "hhmm": {"hour", "minute"},
}


@dataclass(frozen=True, eq=False)
class Times:
    stamps: Stamps
    utc: Ints
    zone: tzinfo | None  # None if each stamp has its own offset
    is_zone_assumed: bool
    label: Label
    is_label_assumed: bool
    clock_notes: tuple[str, ...]
    is_solar: bool = False  # the stamps are in true solar time
    is_label_from_sun: bool = False

    @property
    def notes(self) -> tuple[str, ...]:
        if not self.is_label_assumed:
            return self.clock_notes
        reason = "as the sun shows" if self.is_label_from_sun else "which is an assumption"
        note = f"Each time was taken as the {self.label} of its record, {reason} (see --label)."
        return (*self.clock_notes, note)

    def with_label_from_sun(self, site: Site, columns: Mapping[str, Floats]) -> "Times":
        """Take the label from the solar position, if it is not stated and the fit is clear."""
        light = columns.get("ghi", columns.get("dhi"))
        if not self.is_label_assumed or light is None:
            return self
        local = self.utc + round(site.utc_offset * HOUR)
        label = label_from_sun(local, self.stamps.step, site, light)
        return replace(self, label=label, is_label_from_sun=True) if label else self

    @property
    def standard_offset(self) -> float:
        """Hours by which the table's clock is ahead of UTC in winter."""
        if self.zone:
            return standard_hours(self.zone, int(self.utc[0]))
        return float((self.stamps.wall - self.utc).min()) / HOUR

    @property
    def fixed_offset(self) -> float | None:
        """The offset in hours, if stamps without an offset were given one that holds all year."""
        fixed = self.zone.utcoffset(None) if self.zone else None
        return None if fixed is None else fixed.total_seconds() / HOUR

    def calendar(self, utc_offset: float) -> Calendar:
        return labelled_intervals(self.utc + round(utc_offset * HOUR), self.stamps.step, self.label)

    def cells_for(self, start: int, utc_offset: float, like: int) -> dict[int, str]:
        """The time cells of a record that starts then, in the style of the record `like`."""
        utc = start + round(PAST_START[self.label] * self.stamps.step) - round(utc_offset * HOUR)
        offset = offset_at(self.zone, utc) if self.zone else self.stamps.wall[like] - self.utc[like]
        return self.stamps.cells_like(like, utc + int(offset))


def read_stamps(body: Body, options: TableOptions, conventions: Conventions) -> Stamps:
    kinds = {} if options.time_columns else conventions.time_kinds
    kinds = kinds or _time_columns(body, options)
    body = body.with_decimal_mark([place for place in kinds if kinds[place] != TEXT], options)
    order = options.date_order or _heading_remarks(body, kinds).order
    return Stamps(body, kinds, order, conventions.is_unbroken)


def stated_zone(stamps: Stamps, options: TableOptions, conventions: Conventions) -> str | None:
    """The time zone from the options, or else the headings, or else the publisher."""
    return options.time_zone or _heading_remarks(stamps.body, stamps.kinds).zone or conventions.zone


def read_times(
    stamps: Stamps,
    options: TableOptions,
    conventions: Conventions,
    stated: str | None,
    site: Mapping[str, float],
) -> Times:
    """Convert the stamps to UTC. The zone is their own, or the `stated` one, or else the site's."""
    body, wall, offsets = stamps.body, stamps.wall, stamps.offsets
    notes = [] if stamps.has_year else ["The dates have no year, so a nominal one was taken."]
    if "serial" in stamps.kinds.values():
        notes.append("The dates are numbers, taken as a spreadsheet's days since 1899-12-30.")
    if stamps.is_order_inferred:
        notes.append(f"Dates were read as {stamps.order}, which leaves no gaps (see --date-order).")
    zone, is_zone_assumed = None, False
    if offsets is None:
        zone = _zone(body, stated, site.get("utc_offset"))
        offsets = offsets_in(zone, wall)
        is_default = conventions.is_zone_assumed and stated == conventions.zone
        is_zone_assumed = not stated or (is_default and not options.time_zone)
    if is_zone_assumed:
        notes.append(f"The times have no zone, and were taken as {zone} (see --time-zone).")
    utc = wall - offsets.astype(np.int64) if offsets.any() else wall
    if is_solar := conventions.is_solar_time and not options.time_zone:
        utc = _from_solar_time(wall, site["longitude"])
        notes.append("The times are true solar time, and were turned into clock time.")
    given = options.label or _stated_label(stamps)
    label = given or conventions.label or _likely_label(stamps)
    is_assumed = not given and (conventions.is_label_assumed or not conventions.label)
    return Times(stamps, utc, zone, is_zone_assumed, label, is_assumed, tuple(notes), is_solar)


def _zone(body: Body, stated: str | None, site_offset: float | None) -> tzinfo:
    if not stated and site_offset is None:
        cause = "the times have no zone; give --time-zone, such as UTC, +9 or Europe/Berlin"
        raise body.error(0, cause)
    try:
        return find_zone(stated or f"{site_offset:+g}")
    except ConfigError as error:
        raise ReadError(error.cause, body.name, body.layout.header.line) from None


def _from_solar_time(solar: Ints, longitude: float) -> Ints:
    mean = solar.astype(np.float64) - longitude / 15 * HOUR
    ahead = locate_sun(mean, HOUR, 0, longitude).equation_of_time * 60
    return np.asarray(np.round(mean - ahead).astype(np.int64))


def _stated_label(stamps: Stamps) -> Label | None:
    first = stamps.body.layout.first_record
    if any(is_period(first.cell(place)) for place in stamps.kinds):
        return "start"
    return _heading_remarks(stamps.body, stamps.kinds).label


def _time_columns(body: Body, options: TableOptions) -> dict[int, str]:
    """The first columns that make up a date and a time of day between them, with their kinds."""
    layout = body.layout
    named = [layout.place_of(heading, body.name) for heading in options.time_columns]
    headed = {place: time_in(layout.heading(place)) for place in named or range(layout.width)}
    has_month = any(time and time.part == "month" for time in headed.values())
    rows = np.random.default_rng(0).integers(len(body), size=_SAMPLE)  # a stride could be a day
    chosen: dict[int, str] = {}
    have, unknown = set[str](), list[int]()
    for place, time in headed.items():
        if not (named or time or is_stamp(layout.first_record.cell(place))):
            continue
        cells = [cell for cell in body.texts(place, rows) if cell]
        kind = kind_of((time or TimeHeading()).part, cells, has_month) if cells else None
        if kind is None and cells and (named or time):
            unknown.append(place)
        if kind and (gives := _gives(kind, cells)) and not gives & have:
            chosen[place] = kind
            have |= gives
    if unknown and (named or not {"day", "hour"} <= have):
        raise body.cell_error(unknown[0], 0, NO_TIME)
    if "day" not in have:
        cause = "no column holds a date; name it with --column time=HEADING"
        raise ReadError(cause, body.name, layout.header.line)
    return chosen


def _heading_remarks(body: Body, places: Iterable[int]) -> TimeHeading:
    rows = (body.layout.header, *body.layout.subtitles)
    return time_remarks(" ".join(row.cell(place) for place in places for row in rows))


def _gives(kind: str, cells: list[str]) -> set[str]:
    """The parts of a time that a column supplies. A time that is always 00:00 does not count."""
    if kind in ("serial", "epoch", "epoch_ms"):
        is_daily = kind == "serial" and all(cell.isdigit() for cell in cells)
        return {"year", "month", "day"} | (set() if is_daily else {"hour", "minute"})
    if kind != TEXT:
        return _GIVES.get(kind, {kind})
    groups = [match.groupdict() for match in map(match_stamp, cells) if match]
    keys = {key for each in groups for key, text in each.items() if text}
    if not any((each.get(key) or "").strip("0") for each in groups for key in ("hour", "minute")):
        keys -= {"hour", "minute"}
    implied = {"a": "day", "b": "month", "c": "year", "name": "month"}
    return {implied.get(key, key) for key in keys} & {"year", "month", "day", "hour", "minute"}


def _likely_label(stamps: Stamps) -> Label:
    """Guess the label. A series usually begins at midnight, and most loggers stamp the end."""
    if stamps.step == HOUR and np.all(stamps.wall % HOUR == HOUR // 2):
        return "middle"
    return "start" if stamps.wall.min() % DAY == 0 and not stamps.counts_to_24 else "end"
