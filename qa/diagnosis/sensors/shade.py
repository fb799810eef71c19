"""Shade at fixed sun positions, and a diffuse sensor that lacks its shade."""

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, ratio, runs
from qa.core.calendar import HOUR, Groups
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.diagnosis.explanation import Explanation, sentence, when
from qa.physics import usual_sky
from qa.physics.sun import Sun

_AZIMUTH_STEP, _HEIGHT_STEP = 15, 6  # degrees, of a cell of the sky
_LOWEST_SUN = 9  # degrees; most sites have some horizon below it
_LOWEST_MISTIMED_SUN = 15  # lower down, an inexact correction of the clock looks like shade
_FEWEST_DAYS = 10  # on which the sun passes through a cell
_FEWEST_SHADED_HOURS = 40
_OPEN = {"dni": 0.6, "ghi": 0.8}  # the clearest index of a cell that is surely not shaded
_SHADED = {"dni": 0.3, "ghi": 0.5}  # and of a shaded one, as a share of that on the other side
_CLEAREST = 0.99  # quantile
_SUNNY_ELSEWHERE = 0.25  # share of a cell's days that are sunny just outside it
_LEAST_SUNNY = 0.2  # of the other hours of the shaded days
_LEFT_BRIGHT = 0.1  # of the bright hours that the shaded ones would have
_CLEAR_DIFFUSE = 0.1  # of extraterrestrial horizontal irradiance
_MARGIN_HOURS = (-2, -1, 1, 2)

# A diffuse sensor without its shade is judged in blocks of days, by their brightest hours.
_BLOCK_DAYS, _FEWEST_BLOCKS, _FEWEST_BRIGHT_HOURS = 5, 3, 6
_BRIGHT, _HIGH_SUN = 0.95, 0.3  # of a clear sky's GHI, and cos z
_LOW_QUANTILE, _MOST_DIFFUSE = 0.3, 0.5  # of the cloud ratio in those hours


def _clear_ghi(sun: Sun) -> Floats:
    return usual_sky.clear_dni(sun) * sun.cos_zenith + _CLEAR_DIFFUSE * sun.ghi_extra


def obstacle(weather: Weather, sun: Sun, mistimed: Mask) -> Explanation | None:
    """Find sky cells where the sun is always hidden, unlike at that height on the other side."""
    if mistimed.all() and weather.has("dhi"):
        return None
    height, azimuth = 90 - sun.zenith, sun.azimuth
    for column in ("dni", "ghi"):
        values = weather.column(column)
        usable = (height >= _LOWEST_SUN) & ~np.isnan(values)
        # Without DHI as a second witness, shade may be what makes the clock look wrong.
        usable &= ~mistimed | ((height >= _LOWEST_MISTIMED_SUN) & (not weather.has("dhi")))
        if not usable.any():
            continue
        clear = usual_sky.clear_dni(sun) if column == "dni" else _clear_ghi(sun)
        shaded = np.zeros(len(weather), dtype=bool)
        day = weather.calendar.groups("day").ids[usable]
        shaded[usable] = _in_dark_cells(
            values[usable] / clear[usable], height[usable], azimuth[usable], day, column
        )
        hours = shaded.sum() * weather.calendar.hours_per_record
        if hours >= _FEWEST_SHADED_HOURS and _loses_sunshine(weather, sun, shaded, usable):
            low, high = np.quantile(height[shaded], [0, 1])
            side = _side(azimuth[shaded])
            story = (
                f"The sun is always hidden in the {side}, between {low:.0f}° and {high:.0f}° high: "
                "an obstacle shades the station."
            )
            near = _with_margin(shaded, weather)
            columns = tuple(name for name in ("ghi", "dni") if weather.has(name))
            return Explanation("shade", columns, near, story, hours)
    return None


def _loses_sunshine(weather: Weather, sun: Sun, shaded: Mask, usable: Mask) -> bool:
    """Whether the shaded records really lose sunshine.

    The same days must be sunny at other hours, which rules out morning fog. GHI must lack the beam
    too, which rules out DNI that a source sets to zero under a low sun.
    """
    days = weather.calendar.groups("day")
    beside = usable & ~shaded & (days.sum(shaded) > 0)[days.ids]
    if not weather.has("ghi"):
        sunny = weather.column("dni") > _OPEN["dni"] * usual_sky.clear_dni(sun)
        return bool(sunny[beside].sum() > _LEAST_SUNNY * beside.sum())
    is_bright = weather.column("ghi") > _OPEN["ghi"] * _clear_ghi(sun)
    expected = is_bright[beside].sum() / max(beside.sum(), 1)
    return bool(expected > _LEAST_SUNNY and is_bright[shaded].mean() < _LEFT_BRIGHT * expected)


def _in_dark_cells(index: Floats, height: Floats, azimuth: Floats, day: Ints, column: str) -> Mask:
    band = np.floor((height - _LOWEST_SUN) / _HEIGHT_STEP).astype(np.int64)
    sectors = 360 // _AZIMUTH_STEP
    cells = Groups.by(band * sectors + np.floor(azimuth / _AZIMUTH_STEP).astype(np.int64) % sectors)
    clearest = np.minimum(cells.quantile(index, _CLEAREST), 1)
    is_visited = np.zeros((len(cells), day.max() + 1), dtype=bool)
    is_visited[cells.ids, day] = True
    is_judged = is_visited.sum(axis=1) >= _FEWEST_DAYS
    # The mirror image about the meridian has the same height, on the same days.
    sector = (azimuth[cells.first] // _AZIMUTH_STEP).astype(np.int64) % sectors
    keys = band[cells.first] * sectors + sector
    by_key = np.full((band.max() + 1) * sectors, np.nan)
    by_key[keys] = np.where(is_judged, clearest, np.nan)
    mirror = by_key[keys - sector + (sectors - 1 - sector)]
    is_dark = is_judged & (mirror > _OPEN[column]) & (clearest < _SHADED[column] * mirror)
    # An obstacle in the direction of noon hides both sides. The sun is then seen lower down.
    lower = np.fmax.accumulate(np.fmax.reduce(by_key.reshape(-1, sectors), axis=1))[
        band[cells.first]
    ]
    is_dark |= (
        is_judged
        & (lower > _OPEN[column])
        & (clearest < _SHADED[column] * lower)
        & _is_sunny_season(index, day, cells, column)
    )
    return np.asarray(is_dark[cells.ids])


def _is_sunny_season(index: Floats, day: Ints, cells: Groups, column: str) -> Mask:
    """Whether the days on which the sun passes through each cell have sunshine at other hours."""
    days = Groups.by(day)
    is_sunny = days.sum(index > _OPEN[column] + 0.1) >= 2
    return np.asarray(cells.mean(is_sunny[days.ids].astype(np.float64)) > 2 * _SUNNY_ELSEWHERE)


def _side(azimuth: Floats) -> str:
    angle = np.radians(azimuth)
    mean = np.degrees(np.arctan2(np.sin(angle).mean(), np.cos(angle).mean()))
    return ("north", "east", "south", "west")[round(mean / 90) % 4]


def _with_margin(shaded: Mask, weather: Weather) -> Mask:
    """Add the two hours before and after each shaded record, when the sun may be partly hidden."""
    calendar, flags = weather.calendar, shaded.astype(np.float64)
    beside = (calendar.shifted(flags, hours * HOUR) > 0 for hours in _MARGIN_HOURS)
    return np.asarray(shaded | np.any(list(beside), axis=0))


def unshaded_diffuse(weather: Weather, sun: Sun) -> Explanation | None:
    """Find weeks in which even the brightest hours are mostly diffuse.

    This is only for files without DNI. In other files, closure shows the fault.
    """
    if weather.has("dni") or not all(weather.has(name) for name in IRRADIANCE if name != "dni"):
        return None
    ghi, days = weather.column("ghi"), weather.calendar.groups("day")
    bright = (sun.cos_zenith > _HIGH_SUN) & (ghi > _BRIGHT * _clear_ghi(sun))
    blocks = Groups.by(days.ids // _BLOCK_DAYS)
    usual = blocks.quantile(
        np.where(bright, ratio(weather.column("dhi"), ghi), np.nan), _LOW_QUANTILE
    )
    is_judged = blocks.sum(bright) * weather.calendar.hours_per_record >= _FEWEST_BRIGHT_HOURS
    is_high = is_judged & (usual > _MOST_DIFFUSE)
    chosen = np.zeros(len(blocks), dtype=bool)
    for run in runs(is_high | ~is_judged):
        chosen[run] = is_high[run].sum() >= _FEWEST_BLOCKS
    if not chosen.any():
        return None
    records = chosen[blocks.ids]
    story = sentence(
        f"DHI is {np.nanmedian(usual[chosen & is_high]):.0%} of GHI even in the brightest hours "
        f"{when(records, weather.calendar)}: its shade ring is not adjusted"
    )
    return Explanation("unshaded_diffuse", ("dhi",), records & sun.gives_light, story)
