"""Refusing a repair that would move sound values to suit what was only assumed about a table."""

from qa.core.errors import ReadError
from qa.diagnosis.clock import fitting_label, true_zone
from qa.engine.assessment import Assessment

_REGION = "give its region, such as --time-zone Europe/Berlin"


def refuse_doubtful_times(assessment: Assessment) -> None:
    weather = assessment.weather
    reading = weather.reading
    if reading.label is None or not assessment.is_mistimed:
        return
    stats = assessment.statistics
    # A doubled hour in autumn shows that the stamps themselves keep it, whatever the user said.
    is_doubtful = reading.is_zone_assumed or (assessment.quantities["duplicate"] > 0).any()
    if (
        "daylight-saving" in stats.time_offset_causes
        and reading.clock_hours is not None
        and is_doubtful
    ):
        raise ReadError(f"the table's clock keeps daylight-saving time; {_REGION}", weather.name)
    options = []
    if reading.is_label_assumed and (label := fitting_label(assessment.quantities.clock, weather)):
        options.append(f"--label {label}")
    if reading.is_zone_assumed and "zone" in stats.time_offset_causes:
        zone = true_zone(reading.clock_hours or 0, stats.time_offset_minutes or 0)
        options.append(f"--time-zone {zone:+g}")
    if options:
        kept = (
            f"--label {reading.label}"
            + f" --time-zone {reading.clock_hours or 0:+g}" * reading.is_zone_assumed
        )
        cause = (
            f"the times do not fit the sun as they were read; give {' or '.join(options)}, "
            f"which fits, or give {kept} to have the values moved"
        )
        raise ReadError(cause, weather.name)
