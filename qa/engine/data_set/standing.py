"""The results of comparing one file with the rest of its data set."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from qa.engine.data_set.copies import Copy, find_copies
from qa.engine.data_set.neighbours import Departure, find_departures
from qa.engine.data_set.profile import Profile
from qa.engine.data_set.sites import Sites


class Standing(NamedTuple):
    departures: Mapping[str, Departure]  # by column
    has_other_sites: bool = False
    copy: Copy | None = None
    copied_file: str = ""


ALONE = Standing({})


def standings(profiles: Sequence[Profile], names: Sequence[str]) -> list[Standing]:
    if not profiles:
        return []
    sites = Sites([each.site for each in profiles])
    copies = find_copies(profiles, sites)
    return [
        Standing(
            departures,
            len(sites.files) > 1,
            copies.get(file),
            names[copies[file].other] if file in copies else "",
        )
        for file, departures in enumerate(find_departures(profiles, sites))
    ]
