import json

import numpy as np
import pytest

import qa
from qa.models.separation import MODELS, Sky, gompertz, oke
from qa.models.separation.calibration import find_model
from tests.helpers import GREENSBORO, SOUND

SITE = ("--lat", 36.1, "--lon", -79.95, "--elevation", 273)


def save_station(frame, path):
    ends = frame.tz_convert("UTC").shift(freq="h")
    ends.to_csv(path, index_label="time_utc_end", date_format="%Y-%m-%dT%H:%M:%SZ")
    return path


@pytest.fixture
def station(tmp_path):
    return save_station(qa.read(SOUND).to_frame()[["ghi", "dni", "dhi"]], tmp_path / "north.csv")


def scores(run):
    return {each["model"]: each for each in json.loads(run.out)["models"]}


def test_a_known_error_is_scored_as_such(wxqa, tmp_path):
    truth = qa.split(SOUND, model="erbs")
    path = save_station(
        truth.assign(dni=truth["dni"] - 3, dhi=truth["dhi"] + 2), tmp_path / "x.csv"
    )
    ranked = scores(wxqa("score", path, *SITE, "--format=json", "--model=iea,erbs"))
    assert list(ranked) == ["erbs", "iea"]
    for errors in (
        ranked["erbs"],
        ranked["erbs"]["by_kt"]["0.4-0.6"],
        ranked["erbs"]["by_station"]["x"],
    ):
        assert [errors[key] for key in ("dni_rmse", "dni_bias", "dhi_rmse", "dhi_bias")] == [
            3,
            3,
            2,
            -2,
        ]


def test_a_site_table_beside_the_files_is_found(wxqa, station, write):
    by_options = scores(wxqa("score", station, *SITE, "--format=json", "--model=brl"))
    write("station\tlat\tlon\televation_m\nnorth\t36.1\t-79.95\t273\n", "stations.tsv")
    assert scores(wxqa("score", station.parent, "--format=json", "--model=brl")) == by_options


def test_a_table_without_a_site_says_what_to_give(wxqa, station):
    run = wxqa("score", station)
    assert run.status == 2
    assert "north.csv: the table does not state its site; give --latitude" in run.err


def test_text_and_page(wxqa, tmp_path):
    run = wxqa("score", SOUND, "--model=brl,iea", "-v", "--report", tmp_path / "page.html")
    assert all(part in run.out for part in ("DNI RMSE", "DHI bias", "Kt 0.6-0.8"))
    assert (tmp_path / "page.html").read_text().count("<figure ") == 2


def test_okes_fit_recovers_a_known_table():
    rng = np.random.default_rng(0)
    kt, sin_h, estimated = (
        rng.uniform(0, 1, 50_000),
        rng.uniform(0.1, 1, 50_000),
        rng.uniform(0, 900, 50_000),
    )
    table = rng.uniform(-1, 1, (5, 3))
    a, b, c = table[(kt * 5).astype(int)].T
    np.testing.assert_allclose(
        oke.fit(kt, sin_h, estimated, estimated * (a + b * kt + c * sin_h)), table, atol=0.01
    )


def test_the_gompertz_refit_recovers_a_known_curve():
    rng = np.random.default_rng(0)
    kt, sin_h = rng.uniform(0, 0.9, 3000), rng.uniform(0.1, 1, 3000)
    kn = 1.1 * 3.5 ** (-12 * 3.5 ** (-3.2 * kt))
    fitted = gompertz.beam_transmittance(kt, sin_h, gompertz.fit(kt, sin_h, kn))
    np.testing.assert_allclose(fitted, kn, atol=0.005)


@pytest.mark.parametrize("options", [[], ["--model=erbs"], ["--method=gompertz"]])
def test_a_calibration_lowers_left_out_error_and_serves_as_a_model(
    wxqa, station, tmp_path, options
):
    saved = tmp_path / "local.json"
    about = json.loads(
        wxqa("calibrate", station, *SITE, "-o", saved, "--format=json", *options).out
    )["about"]
    in_sample = scores(wxqa("score", station, *SITE, "--format=json", "--model", saved))[
        "local.json"
    ]
    assert in_sample["dni_rmse"] < about["left_out"]["dni_rmse"] < about["base"]["dni_rmse"]
    assert (
        "local.json"
        in qa.repair(SOUND, recipe="resplit", scope="all", model=saved).steps[0].notes[0]
    )


def test_too_little_data_is_refused(wxqa, tmp_path):
    path = save_station(qa.read(SOUND).to_frame().iloc[:72], tmp_path / "x.csv")
    assert "needs 10 days" in wxqa("calibrate", path, *SITE, "-o", tmp_path / "c.json").err


VERSION_1 = '{"version": 1, "method": "oke", "base": "iea",\n"coefficients": %s}'


def test_a_calibration_of_version_1_opens(write):
    sky = Sky.of(qa.read(SOUND))
    halved = find_model(str(write(VERSION_1 % ([[0.5, 0, 0]] * 5), "c.json"))).estimate(sky)
    np.testing.assert_allclose(halved, MODELS["iea"].estimate(sky) / 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (VERSION_1 % [[1, 0, 0]], "1: 'coefficients' should be 5 rows of 3"),
        (VERSION_1 % [["x"]], "2: 'coefficients' should be a valid number"),
        ('{"version": 2}', "1: this wxqa reads calibration files up to version 1"),
    ],
)
def test_a_damaged_calibration(write, text, cause):
    with pytest.raises(qa.ConfigError, match=f"c.json:{cause}"):
        qa.split(SOUND, model=write(text, "c.json"))


def test_split_to_csv_reads_back(wxqa, tmp_path):
    wxqa("split", SOUND, "-o", tmp_path / "out.csv")
    again = qa.read(tmp_path / "out.csv", site=GREENSBORO).to_frame()
    assert again["dni"].equals(qa.split(SOUND)["dni"].round())
