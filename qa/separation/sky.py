"""What a separation model may know: GHI, the sun and the air, but never DNI or DHI."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qa.arrays import Floats
from qa.calendar import Calendar
from qa.physics import atmosphere
from qa.physics.sun import Sun, sun_over
from qa.weather import Site, Weather


@dataclass(frozen=True, eq=False)
class Sky:
    site: Site
    calendar: Calendar
    sun: Sun
    ghi: Floats  # W/m², never negative
    pressure: Floats  # Pa, never missing
    temp_dew: Floats  # °C

    @classmethod
    def of(cls, weather: Weather) -> "Sky":
        dew_point = weather.column("temp_dew")
        return cls(
            weather.site,
            weather.calendar,
            sun_over(weather.calendar, weather.site),
            np.maximum(weather.column("ghi"), 0),
            atmosphere.usable_pressure(weather.column("pressure"), weather.site.elevation),
            np.where((dew_point > -70) & (dew_point < 40), dew_point, np.nan),
        )

    @cached_property
    def lit(self) -> Floats:
        """The cosine of the zenith angle, NaN at night so that it can divide."""
        return np.where(self.sun.cos_zenith > 0, self.sun.cos_zenith, np.nan)
