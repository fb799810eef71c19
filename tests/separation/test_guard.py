import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qa
from qa.models.separation import MODELS
from qa.physics.sun import sun_over
from tests.helpers import GREENSBORO, SOUND, Epw, at, hours, on

LIMITS = [
    "closure",
    "kn-above-kt",
    "dni-limit",
    "dni-ceiling",
    "below-rayleigh",
    "diffuse-above-global",
]


@pytest.mark.parametrize("model", MODELS)
@settings(max_examples=12)
@given(
    latitude=st.floats(-90, 90),
    elevation=st.sampled_from([-400, 0, 5000]),
    month=st.integers(1, 12),
    step=st.sampled_from(["h", "15min", "1min"]),
    seed=st.integers(0, 999),
)
def test_any_ghi_gives_finite_physical_components_that_close(
    model, latitude, elevation, month, step, seed
):
    rng = np.random.default_rng(seed)
    ghi = rng.choice([np.nan, -3, 0, 2, 60, 400, 1000, 1600], 96) * rng.uniform(0.5, 1, 96)
    site = qa.Site(latitude, 10, 1, elevation)
    weather = hours(f"2005-{month}-01 05:30", site, step, ghi=ghi)
    parts = qa.split(weather, model=model)
    known = parts.dropna(subset="ghi")
    cos_zenith = sun_over(weather.calendar, site).cos_zenith[~np.isnan(ghi)]
    assert parts[np.isnan(ghi)].isna().all(axis=None)
    assert (known[["dni", "dhi"]] >= 0).all(axis=None)
    np.testing.assert_allclose(
        known["dni"] * cos_zenith + known["dhi"], known["ghi"].clip(0), atol=1e-6
    )
    assert qa.check(parts, site=site, select=LIMITS).findings == ()


@pytest.mark.parametrize("model", MODELS)
def test_a_sunny_hour_between_gaps_keeps_its_beam(model):
    frame = qa.read(SOUND).to_frame()
    noon = int(np.argmax(frame["dni"].to_numpy()))
    alone = frame.drop(frame.index[[noon - 1, noon + 1]]).assign(temp_dew=np.nan, temp_air=np.nan)
    assert qa.split(alone, model=model, site=GREENSBORO)["dni"].iloc[noon - 1] > 500


@pytest.mark.parametrize("model", MODELS)
def test_split_and_resplit_on_the_command_line(model, wxqa, tmp_path):
    source = Epw().keep(on(6, 1, days=3)).fill(dni=9999, dhi=9999).save(tmp_path / "in.epw")
    assert wxqa("split", source, "-o", tmp_path / "out.epw", "--model", model).status == 0
    options = ("--recipe=resplit", "--scope=all", "--no-report", "--model", model)
    wxqa("repair", source, "-o", tmp_path / "repaired", *options)
    written = Epw(tmp_path / "out.epw")
    assert written.rows == Epw(tmp_path / "repaired" / "in.epw").rows
    assert written.column("dni")[at(1, 1, 12)] == round(
        qa.split(source, model=model)["dni"].iloc[11]
    )


def test_there_must_be_ghi():
    with pytest.raises(qa.ReadError, match="no GHI to split"):
        qa.split(hours(temp_air=[1, 2]))
