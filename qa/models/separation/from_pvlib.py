"""The separation models that pvlib implements. pvlib is slow to load, so it is imported on use."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from qa.core.arrays import Floats
from qa.models.separation.registry import model
from qa.models.separation.sky import Sky

_HIGHEST_ZENITH = 87  # degrees; pvlib's DIRINT gives no DNI for a lower sun


def _pvlib() -> Any:
    import pvlib

    return pvlib


def _record_by_record(function: str, sky: Sky, **options: Floats) -> Floats:
    run = getattr(_pvlib().irradiance, function)
    return np.asarray(run(sky.ghi, sky.sun.zenith, sky.calendar.day_of_year, **options)["dni"])


model("erbs", "Erbs, Klein and Duffie 1982", "Hourly data of five US stations, 31 to 42° N")(
    partial(_record_by_record, "erbs")
)
model("louche", "Louche et al. 1991", "Hourly data of Ajaccio, Corsica")(
    partial(_record_by_record, "louche")
)
model("orgill-hollands", "Orgill and Hollands 1977", "Hourly data of Toronto; 43 to 54° N")(
    partial(_record_by_record, "orgill_hollands")
)


@model("boland", "Boland, Scott and Luther 2001", "15-minute and hourly data of Geelong, Australia")
def boland(sky: Sky) -> Floats:
    """DNI by the Boland model.

    Parameters
    ----------
    sky : Sky
        Records longer than 30 minutes use the hourly coefficients, others the 15-minute ones.

    Returns
    -------
    ndarray
        In W/m², before the guard.

    References
    ----------
    Boland, Scott and Luther (2001).
    """
    # pvlib's default coefficients are the 15-minute ones.
    hourly = {"a_coeff": np.array(7.997), "b_coeff": np.array(0.586)}
    return _record_by_record("boland", sky, **(hourly if sky.calendar.step > 1800 else {}))


@model("disc", "Maxwell 1987", "Hourly data of Atlanta; air mass 1 to 12, so not at altitude")
def disc(sky: Sky) -> Floats:
    """DNI by the DISC model, which is not reliable at high altitude.

    Parameters
    ----------
    sky : Sky
        The model uses GHI, the sun and pressure.

    Returns
    -------
    ndarray
        In W/m², before the guard.

    References
    ----------
    Maxwell (1987).
    """
    return _record_by_record("disc", sky, pressure=sky.pressure)


@model("dirint", "Perez et al. 1992", "Hourly data of US and European stations; not at altitude")
def dirint(sky: Sky) -> Floats:
    """DNI by the DIRINT model, which is not reliable at high altitude.

    Parameters
    ----------
    sky : Sky
        The model uses GHI, the sun and pressure. It also uses the dew point and the neighbouring
        records where they are known.

    Returns
    -------
    ndarray
        In W/m², before the guard.

    References
    ----------
    Perez et al. (1992).
    """
    return _with_fallbacks(sky, _pvlib().irradiance.dirint, {"ghi": sky.ghi})


@model("dirindex", "Perez et al. 2002", "As DIRINT, with Ineichen's clear sky and mapped turbidity")
def dirindex(sky: Sky) -> Floats:
    """DNI by the DIRINDEX model, with Ineichen's clear sky and pvlib's map of Linke turbidity.

    Parameters
    ----------
    sky : Sky
        The model uses the inputs of `dirint`, and the site.

    Returns
    -------
    ndarray
        In W/m², before the guard. Where the model gives no finite value, it is that of `dirint`.

    References
    ----------
    Perez et al. (2002).
    """
    import pandas as pd

    pvlib, site = _pvlib(), sky.site
    times = pd.DatetimeIndex(sky.calendar.start.astype("M8[s]"), tz="UTC")
    turbidity = pvlib.clearsky.lookup_linke_turbidity(times, site.latitude, site.longitude)
    mass = pvlib.atmosphere.get_relative_airmass(sky.sun.zenith) * sky.pressure / 101_325
    # The enhancement is part of the clear sky that DIRINDEX was published with.
    clear = pvlib.clearsky.ineichen(
        sky.sun.zenith,
        mass,
        turbidity.to_numpy(),
        site.elevation,
        sky.sun.dni_extra,
        perez_enhancement=True,
    )

    def run(solar_zenith: Any, ghi: Any, ghi_clear: Any, dni_clear: Any, **options: Any) -> Any:
        return pvlib.irradiance.dirindex(ghi, ghi_clear, dni_clear, solar_zenith, **options)

    inputs = {"ghi": sky.ghi, "ghi_clear": clear["ghi"], "dni_clear": clear["dni"]}
    dni = _with_fallbacks(sky, run, inputs)
    return np.where(np.isfinite(dni), dni, dirint(sky))  # its ratio is 0/0 or x/0 in thick haze


def _with_fallbacks(sky: Sky, run: Callable[..., Any], inputs: dict[str, Floats]) -> Floats:
    """Run DIRINT or DIRINDEX, and again without dew point or neighbours where they give NaN."""
    import pandas as pd

    # pvlib assumes that adjacent rows are adjacent in time, so leave an empty row at each gap.
    timeline = sky.calendar.timeline
    order = np.argsort(timeline, kind="stable")
    gaps = np.diff(timeline[order], prepend=timeline[order[0]]) > 1.5 * sky.calendar.step
    rows = np.empty_like(order)
    rows[order] = np.arange(len(order)) + np.cumsum(gaps)
    stamps = np.zeros(rows.max() + 1, dtype="M8[s]")
    stamps[rows] = sky.calendar.start.astype("M8[s]")
    times = pd.DatetimeIndex(stamps)

    def series(values: Floats) -> "pd.Series[float]":
        padded = np.full(len(times), np.nan)
        padded[rows] = values
        return pd.Series(padded, index=times)

    inputs = inputs | {"solar_zenith": sky.sun.zenith, "pressure": sky.pressure}
    arguments = {name: series(values) for name, values in inputs.items()}
    dew_points = [None] if np.isnan(sky.temp_dew).all() else [series(sky.temp_dew), None]
    dni = np.full(len(order), np.nan)
    for stability in (True, False):
        for dew_point in dew_points:
            if np.any(np.isnan(dni) & (sky.ghi > 0) & (sky.sun.zenith < _HIGHEST_ZENITH)):
                result = run(
                    **arguments, times=times, temp_dew=dew_point, use_delta_kt_prime=stability
                )
                dni = np.where(np.isnan(dni), result.to_numpy()[rows], dni)
    return dni
