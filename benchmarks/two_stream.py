"""Sunlight through layers that scatter and absorb, by the delta-Eddington approximation.

It is written by hand because the simulated skies need millions of solutions, and a
discrete-ordinate solver takes milliseconds for each. The tests compare it with one.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats

_LEAST_ABSORBED = 1e-9  # the solution divides by zero in a layer that absorbs nothing


class Layer(NamedTuple):
    """Optical depths. All arrays broadcast against each other."""

    scattering: Floats
    absorption: Floats
    asymmetry: Floats  # the mean cosine of the scattering angle


class Response(NamedTuple):
    """What a layer does with light from above, as shares of that light."""

    reflected: Floats  # of diffuse light
    passed: Floats
    beam_reflected: Floats
    beam_scattered_down: Floats
    beam_passed: Floats  # with what is scattered almost straight ahead


def response(layer: Layer, cos_zenith: Floats) -> Response:
    """The scaling of Joseph, Wiscombe and Weinman (1976), then Eddington's two streams."""
    scattering = layer.scattering * (1 - layer.asymmetry**2)
    asymmetry = layer.asymmetry / (1 + layer.asymmetry)
    depth = scattering + layer.absorption
    albedo = np.minimum(scattering / depth, 1 - _LEAST_ABSORBED)

    lost = (7 - albedo * (4 + 3 * asymmetry)) / 4
    turned = (albedo * (4 - 3 * asymmetry) - 1) / 4
    upward = (2 - 3 * asymmetry * cos_zenith) / 4
    rate = np.sqrt(lost**2 - turned**2)
    deep, decay = turned / (lost + rate), np.exp(-rate * depth)
    echo = 1 - (deep * decay) ** 2
    reflected, passed = deep * (1 - decay**2) / echo, decay * (1 - deep**2) / echo

    # The diffuse light that follows the beam, less what it would bring in through the two faces.
    source = albedo / (1 - (rate * cos_zenith) ** 2)
    up = source * (upward - cos_zenith * (lost * upward + turned * (1 - upward)))
    down = -source * (1 - upward + cos_zenith * (lost * (1 - upward) + turned * upward))
    beam = np.exp(-depth / cos_zenith)
    return Response(
        reflected,
        passed,
        up - reflected * down - passed * up * beam,
        down * beam - passed * down - reflected * up * beam,
        beam,
    )


def transmittance(layers: Sequence[Layer], cos_zenith: Floats, ground_albedo: Floats) -> Floats:
    """Global light at the ground over that at the top. The layers are listed from the top."""
    beam, diffuse, sent_back = np.ones(1), np.zeros(1), np.zeros(1)
    for layer in layers:
        own = response(layer, cos_zenith)
        echo = 1 - sent_back * own.reflected
        entering = (diffuse + beam * own.beam_reflected * sent_back) / echo
        diffuse = entering * own.passed + beam * own.beam_scattered_down
        sent_back = own.reflected + own.passed**2 * sent_back / echo
        beam = beam * own.beam_passed
    return (beam + diffuse) / (1 - sent_back * ground_albedo)
