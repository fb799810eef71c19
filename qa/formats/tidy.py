"""Weather as tidy CSV: ISO 8601 times, pvlib's column names, SI units, and blanks for missing."""

import numpy as np

from qa.weather import Weather


def to_tidy_csv(weather: Weather) -> bytes:
    frame = weather.to_frame().dropna(axis="columns", how="all")
    ends = (weather.calendar.start + weather.calendar.step).astype("M8[s]")
    hours, minutes = divmod(round(abs(weather.site.utc_offset) * 60), 60)
    zone = f"{'-' if weather.site.utc_offset < 0 else '+'}{hours:02}:{minutes:02}"
    frame.insert(0, "time_end", np.char.add(np.datetime_as_string(ends), zone))
    return frame.to_csv(index=False, float_format="%.10g", lineterminator="\n").encode()
