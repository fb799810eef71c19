"""What the terrain map says when pressure and elevation disagree. Only a message reads the map."""

import numpy as np

from qa.engine.quantities.registry import PHRASES, Quantities
from qa.evidence.terrain import terrain_at, which_is_wrong

_VERDICTS = {
    "pressure": "so the pressure is wrong",
    "elevation": "so the elevation is wrong",
    None: "and cannot tell which of the two is wrong",
}


def _map_verdict(q: Quantities) -> str:
    if not q.weather.has("pressure") or (terrain := terrain_at(q.site)) is None:
        return "The map cannot tell which of the two is wrong."
    verdict = _VERDICTS[which_is_wrong(q.site, float(np.nanmedian(q["pressure"])))]
    span = dict.fromkeys(f"{each:,.0f}" for each in (terrain.lowest, terrain.highest))
    return f"A map puts the land here at {' to '.join(span)} m, {verdict}."


PHRASES["map_verdict"] = _map_verdict
