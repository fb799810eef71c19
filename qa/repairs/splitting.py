"""Weather with new DNI and DHI in every record, as a file."""

from pathlib import PurePath

import numpy as np

from qa.core.arrays import Floats, differs
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.quantities import Quantities
from qa.engine.ruleset import load_rules
from qa.models.separation import Components, Model
from qa.repairs.conversion import Converted, converted, require_format
from qa.repairs.runner import note_of_repair
from qa.repairs.steps.components import cautions, origin_note, under_ghi
from qa.repairs.steps.dependents import illuminance_from, stated_illuminance
from qa.repairs.time_guard import refuse_doubtful_times


def notes_on_split(weather: Weather, output: PurePath, model: Model) -> list[str]:
    """The notes for a split. Raises an error if the output's format or the times are wrong."""
    require_format(output)
    assessment = Assessment(weather, load_rules())
    refuse_doubtful_times(assessment)
    return [origin_note(model), *cautions(assessment, model.name)]


def with_split(weather: Weather, parts: Components, output: PurePath, model: str) -> Converted:
    """Write weather with new DNI, DHI and illuminance. EPW to EPW keeps all other values."""
    dhi = under_ghi(parts.dhi, weather.column("ghi"), weather)
    columns = _where_known(weather, {"dni": parts.dni, "dhi": dhi})
    if names := stated_illuminance(weather):
        light = illuminance_from(Quantities(weather.with_columns(columns)))
        columns |= _where_known(weather, {name: light[name] for name in names})
    if not (weather.origin and output.suffix.lower() == weather.abilities.suffix):
        return converted(weather.with_columns(columns), output, model)
    texts = {}
    for name, values in columns.items():
        records = np.flatnonzero(differs(values, weather.column(name)))
        texts[name] = (
            records,
            weather.origin.new_texts(name, values[records], weather.decimals(name)),
        )
    return Converted(weather.origin.with_texts(texts, note_of_repair("resplit", weather)), [])


def _where_known(weather: Weather, new: dict[str, Floats]) -> dict[str, Floats]:
    return {
        name: np.where(np.isnan(values), weather.column(name), weather.rounded(name, values))
        for name, values in new.items()
    }
