"""`unlike-climate` on published years."""

import numpy as np

import qa
from benchmarks.left_out_years import LEFT_OUT
from qa.batch.search import find_sources

RULE = "unlike-climate"


def severities(weathers):
    checks = (qa.check(each, select=[RULE]) for each in weathers)
    return [finding.severity for check in checks for finding in check.findings]


def left_out(data):
    return [
        source.read()
        for archive, names in LEFT_OUT.items()
        for source in find_sources([data / archive])
        if source.member in names
    ]


def test_years_that_the_fit_never_saw(data):
    years = left_out(data)
    assert len(years) == 24
    assert severities(years) in ([], ["warning"])
    warm = [each.with_columns({"temp_air": each.column("temp_air") + 5}) for each in years]
    assert len(severities(warm)) >= 21


def test_reversed_seasons_beyond_the_tropics(data):
    years = [each for each in left_out(data) if abs(each.site.latitude) > 25]
    rolled = [y.with_columns({"temp_air": np.roll(y.column("temp_air"), 182 * 24)}) for y in years]
    assert severities(rolled) == ["error"] * len(years)


def test_no_published_file_or_station_has_an_error(data):
    names = ("cswd.zip", "swera.zip", "assorted.zip", "world.zip", "stations")
    sources = find_sources([data / name for name in names])
    assert "error" not in severities(each.read() for each in sources)
