"""An ensemble of small perceptrons whose outputs are averaged, and its JSON form."""

import json
from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Singles
from qa.models.separation.learned.features import NAMES

Layer = tuple[Singles, Singles]  # weights and biases

_VERSION = 1
_CHUNK = 8192  # rows at a time, to bound memory
_VECTORS = ("centre", "scale", "lowest", "highest")


@dataclass(frozen=True, eq=False)
class Ensemble:
    """Trained networks, and the scaling of their inputs.

    Attributes
    ----------
    centre, scale : ndarray
        The offset and the divisor that standardise each input.
    lowest, highest : ndarray
        The range of each input in training. Inputs are clipped to it, so nothing is extrapolated.
    networks : list
        The layers of each network, as pairs of weights and biases.
    """

    centre: Floats
    scale: Floats
    lowest: Floats
    highest: Floats
    networks: list[list[Layer]]

    def standardised(self, features: Singles) -> Singles:
        """The features, clipped to their range in training, then centred and scaled."""
        held = np.clip(features, self.lowest, self.highest)
        return ((held - self.centre) / self.scale).astype(np.float32)

    def shares(self, features: Singles) -> Singles:
        """Run every network.

        Parameters
        ----------
        features : ndarray
            A row for each record, and a column for each of `NAMES`.

        Returns
        -------
        ndarray
            Shape (networks, records, 3): the mean, the 5th and the 95th percentile of DNI, as
            fractions of `full_dni` from 0 to 1.
        """
        shares = np.empty((len(self.networks), len(features), 3), np.float32)
        for start in range(0, len(features), _CHUNK):
            rows = slice(start, start + _CHUNK)
            inputs = self.standardised(features[rows])
            shares[:, rows] = [activations(layers, inputs)[-1] for layers in self.networks]
        return shares

    def to_json(self) -> str:
        """The ensemble as JSON text, with numbers rounded to four decimals."""

        def listed(values: Floats | Singles) -> object:
            return np.round(values.astype(np.float64), 4).tolist()

        content: dict[str, object] = {"version": _VERSION, "inputs": NAMES}
        content |= {name: listed(getattr(self, name)) for name in _VECTORS}
        content["networks"] = [[list(map(listed, layer)) for layer in net] for net in self.networks]
        return json.dumps(content, separators=(",", ":")) + "\n"

    @classmethod
    def from_json(cls, text: str) -> "Ensemble":
        """Read the text of `to_json`. Its inputs must be the current `NAMES`."""
        content = json.loads(text)
        assert tuple(content["inputs"]) == NAMES, "the inputs have changed; train the model again"
        networks = [
            [
                (np.array(weights, np.float32), np.array(biases, np.float32))
                for weights, biases in net
            ]
            for net in content["networks"]
        ]
        return cls(**{name: np.array(content[name]) for name in _VECTORS}, networks=networks)


def activations(layers: list[Layer], inputs: Singles) -> list[Singles]:
    """The forward pass through one network.

    Parameters
    ----------
    layers : list
        Pairs of weights and biases.
    inputs : ndarray
        Standardised features, with a row for each record.

    Returns
    -------
    list of ndarray
        The inputs, each hidden layer (tanh), and the outputs (logistic).
    """
    values = [inputs]
    for weights, biases in layers[:-1]:
        values.append(np.tanh(values[-1] @ weights + biases))
    weights, biases = layers[-1]
    return [*values, (1 + np.tanh((values[-1] @ weights + biases) / 2)) / 2]
