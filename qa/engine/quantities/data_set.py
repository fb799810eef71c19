"""Quantities that compare a file with the others of its run. For one file they are not known."""

import numpy as np

from qa.core.calendar import MONTH_NAMES
from qa.core.columns import in_words
from qa.engine.data_set.neighbours import Departure
from qa.engine.quantities.registry import PHRASES, Quantities, quantity

# The only other quantities that a rule over a data set can use: the records are no longer in
# memory.
OF_THE_SITE = frozenset({"latitude", "longitude", "elevation", "utc_offset"})


def _departure(q: Quantities, column: str) -> Departure:
    return q.standing.departures.get(column, Departure())


@quantity(per="file", over_data_set=True)
def neighbours(q: Quantities) -> float:
    """How many other sites the file is compared with. See [Data sets](data-sets.md)."""
    return max((each.neighbours for each in q.standing.departures.values()), default=np.nan)


@quantity(per="file", over_data_set=True)
def ghi_over_neighbours(q: Quantities) -> float:
    """Mean GHI over that of the neighbours."""
    return float(np.exp(_departure(q, "ghi").size))


@quantity(per="file", over_data_set=True)
def ghi_spread(q: Quantities) -> float:
    """How much the neighbours' GHI differs among them: the standard deviation of its logarithm."""
    return _departure(q, "ghi").spread


@quantity("K", per="file", over_data_set=True)
def temp_above_neighbours(q: Quantities) -> float:
    """Mean dry bulb less that of the neighbours."""
    return _departure(q, "temp_air").size


@quantity("K", per="file", over_data_set=True)
def temp_spread(q: Quantities) -> float:
    """The standard deviation of the neighbours' mean dry bulb."""
    return _departure(q, "temp_air").spread


@quantity(per="file", over_data_set=True)
def wind_over_neighbours(q: Quantities) -> float:
    """Mean wind speed over that of the neighbours."""
    return float(np.exp(_departure(q, "wind_speed").size))


@quantity(per="file", over_data_set=True)
def wind_spread(q: Quantities) -> float:
    """As `ghi_spread`, for wind speed."""
    return _departure(q, "wind_speed").spread


@quantity("days", per="file", over_data_set=True)
def copied_days(q: Quantities) -> float:
    """Days on which a column has the same values as in a file for another site."""
    if not q.standing.has_other_sites:
        return np.nan
    return q.standing.copy.days if q.standing.copy else 0


def _copied_values(q: Quantities) -> str:
    copy = q.standing.copy
    if copy is None:
        return ""
    months = ", ".join(MONTH_NAMES[month - 1] for month in copy.months)
    when = "all months" if len(copy.months) == len(MONTH_NAMES) else months
    more = ", or in further files" if copy.has_more else ""
    return (
        f"The values of {in_words(*copy.columns)} in {when} are the same as in "
        f"{q.standing.copied_file}, {copy.km:,.0f} km away{more}."
    )


PHRASES["copied_values"] = _copied_values
