"""Scoring and fitting models on the user's measurements. Only the command line offers these."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from qa.api.arguments import MappingLike, table_options
from qa.batch.search import find_sources
from qa.core.errors import WxqaError
from qa.formats.files import protect, read_bytes
from qa.formats.saving import save
from qa.formats.spectra import read_spectra
from qa.models.separation import DEFAULT_MODEL, MODELS, find_model
from qa.models.separation import fitting as separation_fitting
from qa.models.separation.calibration import Method
from qa.models.separation.measured import Measured
from qa.models.separation.scoring import Scoreboard
from qa.models.spectral import fitting as spectral_fitting
from qa.models.spectral.coefficients import shipped
from qa.models.spectral.equations import EVERYWHERE, IN_WATER_BANDS
from qa.repairs.completion import with_components
from qa.reporting import scores, spectra


class Stations(NamedTuple):
    measured: list[Measured]
    problems: list[WxqaError]  # of the files that cannot be used
    notes: list[str]  # on reading


def read_stations(paths: Sequence[Path], mapping: MappingLike, output: Path | None) -> Stations:
    sources = find_sources(paths, table_options(mapping))
    protect([source.file for source in sources], [output] if output else [])
    stations = Stations([], [], [])
    for source in sources:
        try:
            weather = source.read()
            stations.measured.append(Measured.of(weather, str(source.output.with_suffix(""))))
            stations.notes.extend(weather.reading.notes)
        except WxqaError as error:
            stations.problems.append(error)
    return stations


def score(stations: Stations, models: Sequence[str], report: Path | None) -> Scoreboard:
    """`models` are names with commas between them, or calibrations. Without any, all are scored."""
    names = [
        name
        for given in models or MODELS
        for name in ([given] if Path(given).is_file() else given.split(","))
    ]
    board = Scoreboard(stations.measured, list(map(find_model, dict.fromkeys(names))))
    if report:
        from qa.reporting.pages.models import score_page  # Matplotlib is slow to load

        save(report, score_page(board).encode())
    return board


def calibrate(
    stations: Stations, output: Path, method: Method, base: str | None
) -> separation_fitting.SeparationFit:
    if stations.problems:
        raise stations.problems[0]
    fit = separation_fitting.calibrate(stations.measured, method, base)
    save(output, scores.fit_to_json(fit, stations.measured).encode())
    return fit


def fit_spectrum(
    file: Path, output: Path, mapping: MappingLike, water_everywhere: bool
) -> tuple[spectral_fitting.SpectralFit, list[str]]:
    """The fit, and notes on how the file was read."""
    protect([file], [output])
    weather, measured = read_spectra(read_bytes(file), str(file), table_options(mapping))
    complete, notes = with_components(weather, DEFAULT_MODEL)
    about = f"The coefficients are fitted to {file.name}, and where that has none, to simulation."
    with_water = EVERYWHERE if water_everywhere else IN_WATER_BANDS
    sample = spectral_fitting.Sample.of(complete, measured)
    fit = spectral_fitting.calibrate(sample, shipped(), str(file), about, with_water)
    save(output, fit.coefficients.to_json(**spectra.fit_to_dict(fit)))
    return fit, [*weather.reading.notes, *notes]
