"""The default model as it would be had it never seen a station, or its climate."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from unittest.mock import patch

from benchmarks.stations import are_neighbours, climate_of
from benchmarks.train_model import train
from qa.models.separation import learned
from qa.models.separation.learned.network import Ensemble
from qa.models.separation.measured import Measured

QUICK = {"networks": 1, "steps": 2000}


@contextmanager
def never_seen(
    station: Measured, stations: Sequence[Measured], whole_climate: bool = False, **training: int
) -> Iterator[None]:
    """Within this, the default model is one trained without the station and its neighbours."""
    others = tuple(
        each
        for each in stations
        if not are_neighbours(station.sky.site, each.sky.site)
        and not (whole_climate and climate_of(each) == climate_of(station))
    )
    with patch.object(learned, "shipped", return_value=_trained(others, **training)):
        yield


@cache
def _trained(stations: tuple[Measured, ...], **training: int) -> Ensemble:
    return train(stations, **training)
