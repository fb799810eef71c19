"""The diagnosis names nothing in sound files, but for faults that were shown to be real."""

import re

import qa
from qa.batch.search import find_sources
from qa.engine.ruleset import load_rules

DIAGNOSED = [
    rule.id for rule in load_rules() if rule.text.diagnosis and rule.text.severity != "note"
]
PLAUSIBILITY = [
    "sea-level-pressure",
    "rain-total",
    "rain-period",
    "mean-wind",
    "stuck-rain",
    "dark-hours",
    "zeros-for-missing",
    "sunlit-thermometer",
    "sticking-anemometer",
]


def named_in(sources):
    checks = {each.name: qa.check(each.read(), select=DIAGNOSED + PLAUSIBILITY) for each in sources}
    return {(name, each.rule) for name, check in checks.items() for each in check.findings}


def test_typical_years(data):
    assorted = find_sources([data / "assorted.zip"])
    typical = [each for each in assorted if re.search(r"TMY[23x]|chicago|\d{6}\.epw", each.name)]
    assert len(typical) >= 14
    assert named_in(typical + find_sources([data / "swera.zip"])) == set()


def test_stations(data):
    """Qiqihar's air is on UTC: it is warmest at 07:00, and follows clouds by eight hours."""
    found = named_in(find_sources([data / "stations"]))
    assert {rule for name, rule in found if "qiqihar" in name} == {"air-time-offset"}
    assert [each for each in found if "qiqihar" not in each[0]] == []


def test_the_files_of_other_national_sets_are_healed(data):
    pattern = r"_(IGDG|SWEC|IMGW|NIWA|TMY)\.epw"
    sources = [s for s in find_sources([data / "assorted.zip"]) if re.search(pattern, s.name)]
    assert len(sources) == 8
    for source in sources:
        assert qa.repair(source.read()).passed, source.name
