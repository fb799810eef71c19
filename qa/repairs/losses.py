"""Notes on where EnergyPlus will simulate something other than what a converted file states."""

import numpy as np

from qa.core.arrays import ratio
from qa.core.weather import Weather
from qa.physics.closure import implied_ghi
from qa.physics.daily_sunlight import clear_shape
from qa.physics.sun import sun_over

_SIMULATED = ("temp_air", "relative_humidity", "pressure", "wind_speed", "dni", "dhi")
_NOTABLE_SHARE = 0.005  # of the sunlight, that is missing
_NOTABLE_MISMATCH = 0.04  # of a month's GHI
_DARK_MONTH = 3000.0  # Wh/m²


def losses(hourly: Weather) -> list[str]:
    return [*_gaps(hourly), *_unseen_sunlight(hourly), *_run_period(hourly)]


def _gaps(hourly: Weather) -> list[str]:
    gaps = {name: np.isnan(hourly.column(name)) for name in _SIMULATED}
    listed = ", ".join(f"{name} in {each.sum():,}" for name, each in gaps.items() if each.any())
    if not listed:
        return []
    notes = [f"Of {len(hourly):,} hours, missing: {listed}."]
    if (is_dark := gaps["dni"] | gaps["dhi"]).any():
        clear = clear_shape(sun_over(hourly.calendar, hourly.site))
        share = ratio(clear[is_dark].sum(), clear.sum())
        lost = f", and so loses about {share:.0%} of it" if share > _NOTABLE_SHARE else ""
        lost = ", so it gets no sun at all" if is_dark[clear > 0].all() else lost
        notes.append(f"EnergyPlus takes missing sunlight as zero{lost}.")
    if any(gaps[name].any() for name in _SIMULATED if name not in ("dni", "dhi")):
        notes.append("EnergyPlus puts the last or a standard value in gaps of the air.")
    return notes


def _unseen_sunlight(hourly: Weather) -> list[str]:
    months = hourly.calendar.groups("month")
    ghi, dni, dhi = map(hourly.column, ("ghi", "dni", "dhi"))
    seen = implied_ghi(dni, dhi, sun_over(hourly.calendar, hourly.site).cos_zenith)
    stated, simulated = (months.sum(np.where(np.isnan(ghi + seen), 0, v)) for v in (ghi, seen))
    shares = (simulated / np.maximum(stated, 1))[stated > _DARK_MONTH]
    shares = shares[np.abs(shares - 1) > _NOTABLE_MISMATCH]
    if not len(shares):
        return []
    worst = shares[np.argmax(np.abs(shares - 1))]
    count = f"{len(shares)} months, at worst" if len(shares) > 1 else "one month:"
    return [
        f"EnergyPlus reads DNI and DHI and ignores GHI. They differ from it in {count} "
        f"{worst:.0%} of GHI. See wxqa check."
    ]


def _run_period(hourly: Weather) -> list[str]:
    calendar = hourly.calendar
    if len(calendar.groups("day")) <= 366:
        return []
    if calendar.day_of_year[0] == 1 and (calendar.month[-1], calendar.day[-1]) == (12, 31):
        without = f"EnergyPlus runs only {calendar.year[0]}"
    else:
        without = "EnergyPlus refuses a whole year"
    return [
        f"The file runs from {calendar.year[0]} to {calendar.year[-1]}. Give the RunPeriod its "
        f"years and Treat Weather as Actual, or else {without}."
    ]
