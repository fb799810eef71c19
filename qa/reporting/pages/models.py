"""The pages of `score` and `spectrum`."""

from collections.abc import Sequence

from qa.core.weather import Weather
from qa.models.separation.scoring import Scoreboard
from qa.models.spectral.summary import Summary
from qa.reporting import provenance, scores, spectra
from qa.reporting.figures.models import draw_scores
from qa.reporting.figures.spectra import draw_spectra
from qa.reporting.pages.rendering import render


def score_page(board: Scoreboard) -> str:
    return render(
        "scores.html",
        board=board,
        remarks=scores.remarks(board),
        header=scores.HEADER,
        ranking=scores.ranking({score.model.name: score.overall for score in board.scores}),
        sections=scores.rankings(board),
        pictures=draw_scores(board),
    )


def spectrum_page(
    weather: Weather, summary: Summary, notes: Sequence[str], warning: str | None
) -> str:
    return render(
        "spectra.html",
        weather=weather,
        notes=[*weather.reading.notes, *notes],
        warning=warning,
        header=spectra.SHARES_HEADER,
        shares=spectra.shares(summary),
        pictures=draw_spectra(summary),
        provenance=provenance.of_weather(weather),
    )
