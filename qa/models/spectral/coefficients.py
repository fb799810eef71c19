"""A fitted set of coefficients, and the file that stores it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from qa.core.arrays import Floats
from qa.core.config import read_stored_json
from qa.core.errors import ConfigError
from qa.models.spectral.equations import EQUATIONS, WAVELENGTHS, Conditions

FORMAT_VERSION = 1
SHIPPED = Path(__file__).with_name("simulated.json")


class FittedEquation(NamedTuple):
    """The fitted coefficients of one equation, and the range in which they are valid.

    Attributes
    ----------
    coefficients : ndarray
        A column for each wavelength, and a row for each term. The last row is the coefficient of
        precipitable water in the exponent, per cm.
    ranges : ndarray
        The lowest and highest fitted value of each field of `Conditions`. The polynomials are not
        reliable beyond them.
    """

    coefficients: Floats
    ranges: Floats

    def within_ranges(self, sky: Conditions) -> Conditions:
        """The conditions, clipped to the fitted ranges."""
        return Conditions(*(np.clip(v, *ends) for v, ends in zip(sky, self.ranges, strict=True)))


@dataclass(frozen=True, eq=False)
class Coefficients:
    """A complete set of coefficients for the spectral model.

    Attributes
    ----------
    about : str
        A sentence that says what they were fitted to. It is shown with every output.
    extraterrestrial : ndarray
        The extraterrestrial spectrum at the mean distance from the sun, in W/m²/nm.
    parts : mapping
        The `FittedEquation` for each name in `EQUATIONS`.
    """

    about: str
    extraterrestrial: Floats
    parts: Mapping[str, FittedEquation]

    def to_json(self, **more: Any) -> bytes:
        """The content of a coefficients file, with `more` as extra top-level keys."""

        def row(values: Floats) -> list[float]:
            return [float(f"{value:.6g}") for value in values]

        parts = {
            name: {key: list(map(row, rows)) for key, rows in part._asdict().items()}
            for name, part in self.parts.items()
        }
        content = {"version": FORMAT_VERSION, "about": self.about, **more}
        content |= {"extraterrestrial": row(self.extraterrestrial), "equations": parts}
        return json.dumps(content, separators=(",", ":")).encode() + b"\n"


@cache
def shipped() -> Coefficients:
    """The coefficients that come with the package, which are fitted to simulated skies."""
    return load(SHIPPED)


def load(path: Path) -> Coefficients:
    """Read a file of coefficients.

    Parameters
    ----------
    path : Path
        A JSON file, as `Coefficients.to_json` writes it.

    Returns
    -------
    Coefficients

    Raises
    ------
    ConfigError
        If the file does not hold a complete set of finite coefficients.
    """
    content = read_stored_json(path, "set of spectral coefficients", FORMAT_VERSION)
    sky = Conditions(*np.ones((len(Conditions._fields), 1)))
    try:
        parts = {
            name: FittedEquation(
                _array(
                    content["equations"][name]["coefficients"],
                    len(equation.terms(sky)) + 1,
                    len(WAVELENGTHS),
                ),
                _array(content["equations"][name]["ranges"], len(sky), 2),
            )
            for name, equation in EQUATIONS.items()
        }
        return Coefficients(
            str(content["about"]), _array(content["extraterrestrial"], len(WAVELENGTHS)), parts
        )
    except (LookupError, TypeError, ValueError):
        cause = "not a whole set of spectral coefficients; write one with wxqa fit-spectrum"
        raise ConfigError(cause, str(path)) from None


def _array(values: object, *shape: int) -> Floats:
    array = np.array(values, dtype=np.float64)
    if array.shape != shape or not np.isfinite(array).all():
        raise ValueError
    return array
