import json

import numpy as np
import pandas as pd
import pytest

import qa
from benchmarks import fit_spectra
from qa.models.spectral.coefficients import shipped
from qa.models.spectral.equations import EQUATIONS, Conditions
from qa.models.spectral.fitting import solve
from tests.helpers import GREENSBORO, SOUND
from tests.tables import OPTIONS


def known_skies(count=3000):
    chance = np.random.default_rng(1)
    cosine, kd, kb, water = chance.uniform([0.1, 0.05, 0, 0.3], [1, 0.4, 0.7, 6], (count, 4)).T
    return Conditions(cosine, kd + kb, kd, kb, water)


def _eq_3(s, a):
    return (a[0] + a[1] * s.cos_zenith + a[2] * s.kt + a[3] * s.cos_zenith * s.kt) * s.kt


KNOWN = {
    "global_sunny": ([0.9, 0.2, -0.15, 0.1], _eq_3),
    "diffuse_cloudy": ([1.1], lambda s, b: b[0] * s.kd),
    "diffuse_sunny": (
        [1, 0.5, -2, 3, -1, 0.02],
        lambda s, c: np.polyval(c[4::-1], s.kb) * s.kd + c[5],
    ),
}


@pytest.mark.parametrize("name", KNOWN)
@pytest.mark.parametrize(("noise", "within"), [(0, 0.002), (0.0005, 0.2)])
def test_known_coefficients_come_back(name, noise, within):
    sky, (linear, formula), absorptions = known_skies(), KNOWN[name], [0, -0.013, -0.21, -0.6]
    clearness = formula(sky, linear)[:, None] * np.exp(np.outer(sky.water, absorptions))
    clearness += np.random.default_rng(2).normal(0, noise, clearness.shape)
    found = solve(EQUATIONS[name], sky, clearness, np.array([False, True, True, True]))
    np.testing.assert_allclose(found[-1], absorptions, atol=0.002)
    np.testing.assert_allclose(found[:-1].T, [linear] * 4, atol=within)


@pytest.fixture(scope="module")
def measured():
    """A sky that is 10% dimmer at 500 nm than the shipped one, seen every 5 nm."""
    frame = qa.read(SOUND).to_frame()[["ghi", "dni", "dhi", "temp_dew"]][3000:3700]
    whole = qa.spectrum(frame, site=GREENSBORO).ghi
    dimmed = {
        f"ghi_{nm}": 0.9 * whole[[nm // 2 * 2, (nm + 1) // 2 * 2]].mean(axis=1)
        for nm in range(480, 521, 5)
    }
    return frame.assign(**dimmed).rename_axis("time_start")


@pytest.mark.parametrize("form", ["csv", "semicolons", "parquet"])
def test_the_command_fits_what_was_measured_and_keeps_the_rest(form, measured, wxqa, tmp_path):
    source, out = tmp_path / "in", tmp_path / "own.json"
    if form == "parquet":
        measured.to_parquet(source)
    else:
        measured.to_csv(source, **({"sep": ";", "decimal": ","} if form == "semicolons" else {}))
    run = wxqa(
        "fit-spectrum", source, "-o", out, "--format", "json", "--water-everywhere", *OPTIONS
    )
    report = json.loads(run.out)
    errors = pd.DataFrame(report["left_out"]["ghi"], index=report["wavelengths"]).dropna()
    assert errors.index.tolist() == list(range(480, 521, 2))
    assert errors["rmse"][500] < 0.1 * errors["rmse_before"][500]
    assert abs(errors["bias"][500]) < 0.002 * errors["mean"][500]
    assert report["records"]["diffuse_sunny"] == 0

    old, new = (qa.spectrum(measured, site=GREENSBORO, coefficients=each) for each in (None, out))
    assert (new.ghi.sum() / old.ghi.sum())[[500, 900]].tolist() == pytest.approx(
        [0.9, 1], abs=0.005
    )
    assert "fitted to in," in new.notes[-1]
    assert "RMSE before" in wxqa("fit-spectrum", source, "-o", out, *OPTIONS).out
    assert json.loads(out.read_text())["equations"]["global_sunny"]["coefficients"][-1][75] == 0


def test_errors_are_of_days_that_the_fit_did_not_see(measured, wxqa, tmp_path):
    """With a random gain for each day, a fit flatters the days that it has seen."""
    few = measured[:96].copy()
    few["ghi_500"] *= np.repeat([0.8, 1.2, 0.8, 1.2], 24)
    few.asfreq("10min").interpolate().to_csv(tmp_path / "in.csv")
    run = wxqa(
        "fit-spectrum", tmp_path / "in.csv", "-o", tmp_path / "o.json", "--format", "json", *OPTIONS
    )
    errors = {key: values[75] for key, values in json.loads(run.out)["left_out"]["ghi"].items()}
    assert errors["rmse"] > 0.25 * errors["mean"]  # the gains alone would give 0.2


def test_refusals(measured, wxqa, tmp_path, write):
    measured[:24].to_csv(tmp_path / "few.csv")
    assert (
        "needs 30 spectra"
        in wxqa("fit-spectrum", tmp_path / "few.csv", "-o", tmp_path / "o", *OPTIONS).err
    )
    assert "ghi_550" in wxqa("fit-spectrum", SOUND, "-o", tmp_path / "o").err
    for text, words in (('{"version": 2}', "up to 1"), ('{"version": 1}', "not a whole set")):
        with pytest.raises(qa.ConfigError, match=words):
            qa.spectrum(SOUND, coefficients=write(text, "c.json"))


@pytest.mark.long
def test_the_script_makes_the_shipped_coefficients():
    for name, part in fit_spectra.fitted().parts.items():
        visible = slice(0, 175)  # deep in a water band, the best fit is too flat to pin down
        np.testing.assert_allclose(
            part.coefficients[:, visible],
            shipped().parts[name].coefficients[:, visible],
            rtol=1e-4,
            atol=1e-6,
        )
