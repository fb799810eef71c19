"""What the heading of a column means."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from qa.core.columns import COLUMNS
from qa.core.table_options import DateOrder, Label
from qa.core.units import Unit, find_unit
from qa.formats.table.zones import ABBREVIATIONS

# Without case, spaces, signs and the words of _FILLERS. pvlib's own names are known too.
_QUANTITIES = {
    "ghi": "gh g glo global globalhoriz globalhorizontal ghrad glohor glohorrad globhor "
    "solarradiation solarirradiance irradiance radiation solarrad solrad slrw slrkw srad "
    "shortwave swd swdn swin "
    "dwsolar allskysfcswdwn globalstrahlung radiacionglobal 日射量 全天日射量 "
    "水平面全天日射 水平面全天日射量 总辐射 水平面总辐射 水平面总辐射强度",
    "dni": "gbn bni dn directnormal beamnormal normaldirect dirnorrad directn 法線面直達日射 "
    "法線面直達日射量 直達日射量 法向直射辐射 法向直射辐射强度",
    "dhi": "gdh dhi dif diff difhi diffuse diffusehoriz diffusehorizontal difhorrad diffhor "
    "diffusstrahlung 水平面天空日射 水平面天空日射量 天空日射量 散乱日射量 散射辐射 "
    "水平面散射辐射 水平面散射辐射强度",
    "ghi_infrared": "irh lwd lwdn lwin dwir infrared longwavedown downwellingir 大気放射量",
    "temp_air": "t ta t2m tair tamb tdry tdb dbt airtc airtf tempc tempf tempout temp "
    "temperature airtemp airtemperature temperatureair drybulb drybulbtemp drybulbtemperature "
    "ambienttemp ambienttemperature outdoortemperature temperatur lufttemperatur temperatura "
    "température 気温 外気温度 气温 温度 干球温度",
    "temp_dew": "td dewpt tdew tdp t2mdew dewpoint dewpointtemp dewpointtemperature taupunkt "
    "露点温度",
    "relative_humidity": "rh rh2m outhum relfeuchte rhum relhum humidity relhumidity luftfeuchte "
    "humedad humidité 相対湿度 湿度 相对湿度",
    "pressure": "sp pa pres press bp airpressure stationpressure surfacepressure "
    "atmosphericpressure barometricpressure luftdruck presión pression 現地気圧 气压 大气压",
    "wind_speed": "ws ws10m wspd wind windvel windgeschwindigkeit 風速 风速",
    "wind_direction": "wd wd10m wdir winddir windrichtung",
    "total_sky_cover": "cloudcover skycover totalcloudcover totcld",
    "albedo": "surfacealbedo alb",
    "precipitable_water": "pwat",
    "liquid_precipitation_depth": "precipitation precip rain rainfall 降水量",
}
_TIMES = {
    "stamp": "time timestamp datetime date datetimes datum zeit uhrzeit zeitstempel messdatum "
    "fecha hora fechahora data heure period interval stamp cst observationperiod validtime "
    "年月日時 年月日 日時 日付 時刻 時間 日期 时间 时刻",
    "year": "year yr yyyy jahr 年",
    "month": "month mo mon monat 月",
    "day": "day dy tag 日",
    "day_of_year": "doy dayofyear jday julianday",
    "hour": "hour hours hr hh hhmm stunde 時 时 小时",
    "minute": "minute minutes min 分",
    "second": "second seconds sec",
}
_UNIT_IN_NAME = {"tempc": "C", "tempf": "F", "airtc": "C", "airtf": "F", "slrkw": "kW/m2"}
_FILLERS = re.compile(
    r"avg|average|mean|hourly|measured|observed|solar|irradiance|irradiation|radiation|at|in|\d+m"
)
_LABELS: dict[Label, str] = {
    "start": "start|begin|beginning|starting",
    "middle": "middle|mid|centre|center",
    "end": "end|ending",
}
_TIME_WORDS = re.compile(
    "|".join([*_LABELS.values(), "utc|gmt|local|standard|lst|of", *ABBREVIATIONS]), re.I
)
_SENSOR_NUMBER = re.compile(r"__\d+$")  # as NREL's PVDAQ appends it
_BRACKETS = re.compile(r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
_ZONE = re.compile(r"(?<![a-z])(?:utc|gmt)(?![a-z]) ?([-+] ?\d\d?(?:[:.]?\d\d?)?)?")
_ORDERS: dict[DateOrder, str] = {"ymd": r"yy\W?mm\W?dd", "dmy": r"dd\W?mm", "mdy": r"mm\W?dd"}


def _by_key(names: dict[str, str]) -> dict[str, str]:
    return {key: name for name, keys in names.items() for key in keys.split()}


_QUANTITY_OF = {name.replace("_", ""): name for name in COLUMNS} | _by_key(_QUANTITIES)
_TIME_OF = _by_key(_TIMES)


class QuantityHeading(NamedTuple):
    column: str
    unit: Unit | None = None
    doubt: str = ""  # what else the heading says in brackets: a unit that is unknown, or a sensor


class TimeHeading(NamedTuple):
    part: str = "stamp"
    zone: str | None = None
    label: Label | None = None
    order: DateOrder | None = None


def folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).lower().split())


@lru_cache(maxsize=4096)
def quantity_in(heading: str) -> QuantityHeading | None:
    """Parse a quantity's heading, such as `GHI`, `Air temperature (°C)` or `pressure_hpa`."""
    text = _SENSOR_NUMBER.sub("", folded(heading))
    if "%" not in text and (column := _named(_words(text))):  # PVGIS's G(h), say
        return QuantityHeading(column, _unit_in_name(column, text))
    name = _BRACKETS.sub(" ", text)
    words = list(re.finditer(r"[^\W_]+", name))
    for count in range(min(len(words), 8), 0, -1):
        if column := _named([word[0] for word in words[:count]]):
            rest = re.sub(r"[ _](avg|mean)$", "", name[words[count - 1].end() :]).strip(" _,/:-")
            unit = find_unit(column, rest) if rest else _unit_in_name(column, name)
            if unit or not rest:
                found = bracketed(column, heading)
                return found._replace(unit=found.unit or unit)
    return None


def bracketed(column: str, heading: str) -> QuantityHeading:
    """What the brackets of a heading say about a known column."""
    remarks = [
        (a or b).strip() for a, b in _BRACKETS.findall(unicodedata.normalize("NFKC", heading))
    ]
    units = {remark: find_unit(column, remark) for remark in remarks}
    words = {
        remark: _words(folded(remark))
        for remark in remarks
        if not (units[remark] or "S/N" in remark)
    }
    doubts = (
        remark for remark, each in words.items() if _essential(each) and _named(each) != column
    )
    return QuantityHeading(column, next(filter(None, units.values()), None), next(doubts, ""))


@lru_cache(maxsize=4096)
def time_in(heading: str) -> TimeHeading | None:
    """Parse a time heading, such as `Date (MM/DD/YYYY)`, `PeriodEnd` or `time_utc_start`."""
    text = folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))
    words = _words(_ZONE.sub(" utc ", _BRACKETS.sub(" ", text)))
    key = "".join(word for word in words if not _TIME_WORDS.fullmatch(word))
    part = _TIME_OF.get("".join(words)) or _TIME_OF.get(key, "stamp" if words and not key else None)
    return time_remarks(heading)._replace(part=part) if part else None


def time_remarks(heading: str) -> TimeHeading:
    """The zone, label and order of dates that a heading names."""
    text = folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)).replace("−", "-")
    zone, words = _ZONE.search(text), _words(text)
    labels = (k for k, pattern in _LABELS.items() if any(re.fullmatch(pattern, w) for w in words))
    named = next((word for word in words if word.upper() in ABBREVIATIONS), None)
    return TimeHeading(
        zone="UTC" + (zone[1] or "").replace(" ", "") if zone else named,
        label=next(labels, None),
        order=next((order for order, pattern in _ORDERS.items() if re.search(pattern, text)), None),
    )


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text)


def _essential(words: list[str]) -> list[str]:
    return [word for word in words if not _FILLERS.fullmatch(word)]


def _named(words: list[str]) -> str | None:
    return _QUANTITY_OF.get("".join(words)) or _QUANTITY_OF.get("".join(_essential(words)))


def _unit_in_name(column: str, name: str) -> Unit | None:
    unit = _UNIT_IN_NAME.get("".join(_essential(_words(name))))
    return find_unit(column, unit) if unit else None
