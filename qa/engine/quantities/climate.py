"""Quantities that compare a series with the climate of its place, and the words for them."""

import numpy as np

from qa.core.calendar import MONTH_NAMES
from qa.engine.quantities.registry import PHRASES, QUANTITIES, Quantities, Quantity, quantity
from qa.evidence.climate import RATIOS
from qa.evidence.departures import MeanDeparture, Months

SUBJECTS = {
    "temp_air": "the temperature",
    "daily_range": "the daily range of temperature",
    "temp_dew": "the dew point",
    "ghi": "GHI",
    "wind_speed": "the wind speed",
}


@quantity(per="file")
def climate_months(q: Quantities) -> float:
    """The number of months, up to 12, that can be compared with the [climate](climate.md)."""
    return max(len(each.whole.months) for each in q.evidence.climate.variables.values())


@quantity(per="file")
def climate_seasons(q: Quantities) -> float:
    """The correlation of the monthly temperatures with the usual ones; -1 if they are reversed."""
    return _months(q, "temp_air").seasons[0]


@quantity(per="file")
def climate_seasons_score(q: Quantities) -> float:
    """How much stronger than usual that yearly cycle is, in spreads; 0 if it is not known."""
    return _months(q, "temp_air").seasons[1]


@quantity(per="file")
def climate_ghi_peaks_score(q: Quantities) -> float:
    """How far GHI in the clearest hours is from the usual, in spreads; 0 if it is not known."""
    scores = q.evidence.scores(["ghi"], np.ones(q.evidence.grid.days, dtype=bool))
    peaks = (found for each, found in scores.items() if each.key == "ghi:clearest_noon")
    return next((each.general.score for each in peaks), 0.0)


@quantity("m", per="file")
def climate_elevation(q: Quantities) -> float:
    """The elevation at which the mean temperature would be the usual one, to 100 m."""
    found = q.evidence.climate
    higher = 1000 * found.variables["temp_air"].whole.amount / found.climate.kelvin_per_km
    return round(q.site.elevation + higher, -2) + 0.0  # adding zero turns -0.0 into 0.0


@quantity("m", per="file")
def lowest_land(q: Quantities) -> float:
    """The elevation of the lowest land within about 100 km."""
    return q.evidence.climate.climate.lowest_land


@quantity("m", per="file")
def highest_land(q: Quantities) -> float:
    """The elevation of the highest land within about 100 km."""
    return q.evidence.climate.climate.highest_land


def _months(q: Quantities, name: str) -> Months:
    return q.evidence.climate.variables[name]


def _against_usual(name: str, departure: MeanDeparture) -> str:
    size = abs(departure.amount)
    amount = f"{size:,.0%}" if name in RATIOS else f"{size:,.1f} K"
    side = "above" if departure.amount > 0 else "below"
    return f"{SUBJECTS[name]} is {amount} {side} the usual for this place"


def _of_whole(name: str, months: Months) -> str:
    said = _against_usual(name, months.whole)
    is_part_year = not months.days.all()
    return f"{said[0].upper()}{said[1:]}{' and season' if is_part_year else ''}."


def _of_run(name: str, months: Months) -> str:
    run = months.run.months
    if not run:
        return ""
    # A run may go on past December. It starts after the longest break in its months.
    start = max(range(len(run)), key=lambda place: (run[place] - run[place - 1]) % 12)
    first, last = MONTH_NAMES[run[start] - 1], MONTH_NAMES[run[start - 1] - 1]
    when = f"In {first}" if len(run) == 1 else f"From {first} to {last}"
    return f"{when}, unlike the other months, {_against_usual(name, months.run)}."


def _register(name: str) -> None:
    subject = SUBJECTS[name]
    unit, form = ("", ", as a share of that") if name in RATIOS else ("K", "")
    QUANTITIES[f"climate_{name}"] = Quantity(
        unit,
        f"The departure of {subject} from the usual{form}",
        "file",
        lambda q: _months(q, name).whole.amount,
    )
    QUANTITIES[f"climate_{name}_score"] = Quantity(
        "",
        "That departure in spreads; 0 if it is not known",
        "file",
        lambda q: _months(q, name).whole.score,
    )
    QUANTITIES[f"climate_{name}_run"] = Quantity(
        unit,
        f"The departure of {subject} in the run of months that differs most from the others",
        "file",
        lambda q: _months(q, name).run.amount,
    )
    QUANTITIES[f"climate_{name}_run_score"] = Quantity(
        "",
        "The step from the other months to that run, in spreads; 0 if it is not known",
        "file",
        lambda q: _months(q, name).run.score,
    )
    PHRASES[f"unusual_{name}"] = lambda q: _of_whole(name, _months(q, name))
    PHRASES[f"unusual_{name}_run"] = lambda q: _of_run(name, _months(q, name))


for _name in SUBJECTS:
    _register(_name)
