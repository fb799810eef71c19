"""A model fitted to local measurements, and the small file that stores it."""

from pathlib import Path
from typing import Any, Literal

from pydantic import Field, model_validator

from qa.core.arrays import Floats
from qa.core.config import Strict, load_yaml, require_version
from qa.core.errors import ConfigError, unknown
from qa.core.plugins import load_plugins
from qa.models.separation import gompertz, oke
from qa.models.separation.guard import finite_dni
from qa.models.separation.registry import MODELS, Model
from qa.models.separation.sky import Sky

FORMAT_VERSION = 1

Method = Literal["oke", "gompertz"]


class Calibration(Strict):
    """A separation model fitted to local measurements, in the form that its file stores.

    Attributes
    ----------
    version : int
        The version of the file format.
    method : {"oke", "gompertz"}
    base : str
        The name of the model that is corrected or refitted.
    coefficients : tuple of tuple of float
        For "oke", a row of A, B and C for each class of Kt. For "gompertz", one row of nine.
    about : dict
        Notes for the reader of the file. The program does not use them.
    """

    version: int = FORMAT_VERSION
    method: Method
    base: str
    coefficients: tuple[tuple[float, ...], ...]
    about: dict[str, Any] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _is_complete(self) -> "Calibration":
        shape = {"oke": [3] * (len(oke.CLASS_EDGES) + 1), "gompertz": [len(gompertz.PUBLISHED)]}
        if [len(row) for row in self.coefficients] != (wanted := shape[self.method]):
            raise ValueError(f"'coefficients' should be {len(wanted)} rows of {wanted[0]} numbers")
        if self.base not in MODELS:
            raise ValueError(unknown("base model", self.base, MODELS))
        return self

    def estimate(self, sky: Sky) -> Floats:
        """DNI in W/m², before the guard."""
        if self.method == "gompertz":
            return gompertz.gompertz(sky, self.coefficients[0])
        return oke.corrected(sky, finite_dni(sky, MODELS[self.base]), self.coefficients)

    def as_model(self, name: str) -> Model:
        """This calibration as a `Model` with the given name."""
        return Model(
            name, f"{self.base}, calibrated", "The sites that it was fitted to", self.estimate
        )


def find_model(reference: str) -> Model:
    """Find a registered model, or load a calibration.

    Parameters
    ----------
    reference : str
        The name of a model, or the path of a calibration file.

    Returns
    -------
    Model

    Raises
    ------
    ConfigError
        If the name is unknown, or the file is not a valid calibration.
    """
    load_plugins()
    if reference in MODELS:
        return MODELS[reference]
    path = Path(reference)
    if not (path.is_file() or path.suffix):
        raise ConfigError(unknown("model", reference, MODELS))
    document = load_yaml(path)  # JSON is YAML, and the YAML loader gives errors a line number
    require_version(document, "calibration", FORMAT_VERSION)
    return document.parse(Calibration).as_model(path.name)
