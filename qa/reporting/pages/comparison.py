"""The page that sets two to six files side by side."""

from collections.abc import Sequence
from string import ascii_uppercase

from qa.engine.assessment import Assessment
from qa.reporting import provenance, words
from qa.reporting.advice import Advice
from qa.reporting.charts import climate, days, months, planes, year
from qa.reporting.impact import Impact
from qa.reporting.pages.rendering import render
from qa.reporting.pictures import Picture
from qa.reporting.summary import CheckSummary
from qa.reporting.versions import Version, Versions


def comparison_page(assessments: Sequence[Assessment], impact: Impact, advice: Advice) -> str:
    names = words.short_names([each.weather.name for each in assessments])
    versions = [
        Version(letter, f"{letter} · {name}", each)
        for letter, name, each in zip(ascii_uppercase, names, assessments, strict=False)
    ]
    inputs = {
        f"Input {each.label}": f"SHA-256 {each.assessment.weather.sha256}"
        for each in versions
        if each.assessment.weather.content
    }
    return render(
        "comparison.html",
        names=names,
        checks={each.label: CheckSummary.of(each.assessment, "error") for each in versions},
        rules=assessments[0].rules,
        impact=impact,
        advice=advice,
        remarks=impact.remarks([each.label for each in versions]),
        pictures=_pictures(versions, impact),
        provenance=inputs | provenance.of_rules(assessments[0].rules),
    )


def _pictures(versions: Sequence[Version], impact: Impact) -> list[Picture]:
    pairs = [(Versions([each]), each) for each in versions]  # they need not share their days
    caption = (
        "Light should fill the space between the lines of sunrise and sunset. Grey is missing."
    )
    pictures = [
        months.loads(versions, impact),
        climate.against_climate(versions),
        months.totals(versions),
        months.cloud_ratio(versions),
        months.surfaces(versions, impact),
        days.mean_day(pairs, "ghi"),
        months.temperature(versions),
        months.time_offset(versions),
        *(
            Picture(f"{name.upper()}, hour by hour", caption, year.heat_maps(pairs, name, False))
            for name in ("ghi", "dni")
        ),
        planes.kn_against_kt(versions),
        planes.igawa_plane(versions),
    ]
    return [each for each in pictures if each and each.panels]
