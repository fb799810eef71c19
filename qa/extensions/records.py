"""The one view of the weather that a plugin's functions get."""

from datetime import timedelta
from typing import TYPE_CHECKING

from qa.core.arrays import Floats
from qa.core.errors import unknown
from qa.core.weather import Site
from qa.engine.quantities import QUANTITIES, Quantities

if TYPE_CHECKING:
    import pandas as pd


class Records:
    """A series of weather, as a plugin's function gets it.

    `records["temp_air"]` gives any column or quantity as a new NumPy array of floats, with a
    value for each record and NaN where that is unknown. `len(records)` is their number.
    """

    def __init__(self, quantities: Quantities) -> None:
        self._quantities = quantities

    def __getitem__(self, name: str) -> Floats:
        if name not in QUANTITIES:
            raise LookupError(unknown("quantity", str(name), QUANTITIES))
        return self._quantities[name].copy()

    def __len__(self) -> int:
        return len(self._quantities.weather)

    @property
    def site(self) -> Site:
        """Where the weather was recorded."""
        return self._quantities.site

    @property
    def interval(self) -> timedelta:
        """The time that each record covers."""
        return self._quantities.weather.interval

    @property
    def index(self) -> "pd.DatetimeIndex":
        """The start of each record, in local standard time. A typical year mixes its years."""
        return self._quantities.weather.index_at("start")
