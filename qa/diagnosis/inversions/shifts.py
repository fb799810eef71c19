"""A column that is whole hours late or early against the columns that it must agree with."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from qa.core.arrays import Floats, Ints, Mask, taken
from qa.core.calendar import HOUR
from qa.core.columns import IRRADIANCE, MOISTURE, in_words
from qa.core.weather import Weather
from qa.diagnosis.clock.air import AirClock, hours_off
from qa.diagnosis.inversions.candidate import Candidate

_HOURS = tuple(hours for hours in range(-12, 13) if hours)
_ODDS_OF_ONE_COLUMN = 6.0  # log odds that one column is off, and not the other two together
_SHORTEST_HOURS = 4 * 24  # among so many candidates, one fits a shorter stretch by chance


def shifts(weather: Weather, air: AirClock) -> Iterator[Candidate]:
    groups: list[tuple[str, ...]] = []
    if all(map(weather.has, IRRADIANCE)):
        groups += [*combinations(IRRADIANCE, 1), *combinations(IRRADIANCE, 2)]
    if all(map(weather.has, MOISTURE)):
        groups += [*combinations(MOISTURE, 1), *combinations(MOISTURE, 2)]
    for columns in groups:
        for hours in _HOURS:
            verb = "is" if len(columns) == 1 else "are"
            yield Candidate(
                "column_offset",
                columns,
                f"{in_words(*columns)} {verb} {hours_off(hours)} against the other columns",
                partial(_shifted, weather, columns, hours),
                partial(_suits_the_sun, air, columns, hours),
                _SHORTEST_HOURS,
                is_rare=len(columns) > 1,
            )


def _shifted(
    weather: Weather, columns: tuple[str, ...], hours: int, records: Ints
) -> dict[str, Floats]:
    source = weather.calendar.record_at(hours * HOUR, records)
    return {name: taken(weather.column(name), source) for name in columns}


def _suits_the_sun(air: AirClock, columns: tuple[str, ...], hours: int, stretch: Mask) -> bool:
    """Whether the dry bulb's timing supports shifting these columns, and not the others.

    Shifting one of three columns back, or the other two forward, makes them agree equally well.
    """
    if columns[0] not in MOISTURE:
        return True
    if "temp_air" in columns:
        evidence = air.evidence_of_lateness(stretch, hours)
    else:
        evidence = -air.evidence_of_lateness(stretch, -hours)
    return evidence > (_ODDS_OF_ONE_COLUMN if len(columns) > 1 else -_ODDS_OF_ONE_COLUMN)
