"""Steps that keep GHI and make DNI and DHI agree with it."""

from typing import Annotated

import numpy as np
from pydantic import AfterValidator

from qa.arrays import Floats, Mask
from qa.errors import WxqaError
from qa.repairs.step import Options, Proposal, Task, step
from qa.separation import DEFAULT_MODEL, Components, Sky, find_model, possible_dni, split


def _known_model(name: str) -> str:
    try:
        find_model(name)
    except WxqaError as error:
        raise ValueError(f"cannot be used: {error}") from None
    return name


class ResplitOptions(Options):
    model: Annotated[str, AfterValidator(_known_model)] = DEFAULT_MODEL


@step("resplit", ResplitOptions)
def resplit(task: Task, options: ResplitOptions) -> Proposal:
    """Keep GHI, and estimate DNI and DHI from it with a separation model."""
    model = find_model(options.model)
    parts = split(Sky.of(task.weather), model)
    note = f"DNI and DHI are estimates of the model {model.name} ({model.source})."
    return Proposal(replace_components(task, task.selected, parts), estimate=True, notes=(note,))


@step("perez")
def perez(task: Task, _: Options) -> Proposal:
    """Keep GHI, and estimate DNI and DHI from it with Perez's DIRINT model."""
    proposal = resplit(task, ResplitOptions(step="resplit", model="dirint"))
    caution = altitude_caution(task)
    return Proposal(proposal.columns, estimate=True, notes=proposal.notes + caution)


def altitude_caution(task: Task) -> tuple[str, ...]:
    if task.weather.site.elevation < 2000:
        return ()
    return ("DIRINT overstates diffuse light this high above sea level; prefer the recipe auto.",)


@step("recompute-dni")
def recompute_dni(task: Task, _: Options) -> Proposal:
    """Keep GHI and DHI and compute DNI from them, where that gives a possible sky."""
    sky = Sky.of(task.weather)
    beam = sky.ghi - task.weather.column("dhi")
    dni = np.where(beam == 0, 0, beam / sky.lit)
    lowest, highest = possible_dni(sky)
    return Proposal(task.where(task.selected & (dni >= lowest) & (dni <= highest), dni=dni))


def replace_components(task: Task, records: Mask, parts: Components) -> dict[str, Floats]:
    """New DNI and DHI at `records`, such that rounding cannot lift DHI above GHI."""
    ghi = task.weather.column("ghi")
    scale = 10.0 ** task.weather.decimals("dhi")
    dhi = np.minimum(parts.dhi, np.floor(np.maximum(ghi, 0) * scale + 1e-6) / scale)
    return task.where(records & ~np.isnan(ghi), dni=parts.dni, dhi=dhi)
