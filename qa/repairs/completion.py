"""Deriving or estimating the columns that a series lacks and a simulation needs."""

import numpy as np

from qa.core.arrays import Floats
from qa.core.columns import COLUMNS, IRRADIANCE
from qa.core.weather import Weather
from qa.models.separation import Sky, find_model
from qa.models.separation.estimation import estimate
from qa.models.separation.guard import derivable_dni
from qa.physics import cloud_cover, moisture
from qa.physics.closure import implied_dhi, implied_dni, implied_ghi
from qa.physics.rain import spread_over_periods
from qa.repairs.sound_split import sound_split_in

_RAIN = ("liquid_precipitation_depth", "liquid_precipitation_quantity")
_MOSTLY = 0.9  # of the records, for a column to count as present


def with_components(weather: Weather, model: str) -> tuple[Weather, list[str]]:
    """Fill GHI, DNI and DHI from each other, or else from the model. Also return notes."""
    notes = []
    ghi, dni, dhi = (weather.column(name) for name in IRRADIANCE)
    if negative := sum(int((each < 0).sum()) for each in (ghi, dni, dhi)):
        notes.append(f"{negative:,} negative values of irradiance were set to zero.")
    sky = Sky.of(weather)
    cosine = sky.sun.cos_zenith
    ghi, dni, dhi = (
        np.where(np.isnan(v) & (cosine == 0), 0, np.maximum(v, 0)) for v in (ghi, dni, dhi)
    )
    lowest, highest = derivable_dni(sky)
    direct, diffuse = implied_dni(ghi, dhi, cosine), implied_dhi(ghi, dni, cosine)
    closed: dict[str, Floats] = {
        "ghi": implied_ghi(dni, dhi, cosine),
        "dni": np.where((direct >= lowest) & (direct <= highest), direct, np.nan),
        "dhi": np.where(diffuse >= 0, diffuse, np.nan),
    }
    columns = dict(zip(IRRADIANCE, (ghi, dni, dhi), strict=True))
    for name, values in closed.items():
        if (lacking := np.isnan(columns[name]) & ~np.isnan(values)).any():
            columns[name] = np.where(lacking, values, columns[name])
            notes.append(
                f"{name} follows from the other two components in {lacking.sum():,} records."
            )
    if (lacking := np.isnan(columns["dni"] + columns["dhi"]) & ~np.isnan(ghi)).any():
        chosen = find_model(model)
        found = estimate(sky, chosen, lacking, sound_split_in(weather, sky, lacking))
        for name, values in found.components._asdict().items():
            columns[name] = np.where(lacking, values, columns[name])
        notes.append(
            f"dni and dhi are estimates of the model {chosen.name} in {lacking.sum():,} records."
        )
    return weather.with_columns(columns), notes


def with_moisture(weather: Weather) -> tuple[Weather, list[str]]:
    """Derive dew point or humidity, if the series has only the other."""
    notes = []
    air, dew, humidity = map(weather.column, ("temp_air", "temp_dew", "relative_humidity"))
    derived = {
        "temp_dew": moisture.dew_point(air, np.minimum(humidity, 100)),
        "relative_humidity": np.minimum(moisture.relative_humidity(air, dew), 100),
    }
    for name, values in derived.items():
        if not weather.has(name) and not np.isnan(values).all():
            notes.append(f"{name} follows from the temperature and the other measure of humidity.")
            weather = weather.with_columns({name: values})
    return weather, notes


def with_rain_spread(weather: Weather) -> tuple[Weather, list[str]]:
    """Spread rain over its reporting period. EnergyPlus would put all of it in one hour."""
    depth, period = map(weather.column, _RAIN)
    spread = spread_over_periods(depth, period, weather.calendar, COLUMNS[_RAIN[0]].decimals)
    reports = np.count_nonzero((depth > 0) & (spread[1] < period))
    if not reports:
        return weather, []
    note = f"{reports:,} amounts of rain for several hours were spread over those hours."
    return weather.with_columns(dict(zip(_RAIN, spread, strict=True))), [note]


def with_cloud_cover(weather: Weather) -> tuple[Weather, list[str]]:
    """Estimate missing opaque cloud cover if infrared is missing too.

    EnergyPlus then computes the sky's temperature from the opaque cloud cover.
    """
    infrared, total, opaque = map(
        weather.column, ("ghi_infrared", "total_sky_cover", "opaque_sky_cover")
    )
    has_air = ~np.isnan(weather.column("temp_air"))
    has_air = has_air if has_air.any() else np.ones_like(has_air)
    if np.mean(~np.isnan(infrared[has_air])) >= _MOSTLY:
        return weather, []
    lacking = "The source lacks infrared from the sky"
    if np.mean(~np.isnan(opaque[has_air])) >= _MOSTLY:
        return weather, [f"{lacking}, so EnergyPlus computes it from the cloud cover."]
    sunlit_total, sunlit_opaque = cloud_cover.cover_from_sunlight(
        weather.column("dni"), Sky.of(weather).clean
    )
    has_total = ~np.isnan(total)
    estimated = np.where(has_total, cloud_cover.opaque_of_total(total), sunlit_opaque)
    is_new = np.isnan(opaque) & ~np.isnan(estimated)
    if not is_new.any():
        return weather, [f"{lacking} and cloud cover, so EnergyPlus assumes a constant sky."]
    if has_total[is_new].mean() >= _MOSTLY:
        note = f"{lacking} and opaque cloud cover, which is now an estimate from total cover"
    else:
        note = f"{lacking} and cloud cover, which is now an estimate from the sunlight"
    columns = {
        "total_sky_cover": np.where(is_new & ~has_total, sunlit_total, total),
        "opaque_sky_cover": np.where(is_new, estimated, opaque),
    }
    notes = [f"{note} in {is_new.sum():,} hours. EnergyPlus computes infrared from it."]
    return weather.with_columns(columns), notes
