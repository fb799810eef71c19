"""pvlib's terrain map, which tells a wrong elevation from a wrong pressure."""

from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, Mask
from qa.core.weather import Site
from qa.physics.atmosphere import standard_elevation

CELLS_PER_DEGREE = 12  # so a cell is about 9 km wide
NO_DATA = 255  # the map's code for the sea
ANTARCTIC = -62.0  # degrees of latitude
MAP_MARGIN = 50.0  # m; the map has steps of 28 m
RELIEF_MARGIN = 0.5  # share of the range of the cells around; a cell's mean hides peak and valley
PRESSURE_MARGIN = 125.0  # m; a year's mean pressure is within 1.5% of the standard atmosphere's


class Terrain(NamedTuple):
    """The elevation in m of the map's cell at a site, and the range of it and its neighbours."""

    elevation: float
    lowest: float
    highest: float

    def allows(self, elevation: float, margin: float = 0.0) -> bool:
        margin += MAP_MARGIN + RELIEF_MARGIN * (self.highest - self.lowest)
        return self.lowest - margin <= elevation <= self.highest + margin


def map_file() -> Path:
    """Found without importing pvlib, which takes ten times as long as reading the map."""
    spec = find_spec("pvlib")
    return Path(spec.origin if spec and spec.origin else "").parent / "data" / "Altitude.h5"


def in_metres(codes: Ints) -> Floats:
    """The map's codes as elevations, as in pvlib's `lookup_altitude`. The sea is at 0 m."""
    return np.where(codes == NO_DATA, 0.0, codes * 28.0 - 450)


def may_be_ice_sheet(latitude: Floats | float, longitude: Floats | float) -> Mask:
    """Antarctica and Greenland, where the map has no data or gives the rock under the ice."""
    is_greenland = (latitude > 60) & (longitude > -60) & (longitude < -20)
    return np.asarray((latitude < ANTARCTIC) | is_greenland)


@lru_cache(maxsize=8)
def terrain_at(site: Site) -> Terrain | None:
    """The land within about 10 km of a site.

    Parameters
    ----------
    site : Site

    Returns
    -------
    Terrain or None
        None where the map shows only sea, and on the ice sheets.
    """
    if may_be_ice_sheet(site.latitude, site.longitude) or not map_file().is_file():
        return None
    import h5py  # slow to load

    with h5py.File(map_file()) as file:
        grid = file["Altitude"]
        row = min(max(int((90 - site.latitude) * CELLS_PER_DEGREE), 1), len(grid) - 2)
        column = int((site.longitude + 180) * CELLS_PER_DEGREE)
        codes = grid[row - 1 : row + 2].take([column - 1, column, column + 1], axis=1, mode="wrap")
    if (codes == NO_DATA).all():
        return None
    metres = in_metres(codes)
    return Terrain(float(metres[1, 1]), float(metres.min()), float(metres.max()))


def which_is_wrong(site: Site, pressure: float) -> Literal["elevation", "pressure"] | None:
    """Of a site's elevation and a pressure that disagree, the one that the map contradicts.

    Parameters
    ----------
    site : Site
    pressure : float
        The usual pressure of the series, in Pa.

    Returns
    -------
    {"elevation", "pressure"} or None
        None if the map allows both or neither.
    """
    if (terrain := terrain_at(site)) is None:
        return None
    elevation_fits = terrain.allows(site.elevation)
    pressure_fits = pressure > 0 and terrain.allows(standard_elevation(pressure), PRESSURE_MARGIN)
    if elevation_fits == pressure_fits:
        return None
    return "pressure" if elevation_fits else "elevation"
