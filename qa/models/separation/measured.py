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

HIGHEST_ZENITH = 85.0
_LEAST_GHI = 5.0


@dataclass(frozen=True, eq=False)
class Measured:
    name: str
    sky: Sky
    dni: Floats
    dhi: Floats
    sound: Mask  # the sun is up, and the components agree
    derived: str | None  # the component that was not measured, and follows from the other two

    @classmethod
    def of(cls, weather: Weather, name: str | None = None) -> "Measured":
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
        """Nearer the horizon, errors of the instruments outweigh those of the models."""
        return self.sound & (self.sky.sun.zenith < HIGHEST_ZENITH)


def closes(ghi: Floats, dni: Floats, dhi: Floats, sun: Sun) -> Mask:
    """Where the sun is up and the components pass BSRN's closure test, or agree within 10 W/m²."""
    total = implied_ghi(dni, dhi, sun.cos_zenith)
    allowed = np.maximum(np.where(sun.zenith < 75, 0.08, 0.15) * total, 10)
    return np.asarray((np.abs(ghi - total) <= allowed) & (sun.cos_zenith > 0))


def pooled(stations: Sequence[Measured], values: Sequence[Floats | Ints]) -> Floats:
    """One array of the scored records of all stations."""
    return np.concatenate([each[s.scored] for each, s in zip(values, stations, strict=True)])
