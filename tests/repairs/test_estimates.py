"""Estimates against the values that were removed: their errors, intervals and bounds."""

import json

import numpy as np
import pandas as pd
import pytest

import qa
from qa.models.separation import Sky
from qa.physics.sun import sun_over
from tests.helpers import FAULTY, GREENSBORO, SOUND, Epw, at, found, on

PARTS = ["dni", "dhi"]
LIGHT = ["ghi", *PARTS]
AIR = ["temp_air", "temp_dew", "relative_humidity"]


@pytest.fixture(scope="module")
def year():
    weather = qa.read(SOUND)
    frame = weather.to_frame()[[*LIGHT, *AIR, "pressure"]]
    return frame.assign(cos_zenith=sun_over(weather.calendar, weather.site).cos_zenith)


def with_beam(frame, dni):
    """The same GHI, split in another way."""
    return frame.assign(dni=dni.round(), dhi=(frame["ghi"] - dni * frame["cos_zenith"]).round())


def without(frame, records, columns):
    return frame.assign(**{name: frame[name].mask(records) for name in columns})


def repaired(frame, **options):
    return qa.repair(frame, site=GREENSBORO, **options)


def logged(result, truth, column):
    """The log's rows for one column, beside the true values."""
    rows = result.changes.query("field == @column and estimate")
    records = truth.set_axis(result.weather.calendar.stamps()).loc[rows["time"]]
    rows = rows.assign(true=records[column].to_numpy(), new=rows["new"].astype(float))
    return rows[records["cos_zenith"].to_numpy() > 0.09] if column in LIGHT else rows


def held(rows):
    return rows["true"].between(rows["low"], rows["high"]).mean()


def rmse(errors):
    return np.sqrt(np.mean(errors**2))


@pytest.fixture(scope="module")
def hazy(year):
    """A summer whose beam is weaker than any model expects, and its repair."""
    truth = with_beam(year, 0.7 * year["dni"])["2005-05":"2005-08"]
    lost = truth.index.day_of_year % 2 == 0
    return truth, lost, repaired(without(truth, lost, PARTS))


def test_the_model_is_fitted_to_the_sound_days(hazy):
    truth, lost, result = hazy
    blind = qa.split(truth, site=GREENSBORO)["dni"] - truth["dni"]
    assert rmse((result.to_frame()["dni"] - truth["dni"])[lost]) < 0.55 * rmse(blind[lost])
    assert any("fitted" in note for step in result.steps for note in step.notes)


@pytest.mark.parametrize("column", PARTS)
def test_intervals_hold_nine_in_ten(hazy, column):
    truth, _, result = hazy
    assert 0.85 < held(logged(result, truth, column)) < 0.96


def test_the_uncertainty_of_the_total_holds_the_truth(hazy):
    truth, _, result = hazy
    error = result.after.stats.dni_total - truth["dni"].sum() / 1000
    assert abs(error) < result.uncertainty["dni_total"] < 0.04 * result.after.stats.dni_total
    assert "ghi_total" not in result.uncertainty


def test_a_named_model_is_not_fitted_and_fitting_can_be_switched_off(year, write):
    truth = with_beam(year, 0.7 * year["dni"])["2005-06-01":"2005-06-20"]
    lost = truth.index.day == 10
    for options in (
        {"model": "erbs"},
        {"recipe": write("extends: auto\nsteps: [{step: resplit, adapt: false}]")},
    ):
        blind = qa.split(truth, site=GREENSBORO, model=options.get("model", "wxqa"))
        result = repaired(without(truth, lost, PARTS), **options).to_frame()
        np.testing.assert_allclose(result["dni"][lost], blind["dni"][lost], atol=0.51)


def test_filled_ghi_is_not_read_as_the_sky_of_the_hours_beside_it(year, write):
    truth = year["2005-06-01":"2005-06-20"]
    gappy = without(without(truth, truth.index.hour == 11, LIGHT), truth.index.day == 10, PARTS)
    recipe = write("extends: auto\nsteps: [{step: resplit, adapt: false}]")
    ours = repaired(gappy, recipe=recipe).to_frame()["dni"]
    blind = qa.split(gappy, site=GREENSBORO)["dni"].loc["2005-06-10"].dropna()
    np.testing.assert_allclose(ours[blind.index], blind, atol=0.51)


def test_hours_of_a_stalled_tracker_teach_nothing(year):
    truth = year["2005-05":"2005-08"]
    lost = truth.index.day_of_year % 4 == 0
    stalled = with_beam(truth, truth["dni"].mask(truth.index.month == 6, 0))
    errors = repaired(without(stalled, lost, PARTS)).to_frame()["dni"] - truth["dni"]
    assert abs(errors[lost & (truth.index.month == 6) & (truth["ghi"] > 100)].mean()) < 50


def test_an_interval_is_narrow_under_clear_and_overcast_skies(year):
    result = repaired(year, recipe="resplit", scope="all")
    rows = logged(result, year, "dni").assign(width=lambda rows: rows["high"] - rows["low"])
    overcast, broken, clear = (
        rows["width"][rows["new"].between(*ends)].median()
        for ends in ((0, 15), (250, 550), (850, 1100))
    )
    assert max(4 * overcast, 1.5 * clear) < broken


def test_lost_days_and_hours_of_sunlight(year):
    day, hour = year.index.day_of_year, year.index.hour
    lost = (day % 6 == 0) | ((day % 6 == 3) & np.isin(hour, (11, 12)))
    result = repaired(without(year, lost, LIGHT))
    for column in LIGHT:
        assert 0.83 < held(logged(result, year, column)) < 0.98, column


@pytest.mark.parametrize("columns", [AIR, AIR[:2]])
def test_gaps_in_the_air(year, columns):
    position = np.arange(len(year)) % 211
    is_short = position == 100
    result = repaired(without(year, is_short | (position < 20), columns))
    for column in AIR[:2]:
        rows = logged(result, year, column)
        assert 0.83 < held(rows) < 0.97, column
    width = rows["high"] - rows["low"]
    assert 1.5 * width.quantile(0.02) < width.median()


def test_without_weather_a_lost_day_is_no_worse_than_the_mean_day(year):
    rng = np.random.default_rng(3)
    by_chance = np.repeat(rng.uniform(0.2, 0.75, 365), 24) * 1366 * year["cos_zenith"] ** 1.15
    truth = pd.DataFrame({"ghi": by_chance.round()})
    lost = truth.index.day_of_year % 5 == 0
    filled = repaired(without(truth, lost, ["ghi"])).to_frame()["ghi"]
    true, ours = (each.resample("D").sum() for each in (truth["ghi"], filled))
    is_lost = true.index.day_of_year % 5 == 0
    mean_day = true.mask(is_lost).groupby(true.index.month).transform("mean")
    assert rmse((ours - true)[is_lost]) <= rmse((mean_day - true)[is_lost])


@pytest.mark.parametrize("recipe", ["auto", "perez", "k-factor"])
def test_every_estimate_has_an_interval(recipe):
    epw = Epw(FAULTY).set(range(500, 510), temp_air=99.9, temp_dew=99.9, relative_humidity=999)
    epw.set(range(900, 903), temp_air=99.9, temp_dew=99.9).set(2000, ghi_infrared=5)
    log = qa.repair(epw.weather(), recipe=recipe).changes
    has_one = log["estimate"]
    assert has_one.any()
    assert (log["low"].notna() == has_one).all()
    rows = log[has_one]
    assert rows["new"].astype(float).between(rows["low"], rows["high"]).all()


def test_the_log_the_json_and_the_page_give_the_uncertainty(wxqa, tmp_path):
    source = (
        Epw().keep(on(6, 1, days=20)).set(on(1, 9), ghi=0, dni=0, dhi=0).save(tmp_path / "a.epw")
    )
    for _ in range(2):  # the second run reads the manifest
        run = wxqa("repair", source, "-o", tmp_path / "out", "--format", "json")
        uncertainty = json.loads(run.out)["files"][0]["uncertainty"]
        assert 1 < uncertainty["ghi_total"] < 4  # a June day has 2 to 8 kWh/m²
    header = (tmp_path / "out" / "a.changes.csv").read_text().splitlines()[0]
    assert header.endswith(",estimate,output_line,low,high")
    assert f"±{uncertainty['ghi_total']} kWh/m²" in (tmp_path / "out" / "a.html").read_text("utf-8")


def test_a_beam_above_the_ceiling_is_replaced_although_it_closes():
    noon = at(7, 15, 13)
    epw = Epw().set(
        noon, ghi=1080, dni=1070, dhi=48, temp_air=30, temp_dew=22, relative_humidity=62
    )
    result = qa.repair(epw.weather())
    assert "dni-ceiling" in {each.rule for each in result.before.findings}
    assert result.to_frame()["ghi"].iloc[noon] == 1080
    assert result.to_frame()["dni"].iloc[noon] < 980


def test_no_step_writes_a_value_above_the_ceiling():
    noon = at(7, 15, 13)
    epw = Epw().set(
        noon, ghi=1130, dni=9999, dhi=50, temp_air=30, temp_dew=22, relative_humidity=62
    )
    for recipe in ("auto", "resplit"):
        assert "dni-ceiling" not in found(qa.repair(epw.weather(), recipe=recipe).weather)


def test_closing_values_with_little_diffuse_light_stay(year):
    """As where the DNI sensor reads a few percent high, and DHI is the difference."""
    low = year["dni"].gt(400) & year["cos_zenith"].between(0.2, 0.35) & (year.index.day % 2 == 0)
    frame = with_beam(year, year["dni"].mask(low, (year["ghi"] - 22) / year["cos_zenith"]))
    frame = frame.mask(frame["dni"] > 800, year)
    result = repaired(frame)
    assert found(frame, site=GREENSBORO)["below-rayleigh"].severity == "warning"
    assert "below-rayleigh" not in "".join(result.changes["rule"])


def dim_and_direct(year, days):
    """Sunny days with 80% of their GHI, and almost no diffuse light."""
    sunny = year["dni"].resample("D").sum().nlargest(days).index
    chosen = year.index.normalize().isin(sunny) & (year["cos_zenith"] > 0.17)
    frame = year.assign(ghi=year["ghi"].mask(chosen, (0.8 * year["ghi"]).round()))
    beam = frame["ghi"] - 30 - 35 * frame["cos_zenith"]
    return with_beam(frame, frame["dni"].mask(chosen, beam.clip(lower=0) / frame["cos_zenith"]))


@pytest.mark.parametrize(("days", "is_repaired"), [(3, False), (40, True)])
def test_days_outside_the_igawa_bounds_are_split_again_only_if_they_are_many(
    year, days, is_repaired
):
    result = repaired(dim_and_direct(year, days))
    assert "igawa-bounds" in {each.rule for each in result.before.findings}
    assert ("igawa-bounds" in set(result.changes["rule"])) == is_repaired


@pytest.mark.parametrize(("clearness", "is_stalled"), [(0.78, False), (0.92, True)])
def test_cloud_over_snow_is_no_stalled_tracker(year, clearness, is_stalled):
    winter = year["2005-01":"2005-02"].assign(temp_air=-8.0, temp_dew=-12.0, relative_humidity=73)
    chosen = winter.index.day % 5 == 0
    clean = Sky.of(qa.read(winter, site=GREENSBORO)).clean.irradiance.ghi
    ghi = winter["ghi"].mask(chosen, (clearness * clean).round())
    frame = with_beam(winter.assign(ghi=ghi), winter["dni"].mask(chosen, 0))
    assert ("stalled-tracker" in found(frame, site=GREENSBORO)) == is_stalled
    warm = frame.assign(temp_air=10.0, temp_dew=5.0, relative_humidity=71)
    assert "stalled-tracker" in found(warm, site=GREENSBORO)


def test_unusual_names_rules_of_its_own_step(write):
    recipe = write("steps:\n  - step: resplit\n    rules: [closure]\n    unusual: {clossure: 0.1}")
    with pytest.raises(qa.ConfigError, match=r"config.yaml:4.*clossure.*closure"):
        qa.repair(SOUND, recipe=recipe)
