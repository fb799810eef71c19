"""The 90% interval of each estimate, and the uncertainty that estimates add to the totals.

A step gives the margin of what it estimates itself. Here it is passed on to the values that were
computed from an estimate.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, ratio
from qa.core.calendar import DAY
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.models.separation import Sky
from qa.models.separation.estimation import general_margins
from qa.models.separation.learned import predict
from qa.physics import usual_sky
from qa.physics.margins import Margin

WITH_INTERVALS = (*IRRADIANCE, "ghi_infrared", "temp_air", "temp_dew")

_DEGREES_PER_LOG_HUMIDITY = 15.0  # K between dry bulb and dew point, for a factor e in humidity
_INFRARED_PER_DEGREE = 5.0  # W/m² per K
_BROKEN_CLOUD = 0.45  # half-width in the beam, as a share of the standard deviation of GHI
# Half-widths for a step that gives none.
_USUAL_GHI_SHARE, _USUAL_DEGREES, _USUAL_INFRARED = 0.3, 1.5, 40.0


@dataclass(frozen=True, eq=False)
class Intervals:
    weather: Weather  # as repaired
    estimates: Mapping[str, Mask]
    own: Mapping[str, Margin]  # from the steps; NaN where they gave none

    def bounds(self, column: str, records: Ints) -> Floats:
        """Rows of low and high ends, rounded outwards; NaN where a value is no estimate."""
        if column not in self._margins:
            return np.full((2, len(records)), np.nan)
        values, margin = self.weather.column(column), self._margins[column]
        values = np.where(self.estimates[column], values, np.nan)
        low, high = values - margin.below, values + margin.above
        if column in IRRADIANCE:
            clean = self._sky.clean
            ceiling = clean.dni_ceiling if column == "dni" else clean.ghi_ceiling
            has_none = (column == "dni") & ~self._sky.sun.gives_light
            low, high = np.maximum(low, 0), np.where(has_none, 0, np.minimum(high, ceiling))
        scale = 10.0 ** self.weather.decimals(column)
        low, high = np.minimum(low, values), np.maximum(high, values)
        ends = np.array([np.floor(low * scale + 1e-6), np.ceil(high * scale - 1e-6)]) / scale
        return np.asarray(ends[:, records] + 0.0)  # adding zero turns -0.0 into 0.0

    def of_totals(self) -> dict[str, float]:
        """Half-widths: of each total of sunlight in kWh/m², and of the mean dry bulb in K."""
        calendar, found = self.weather.calendar, {}
        days = (calendar.timeline - calendar.timeline.min() // DAY * DAY) // DAY
        for name in (each for each in (*IRRADIANCE, "temp_air") if each in self._margins):
            known = ~np.isnan(self.weather.column(name))
            records = self.estimates[name] & known
            if name in IRRADIANCE:
                half = self._margins[name].of_sum(records & self._sky.sun.gives_light, days)
                found[f"{name}_total"] = half * calendar.hours_per_record / 1000
            else:
                found[f"{name}_mean"] = self._margins[name].of_sum(records, days) / known.sum()
        return {name: float(f"{half:.2g}") for name, half in found.items() if half > 0}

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
        return {name: find[name](name) for name in WITH_INTERVALS if self._estimated(name).any()}

    def _of_ghi(self, name: str = "ghi") -> Margin:
        usual = Margin.around(_USUAL_GHI_SHARE * self._sky.clean.irradiance.ghi)
        return self._own_or(name, usual).where(self._estimated(name), self._zero)

    def _of_component(self, name: str) -> Margin:
        """A component that only closes an estimated GHI has no error of its own."""
        sky, is_with_ghi = self._sky, self._estimated("ghi")
        unstated = self._zero
        if np.any(self._estimated(name) & ~is_with_ghi & ~self._is_given(name)):
            general = general_margins(sky, predict(sky), np.nan_to_num(self.weather.column("dni")))
            unstated = self._zero.where(is_with_ghi, general[name])
        margin = self._own_or(name, unstated)
        return margin.plus(self._through_ghi(name)) if is_with_ghi.any() else margin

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
        # An estimated GHI is smooth, and so hides from the model whether cloud is broken.
        broken = Margin.around(_BROKEN_CLOUD * of_ghi.deviation)
        # Beside a stated DNI or DHI, the other takes all the error.
        if name == "dhi":
            return usual.plus(broken).where(self._estimated("dni"), of_ghi)
        facing = np.nan_to_num(1 / sky.lit)
        return usual.plus(broken.times(facing)).where(self._estimated("dhi"), of_ghi.times(facing))

    def _of_temperature(self, name: str) -> Margin:
        """Where humidity is stated, dry bulb and dew point move together."""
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
