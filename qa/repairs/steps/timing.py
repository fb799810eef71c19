"""Steps for radiation that is on the wrong clock."""

import numpy as np

from qa.core.arrays import Floats, Mask, ratio
from qa.core.columns import IRRADIANCE
from qa.diagnosis.clock import diagnose, true_zone
from qa.physics.moving import moved
from qa.repairs.step import Options, Proposal, Rewrite, Task, step
from qa.repairs.steps.components import ModelOptions, with_new_ghi
from qa.repairs.steps.ghi import brightest_ghi, held_to, rounded_in_sum

_NOT_MOVED = "Only radiation was moved in time. Temperature, humidity and wind were not."


@step("retime", ModelOptions)
def retime(task: Task, options: ModelOptions) -> Proposal:
    """Move radiation to the hours in which the sun gave it, keeping each day's total."""
    q, calendar = task.quantities, task.weather.calendar
    late = np.where(task.selected, np.nan_to_num(q["time_offset"]), 0)
    seen = q.sun.earlier(late)
    new = {
        name: _moved(
            q[name], moved(q[name], late, seen, calendar, beam=name == "dni"), q["cos_zenith"]
        )
        for name in IRRADIANCE
    }
    days = calendar.groups("day")
    records = days.spread(days.sum(late != 0)) > 0
    notes: tuple[str, ...] = (
        (task.findings[0].message, _NOT_MOVED) if task.findings else (_NOT_MOVED,)
    )
    if _closes(task, new, records) and not np.any(late * 60 % calendar.step):
        return Proposal(
            {name: new[name] for name in IRRADIANCE if task.weather.has(name)}, notes=notes
        )

    ghi = held_to(new["ghi"], brightest_ghi(q.sun), records, calendar)
    ghi = rounded_in_sum(ghi, records, task.weather)
    dhi = np.minimum(new["dhi"] * np.nan_to_num(ratio(ghi, new["ghi"])), ghi)
    if not task.weather.has("dhi"):
        dhi = np.maximum(ghi - new["dni"] * q["cos_zenith"], 0)
    columns, modelled = with_new_ghi(task, records, ghi, dhi, options)
    if "dni" in columns:
        notes += ("DNI follows from the moved GHI and DHI, or a model where that is impossible.",)
    return Proposal(columns, {"dni": modelled, "dhi": modelled}, notes)


def _moved(old: Floats, new: Floats, cos_zenith: Floats) -> Floats:
    """An hour of the night that nothing reached stays as dark, or as missing, as it was."""
    return np.where(np.isnan(new) & (cos_zenith == 0), 0 * old, new)


def _closes(task: Task, new: dict[str, Floats], records: Mask) -> bool:
    """Whether all three were on the same clock, so that moving them is all that is needed."""
    error = np.abs(new["dni"] * task.quantities["cos_zenith"] + new["dhi"] - new["ghi"])
    known = records & ~np.isnan(error)
    return bool(error[known].sum() <= 0.02 * new["ghi"][known].sum())


@step("zone", rewrites=True)
def zone(task: Task, _: Options) -> Rewrite:
    """Correct the header's time zone, and move no value."""
    weather = task.weather
    diagnosis = diagnose(task.quantities.clock, weather.calendar, weather.site)
    is_steady = set(diagnosis.causes) <= {"steady", "zone", "stamp", "longitude"}
    if not (is_steady and diagnosis.offset and diagnosis.offset % 30 == 0):
        note = "The zone stays: only a file that is off by steady half hours has one to correct."
        return Rewrite(notes=(note,))
    hours = true_zone(weather.site.utc_offset, diagnosis.offset)
    if lines := weather.origin and weather.origin.rezoned(hours):
        return Rewrite(lines, notes=(f"The zone is now UTC{hours:+g}.",))
    return Rewrite(notes=("The zone stays: this format has none to correct. See --time-zone.",))
