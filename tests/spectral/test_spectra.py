import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qa
from qa.models.spectral import bands
from qa.models.spectral.coefficients import shipped
from qa.models.spectral.equations import EQUATIONS, WAVELENGTHS, Conditions
from tests.helpers import FAULTY, GREENSBORO, PVLIB_DATA, SOUND, hours

BANDS = ["350_400", "400_700", "700_1700", "rest"]

pytestmark = pytest.mark.filterwarnings("ignore:The input has solar errors")


def assert_consistent(result):
    totals = result.to_frame()
    whole, diffuse = (
        totals[[f"{name}_{band}" for band in BANDS]].to_numpy() for name in ("ghi", "dhi")
    )
    assert (diffuse >= 0).all()
    assert (diffuse <= whole).all()
    np.testing.assert_allclose(whole.sum(axis=1), totals["ghi"], atol=1e-3)
    np.testing.assert_allclose(diffuse.sum(axis=1), totals["dhi"], atol=1e-3)
    assert ((result.dhi >= 0) & (result.dhi <= result.ghi) & (result.dni >= 0)).all(axis=None)
    return totals


@pytest.mark.parametrize(
    "file", [SOUND, FAULTY, PVLIB_DATA / "703165TY.csv", PVLIB_DATA / "12839.tm2"]
)
def test_a_year(file):
    totals = assert_consistent(qa.spectrum(file))
    assert totals["ghi"].tolist() == qa.read(file).column("ghi").tolist()
    year = totals.sum()
    assert 0.42 < year["ghi_400_700"] / year["ghi"] < 0.52
    assert year["ghi_ppfd"] / year["ghi_400_700"] == pytest.approx(
        4.57, abs=0.06
    )  # McCree's µmol/J


@given(
    st.lists(st.tuples(st.floats(-10, 1600), st.floats(0, 1.2)), min_size=24, max_size=24),
    st.floats(-90, 90),
    st.floats(-60, 35),
)
def test_any_input_gives_consistent_spectra(light, latitude, dew):
    ghi, share = np.array([*light, (100, 1)]).round(3).T
    site = qa.Site(latitude, 0, 0)
    assert_consistent(
        qa.spectrum(hours(site=site, ghi=ghi, dhi=share * ghi, dni=0 * ghi, temp_dew=dew + 0 * ghi))
    )


def test_the_equations_by_hand():
    sky = Conditions(*np.array([[0.5], [0.6], [0.2], [0.4], [2.0]]))
    terms = {name: np.ravel(each.terms(sky)).tolist() for name, each in EQUATIONS.items()}
    assert terms["global_sunny"] == pytest.approx([0.6, 0.3, 0.36, 0.18])
    assert terms["diffuse_cloudy"] == [0.2]
    assert terms["diffuse_sunny"] == pytest.approx([0.2, 0.08, 0.032, 0.0128, 0.00512, 1])


def test_a_spectrum_is_eq_1_times_eq_3():
    weather = hours(
        "2005-06-21 12:00", ghi=[800] * 2, dhi=[200] * 2, dni=[620] * 2, temp_dew=[10] * 2
    )
    cosine, above = 0.9711, 1322.7  # pvlib's, for that hour
    kt, water, place = 800 / (above * cosine), np.exp(0.625), list(WAVELENGTHS).index(940)
    a1, a2, a3, a4, absorption = shipped().parts["global_sunny"].coefficients[:, place]
    clearness = (a1 + a2 * cosine + a3 * kt + a4 * cosine * kt) * kt * np.exp(absorption * water)
    expected = clearness * shipped().extraterrestrial[place] * above / 1366.1 * cosine
    assert qa.spectrum(weather).ghi[940].iloc[0] == pytest.approx(expected, rel=0.005)


def test_bands_of_a_flat_spectrum():
    # A joule at 550 nm is 4.598 µmol of photons.
    assert (np.ones(len(WAVELENGTHS)) @ bands.WEIGHTS).tolist() == pytest.approx(
        [50, 300, 1000, 300 * 4.598], rel=1e-3
    )


def test_the_physics_points_the_right_way():
    def spectrum(**columns):
        values = {"ghi": 900, "dhi": 100, "dni": 825, "temp_dew": 5} | columns
        return qa.spectrum(hours("2005-06-21 12:00", **{key: [v] * 2 for key, v in values.items()}))

    def ratio(spectra, one, other):
        return spectra[one].iloc[0] / spectra[other].iloc[0]

    clear = spectrum()
    assert ratio(clear.dhi, 450, 700) > 1.5 * ratio(clear.dni, 450, 700)
    assert ratio(spectrum(temp_dew=25).ghi, 940, 870) < 0.7 * ratio(clear.ghi, 940, 870)
    assert ratio(spectrum(ghi=100, dni=0).ghi, 1600, 550) < 0.8 * ratio(clear.ghi, 1600, 550)
    assert 0.9 < (clear.dni @ bands.WHOLE).iloc[0] / 825 < 0.96


def test_what_the_input_lacks_is_supplied_and_said():
    frame = qa.read(SOUND).to_frame()[["ghi"]][:48]
    frame.iloc[12] = np.nan
    result = qa.spectrum(frame, site=GREENSBORO)
    assert (
        result.ghi.isna().any(axis=1).tolist()
        == result.to_frame().isna().all(axis=1).tolist()
        == [n == 12 for n in range(48)]
    )
    for words in ("estimates of the model wxqa", "no humidity", "not Soga's"):
        assert words in " ".join(result.notes)
    with pytest.raises(qa.ReadError, match="no sunlight"):
        qa.spectrum(hours(temp_air=[1, 2]))


def test_solar_errors_raise_a_warning_that_names_the_repair(wxqa, tmp_path):
    with pytest.warns(UserWarning, match="time-offset.*wxqa repair"):
        qa.spectrum(FAULTY)
    assert "wxqa repair" in wxqa("spectrum", FAULTY, "-o", tmp_path / "out.csv").err
    assert qa.spectrum(qa.repair(FAULTY).weather).warning is None


def test_the_files(wxqa, tmp_path):
    for name in ("out.csv", "out.parquet"):
        run = wxqa("spectrum", SOUND, "-o", tmp_path / name)
        assert (run.status, run.err) == (0, "")
        assert "simulated skies. They are not Soga's" in run.out
    totals, spectra = pd.read_csv(tmp_path / "out.csv"), pd.read_parquet(tmp_path / "out.parquet")
    assert totals["time_end"].tolist() == spectra["time_end"].tolist()
    assert totals["time_end"][0] == "2005-01-01T01:00:00-05:00"
    visible = np.trapezoid(spectra[[f"dhi_{nm}" for nm in range(400, 701, 2)]], dx=2)
    np.testing.assert_allclose(totals["dhi_400_700"], visible, atol=0.01)
    assert "end in .csv or .parquet" in wxqa("spectrum", SOUND, "-o", tmp_path / "out.txt").err


def test_parquet_of_more_records_than_one_group(tmp_path):
    frame = qa.read(SOUND).to_frame()[:4500].asfreq("30min").ffill()
    result = qa.spectrum(frame, site=GREENSBORO)
    result.write(tmp_path / "out.parquet")
    np.testing.assert_allclose(
        pd.read_parquet(tmp_path / "out.parquet", columns=["ghi_550"])["ghi_550"],
        result.ghi[550],
        atol=1e-5,
    )
