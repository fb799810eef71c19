"""The 90% interval of each estimate, and the uncertainty that estimates add to the totals.

A step gives the margin of what it estimates itself. Here it is passed on to the values that were
computed from an estimate.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, or_zero, ratio
from qa.core.columns import IRRADIANCE, IRRADIANCE_OF
from qa.core.weather import Weather
from qa.models.separation import Sky
from qa.models.separation.estimation import general_margins
from qa.models.separation.learned import predict
from qa.physics import usual_sky
from qa.physics.margins import Margin, SumError

SUMMED = (*IRRADIANCE, "temp_air")

_DEGREES_PER_LOG_HUMIDITY = 15.0  # K between dry bulb and dew point, for a factor e in humidity
_INFRARED_PER_DEGREE = 5.0  # W/m² per K
_BROKEN_CLOUD = 0.45  # half-width in the beam, as a share of the standard deviation of GHI
# Half-widths for a step that gives none.
_USUAL_GHI_SHARE = 0.3  # of GHI under a clean sky
_USUAL_DEGREES = 1.5  # K
_USUAL_INFRARED = 40.0  # W/m²
_USUAL_EFFICACY_SHARE = 0.1  # of illuminance
_USUAL_LUMINANCE_SHARE = 0.4  # of zenith luminance
_USUAL_OF_OTHERS = {  # in the column's unit
    "relative_humidity": 7.0,
    "pressure": 500.0,
    "wind_speed": 2.0,
    "wind_direction": 90.0,
    "total_sky_cover": 4.0,
    "opaque_sky_cover": 4.0,
}
_HIGHEST = {"relative_humidity": 100.0, "total_sky_cover": 10.0, "opaque_sky_cover": 10.0}


@dataclass(frozen=True, eq=False)
class Intervals:
    weather: Weather  # as repaired
    estimates: Mapping[str, Mask]
    own: Mapping[str, Margin]  # from the steps; NaN where they gave none

    def bounds(self, column: str, records: Ints) -> Floats:
        """Rows of low and high ends, rounded outwards; NaN where a value is no estimate."""
        if column not in self._margins:
            return np.full((2, len(records)), np.nan)
        values, margin = self.weather.column(column)[records], self._margins[column]
        values = np.where(self.estimates[column][records], values, np.nan)
        low, high = values - margin.below[records], values + margin.above[records]
        scale = 10.0 ** self.weather.decimals(column)
        ends = np.array([np.floor(low * scale + 1e-6), np.ceil(high * scale - 1e-6)]) / scale
        return np.asarray(ends + 0.0)  # adding zero turns -0.0 into 0.0

    def of_sums(self, records: Mask, days: Ints) -> dict[str, SumError]:
        """The error that estimates add to the sum of each column in SUMMED, over `records`."""
        found = {}
        for name in (each for each in SUMMED if each in self._margins):
            chosen = records & self.estimates[name] & ~np.isnan(self.weather.column(name))
            chosen &= self._sky.sun.gives_light if name in IRRADIANCE else True
            found[name] = self._margins[name].of_sum(chosen, days)
        return found

    @cached_property
    def _margins(self) -> dict[str, Margin]:
        find = {
            "ghi": self._of_ghi,
            "dni": self._of_component,
            "dhi": self._of_component,
            "temp_air": self._of_temperature,
            "temp_dew": self._of_temperature,
            "ghi_infrared": self._of_infrared,
        }
        find |= dict.fromkeys(IRRADIANCE_OF, self._of_illuminance)
        find |= dict.fromkeys(_USUAL_OF_OTHERS, self._of_other)
        estimated = (name for name in find if self._estimated(name).any())
        return {name: self._physical(name, find[name](name)) for name in estimated}

    def _physical(self, name: str, margin: Margin) -> Margin:
        """Limit a margin, so that its interval lies within what is possible."""
        if name in ("temp_air", "temp_dew", "wind_direction"):
            return margin
        values, ceiling = self.weather.column(name), self._ceiling(name)
        below, above = np.minimum(margin.below, values), np.minimum(margin.above, ceiling - values)
        return replace(margin, below=np.maximum(below, 0), above=np.maximum(above, 0))

    def _ceiling(self, name: str) -> Floats | float:
        if name == "dni":
            return np.where(self._sky.sun.gives_light, self._sky.clean.dni_ceiling, 0)
        return self._sky.clean.ghi_ceiling if name in IRRADIANCE else _HIGHEST.get(name, np.inf)

    def _of_other(self, name: str) -> Margin:
        usual = Margin.around(np.full(len(self.weather), _USUAL_OF_OTHERS[name]))
        return self._own_or(name, usual)

    def _of_illuminance(self, name: str) -> Margin:
        """The error of the efficacy, and that of the irradiance where it is an estimate."""
        source = IRRADIANCE_OF[name]
        share = _USUAL_LUMINANCE_SHARE if name == "zenith_luminance" else _USUAL_EFFICACY_SHARE
        margin = Margin.around(share * or_zero(self.weather.column(name)))
        if not self._estimated(source).any():
            return margin
        of_source = self._of_ghi() if source == "ghi" else self._of_component(source)
        efficacy = or_zero(ratio(*map(self.weather.column, (name, source))))
        return margin.plus(of_source.where(self._estimated(source), self._zero).times(efficacy))

    def _of_ghi(self, name: str = "ghi") -> Margin:
        usual = Margin.around(_USUAL_GHI_SHARE * self._sky.clean.irradiance.ghi)
        return self._own_or(name, usual).where(self._estimated(name), self._zero)

    def _of_component(self, name: str) -> Margin:
        """The margin of DNI or DHI. One derived from an estimated GHI has only the error of GHI."""
        is_with_ghi = self._estimated("ghi")
        unstated = self._zero
        if self._lacks_margin(name).any():
            unstated = self._zero.where(is_with_ghi, self._general[name])
        margin = self._own_or(name, unstated)
        return margin.plus(self._through_ghi(name)) if is_with_ghi.any() else margin

    def _lacks_margin(self, name: str) -> Mask:
        return self._estimated(name) & ~self._estimated("ghi") & ~self._is_given(name)

    @cached_property
    def _general(self) -> dict[str, Margin]:
        general = predict(self._sky, wanted=self._lacks_margin("dni") | self._lacks_margin("dhi"))
        return general_margins(self._sky, general, or_zero(self.weather.column("dni")))

    def _through_ghi(self, name: str) -> Margin:
        """How far the component moves while GHI goes through its interval."""
        sky, of_ghi = self._sky, self._of_ghi()
        ghi = np.nan_to_num(sky.ghi)
        steps = [np.maximum(ghi - of_ghi.below, 0), ghi, ghi + of_ghi.above]
        beam = [usual_sky.beam_for_ghi(each, sky.clean.irradiance.ghi) for each in steps]
        if name == "dhi":
            moved = np.array(steps) - beam
        else:
            moved = np.nan_to_num(ratio(np.array(beam), sky.sun.cos_zenith))
        below, above = moved[1] - moved.min(axis=0), moved.max(axis=0) - moved[1]
        usual = Margin(below, above, of_ghi.daily, of_ghi.lasting)
        # An estimated GHI is smooth, so the model cannot detect broken cloud.
        broken = Margin.around(_BROKEN_CLOUD * of_ghi.deviation)
        # Beside a stated DNI or DHI, the other takes all the error.
        if name == "dhi":
            return usual.plus(broken).where(self._estimated("dni"), of_ghi)
        facing = np.nan_to_num(1 / sky.cos_zenith_or_nan)
        return usual.plus(broken.times(facing)).where(self._estimated("dhi"), of_ghi.times(facing))

    def _of_temperature(self, name: str) -> Margin:
        """The margin of dry bulb or dew point. At a stated humidity, the two move together."""
        other = "temp_dew" if name == "temp_air" else "temp_air"
        humidity = self._own_or("relative_humidity", self._zero)
        per_point = _DEGREES_PER_LOG_HUMIDITY / np.fmax(self.weather.column("relative_humidity"), 5)
        inherited = self._own_or(other, self._zero).plus(humidity.times(per_point))
        usual = Margin.around(np.full(len(self.weather), _USUAL_DEGREES), daily=1.0)
        return self._own_or(name, inherited.where(inherited.deviation > 0, usual))

    def _of_infrared(self, name: str) -> Margin:
        usual = Margin.around(np.full(len(self.weather), _USUAL_INFRARED))
        of_air = self._of_temperature("temp_air").where(self._estimated("temp_air"), self._zero)
        return self._own_or(name, usual).plus(of_air.times(_INFRARED_PER_DEGREE))

    def _own_or(self, name: str, otherwise: Margin) -> Margin:
        if name not in self.own:
            return otherwise
        return self.own[name].where(self._is_given(name), otherwise)

    def _is_given(self, name: str) -> Mask:
        if name not in self.own:
            return np.zeros(len(self.weather), dtype=bool)
        return ~np.isnan(self.own[name].below) & self._estimated(name)

    def _estimated(self, name: str) -> Mask:
        return self.estimates.get(name, np.zeros(len(self.weather), dtype=bool))

    @cached_property
    def _zero(self) -> Margin:
        return Margin.around(np.zeros(len(self.weather)))

    @cached_property
    def _sky(self) -> Sky:
        return Sky.of(self.weather)
