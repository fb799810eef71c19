"""Downloads in each publisher's layout, built from the sound sample with pandas."""

import json
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from tests.tables import SITE, sample, table

LIGHT = ["ghi", "dni", "dhi"]
UTC_END, UTC_START = 360, 300  # minutes from the local start of a record to such a stamp


def weather(days=3):
    """Whole numbers in every unit that a publisher uses, so that nothing is lost in rounding."""
    return sample(days).assign(wind_speed=5.0, wind_direction=270.0, total_sky_cover=5.0)


def beam(frame):
    return frame["ghi"] - frame["dhi"]


def columns(frame, named):
    return pd.DataFrame(named, index=frame.index).round(6)


def open_meteo_columns(f, suffix="", us=False):
    return {
        "temperature_2m (°F)" if us else "temperature_2m (°C)": (
            f["temp_air"] * 1.8 + 32 if us else f["temp_air"]
        ),
        "temperature_80m (°C)": 1.0,
        "pressure_msl (hPa)": 1013.0,
        "surface_pressure (hPa)": f["pressure"] / 100,
        "wind_speed_100m (km/h)": 50.0,
        "wind_speed_10m (mp/h)" if us else "wind_speed_10m (km/h)": 11.184681 if us else 18.0,
        "wind_direction_10m (°)": 270,
        "cloud_cover (%)": 50,
        f"global_tilted_irradiance{suffix} (W/m²)": f["ghi"] * 1.2,
        f"shortwave_radiation{suffix} (W/m²)": f["ghi"],
        f"direct_radiation{suffix} (W/m²)": beam(f),
        f"direct_normal_irradiance{suffix} (W/m²)": f["dni"],
    }


def open_meteo(f, seconds=0, region="GMT", stamp="%Y-%m-%dT%H:%M", minutes=UTC_END, **options):
    head = "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
    head += f"36.1,-79.95,273.0,{seconds},{region},GMT\n\n"
    return head + table(columns(f, open_meteo_columns(f, **options)), stamp, minutes=minutes)


def _unix(times):
    return {"time": times.as_unit("s").astype(int)}


def _open_meteo_blocks(f):
    current = "\n\ntime,temperature_2m (°C)\n2005-06-11T12:15,25.0\n\n"
    daily = "\ntime,temperature_2m_max (°C)\n2005-06-11,30.0\n2005-06-12,31.0\n"
    return open_meteo(f).replace("\n\n", current, 1) + daily


def _open_meteo_json(f):
    frame = columns(f, open_meteo_columns(f))
    names, units = zip(*(heading[:-1].split(" (") for heading in frame), strict=True)
    times = (f.index + pd.Timedelta(minutes=UTC_END)).strftime("%Y-%m-%dT%H:%M").tolist()
    place = {"latitude": 36.1, "longitude": -79.95, "utc_offset_seconds": 0, "elevation": 273}
    hourly = {"time": times} | frame.set_axis(names, axis=1).to_dict("list")
    units = dict(zip(names, units, strict=True))
    return json.dumps(place | {"timezone": "GMT", "hourly_units": units, "hourly": hourly})


def _power_parameters(f, unit, factor):
    return {
        "CLRSKY_SFC_SW_DWN": (unit, 999.0 * factor),
        "ALLSKY_SFC_SW_DWN": (unit, f["ghi"] * factor),
        "ALLSKY_SFC_SW_DNI": (unit, f["dni"] * factor),
        "ALLSKY_SFC_SW_DIFF": (unit, f["dhi"] * factor),
        "T2M": ("C", f["temp_air"]),
        "PS": ("kPa", f["pressure"] / 1000),
        "WS2M": ("m/s", 3.0),
        "WS10M": ("m/s", 5.0),
        "WD10M": ("Degrees", 270.0),
        "CLOUD_AMT": ("%", 50.0),
    }


def nasa_power(f, standard="LST", unit="Wh/m^2", factor=1.0, by_day_of_year=False):
    parameters = _power_parameters(f, unit, factor)
    head = [
        "-BEGIN HEADER-",
        "NASA/POWER Source Native Resolution Hourly Data ",
        f"Dates (month/day/year): 06/11/2005 through 06/13/2005 in {standard}",
        "Location: Latitude  36.1   Longitude -79.95 ",
        "Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 273.0 meters",
        "Parameter(s): ",
        *(f"{key:22}A description ({each[0]}) " for key, each in parameters.items()),
        "-END HEADER-\n",
    ]

    def stamp(t):
        date = {"DOY": t.day_of_year} if by_day_of_year else {"MO": t.month, "DY": t.day}
        return {"YEAR": t.year, **date, "HR": t.hour}

    frame = columns(f, {key: each[1] for key, each in parameters.items()})
    return "\n".join(head) + table(frame, stamp, minutes=UTC_START * (standard == "UTC"))


def _nasa_power_json(f):
    parameters = _power_parameters(f, "Wh/m^2", 1)
    frame = columns(f, {key: each[1] for key, each in parameters.items()})
    return json.dumps(
        {
            "geometry": {"type": "Point", "coordinates": [-79.95, 36.1, 273]},
            "properties": {"parameter": frame.set_axis(f.index.strftime("%Y%m%d%H")).to_dict()},
            "header": {"time_standard": "LST"},
            "parameters": {key: {"units": each[0]} for key, each in parameters.items()},
        }
    )


def era5(f, stamp="%Y-%m-%d %H:%M:%S", longitude=-79.95):
    named = {"u10": 5.0, "v10": 0.0, "t2m": f["temp_air"] + 273.15, "sp": f["pressure"]}
    named |= {"ssrd": f["ghi"] * 3600, "fdir": beam(f) * 3600, "tcc": 0.5}
    frame = columns(f, named | {"latitude": 36.1, "longitude": longitude})
    return table(frame, stamp, "valid_time", UTC_END)


def _forecast_times(times):
    base = (times - pd.Timedelta(hours=7)).floor("12h") + pd.Timedelta(hours=6)
    return {"time": base, "step": times - base, "number": 0, "valid_time": times}


def cams(f, reference="Universal time (UT)", minutes=UTC_START, all_sky=True):
    head = [
        "# Coding: utf-8",
        "# Title: CAMS Radiation Service v4.6 all-sky irradiation (derived from satellite data).",
        "# Latitude (positive North, ISO 19115): 36.1000",
        "# Longitude (positive East, ISO 19115): -79.9500",
        "# Altitude (m): 273.00",
        f"# Time reference: {reference}",
        "# noValue: nan",
        "#\n",
    ]
    step = f.index[1] - f.index[0]
    named = {"TOA": 1300.0, "Clear sky GHI": 900.0, "Clear sky DHI": 90.0, "Clear sky BNI": 800.0}
    if all_sky:
        named |= {"GHI": f["ghi"], "BHI": beam(f), "DHI": f["dhi"], "BNI": f["dni"]}

    def stamp(t):
        start, end = (each.strftime("%Y-%m-%dT%H:%M:%S.0") for each in (t, t + step))
        return {"# Observation period": start + "/" + end}

    frame = columns(f, named) * (step / pd.Timedelta(hours=1))
    return "\n".join(head) + table(frame, stamp, minutes=minutes, sep=";")


def _pvgis_columns(f, components):
    light = {"Gb(i)": beam(f), "Gd(i)": f["dhi"], "Gr(i)": 0} if components else {"G(i)": f["ghi"]}
    return columns(f, light | {"H_sun": 10.0, "T2m": f["temp_air"], "WS10m": 5.0, "Int": 0.0})


def pvgis(f, slope="0", azimuth="0", components=False, minutes=UTC_START + 30):
    head = "Latitude (decimal degrees):\t36.100\nLongitude (decimal degrees):\t-79.950\n"
    head += "Elevation (m):\t273\nRadiation database:\tPVGIS-ERA5\n\n\n"
    head += f"Slope: {slope} deg. \nAzimuth: {azimuth} deg. \n"
    legend = "\nT2m: 2-m air temperature (degree Celsius)\n\nPVGIS (c) European Union, 2001-2024\n"
    return head + table(_pvgis_columns(f, components), "%Y%m%d:%H%M", minutes=minutes) + legend


def pvgis_json(f, mounting="fixed"):
    times = (f.index + pd.Timedelta(minutes=UTC_START + 30)).strftime("%Y%m%d:%H%M")
    plane = {"slope": {"value": 0}, "azimuth": {"value": 0}}
    inputs = {"location": SITE, "mounting_system": {mounting: plane}}
    records = _pvgis_columns(f, True).assign(time=times).to_dict("records")
    return json.dumps({"inputs": inputs, "outputs": {"hourly": records}, "meta": {"inputs": {}}})


def nsrdb(f):
    def stamp(t):
        return {"Year": t.year, "Month": t.month, "Day": t.day, "Hour": t.hour, "Minute": t.minute}

    named = {"Clearsky GHI": 900, "GHI": f["ghi"], "DNI": f["dni"], "DHI": f["dhi"]}
    named |= {"Temperature": f["temp_air"], "Pressure": f["pressure"] / 100}
    return table(columns(f, named | {"Precipitable Water": 1.1}), stamp, minutes=30)


def midc(f, raw=False):
    def stamp(t):
        if raw:
            return {"Year": t.year, "DOY": t.day_of_year, "CST": t.hour * 100}
        return {"DATE (MM/DD/YYYY)": t.strftime("%m/%d/%Y"), "EST": t.strftime("%H:%M")}

    named = {
        "Global 40-South PSP [W/m^2]": f["ghi"] * 1.2,
        "Global (stdev) [W/m^2]": 0.1,
        "Global UVA [W/m^2]": f["ghi"] / 20,
        "Global PSP [W/m^2]": f["ghi"] + 9,
        "Global CMP22 (vent/cor) [W/m^2]": f["ghi"],
        "Direct NIP [W/m^2]": f["dni"],
        "Diffuse 8-48 (vent) [W/m^2]": f["dhi"],
        "CHP1 Temp [deg C]": 40,
        "Temperature @ 50m [deg C]": 1,
        "Temperature @ 2m [deg C]": f["temp_air"],
        "Station Pressure [mBar]": f["pressure"] / 100,
        "Avg Wind Speed @ 6ft [m/s]": 3,
        "Avg Wind Speed @ 33ft [m/s]": 5,
    }
    return table(columns(f, named), stamp, minutes=0 if raw else 60)


def pvsyst(f, stamp="%d/%m/%y %H:%M", sep=";", decimal="."):
    named = {"GlobInc": f["ghi"] * 1.2, "GlobHor": f["ghi"], "DiffHor": f["dhi"]}
    frame = columns(f, named | {"T_Amb": f["temp_air"], "WindVel": 5.0})
    header, records = table(frame, stamp, "date", 0, sep=sep, decimal=decimal).split("\n", 1)
    head = "PVSYST 7.4.0\n;File;File date;Description\nSimulation date;;28/02/24 13h56\n\n"
    units = "    ;W/m²;W/m²;W/m²;°C;m/s"
    return f"{head}{header}\n{units}\n\n".replace(";", sep) + records


def toa5(f):
    head = '"TOA5","Roof","CR1000","1","CR1000.Std.32","CPU:a.CR1","1","Hourly"\n'
    head += '"TIMESTAMP","RECORD","SlrMJ_Tot","AirTC","AirTC_Avg","WS_ms_S_WVT"\n'
    head += '"TS","RN","MJ/m^2","Deg C","Deg C","meters/second"\n"","","Tot","Smp","Avg","WVc"\n'
    named = {"n": range(len(f)), "a": f["ghi"] * 0.0036, "b": 1, "c": f["temp_air"], "d": 5}
    return head + table(columns(f, named), "%Y-%m-%d %H:%M:%S", header=False, quoting=2)


def modelica(f):
    head = (
        f"#1\ndouble tab1({len(f)},30)\n#LOCATION,Greensboro,NC,USA,TMY3,1,36.1,-79.95,-5.0,273\n"
    )
    head += "#DATA PERIODS, data available from 2005-01-01 00:00:00\n#C1 Time in seconds.\n"
    rows = pd.DataFrame("-0", index=f.index, columns=range(1, 31))
    rows[1] = (f.index - pd.Timestamp("2005-01-01")).total_seconds() + 3600
    rows[[2, 5, 9, 10, 11, 17]] = f[["temp_air", "pressure", *LIGHT, "wind_speed"]]
    rows[3] = 99.9
    return head + rows.to_csv(sep="\t", header=False, index=False, lineterminator="\n")


def dwd_try(f, year=2015):
    """The sunlight is Greensboro's, so it suits this site only roughly."""
    if year == 2015:
        head = (
            "Koordinatensystem : Lambert konform konisch\nHoehenlage        : 40 Meter ueber NN\n"
        )
        place = {"RW": 4_000_000, "HW": 2_800_000}
    else:
        head = "Station: Bad Tal    WMO-Nummer: 1\n"
        head += "Lage: 52°00'N <- B.  10°00'O <- L.    40 Meter über NN\n"
        place = {"RG": 4, "IS": 1}
    head += "Format: (i2,2x,i4,2x,i2)\nN  Bedeckungsgrad   [Achtel] {0..8;9}\n\n"
    named = place | {"MM": f.index.month, "DD": f.index.day, "HH": f.index.hour + 1}
    named |= {"t": f["temp_air"], "p": f["pressure"] / 100, "WR": 270, "WG": 5.0, "N": 4}
    frame = columns(f, named | {"B": beam(f), "D": f["dhi"], "A": 300, "E": -350})
    header, records = frame.to_string(index=False).split("\n", 1)
    return f"{head}{header}\n*** \n{records}\n"


def spaced(f):
    frame = f[[*LIGHT, "temp_air"]].rename(columns={"ghi": "GHI (W/m2)"})
    frame.insert(0, "time", (f.index + pd.Timedelta(hours=1)).strftime("%Y-%m-%d %H:%M"))
    return "Station on the roof, 2005\n" + frame.to_string(index=False) + "\n"


class Download(NamedTuple):
    write: Callable[[pd.DataFrame], str]
    format: str
    columns: list[str]  # that must come back
    air_time: float | None
    is_located: bool = True


_ALL = [*LIGHT, "temp_air", "pressure", "wind_speed", "wind_direction", "total_sky_cover"]
_NO_DNI = [name for name in _ALL if name != "dni"]
_FEW = ["ghi", "dhi", "temp_air", "wind_speed"]
_METEO = partial(Download, format="Open-Meteo", columns=_ALL, air_time=1)
_POWER = partial(Download, format="NASA POWER", columns=_ALL, air_time=0.5)
_ERA5 = partial(Download, format="ERA5", columns=_NO_DNI, air_time=1)
_PVSYST = partial(Download, format="PVsyst", columns=_FEW, air_time=0.5, is_located=False)
_MIDC = partial(Download, format="MIDC", columns=_ALL[:6], air_time=None, is_located=False)
_SUMMER = {"seconds": -14400, "region": "America/New_York"}
DOWNLOADS = {
    "Open-Meteo": _METEO(open_meteo),
    "Open-Meteo in summer time": _METEO(partial(open_meteo, minutes=120, us=True, **_SUMMER)),
    "Open-Meteo in Unix time": _METEO(partial(open_meteo, stamp=_unix, **_SUMMER)),
    "Open-Meteo instants": _METEO(
        partial(open_meteo, suffix="_instant", minutes=330), air_time=0.5
    ),
    "Open-Meteo with other tables": _METEO(_open_meteo_blocks),
    "Open-Meteo JSON": _METEO(_open_meteo_json),
    "NASA POWER": _POWER(nasa_power),
    "NASA POWER in UTC": _POWER(partial(nasa_power, standard="UTC", unit="W m-2")),
    "NASA POWER for farming": _POWER(
        partial(nasa_power, unit="MJ/hr", factor=0.0036, by_day_of_year=True)
    ),
    "NASA POWER JSON": _POWER(_nasa_power_json),
    "ERA5": _ERA5(era5),
    "ERA5 from GRIB": _ERA5(partial(era5, stamp=_forecast_times, longitude=280.05)),
    "CAMS": Download(cams, "CAMS", LIGHT, 0.5),
    "PVGIS": Download(pvgis, "PVGIS", ["ghi", "temp_air", "wind_speed"], 0),
    "PVGIS components": Download(partial(pvgis, components=True), "PVGIS", _FEW, 0),
    "PVGIS JSON": Download(pvgis_json, "PVGIS", _FEW, 0),
    "NSRDB": Download(nsrdb, "NSRDB", _ALL[:5], 0.5, False),
    "MIDC": _MIDC(midc),
    "MIDC raw": _MIDC(partial(midc, raw=True)),
    "PVsyst": _PVSYST(pvsyst),
    "PVsyst, month first": _PVSYST(partial(pvsyst, stamp="%m/%d/%y %Hh%M", sep=",")),
    "PVsyst, decimal commas": _PVSYST(partial(pvsyst, decimal=",")),
    "TOA5": Download(toa5, "TOA5", ["ghi", "temp_air", "wind_speed"], 0.5, False),
    "Modelica": Download(modelica, "Modelica", _ALL[:6], 1),
    "spaces": Download(spaced, "table", _ALL[:4], None, False),
}


def assert_same(read, frame, names):
    assert read.index.tz_localize(None).tolist() == frame.index.tolist()
    np.testing.assert_allclose(read.to_frame()[names], frame[names], atol=1e-3)
