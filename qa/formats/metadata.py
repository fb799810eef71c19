"""A site from the metadata that pvlib's readers return."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from qa.core.errors import ConfigError
from qa.core.weather import Site

SiteLike = Site | Mapping[str, Any]

# As pvlib's readers call them, in lower case. The first that is there counts.
_SITE_KEYS = {
    "latitude": ("latitude", "lat"),
    "longitude": ("longitude", "lon"),
    "elevation": ("altitude", "elevation"),
    "utc_offset": ("tz", "local time zone", "utc_offset"),
}
_NAME_KEYS = ("city", "name", "station_name", "site name")


def as_site(site: SiteLike) -> Site:
    """Accept the metadata that pvlib's readers return in place of a Site."""
    return site_and_notes(site, 0)[0]


def site_and_notes(site: SiteLike, clock: float) -> tuple[Site, list[str]]:
    """A Site, and notes on what was assumed.

    Metadata without a zone gets the offset `clock`, or the longitude's zone if `clock` is UTC.
    """
    if isinstance(site, Site):
        return site, []
    stated = _flattened(site) if isinstance(site, Mapping) else {}
    values = {}
    for ours, keys in _SITE_KEYS.items():
        if key := next((key for key in keys if stated.get(key) is not None), None):
            try:
                values[ours] = float(stated[key])
            except (TypeError, ValueError):
                raise ConfigError(f"the site's {key}, '{stated[key]}', is not a number") from None
    if not {"latitude", "longitude"} <= values.keys():
        raise ConfigError("site should be a qa.Site, or metadata with latitude and longitude")
    if "surfrad_version" in stated:  # all stations are west; some files omit the sign
        values["longitude"] = -abs(values["longitude"])
    notes = []
    if "utc_offset" not in values:
        hours = clock or float(np.round(values["longitude"] / 15)) + 0.0
        values["utc_offset"] = hours
        notes.append(f"The site has no zone, so standard time was taken as UTC{hours:+g}.")
    name = next((str(stated[key]) for key in _NAME_KEYS if stated.get(key)), "")
    return Site(**values, name=name.strip('"- ')), notes


def _flattened(metadata: Mapping[str, Any]) -> dict[str, Any]:
    """Flatten metadata, with keys in lower case. PVGIS nests its site in `inputs` or `location`."""
    flat = {str(key).lower(): value for key, value in metadata.items()}
    for key in ("inputs", "location"):
        if isinstance(flat.get(key), Mapping):
            flat = _flattened(flat[key]) | flat
    if isinstance(flat.get("tz"), str) and not flat["tz"].lstrip("+-")[:1].isdigit():
        del flat["tz"]  # the zone of the stamps, such as SURFRAD's UTC
    return flat
