"""The inputs of a separation model: GHI, the sun and the air, but never DNI or DHI."""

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
    """The inputs of a separation model, for each record of a series.

    Attributes
    ----------
    site : Site
    calendar : Calendar
    sun : Sun
    ghi : ndarray
        In W/m², never negative.
    pressure : ndarray
        Station pressure in Pa, never missing.
    temp_dew, temp_air : ndarray
        In °C.
    relative_humidity : ndarray
        In percent.
    name : str
        The name of the series.
    """

    site: Site
    calendar: Calendar
    sun: Sun
    ghi: Floats
    pressure: Floats
    temp_dew: Floats
    relative_humidity: Floats
    temp_air: Floats
    name: str

    @classmethod
    def of(cls, weather: Weather) -> "Sky":
        """Take the inputs from a series.

        Implausible dew points, humidities and pressures are dropped. Dew point and humidity are
        each calculated from the other where missing, and the standard pressure fills gaps in
        pressure.

        Parameters
        ----------
        weather : Weather

        Returns
        -------
        Sky
        """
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
        """The cosine of the zenith angle, with NaN at night so that it is a safe divisor."""
        return np.where(self.sun.cos_zenith > 0, self.sun.cos_zenith, np.nan)

    @cached_property
    def clean(self) -> CleanSky:
        """The clean sky of these records, and its bounds in W/m²."""
        return CleanSky(self.sun, self.calendar, self.pressure, self.temp_dew)

    def dni_extra(self, solar_constant: float = SOLAR_CONSTANT) -> Floats:
        """Extraterrestrial normal irradiance.

        Parameters
        ----------
        solar_constant : float
            In W/m². A model is valid only with the solar constant that it was fitted with.

        Returns
        -------
        ndarray
            In W/m².
        """
        return self.sun.dni_extra * (solar_constant / SOLAR_CONSTANT)

    def kt(self, solar_constant: float = SOLAR_CONSTANT) -> Floats:
        """The clearness index: GHI divided by extraterrestrial horizontal irradiance.

        Parameters
        ----------
        solar_constant : float
            In W/m².

        Returns
        -------
        ndarray
            Capped just under 1, where the range of the models ends; NaN at night.
        """
        return np.minimum(
            self.ghi / (self.dni_extra(solar_constant) * self.cos_zenith_or_nan), 0.9999
        )

    def dni_for(self, cloud_ratio: Floats) -> Floats:
        """DNI in W/m² for a cloud ratio (DHI divided by GHI); NaN at night."""
        return self.ghi * (1 - cloud_ratio) / self.cos_zenith_or_nan


def require_ghi(weather: Weather) -> None:
    """Raise `ReadError` if the series has no GHI."""
    if not weather.has("ghi"):
        raise ReadError("there is no GHI to split", weather.name)
