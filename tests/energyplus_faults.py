"""One-line edits of a sound file, sorted by what EnergyPlus 25.2 does with them.

A header edit is its line number, the edited line, and the line that the repair must give.
"""

_PLACE = "NC,USA,TMY3,723170"
_SITE = f"LOCATION,Greensboro,{_PLACE},36.1,-79.95,-5,273"
_TYPICAL = "TYPICAL/EXTREME PERIODS"
_DAYS = "HOLIDAYS/DAYLIGHT SAVINGS"
_PERIOD = "DATA PERIODS,1,1,Data,Monday,6/13,6/14"
_GROUND = "GROUND TEMPERATURES,{},.5,,,,{},5,6,8,14,18,21,22,20,17,12,8"

FATAL_LINES = [
    (1, _SITE.replace("boro", "boro, East"), _SITE.replace("boro", "boro East")),
    (1, _SITE.replace("Greensboro", '"A,B"'), _SITE.replace("Greensboro", '"A B"')),
    (1, _SITE.replace("-79.95", "280.05"), _SITE),
    (1, _SITE.replace("NC,", ""), _SITE.replace("NC", "-")),
    (2, "DESIGN CONDITIONS", "DESIGN CONDITIONS,0"),
    (3, f"{_TYPICAL},", f"{_TYPICAL},0"),
    (3, f"{_TYPICAL},1,Summer,Typical,8/7,13/7", f"{_TYPICAL},1,Summer,Typical,7/8,7/13"),
    (3, f"{_TYPICAL},1,Hot, dry,Extreme,7/6,7/12", f"{_TYPICAL},1,Hot dry,Extreme,7/6,7/12"),
    (5, f"{_DAYS},No", f"{_DAYS},No,0,0,0"),
    (5, f"{_DAYS},No,31/3,27/10,0", f"{_DAYS},No,3/31,10/27,0"),
    (5, f"{_DAYS},No,none,none,0", f"{_DAYS},No,0,0,0"),
    (5, f"{_DAYS},No,0,0,2", f"{_DAYS},No,0,0,0"),
    (5, f"{_DAYS},No,0,0,1,May,First Monday in May", f"{_DAYS},No,0,0,1,May,1st Monday in May"),
    (6, "COMMENTS 1,Data periods differ", "COMMENTS 1,Data-periods differ"),
    (8, _PERIOD.replace("Monday", "Mon"), _PERIOD),
    (8, _PERIOD.replace("Monday", ""), _PERIOD),
    (8, _PERIOD.replace("Monday,", ""), _PERIOD),
    (8, _PERIOD.replace("S,1,", "S,0,"), _PERIOD),
    (8, _PERIOD.replace("S,1,", "S,2,"), _PERIOD),
    (8, _PERIOD.replace("1,Data", "+1,Data"), _PERIOD),
    (8, _PERIOD.replace("6/13,6/14", "13.6,14.6"), _PERIOD),
    (8, _PERIOD.replace("6/13,6/14", "6月13日,6月14日"), _PERIOD),
    (8, _PERIOD.replace("6/13,6/14", "164,165"), _PERIOD),
    (8, _PERIOD.replace("6/13,6/14", "6/13/05,6/14/05"), _PERIOD),
]
MISREAD_LINES = [
    (1, _SITE.replace("36.1", "+36.1"), _SITE),
    (1, _SITE.replace("-79.95", "−79.95°"), _SITE),
    (1, _SITE.replace("-5", "UTC-5"), _SITE),
    (1, f"\t{_SITE}", _SITE),
    (4, _GROUND.format(1, "+5.6"), _GROUND.format(1, "5.6")),
    (4, _GROUND.format(1, '"5,6"'), _GROUND.format(1, "5.6")),
    (4, _GROUND.format(1, "nan"), _GROUND.format(0, "nan")),
    (5, f"{_DAYS},No,31/3,10/27,0", f"{_DAYS},No,3/31,10/27,0"),
    (5, f"{_DAYS},No,90,300,0", f"{_DAYS},No,3/31,10/27,0"),
    (5, f"{_DAYS},No,0,0,0,Feast,7/14", f"{_DAYS},No,0,0,1,Feast,7/14"),
]
# Field, edited cell, repaired cell. The record is the first of 13 June 2005.
FATAL_CELLS = [
    ("year", "2005.0", "2005"),
    ("hour", "1.0", "1"),
    ("hour", "01:00", "1"),
    ("day", "13 ", "13"),
    ("minute", "", "60"),
    ("temp_air", "+21.50", "21.50"),
    ("temp_air", "21.5 °C", "21.5"),
    ("temp_air", '"21,5"', "21.5"),
    ("pressure", '"98,300"', "98300"),
    ("pressure", "9.83D4", "9.83e4"),
    ("wind_speed", "\t2.5", "2.5"),
    ("snow_depth", "+0", "0"),
]
HARMLESS_CELLS = [
    ("minute", "60.0"),
    ("pressure", "9.83E+04"),
    ("wind_speed", " 2."),
    ("snow_depth", "0 "),
    ("albedo", ""),
    ("liquid_precipitation_quantity", "NaN"),
]
