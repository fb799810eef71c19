"""A few small perceptrons whose answers are averaged, and their plain JSON form."""

import json
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from qa.core.arrays import Floats
from qa.models.separation.learned.features import NAMES

Singles = NDArray[np.float32]
Layer = tuple[Singles, Singles]  # weights and biases

_VERSION = 1
_VECTORS = ("centre", "scale", "lowest", "highest")


@dataclass(frozen=True, eq=False)
class Ensemble:
    centre: Floats
    scale: Floats
    lowest: Floats  # inputs are held to the range seen in training, so nothing is extrapolated
    highest: Floats
    networks: list[list[Layer]]

    def standardised(self, features: Floats) -> Singles:
        held = np.clip(features, self.lowest, self.highest)
        return ((held - self.centre) / self.scale).astype(np.float32)

    def share(self, features: Floats) -> Floats:
        """A value from 0 to 1 for each row."""
        inputs = self.standardised(features)
        shares = [activations(layers, inputs)[-1][:, 0] for layers in self.networks]
        return np.asarray(np.mean(shares, axis=0), dtype=np.float64)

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
    """The inputs, each hidden layer (tanh), and the output (logistic)."""
    values = [inputs]
    for weights, biases in layers[:-1]:
        values.append(np.tanh(values[-1] @ weights + biases))
    weights, biases = layers[-1]
    return [*values, (1 + np.tanh((values[-1] @ weights + biases) / 2)) / 2]
