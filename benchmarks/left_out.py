"""The default model as it would be had it never seen a station or its neighbours."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from benchmarks.stations import are_neighbours
from benchmarks.train_model import train
from qa.core.weather import Site
from qa.models.separation import DEFAULT_MODEL, MODELS, Model
from qa.models.separation.learned import learned
from qa.models.separation.measured import Measured


def model_without(site: Site, stations: Sequence[Measured], **training: int) -> Model:
    others = [each for each in stations if not are_neighbours(site, each.sky.site)]
    return replace(
        MODELS[DEFAULT_MODEL], estimate=partial(learned, ensemble=train(others, **training))
    )
