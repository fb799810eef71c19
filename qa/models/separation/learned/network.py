"""A few small perceptrons whose answers are averaged, and their plain JSON form."""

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
    centre: Floats
    scale: Floats
    lowest: Floats  # inputs are held to the range seen in training, so nothing is extrapolated
    highest: Floats
    networks: list[list[Layer]]

    def standardised(self, features: Singles) -> Singles:
        held = np.clip(features, self.lowest, self.highest)
        return ((held - self.centre) / self.scale).astype(np.float32)

    def shares(self, features: Singles) -> Singles:
        """By network and row, from 0 to 1: the mean, and the 5th and 95th percentile."""
        shares = np.empty((len(self.networks), len(features), 3), np.float32)
        for start in range(0, len(features), _CHUNK):
            rows = slice(start, start + _CHUNK)
            inputs = self.standardised(features[rows])
            shares[:, rows] = [activations(layers, inputs)[-1] for layers in self.networks]
        return shares

    def to_json(self) -> str:
        def listed(values: Floats | Singles) -> object:
            return np.round(values.astype(np.float64), 4).tolist()

        content: dict[str, object] = {"version": _VERSION, "inputs": NAMES}
        content |= {name: listed(getattr(self, name)) for name in _VECTORS}
        content["networks"] = [[list(map(listed, layer)) for layer in net] for net in self.networks]
        return json.dumps(content, separators=(",", ":")) + "\n"

    @classmethod
    def from_json(cls, text: str) -> "Ensemble":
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
    """The inputs, each hidden layer (tanh), and the outputs (logistic)."""
    values = [inputs]
    for weights, biases in layers[:-1]:
        values.append(np.tanh(values[-1] @ weights + biases))
    weights, biases = layers[-1]
    return [*values, (1 + np.tanh((values[-1] @ weights + biases) / 2)) / 2]
