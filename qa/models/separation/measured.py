"""Measured components, screened so that models can be scored on them or fitted to them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Ints, Mask
from qa.core.errors import ReadError
from qa.core.weather import Weather
from qa.models.separation.sky import Sky
from qa.physics.closure import implied_dhi, implied_dni, implied_ghi
from qa.physics.sun import Sun

HIGHEST_ZENITH = 85.0  # degrees
_LEAST_GHI = 5.0  # W/m²


@dataclass(frozen=True, eq=False)
class Measured:
    """The measured components of one station.

    Attributes
    ----------
    name : str
    sky : Sky
    dni, dhi : ndarray
        In W/m².
    sound : ndarray of bool
        Where the sun is up, and the components are plausible and agree.
    derived : str or None
        "dni" or "dhi" if that component was not measured, and is calculated from the other two.
    """

    name: str
    sky: Sky
    dni: Floats
    dhi: Floats
    sound: Mask
    derived: str | None

    @classmethod
    def of(cls, weather: Weather, name: str | None = None) -> "Measured":
        """Screen the components of a series.

        Parameters
        ----------
        weather : Weather
            It needs GHI, and DNI or DHI.
        name : str, optional
            The default is the name of `weather`.

        Returns
        -------
        Measured

        Raises
        ------
        ReadError
            If no record can be scored.
        """
        sky = Sky.of(weather)
        ghi, sun = sky.ghi, sky.sun
        dni, dhi = weather.column("dni"), weather.column("dhi")
        derived = "dni" if np.isnan(dni).all() else "dhi" if np.isnan(dhi).all() else None
        if derived == "dni":
            dni = np.maximum(implied_dni(ghi, dhi, sun.cos_zenith), 0)
        elif derived == "dhi":
            dhi = implied_dhi(ghi, dni, sun.cos_zenith)
        sound = closes(ghi, dni, dhi, sun) & (ghi > _LEAST_GHI) & (dhi > 0) & (dni < sun.dni_extra)
        measured = cls(name or weather.name, sky, dni, dhi, sound, derived)
        if not measured.scored.any():
            raise ReadError(
                "no daylight record has GHI with a DNI or DHI that agrees with it", weather.name
            )
        return measured

    @property
    def scored(self) -> Mask:
        """The sound records with a zenith angle under 85°.

        Nearer the horizon, the errors of the instruments are larger than those of the models.
        """
        return self.sound & (self.sky.sun.zenith < HIGHEST_ZENITH)


def closes(ghi: Floats, dni: Floats, dhi: Floats, sun: Sun) -> Mask:
    """Test whether the three components agree.

    Parameters
    ----------
    ghi, dni, dhi : ndarray
        In W/m².
    sun : Sun

    Returns
    -------
    ndarray of bool
        True where the sun is up and GHI is within 8% of the sum of its components (15% from a
        zenith angle of 75°), or within 10 W/m².

    References
    ----------
    Long and Dutton, BSRN closure test.
    """
    total = implied_ghi(dni, dhi, sun.cos_zenith)
    allowed = np.maximum(np.where(sun.zenith < 75, 0.08, 0.15) * total, 10)
    return np.asarray((np.abs(ghi - total) <= allowed) & (sun.cos_zenith > 0))


def pooled(stations: Sequence[Measured], values: Sequence[Floats | Ints]) -> Floats:
    """Join the scored records of all stations.

    Parameters
    ----------
    stations : sequence of Measured
    values : sequence of ndarray
        One array for each station, with a value for each of its records.

    Returns
    -------
    ndarray
        In the unit of `values`.
    """
    return np.concatenate([each[s.scored] for each, s in zip(values, stations, strict=True)])
