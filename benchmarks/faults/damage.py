"""Ways to damage a year. Each takes the columns and the rows that it applies to."""

from collections.abc import Callable

import numpy as np
import pvlib

from benchmarks.faults.year import HOURS, Year

Damage = Callable[[Year], None]
Rows = Callable[[Year], np.ndarray]


def always(_: Year) -> np.ndarray:
    return np.arange(HOURS)


def months(*chosen: int) -> Rows:
    return lambda year: year.months(*chosen)


def hours(month: int, first: int, count: int) -> Rows:
    """So many hours, from hour `first` of a month on."""
    return lambda year: year.months(month)[0] + first + np.arange(count)


def sunny_hours(month: int, first: int = 0, count: int = 24) -> Rows:
    return lambda year: year.sunniest_day(month)[first : first + count]


def scattered(count: int) -> Rows:
    """Single hours with a strong beam, all over the year."""

    def rows(year: Year) -> np.ndarray:
        sunny = np.flatnonzero((year["dni"] > 400) & (year["ghi"] > 200))
        return np.sort(np.random.default_rng(count).choice(sunny, count, replace=False))

    return rows


def both(*damages: Damage) -> Damage:
    def damage(year: Year) -> None:
        for each in damages:
            each(year)

    return damage


def swapped(one: str, other: str, rows: Rows = always) -> Damage:
    def damage(year: Year) -> None:
        first, second, chosen = year[one], year[other], rows(year)
        year.put(one, second, chosen, decimals=1)
        year.put(other, first, chosen, decimals=1)

    return damage


def copied(source: str, target: str, rows: Rows = always) -> Damage:
    return lambda year: year.put(target, year[source], rows(year))


def changed(
    columns: tuple[str, ...],
    change: Callable[[np.ndarray], np.ndarray | float],
    rows: Rows = always,
    decimals: int | None = None,
) -> Damage:
    def damage(year: Year) -> None:
        chosen = rows(year)
        for name in columns:
            new = np.broadcast_to(change(year[name]), HOURS)
            year.put(name, new, chosen[new[chosen] != year[name][chosen]], decimals)

    return damage


def scaled(columns, factor, rows: Rows = always, plus=0.0, decimals=None) -> Damage:
    return changed(columns, lambda values: values * factor + plus, rows, decimals)


def set_to(columns, value: float, rows: Rows = always) -> Damage:
    return changed(columns, lambda _: value, rows)


def delayed(columns, by_hours: int, rows: Rows = always) -> Damage:
    return changed(columns, lambda values: np.roll(values, by_hours), rows)


def on_utc(columns: tuple[str, ...] = ()) -> Damage:
    """Some columns, or else whole rows."""

    def damage(year: Year) -> None:
        late = -round(year.site("utc_offset"))
        (delayed(columns, late) if columns else rows_delayed(late))(year)

    return damage


def rows_delayed(by_hours: int, rows: Rows = always) -> Damage:
    return lambda year: year.take_rows(rows(year), (rows(year) - by_hours) % HOURS)


def summed_daily(columns, rows: Rows = always, from_utc_midnight: bool = False) -> Damage:
    def damage(year: Year) -> None:
        reset = round(year.site("utc_offset")) if from_utc_midnight else 0
        day = (np.arange(HOURS) - reset) // 24

        def summed(values: np.ndarray) -> np.ndarray:
            total = np.cumsum(values)
            return total - (total - values)[np.searchsorted(day, day)]

        changed(columns, summed, rows)(year)

    return damage


def horizontal_beam(rows: Rows = always) -> Damage:
    return lambda year: year.put("dni", np.maximum(year["ghi"] - year["dhi"], 0), rows(year))


def overheated(year: Year) -> None:
    """The dry bulb climbs to 59 °C in four hours, and falls back."""
    rows, air = hours(9, 27 * 24 + 11, 7)(year), year["temp_air"]
    air[rows] += (59 - air[rows[3]]) * (1 - np.abs(np.linspace(-0.75, 0.75, 7)))
    year.put("temp_air", air, rows)


def logger_catches_up(year: Year) -> None:
    """Two hours have no sunlight, and the next has that of all three."""
    rows = sunny_hours(6, 10, 3)(year)
    for name in ("ghi", "dni", "dhi"):
        total = year[name][rows].sum()
        year.put(name, 0, rows[:2])
        year.put(name, total, rows[2:])


def relocated(north: float = 0, **values: float) -> Damage:
    """`north` is in degrees towards the nearer pole."""

    def damage(year: Year) -> None:
        latitude = year.site("latitude")
        year.relocate(latitude=latitude + north * np.sign(latitude), **values)

    return damage


def tilted(degrees: float, azimuth: float, rows: Rows = always) -> Damage:
    def damage(year: Year) -> None:
        on_plane, level = (
            pvlib.irradiance.aoi_projection(tilt, azimuth, *year.sun).clip(0).mean(axis=0)
            for tilt in (degrees, 0)
        )
        year.put("ghi", np.maximum(year["ghi"] + year["dni"] * (on_plane - level), 0), rows(year))

    return damage


def obstacle(lowest_seen: float, azimuths: tuple[float, float]) -> Damage:
    def damage(year: Year) -> None:
        zenith, azimuth = year.sun
        is_seen = (90 - zenith > lowest_seen) | (azimuth < azimuths[0]) | (azimuth > azimuths[1])
        cosine, lit = np.cos(np.radians(zenith)).clip(0), np.any(zenith < 90, axis=0)
        for name, weight, kept in (("ghi", cosine, year["dhi"]), ("dni", zenith < 90, 0)):
            share = (weight * is_seen).sum(axis=0) / np.maximum(weight.sum(axis=0), 1e-9)
            year.put(name, kept + (year[name] - kept) * share, lit)

    return damage


def drifting(column: str, factor_at_end: float) -> Damage:
    return changed((column,), lambda values: values * np.linspace(1, factor_at_end, HOURS))


def day_of_year(year: Year) -> None:
    year.put("day", np.arange(HOURS) // 24 + 1)


def dates_exchanged(year: Year) -> None:
    first = [year.months(month, in_the_north=True)[:288].reshape(12, 24) for month in range(1, 13)]
    rows = np.array(first)  # by month, day and hour
    year.take_rows(rows.ravel(), rows.transpose(1, 0, 2).ravel())


def halves_exchanged(rows: Rows) -> Damage:
    return lambda year: year.take_rows(
        rows(year), np.roll(rows(year).reshape(-1, 24), 12, 1).ravel()
    )


def _vapour_pressure(temperature: np.ndarray) -> np.ndarray:
    """In Pa, by Tetens."""
    return 610.78 * np.exp(17.27 * temperature / (temperature + 237.3))


def wet_bulb_as_dew(rows: Rows) -> Damage:
    def damage(year: Year) -> None:
        air, dew = year["temp_air"], year["temp_dew"]
        wet = np.linspace(dew, air, 400)
        vapour = _vapour_pressure(wet) - 6.65e-4 * year["pressure"] * (air - wet)
        nearest = np.abs(vapour - _vapour_pressure(dew)).argmin(axis=0)
        year.put("temp_dew", wet[nearest, np.arange(HOURS)], rows(year))

    return damage


def sunlit_thermometer(rows: Rows) -> Damage:
    """It reads 1 K high for each 100 W/m², and humidity is computed from it."""

    def damage(year: Year) -> None:
        air = year["temp_air"]
        drier = _vapour_pressure(air) / _vapour_pressure(air + year["ghi"] / 100)
        year.put("relative_humidity", year["relative_humidity"] * drier, rows(year))
        year.put("temp_air", air + year["ghi"] / 100, rows(year))

    return damage


def straight_line(columns, rows: Rows) -> Damage:
    def damage(year: Year) -> None:
        ends = rows(year)[[0, -1]]
        changed(columns, lambda each: np.interp(np.arange(HOURS), ends, each[ends]), rows)(year)

    return damage
