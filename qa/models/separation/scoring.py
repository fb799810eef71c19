"""The errors of models against measurements, by station and by class of Kt."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from qa.core.arrays import Floats
from qa.models.separation.guard import split
from qa.models.separation.measured import Measured, pooled
from qa.models.separation.oke import CLASS_EDGES, kt_class
from qa.models.separation.registry import Model

KT_CLASSES = tuple(f"{low:g}-{high:g}" for low, high in pairwise((0, *CLASS_EDGES, 1)))


@dataclass(frozen=True)
class Errors:
    """The errors of a model against measurements.

    Attributes
    ----------
    records : int
        The number of records that were scored.
    dni_rmse, dni_bias, dhi_rmse, dhi_bias : float
        In W/m². A positive bias means that the model is too high.
    """

    records: int
    dni_rmse: float
    dni_bias: float
    dhi_rmse: float
    dhi_bias: float

    @classmethod
    def of(cls, dni_error: Floats, dhi_error: Floats) -> "Errors":
        """RMSE and bias from the errors of single records (estimate minus measurement, W/m²)."""
        figures = [
            (float(np.sqrt(np.mean(e**2))), float(np.mean(e))) for e in (dni_error, dhi_error)
        ]
        return cls(len(dni_error), *figures[0], *figures[1])

    @classmethod
    def mean(cls, parts: Sequence["Errors"]) -> "Errors":
        """The unweighted mean of the parts, so that one long series does not decide a ranking."""
        figures = [(p.dni_rmse, p.dni_bias, p.dhi_rmse, p.dhi_bias) for p in parts]
        return cls(sum(part.records for part in parts), *np.mean(figures, axis=0).tolist())


@dataclass(frozen=True, eq=False)
class Score:
    """The errors of one model.

    Attributes
    ----------
    model : Model
    by_station, by_kt : dict of Errors
        For each station, and for each class of Kt with all stations pooled.
    dni : ndarray
        The model's estimates in W/m², in the order of `Scoreboard.kt`.
    """

    model: Model
    by_station: dict[str, Errors]
    by_kt: dict[str, Errors]
    dni: Floats

    @property
    def overall(self) -> Errors:
        """The errors in W/m², as the mean over the stations."""
        return Errors.mean(list(self.by_station.values()))


class Scoreboard:
    """A comparison of models on the scored records of some stations.

    Parameters
    ----------
    stations : sequence of Measured
    models : sequence of Model

    Attributes
    ----------
    kt : ndarray
        The clearness index of the scored records of all stations.
    dni, dni_extra : ndarray
        Their measured DNI and extraterrestrial normal irradiance, in W/m².
    """

    def __init__(self, stations: Sequence[Measured], models: Sequence[Model]) -> None:
        self.stations = stations
        self.kt = pooled(stations, [station.sky.kt() for station in stations])
        self.dni = pooled(stations, [station.dni for station in stations])
        self.dni_extra = pooled(stations, [station.sky.sun.dni_extra for station in stations])
        self._models = models

    @cached_property
    def scores(self) -> list[Score]:
        """The score of each model, with the lowest overall DNI RMSE first."""
        return sorted(map(self._score, self._models), key=lambda score: score.overall.dni_rmse)

    def _score(self, model: Model) -> Score:
        errors = [errors_of(station, model) for station in self.stations]
        dni_error, dhi_error = np.hstack(errors)
        classes = kt_class(self.kt)
        by_kt = {
            label: Errors.of(dni_error[inside], dhi_error[inside])
            for number, label in enumerate(KT_CLASSES)
            if (inside := classes == number).any()
        }
        by_station = {s.name: Errors.of(*e) for s, e in zip(self.stations, errors, strict=True)}
        return Score(model, by_station, by_kt, self.dni + dni_error)


def errors_of(station: Measured, model: Model) -> Floats:
    """A model's errors on the scored records of one station.

    Parameters
    ----------
    station : Measured
    model : Model

    Returns
    -------
    ndarray
        Shape (2, records): estimate minus measurement for DNI and for DHI, in W/m².
    """
    dni, dhi = split(station.sky, model)
    return np.array([dni - station.dni, dhi - station.dhi])[:, station.scored]
