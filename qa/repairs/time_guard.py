"""Refusing to repair or convert a table whose sunlight contradicts its assumed times."""

from qa.core.errors import ReadError
from qa.core.table_options import PAST_START, Label
from qa.core.weather import Weather
from qa.diagnosis.clock import true_zone
from qa.diagnosis.clock.pattern import FITTING_MINUTES
from qa.engine.assessment import Assessment

_REGION = "give its region, such as --time-zone Europe/Berlin"
_ZONE_GRAIN = 30  # minutes
_SURELY_A_ZONE = 105  # minutes; a clock that has only drifted is seldom this far off


def refuse_doubtful_times(assessment: Assessment) -> None:
    weather = assessment.weather
    reading = weather.reading
    if reading.label is None or not assessment.is_mistimed:
        return
    stats = assessment.statistics
    # A repeated hour in autumn shows daylight-saving time in the stamps, whatever zone was given.
    is_doubtful = reading.is_zone_assumed or (assessment.quantities["duplicate"] > 0).any()
    if (
        "daylight-saving" in stats.time_offset_causes
        and reading.clock_hours is not None
        and is_doubtful
    ):
        raise ReadError(f"the table's clock keeps daylight-saving time; {_REGION}", weather.name)
    clock = assessment.quantities.clock
    if clock.main is None or clock.ignores_equation_of_time:
        return
    if any(abs(each.offset) <= FITTING_MINUTES for each in clock.stretches):
        return  # a part is on time as it was read, so the clock has changed
    if fitting := _fitting_options(
        weather, clock.main.offset, max(FITTING_MINUTES, clock.main.uncertainty)
    ):
        kept = reading.label_option(reading.label)
        if reading.is_zone_assumed:
            kept += f" --time-zone {reading.clock_hours or 0:+g}"
        cause = (
            f"the times do not fit the sun as they were read; give {' or '.join(fitting)}, "
            f"which fits, or give {kept} to keep the times, so that repair moves the values"
        )
        raise ReadError(cause, weather.name)


def _fitting_options(weather: Weather, late: float, allowed: float) -> list[str]:
    """The options that change only what was assumed, and put sunlight this `late` on time."""
    reading = weather.reading
    assert reading.label
    if abs(late) <= allowed:
        return []
    labels: list[Label] = list(PAST_START) if reading.is_label_assumed else [reading.label]
    minutes = weather.calendar.step / 60
    left = {
        label: late - (PAST_START[label] - PAST_START[reading.label]) * minutes for label in labels
    }
    nearest = min(left, key=lambda label: abs(left[label]))
    options = [reading.label_option(nearest)] if abs(left[nearest]) <= allowed else []
    if reading.is_zone_assumed:
        options += _fitting_zone(weather, left, allowed)
    return options


def _fitting_zone(weather: Weather, left: dict[Label, float], allowed: float) -> list[str]:
    """The option for the time zone that fits, if any. `left` is the offset under each label.

    UTC is preferred, then a zone of whole hours, then one that needs no other label.
    """
    reading, zones = weather.reading, dict[Label, float]()
    for label, late in left.items():
        rounded = _ZONE_GRAIN * round(late / _ZONE_GRAIN)
        if rounded and (abs(late - rounded) <= allowed or abs(late) > _SURELY_A_ZONE):
            zones[label] = true_zone(reading.clock_hours or 0, rounded)
    if not zones:
        return []
    best = min(zones, key=lambda key: (zones[key] != 0, zones[key] % 1 != 0, key != reading.label))
    option = f"--time-zone {zones[best]:+g}"
    return [option if best == reading.label else f"{option} --label {best}"]
