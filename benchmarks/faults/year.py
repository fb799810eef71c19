"""An hourly EPW year that can be damaged. It shares no code with the reader that it tests."""

import copy
from functools import cached_property

import numpy as np
import pandas as pd
import pvlib

# For each column its field in a row, its missing code and its decimals.
FIELDS = {
    "day": (2, 99, 0),
    "temp_air": (6, 99.9, 1),
    "temp_dew": (7, 99.9, 1),
    "relative_humidity": (8, 999, 0),
    "pressure": (9, 999_999, 0),
    "ghi_infrared": (12, 9999, 0),
    "ghi": (13, 9999, 0),
    "dni": (14, 9999, 0),
    "dhi": (15, 9999, 0),
    "global_hor_illum": (16, 999_999, 0),
    "wind_direction": (20, 999, 0),
    "wind_speed": (21, 999, 1),
    "total_sky_cover": (22, 99, 0),
    "rain": (33, 999, 1),
    "rain_hours": (34, 99, 0),
}
SITE = {"latitude": 6, "longitude": 7, "utc_offset": 8, "elevation": 9}
HOURS = 8760
_FIRST_VALUE = 6
_FEWEST_FIELDS = 32
_LAST_CODES = ["999", "999", "99"]  # for the fields that older files lack
_STARTS = pd.date_range("2005-01-01", periods=HOURS, freq="h")


class Year:
    """`year["ghi"]` gives a column as numbers, with NaN for missing."""

    def __init__(self, content: bytes) -> None:
        lines = [line for line in content.decode("latin-1").splitlines() if line.strip()]
        self.header = [line.split(",") for line in lines[:8]]
        rows = [line.split(",") for line in lines[8:]]
        self.cells = np.array(
            [row + _LAST_CODES[len(row) - _FEWEST_FIELDS :] for row in rows], object
        )
        illuminance = self.cells[:, FIELDS["global_hor_illum"][0]]
        illuminance[illuminance == "999900"] = "999999"  # both mean missing

    def __getitem__(self, name: str) -> np.ndarray:
        field, code, _ = FIELDS[name]
        values = self.cells[:, field].astype(float)
        return np.where(values == code, np.nan, values)

    def has_same_text(self, other: "Year", name: str) -> bool:
        field = FIELDS[name][0]
        return np.array_equal(self.cells[:, field], other.cells[:, field])

    def put(self, name: str, values, rows=slice(None), decimals: int | None = None) -> None:
        """Write those of `values`, a whole column or one number, that lie in `rows`."""
        field, code, usual = FIELDS[name]
        places = usual if decimals is None else decimals
        self.cells[rows, field] = [
            f"{code}" if np.isnan(value) else f"{value:.{places}f}"
            for value in np.broadcast_to(values, len(self.cells))[rows]
        ]

    def take_rows(self, rows: np.ndarray, sources: np.ndarray) -> None:
        """Give `rows` the values of `sources`, under their own dates."""
        self.cells[rows, _FIRST_VALUE:] = self.cells[sources, _FIRST_VALUE:]

    def site(self, name: str) -> float:
        return float(self.header[0][SITE[name]])

    def relocate(self, **values: float) -> None:
        for name, value in values.items():
            self.header[0][SITE[name]] = f"{value:.2f}"

    def months(self, *months: int, in_the_north: bool = False) -> np.ndarray:
        """The rows of these months of the northern year; in the south, half a year later."""
        later = 6 if self.site("latitude") < 0 and not in_the_north else 0
        return np.flatnonzero(_STARTS.month.isin([(each - 1 + later) % 12 + 1 for each in months]))

    def sunniest_day(self, month: int) -> np.ndarray:
        days = self.months(month).reshape(-1, 24)
        return days[np.nansum(self["dni"][days], axis=1).argmax()]

    @cached_property
    def sun(self) -> tuple[np.ndarray, np.ndarray]:
        """Zenith and azimuth in degrees, with a row for each ten minutes of the hour."""
        place = self.site("latitude"), self.site("longitude")
        utc = (_STARTS - pd.Timedelta(hours=self.site("utc_offset"))).tz_localize("UTC")
        positions = [
            pvlib.solarposition.ephemeris(utc + pd.Timedelta(minutes=minute), *place)
            for minute in range(5, 60, 10)
        ]
        zenith, azimuth = (np.array([p[key] for p in positions]) for key in ("zenith", "azimuth"))
        return zenith, azimuth

    def copy(self) -> "Year":
        other = copy.copy(self)
        other.header, other.cells = copy.deepcopy(self.header), self.cells.copy()
        return other

    def content(self) -> bytes:
        rows = [*self.header, *self.cells.tolist()]
        return "".join(",".join(row) + "\n" for row in rows).encode("latin-1")
