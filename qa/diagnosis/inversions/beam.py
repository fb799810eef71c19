"""The beam on a horizontal plane, given as DNI."""

from collections.abc import Iterator

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.core.weather import Weather
from qa.diagnosis.inversions.candidate import Candidate
from qa.physics.sun import Sun
from qa.physics.usual_sky import clear_dni

_LOW_SUN = 0.1  # cos z under which dividing by it magnifies the rounding too much
_CLEAREST = 1.25  # times the DNI of a usual clear sky


def horizontal_beam(weather: Weather, sun: Sun) -> Iterator[Candidate]:
    if not weather.has("dni"):
        return
    most = np.where(sun.cos_zenith < _LOW_SUN, _CLEAREST * clear_dni(sun), np.inf)

    def undo(records: Ints) -> dict[str, Floats]:
        beam, cosine = weather.column("dni")[records], sun.cos_zenith[records]
        normal = np.minimum(beam / np.where(cosine > 0, cosine, 1), most[records])
        return {"dni": np.maximum(normal, beam)}

    fault = "DNI holds the beam on a horizontal plane, DNI·cos z,"
    yield Candidate("horizontal_beam", ("dni",), fault, undo)
