"""What a separation model may know: GHI, the sun and the air, but never DNI or DHI."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qa.core.arrays import Floats
from qa.core.calendar import Calendar
from qa.core.errors import ReadError
from qa.core.weather import Site, Weather
from qa.physics import atmosphere, moisture
from qa.physics.clean_sky import CleanSky
from qa.physics.sun import SOLAR_CONSTANT, Sun, sun_over


@dataclass(frozen=True, eq=False)
class Sky:
    site: Site
    calendar: Calendar
    sun: Sun
    ghi: Floats  # W/m², never negative
    pressure: Floats  # Pa, never missing
    temp_dew: Floats  # °C
    relative_humidity: Floats  # %
    temp_air: Floats  # °C
    name: str  # of the weather

    @classmethod
    def of(cls, weather: Weather) -> "Sky":
        """Dew point and humidity each stand in for the other. What cannot be right is dropped."""
        air, dew, humidity = map(weather.column, ("temp_air", "temp_dew", "relative_humidity"))
        dew = moisture.usable_dew_point(air, dew, humidity)
        humidity = moisture.usable_humidity(humidity)
        return cls(
            weather.site,
            weather.calendar,
            sun_over(weather.calendar, weather.site),
            np.maximum(weather.column("ghi"), 0),
            atmosphere.usable_pressure(weather.column("pressure"), weather.site.elevation),
            dew,
            np.minimum(
                np.where(np.isnan(humidity), moisture.relative_humidity(air, dew), humidity), 100
            ),
            air,
            weather.name,
        )

    @cached_property
    def cos_zenith_or_nan(self) -> Floats:
        """The cosine of the zenith angle, NaN at night so that it can divide."""
        return np.where(self.sun.cos_zenith > 0, self.sun.cos_zenith, np.nan)

    @cached_property
    def clean(self) -> CleanSky:
        return CleanSky(self.sun, self.calendar, self.pressure, self.temp_dew)

    def dni_extra(self, solar_constant: float = SOLAR_CONSTANT) -> Floats:
        """A model holds only with the solar constant that it was fitted with."""
        return self.sun.dni_extra * (solar_constant / SOLAR_CONSTANT)

    def kt(self, solar_constant: float = SOLAR_CONSTANT) -> Floats:
        """The clearness index, held just under 1, where the models end."""
        return np.minimum(
            self.ghi / (self.dni_extra(solar_constant) * self.cos_zenith_or_nan), 0.9999
        )

    def dni_for(self, cloud_ratio: Floats) -> Floats:
        return self.ghi * (1 - cloud_ratio) / self.cos_zenith_or_nan


def require_ghi(weather: Weather) -> None:
    if not weather.has("ghi"):
        raise ReadError("there is no GHI to split", weather.name)
