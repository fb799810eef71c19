"""The DNI and DHI of a series from which a model may learn."""

from collections.abc import Iterable

import numpy as np

from qa.core.arrays import Mask
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.engine.outcome import Outcome
from qa.models.separation import Sky
from qa.models.separation.estimation import SoundSplit
from qa.models.separation.measured import closes
from qa.physics.closure import implied_dhi, implied_dni
from qa.repairs.task import Task

_LASTING_HOURS = 2


def sound_split_in(weather: Weather, sky: Sky, doubtful: Mask | bool = False) -> SoundSplit:
    """DNI and DHI where they close with GHI. A missing one is derived from the other two."""
    ghi, dni, dhi = map(weather.column, IRRADIANCE)
    dni = np.where(np.isnan(dni), np.maximum(implied_dni(ghi, dhi, sky.sun.cos_zenith), 0), dni)
    dhi = np.where(np.isnan(dhi), implied_dhi(ghi, dni, sky.sun.cos_zenith), dhi)
    is_sound = closes(ghi, dni, dhi, sky.sun) & (dhi > 0) & (dni <= sky.clean.dni_ceiling)
    is_sound &= np.logical_not(doubtful)
    cover = weather.column("opaque_sky_cover")
    cover = np.where(np.isnan(cover), weather.column("total_sky_cover"), cover)
    return SoundSplit(np.where(is_sound, dni, np.nan), np.where(is_sound, dhi, np.nan), cover)


def sound_split_for(task: Task, sky: Sky, wanted: Mask) -> SoundSplit | None:
    """The evidence without estimated or doubtful records; None if no record is left."""
    if task.is_discredited("dni", "dhi") or task.assessment.is_mistimed:
        return None
    doubtful = wanted.copy()
    for name in IRRADIANCE:
        doubtful |= task.estimated(name) | task.suspicion.of_column(name)
    days = sky.calendar.groups("day")
    for finding in _against_components(task):
        # A fault that lasts for hours probably affects the whole day, also where no rule fails.
        hours = days.sum(finding.failed) * sky.calendar.hours_per_record
        doubtful |= finding.failed | (days.spread(hours) >= _LASTING_HOURS)
        doubtful |= finding.rule.text.per == "file"
    return None if doubtful.all() else sound_split_in(task.weather, sky, doubtful)


def _against_components(task: Task) -> Iterable[Outcome]:
    """The findings on DNI or DHI, except those on missing values or whole months.

    A month whose total is a few percent off still shows how its own sensors read.
    """
    return task.assessment.acted_on(
        rule.id
        for rule in task.assessment.rules
        if not {"dni", "dhi"}.isdisjoint(rule.text.columns)
        and rule.text.blame != "missing"
        and rule.text.per != "month"
    )
