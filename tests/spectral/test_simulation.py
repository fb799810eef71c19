import numpy as np
import pytest

from benchmarks import clear_air, granada, spectra
from benchmarks.skies import Skies, simulate
from benchmarks.two_stream import Layer, response, transmittance
from qa.models.spectral.equations import WAVELENGTHS


def one_sky(**changes):
    """G173's air, unless changed. Gives the clearness indices of global and diffuse light."""
    values = Skies(1 / 1.5, 1.42, 0.2, 1, 0.34, 0.084, 1.14, 20, 0.8, 0, 0)._replace(**changes)
    sample = simulate(Skies(*np.reshape(values, (-1, 1, 1))))
    above = clear_air.standard("extraterrestrial") * values.cos_zenith
    return (
        dict(zip(WAVELENGTHS, each[0] / above, strict=True)) for each in sample.spectra.values()
    )


def test_a_cloud_that_absorbs_nothing_follows_the_textbook_formulas():
    cloud = response(Layer(10, 0, 0.85), 0.5)
    assert cloud.passed == pytest.approx(1 / (1 + 0.75 * 0.15 * 10), abs=1e-4)
    assert cloud.passed + cloud.reflected == pytest.approx(1, abs=1e-4)
    of_beam = cloud.beam_reflected + cloud.beam_scattered_down + cloud.beam_passed
    assert of_beam == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(
    ("cos_zenith", "depth", "albedo", "expected"),
    [(0.9, 10, 1, 0.5713), (0.5, 10, 0.99, 0.3202), (0.5, 1, 0.9, 0.5994)],
)
def test_air_over_a_cloud(cos_zenith, depth, albedo, expected):
    """Expected values are from PythonicDISORT 1.8 with 16 streams. Two streams are coarser."""
    layers = [Layer(0.2, 0, 0), Layer(depth * albedo, depth * (1 - albedo), 0.85)]
    assert transmittance(layers, cos_zenith, 0.2).item() == pytest.approx(expected, rel=0.06)


@pytest.mark.parametrize(
    ("cos_zenith", "cover", "expected"),
    [(0.9, 0, 2.335), (0.9, 1, 0.937), (0.25, 0, 1.597), (0.25, 1, 0.960)],
)
def test_the_colour_of_diffuse_light(cos_zenith, cover, expected):
    """Expected values are from PythonicDISORT 1.8, with all aerosol below the cloud."""
    _, diffuse = one_sky(
        cos_zenith=cos_zenith, water=0, ozone=0, aerosol=0.3, cover=cover, shaded=cover
    )
    assert diffuse[450] / diffuse[870] == pytest.approx(expected, rel=0.05)


def test_the_beam_in_the_air_of_g173_is_that_of_g173():
    whole, diffuse = one_sky()
    beam = [whole[nm] - diffuse[nm] for nm in WAVELENGTHS]
    expected = clear_air.standard("direct") / clear_air.standard("extraterrestrial")
    np.testing.assert_allclose(beam, expected, atol=0.012)


def test_a_cloud_lengthens_the_path_through_gases():
    (clear, _), (overcast, _) = one_sky(), one_sky(cover=1, shaded=1)
    for band, window in ((762, 752), (820, 870)):
        assert overcast[band] / overcast[window] < clear[band] / clear[window]


def test_the_shipped_coefficients_give_the_shapes_of_g173():
    errors = spectra.astm()
    assert errors["direct"][0] < 0.015
    assert errors["global"][0] < 0.05


def test_the_nearest_spectrum_must_be_about_as_bright():
    possible = np.array([[10.0, 30], [1, 1], [1.5, 0.5]])
    pairs = granada.nearest(np.array([[0.51, 1.53], [100, 100]]), possible)
    np.testing.assert_allclose(pairs.model, [[1.02, 1.02], [50, 150]])
    assert pairs.error() == pytest.approx(0.5)
