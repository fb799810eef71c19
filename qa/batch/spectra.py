"""The files behind `fit-spectrum`."""

from pathlib import Path

from qa.core.hints import Hints
from qa.formats.files import protect, read_bytes
from qa.formats.saving import save
from qa.formats.spectra import read_spectra
from qa.models.separation import DEFAULT_MODEL
from qa.models.spectral.coefficients import shipped
from qa.models.spectral.equations import EVERYWHERE, IN_WATER_BANDS
from qa.models.spectral.fitting import Fit, Sample, calibrate
from qa.repairs.completion import with_components
from qa.reporting.spectra import fit_to_dict


def fit_file(
    file: Path, output: Path, hints: Hints, water_everywhere: bool
) -> tuple[Fit, list[str]]:
    """The fit, and notes on how the file was read."""
    protect([file], [output])
    weather, spectra = read_spectra(read_bytes(file), str(file), hints)
    complete, notes = with_components(weather, DEFAULT_MODEL)
    about = f"The coefficients are fitted to {file.name}, and where that has none, to simulation."
    with_water = EVERYWHERE if water_everywhere else IN_WATER_BANDS
    fit = calibrate(Sample.of(complete, spectra), shipped(), str(file), about, with_water)
    save(output, fit.coefficients.to_json(**fit_to_dict(fit)))
    return fit, [*weather.reading.notes, *notes]
