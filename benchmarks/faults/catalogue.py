"""The faults, by kind. Those under RESTORABLE leave enough in the file to tell the truth."""

import numpy as np

from benchmarks.faults import damage as d
from benchmarks.faults.damage import hours, months, scattered, sunny_hours

SUNLIGHT = ("ghi", "dni", "dhi")
TEMPERATURES = ("temp_air", "temp_dew")
MOISTURE = (*TEMPERATURES, "relative_humidity")
AIR = (*MOISTURE, "pressure", "wind_direction", "wind_speed")
SUMMER = months(4, 5, 6, 7, 8, 9)

RESTORABLE: dict[str, dict[str, d.Damage]] = {
    "Swapped columns": {
        "GHI and DHI": d.swapped("ghi", "dhi"),
        "DNI and DHI": d.swapped("dni", "dhi"),
        "GHI and DNI": d.swapped("ghi", "dni"),
        "GHI and DHI in July": d.swapped("ghi", "dhi", months(7)),
        "DNI and DHI for a week": d.swapped("dni", "dhi", hours(5, 200, 168)),
        "dry bulb and dew point": d.swapped(*TEMPERATURES),
        "dew point and humidity in spring": d.swapped(*MOISTURE[1:], months(3, 4, 5)),
        "wind speed and direction": d.swapped("wind_speed", "wind_direction"),
    },
    "Copied columns": {
        "GHI into DHI": d.copied("ghi", "dhi"),
        "GHI into DNI in summer": d.copied("ghi", "dni", SUMMER),
        "DHI into GHI in May": d.copied("dhi", "ghi", months(5)),
        "dry bulb into dew point": d.copied(*TEMPERATURES),
    },
    "Units": {
        "radiation in J/m²": d.scaled(SUNLIGHT, 3600),
        "radiation in kJ/m² in March": d.scaled(SUNLIGHT, 3.6, months(3)),
        "DNI in kJ/m²": d.scaled(("dni",), 3.6),
        "DHI in kW/m²": d.scaled(("dhi",), 0.001, decimals=3),
        "a month in tenths of °C": d.scaled(TEMPERATURES, 10, months(12)),
        "°F for half a year": d.scaled(TEMPERATURES, 1.8, SUMMER, plus=32),
        "dew point in °F": d.scaled(("temp_dew",), 1.8, plus=32),
        "dry bulb in K for a week": d.scaled(("temp_air",), 1, hours(2, 30, 168), plus=273.15),
        "pressure in hPa in May": d.scaled(("pressure",), 0.01, months(5), decimals=1),
        "humidity as a fraction in autumn": d.scaled(MOISTURE[2:], 0.01, months(9, 10), decimals=2),
        "wind in km/h": d.scaled(("wind_speed",), 3.6),
        "wind in tenths in January": d.scaled(("wind_speed",), 10, months(1)),
        "direction in radians in winter": d.scaled(
            ("wind_direction",), np.pi / 180, months(1, 2), decimals=2
        ),
        "direction in tens of degrees": d.scaled(("wind_direction",), 0.1),
    },
    "Other meanings": {
        "horizontal beam as DNI": d.horizontal_beam(),
        "horizontal beam in spring": d.horizontal_beam(months(3, 4, 5)),
        "sunlight summed through the day": d.summed_daily(SUNLIGHT),
        "GHI summed from 00 UTC": d.summed_daily(
            ("ghi",), hours(6, 96, 336), from_utc_midnight=True
        ),
        "GHI summed in August": d.summed_daily(("ghi",), months(8)),
        "rain summed through the day": d.summed_daily(("rain",), from_utc_midnight=True),
        "minus signs lost": d.changed(TEMPERATURES, np.abs),
        "wet bulb as dew point in summer": d.wet_bulb_as_dew(SUMMER),
        "day and month exchanged": d.dates_exchanged,
        "day of the year as day": d.day_of_year,
    },
    "Clocks": {
        "rows on UTC": d.on_utc(),
        "rows on summer time": d.rows_delayed(1, lambda year: year.months(4, 5, 6, 7, 8, 9)[2:]),
        "rows three hours early": d.rows_delayed(-3),
        "rows two hours late in June": d.rows_delayed(2, months(6)),
        "rows six hours late in March": d.rows_delayed(6, months(3)),
        "AM and PM exchanged for ten days": d.halves_exchanged(hours(4, 120, 240)),
        "radiation five hours early for a week": d.delayed(SUNLIGHT, -5, hours(8, 240, 168)),
        "radiation on UTC": d.on_utc(SUNLIGHT),
        "radiation an hour late": d.delayed(SUNLIGHT, 1),
        "air on UTC": d.on_utc(AIR),
        "DNI an hour early": d.delayed(("dni",), -1),
        "dry bulb three hours late": d.delayed(("temp_air",), 3),
    },
    "One wrong column": {
        "humidity of another year": d.delayed(("relative_humidity",), 240),
        "humidity of another year in late winter": d.delayed(MOISTURE[2:], -408, months(2, 3, 4)),
        "dew point of another year": d.delayed(("temp_dew",), 480),
        "dry bulb of another year in summer": d.delayed(("temp_air",), 240, SUMMER),
        "dew point 6 K low in August": d.scaled(("temp_dew",), 1, months(8), plus=-6),
        "dew point 6 K low all year": d.scaled(("temp_dew",), 1, plus=-6),
        "dry bulb 7 K high for ten days": d.scaled(("temp_air",), 1, hours(5, 100, 240), plus=7),
        "GHI 35 W/m² high in autumn": d.scaled(("ghi",), 1, months(9, 10), plus=35),
        "DNI of another year": d.delayed(("dni",), 120),
        "GHI of another year in July": d.delayed(("ghi",), 168, months(7)),
        "GHI doubled": d.scaled(("ghi",), 2),
        "DHI 40% low": d.scaled(("dhi",), 0.6),
        "DNI of zero in June": d.set_to(("dni",), 0, months(6)),
    },
    "Spikes and gaps": {
        "two hours of GHI at 3000": d.set_to(("ghi",), 3000, sunny_hours(6, 11, 2)),
        "all three at 2500 for an hour": d.set_to(SUNLIGHT, 2500, sunny_hours(5, 12, 1)),
        "scattered DHI at 1500": d.set_to(("dhi",), 1500, scattered(20)),
        "scattered GHI halved": d.scaled(("ghi",), 0.5, scattered(21)),
        "scattered DNI of zero": d.set_to(("dni",), 0, scattered(22)),
        "a logger that catches up": d.logger_catches_up,
        "a day with only DNI": d.set_to(("ghi", "dhi"), np.nan, sunny_hours(6)),
        "five days without DNI": d.set_to(("dni",), np.nan, hours(9, 48, 120)),
        "five hours of zeros in the air": d.set_to(MOISTURE, 0, hours(7, 60, 5)),
        "a day without GHI": d.set_to(("ghi",), 0, sunny_hours(7)),
        "two days without dry bulb": d.set_to(("temp_air",), np.nan, hours(2, 216, 48)),
        "an overheated sensor": d.overheated,
        "humidity of zero for a day": d.set_to(MOISTURE[2:], 0, hours(4, 100, 24)),
        "dew point 15 K low for six hours": d.scaled(("temp_dew",), 1, hours(8, 50, 6), plus=-15),
    },
    "Two faults at once": {
        "a swap, and °F": d.both(d.swapped("ghi", "dhi"), d.scaled(TEMPERATURES, 1.8, plus=32)),
        "UTC, and kJ/m²": d.both(d.on_utc(), d.scaled(SUNLIGHT, 3.6)),
        "UTC, and horizontal beam": d.both(d.horizontal_beam(), d.on_utc()),
    },
}

NOT_RESTORABLE: dict[str, dict[str, d.Damage]] = {
    "Wrong site": {
        "another site's header": d.relocated(-12, longitude=106.5, utc_offset=8),
        "latitude 10° too near the pole": d.relocated(10),
    },
    "Sensors": {
        "GHI tilted 5° to the west": d.tilted(5, 270),
        "GHI tilted 25° to the south": d.tilted(25, 180),
        "GHI tilted 8° to the east in summer": d.tilted(8, 90, SUMMER),
        "GHI soiled by 20%": d.drifting("ghi", 0.8),
        "DNI soiled by 30%": d.drifting("dni", 0.7),
        "a thermometer in the sun": d.sunlit_thermometer(months(7)),
        "a sticking anemometer": d.changed(
            ("wind_speed",), lambda v: v * (v > np.median(v)), SUMMER
        ),
        "an obstacle in the east": d.obstacle(25, (0, 180)),
        "an obstacle in the west": d.obstacle(30, (220, 330)),
        "GHI and DNI each of another year": d.both(
            d.delayed(("ghi",), 72), d.delayed(("dni",), 168)
        ),
    },
    "Defaults and steps": {
        "a gap filled with 20 °C and 50%": d.both(
            d.set_to(("temp_air",), 20, hours(1, 336, 30)),
            d.set_to(("temp_dew",), 9.3, hours(1, 336, 30)),
            d.set_to(("relative_humidity",), 50, hours(1, 336, 30)),
        ),
        "five days bridged by a line": d.straight_line(MOISTURE, hours(7, 100, 120)),
        "three weeks 12 K too warm": d.scaled(TEMPERATURES, 1, hours(3, 100, 500), plus=12),
        "north for missing directions": d.set_to(("wind_direction",), 0, months(5, 6, 7, 8)),
        "rain stuck for twelve days": d.set_to(("rain",), 6.4, hours(10, 48, 288)),
        "rain fifteen times too high": d.scaled(("rain",), 15),
    },
}
