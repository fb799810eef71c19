import numpy as np
import pandas as pd
import pvlib
import pytest

import qa
from fixtures.damage import mean_cos_zenith
from tests.helpers import FAULTY, GREENSBORO, SOUND, Epw, at, dates, found, hours, on


@pytest.fixture(scope="module")
def cos_zenith():
    return mean_cos_zenith(qa.read(SOUND).index, GREENSBORO.latitude, GREENSBORO.longitude)


@pytest.mark.parametrize("recipe", ["auto", "perez", "k-factor", "resplit"])
def test_changed_records_agree_with_an_independent_sun(recipe, cos_zenith):
    result = qa.repair(FAULTY, recipe=recipe)
    after = result.to_frame().assign(cos_zenith=cos_zenith)
    changed = after.iloc[result.changes["line"].unique().astype(int) - 9]
    assert len(changed) > 300
    assert (changed.eval("dni * cos_zenith + dhi - ghi").abs() < 3).all()
    assert changed.eval("0 <= dhi <= ghi and dni >= 0").all()


@pytest.mark.parametrize("recipe", ["auto", "perez", "k-factor", "resplit"])
def test_a_sound_file_comes_out_byte_for_byte(recipe, tmp_path):
    qa.repair(SOUND, recipe=recipe).write(tmp_path / "out.epw")
    assert (tmp_path / "out.epw").read_bytes() == SOUND.read_bytes()


def test_perez_changes_only_dni_and_dhi_of_the_flagged_days():
    changes = qa.repair(FAULTY, recipe="perez").changes
    days = {(int(time[5:7]), int(time[8:10])) for time in changes["time"]}
    assert days == set(dates(found(FAULTY)["igawa-bounds"]))
    assert set(changes["field"]) == {"dni", "dhi"}
    assert set(zip(changes["step"], changes["rule"], changes["estimate"], strict=True)) == {
        ("perez", "igawa-bounds", True)
    }


def test_perez_is_pvlibs_dirint_with_dew_point_and_pressure(cos_zenith):
    before = qa.read(SOUND).to_frame()
    zenith = pd.Series(np.degrees(np.arccos(cos_zenith)), before.index)
    expected = pvlib.irradiance.dirint(
        before["ghi"], zenith, before.index, before["pressure"], temp_dew=before["temp_dew"]
    )
    after = qa.repair(SOUND, recipe="perez", scope="all", months=[6]).to_frame()
    june = before.index.month == 6
    assert (after["dni"] - expected)[june & (zenith < 70)].abs().quantile(0.98) < 1
    assert after[~june].equals(before[~june])


def clear_and_cloudy():
    return hours("2005-06-21 11:00", ghi=[800, 800, 400], dhi=[100, 300, 300], dni=[0, 0, 0])


@pytest.mark.parametrize(
    ("target", "k", "dhi"),
    [
        (0.55, 2, [200, 600, 300]),  # 400 k + 300 = 1100
        (0.75, 4, [400, 800, 300]),  # the second hour is fully diffuse: 100 k + 1100 = 1500
    ],
)
def test_k_factor_by_hand(target, k, dhi):
    result = qa.repair(clear_and_cloudy(), recipe="k-factor", targets={6: target})
    assert result.to_frame()["dhi"].tolist() == dhi
    (row,) = result.steps[0].table
    assert (row["k"], row["after"]) == (k, target)
    assert row["month_wide_factor"] == pytest.approx(target / 0.35, abs=1e-3)


def test_k_may_be_given():
    result = qa.repair(clear_and_cloudy(), recipe="k-factor", k={6: 1.5})
    assert result.to_frame()["dhi"].tolist() == [150, 450, 300]


def test_k_factor_says_when_a_target_is_out_of_reach():
    result = qa.repair(clear_and_cloudy(), recipe="k-factor", targets={6: 0.99})
    assert "cannot reach 0.99" in result.steps[0].notes[0]


def test_k_factor_leaves_a_month_that_is_above_its_target():
    assert qa.repair(clear_and_cloudy(), recipe="k-factor", targets={6: 0.2}).changes.empty


def test_k_factor_finds_the_months_that_are_clearly_too_low():
    step = qa.repair(FAULTY, recipe="k-factor").steps[0]
    assert [row["month"] for row in step.table] == [5, 6, 7]


def test_auto_gets_a_lost_dni_back_from_ghi_and_dhi():
    noon = at(6, 1, 12)
    true_dni = Epw().column("dni")[noon]
    (change,) = qa.repair(Epw().set(noon, dni=100).weather()).changes.itertuples()
    assert (change.line, change.field, change.old, change.rule) == (
        noon + 9,
        "dni",
        "100",
        "closure",
    )
    assert float(change.new) == pytest.approx(true_dni, abs=1.5)
    assert change.estimate  # that DNI was the wrong one of the three is a judgement
    assert change.low <= true_dni <= change.high


def test_auto_zeroes_night_and_negative_values():
    result = qa.repair(Epw().set(at(6, 1, 2), ghi=-9).set(at(6, 2, 2), dni=80).weather())
    assert result.changes[["old", "new"]].to_numpy().tolist() == [["-9", "0"], ["80", "0"]]


def test_a_missing_ghi_is_never_split():
    weather = Epw().set(on(6, 1), ghi=9999).weather()
    changes = qa.repair(weather, recipe="resplit", scope="all").changes
    assert not changes["time"].str.startswith("2005-06-01").any()
