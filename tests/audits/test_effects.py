import json

import numpy as np
import pandas as pd
import pvlib
import pytest

import qa
from tests.helpers import FAULTY, GREENSBORO, SOUND, Epw, hours


def effects(source):
    return qa.repair(source, select=["calendar-gap"]).effects["before"]


def test_degree_days_are_from_daily_means():
    found = effects(hours(temp_air=[8] * 12 + [22] * 12 + [20] * 24 + [10] * 24))
    assert (found["heating_degree_days"], found["cooling_degree_days"]) == (3 + 8, 2)
    assert found["pv_yield"] is None


def test_design_values_are_passed_in_35_hours_of_a_year():
    air, found = np.sort(Epw().column("temp_air")), effects(SOUND)
    assert found["heating_design_temperature"] == pytest.approx(air[35], abs=0.1)
    assert found["cooling_design_temperature"] == pytest.approx(air[-36], abs=0.1)
    assert found["peak_dni"] == Epw().column("dni").max()


def test_the_facades_and_the_array_agree_with_pvlibs_own_chain():
    frame = qa.read(SOUND).to_frame().shift(30, freq="min")
    frame = frame[["ghi", "dni", "dhi", "temp_air", "wind_speed"]].assign(albedo=0.2)

    def run(tilt, azimuth):
        system = pvlib.pvsystem.PVSystem(
            surface_tilt=tilt,
            surface_azimuth=azimuth,
            module_parameters={"pdc0": 0.86, "gamma_pdc": -0.0047},
            inverter_parameters={"pdc0": 1},
            racking_model="open_rack",
            module_type="glass_polymer",
        )
        place = pvlib.location.Location(GREENSBORO.latitude, GREENSBORO.longitude)
        models = {"transposition_model": "perez", "aoi_model": "no_loss"}
        chain = pvlib.modelchain.ModelChain(system, place, spectral_model="no_loss", **models)
        return chain.run_model(frame).results

    found = effects(SOUND)
    assert found["pv_yield"] == pytest.approx(run(36.1, 180).ac.sum(), rel=0.01)
    for side, azimuth in {"north": 0, "east": 90, "south": 180, "west": 270}.items():
        total = run(90, azimuth).total_irrad["poa_global"].sum() / 1000
        assert found[f"sun_{side}"] == pytest.approx(total, rel=0.02)
    assert found["sun_roof"] == pytest.approx(frame["ghi"].sum() / 1000, rel=0.005)


def test_the_array_faces_the_equator_in_the_south_too():
    index = pd.date_range("2005-06-01", periods=240, freq="h", tz="UTC")
    weather = qa.read(pd.DataFrame({"dni": 800, "dhi": 50}, index), site=qa.Site(-35, 0, 0))
    found = effects(weather)
    assert found["sun_north"] > 4 * found["sun_south"]
    assert found["pv_yield"] > found["sun_roof"]


def test_repair_and_compare_give_the_same_effects(wxqa, tmp_path):
    run = wxqa("repair", FAULTY, "-o", tmp_path, "--no-report", "--format", "json")
    (repaired,) = json.loads(run.out)["files"]
    run = wxqa("compare", FAULTY, tmp_path / FAULTY.name, "--format", "json")
    assert json.loads(run.out)["files"][1]["effects"] == repaired["effects"]
    assert repaired["effects"]["after"]["sun_east"] > repaired["effects"]["before"]["sun_east"]
