"""Steps that keep GHI and make DNI and DHI agree with it."""

from dataclasses import replace
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import AfterValidator, Field

from qa.core.arrays import Floats, Mask
from qa.core.errors import WxqaError
from qa.core.weather import Weather
from qa.diagnosis.blame.sunlight import derived_sunlight
from qa.engine.assessment import Assessment
from qa.models.separation import DEFAULT_MODEL, Components, Model, Sky, find_model
from qa.models.separation.estimation import Estimate, estimate
from qa.models.separation.guard import derivable_dni, likely_dni
from qa.physics.closure import implied_dni
from qa.physics.margins import Margin
from qa.repairs.options import Options
from qa.repairs.sound_split import sound_split_for
from qa.repairs.step import Proposal, step
from qa.repairs.task import Task

FROM_GHI = {"dni": ("ghi",), "dhi": ("ghi",)}
_HIGH_SITE = 2000  # m
_ADAPTED = "It was fitted to the sound DNI and DHI of other hours."


def _known_model(name: str) -> str:
    try:
        find_model(name)
    except WxqaError as error:
        raise ValueError(f"cannot be used: {error}") from None
    return name


class ModelOptions(Options):
    model: Annotated[str, AfterValidator(_known_model)] = DEFAULT_MODEL
    adapt: bool = True  # fit the default model to the sound DNI and DHI of other records
    # A day is split anew if DHI is impossible in this share of its bright records.
    spoilt_share: float = Field(default=1 / 3, gt=0, le=1)
    bright_zenith: float = 80  # degrees
    bright_ghi: float = 50  # W/m²


@step("resplit", ModelOptions)
def resplit(task: Task, options: ModelOptions) -> Proposal:
    """Keep GHI, and estimate DNI and DHI from it with a separation model."""
    if np.isnan(task.weather.column("ghi")[task.selected]).all():
        return Proposal()
    model = find_model(options.model)
    found = _estimate(task, Sky.of(task.weather), task.selected, options)
    if not (columns := replace_components(task, task.selected, found.components)):
        return Proposal()
    notes = (
        origin_note(model),
        *([_ADAPTED] if found.is_adapted else []),
        *cautions(task.assessment, model.name),
    )
    return Proposal(columns, True, notes, sources=FROM_GHI, margins=found.margins, joint=True)


def _estimate(task: Task, sky: Sky, wanted: Mask, options: ModelOptions) -> Estimate:
    # A filled gap is smooth, and would make the measured hours beside it look cloudless or hazy.
    is_filled = task.estimated("ghi") & ~(task.original.column("ghi") > 0) & ~wanted
    sky = replace(sky, ghi=np.where(is_filled, np.nan, sky.ghi)) if is_filled.any() else sky
    adapts = options.adapt and options.model == DEFAULT_MODEL
    evidence = sound_split_for(task, sky, wanted) if adapts else None
    return estimate(sky, find_model(options.model), wanted, evidence)


@step("perez")
def perez(task: Task, _: Options) -> Proposal:
    """Keep GHI, and estimate DNI and DHI from it with Perez's DIRINT model."""
    return resplit(task, ModelOptions(step="resplit", model="dirint"))


def origin_note(model: Model) -> str:
    return f"DNI and DHI are estimates of the model {model.name} ({model.source})."


def cautions(assessment: Assessment, model: str | None) -> tuple[str, ...]:
    said = []
    if model in ("disc", "dirint", "dirindex") and assessment.weather.site.elevation > _HIGH_SITE:
        said.append(f"The model {model} overstates diffuse light this high above sea level.")
    if assessment.is_mistimed:
        said.append(
            "The radiation is still mistimed, which distorts DNI; the recipe auto moves it first."
        )
    return tuple(said)


@step("recompute-dni")
def recompute_dni(task: Task, _: Options) -> Proposal:
    """Keep GHI and DHI and compute DNI from them, where that gives a possible sky."""
    dni = _possible_closing_dni(
        Sky.of(task.weather), task.weather.column("dhi"), _is_measured(task)
    )
    columns = _kept(task, task.where(task.selected & ~np.isnan(dni), dni=dni))
    return Proposal(columns, sources={"dni": ("ghi", "dhi")})


@step("recompute-dhi")
def recompute_dhi(task: Task, _: Options) -> Proposal:
    """Keep GHI and DNI and compute DHI from them, where that gives a possible sky."""
    dhi = derived_sunlight(task.weather, task.quantities.sun)["dhi"]
    columns = _kept(task, task.where(task.wanted("dhi") & (dhi >= 0), dhi=dhi))
    return Proposal(columns, sources={"dhi": ("ghi", "dni")})


class NewSunlight(NamedTuple):
    columns: dict[str, Floats]
    modelled: Mask  # where the model had to split GHI
    margins: dict[str, Margin]  # of DNI and DHI there


def with_new_ghi(
    task: Task, records: Mask, ghi: Floats, dhi: Floats, options: ModelOptions
) -> NewSunlight:
    """All three components for a new GHI at `records`."""
    weather = task.weather
    columns = task.where(records, ghi=weather.rounded("ghi", ghi))
    sky = Sky.of(weather.with_columns(columns))
    dhi = np.minimum(weather.rounded("dhi", dhi), sky.ghi)
    dni = _possible_closing_dni(sky, dhi, is_measured=False)
    known = records & ~np.isnan(sky.ghi)
    spoilt = _on_spoilt_days(np.isnan(dni) & ~np.isnan(dhi), sky, options)
    modelled = known & (np.isnan(dni) | spoilt)
    margins = {}
    if modelled.any():
        found = _estimate(task, sky, modelled, options)
        dni = np.where(modelled, found.components.dni, dni)
        dhi = np.where(modelled, under_ghi(found.components.dhi, sky.ghi, weather), dhi)
        unknown = Margin.unknown(len(weather))
        margins = {name: each.where(modelled, unknown) for name, each in found.margins.items()}
    columns |= _kept(task, task.where(records, dni=dni, dhi=dhi))
    return NewSunlight(columns, modelled, margins)


def replace_components(task: Task, records: Mask, parts: Components) -> dict[str, Floats]:
    ghi = task.weather.column("ghi")
    dhi = under_ghi(parts.dhi, ghi, task.weather)
    return _kept(task, task.where(records & ~np.isnan(ghi), dni=parts.dni, dhi=dhi))


def _is_measured(task: Task) -> bool:
    """Whether DHI can count as measured. If DNI was derived badly, DHI was not checked either."""
    of_whole_file = any(each.rule.text.per == "file" for each in task.findings)
    return not (of_whole_file or task.is_discredited("dni", "dhi"))


def _possible_closing_dni(sky: Sky, dhi: Floats, is_measured: bool) -> Floats:
    """The DNI that closes GHI and DHI, or NaN where it is outside the plausible range."""
    dni = np.where(np.abs(sky.ghi - dhi) < 1e-9, 0, implied_dni(sky.ghi, dhi, sky.sun.cos_zenith))
    lowest, highest = derivable_dni(sky) if is_measured else likely_dni(sky)
    return np.where((dni >= lowest) & (dni <= highest), dni, np.nan)


def _on_spoilt_days(impossible: Mask, sky: Sky, options: ModelOptions) -> Mask:
    """The records of days on which DHI is often impossible. The rest of such a day is wrong too."""
    days = sky.calendar.groups("day")
    high = (sky.sun.zenith < options.bright_zenith) & (sky.ghi > options.bright_ghi)
    return days.spread(days.sum(impossible & high) - options.spoilt_share * days.sum(high)) > 0


def under_ghi(dhi: Floats, ghi: Floats, weather: Weather) -> Floats:
    """Limit DHI so that rounding cannot lift it above GHI."""
    scale = 10.0 ** weather.decimals("dhi")
    return np.minimum(dhi, np.floor(np.maximum(ghi, 0) * scale + 1e-6) / scale)


def _kept(task: Task, columns: dict[str, Floats]) -> dict[str, Floats]:
    return {name: values for name, values in columns.items() if task.can_gain(name)}
