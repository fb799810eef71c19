"""The distinct sites of a data set. Several files may be for one site."""

from collections.abc import Sequence

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.core.weather import Site

SAME_SITE_KM = 2.0  # some formats round coordinates to a minute of arc

_EARTH_RADIUS_KM = 6371.0


class Sites:
    def __init__(self, of_files: Sequence[Site]) -> None:
        north, east = np.radians([(each.latitude, each.longitude) for each in of_files]).T
        points = np.column_stack(
            [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
        )
        self.of_file: Ints = np.full(len(points), -1)
        self.files: list[Ints] = []  # of each site
        for file, point in enumerate(points):
            if self.of_file[file] < 0:
                here = np.flatnonzero((_km(points, point) <= SAME_SITE_KM) & (self.of_file < 0))
                self.of_file[here] = len(self.files)
                self.files.append(here)
        self._points = points[[each[0] for each in self.files]]

    def km_from(self, site: int) -> Floats:
        """The distance to each site."""
        return _km(self._points, self._points[site])


def _km(points: Floats, point: Floats) -> Floats:
    return np.asarray(_EARTH_RADIUS_KM * np.arccos((points @ point).clip(-1, 1)))
