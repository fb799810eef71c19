"""New data from one series: DNI and DHI, spectra, and another format."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from qa.api.arguments import PathName
from qa.api.reading import WeatherLike, read, refuse_as_outputs
from qa.core.errors import ReadError
from qa.core.table_options import Label
from qa.engine.assessment import Assessment
from qa.engine.ruleset import load_rules
from qa.formats.metadata import SiteLike
from qa.formats.saving import save
from qa.models import separation
from qa.models.separation import DEFAULT_MODEL
from qa.models.separation.guard import split_weather
from qa.models.separation.sky import require_ghi
from qa.models.spectral import coefficients as spectral
from qa.physics.moisture import USUAL_WATER
from qa.repairs import conversion, splitting
from qa.repairs.completion import with_components
from qa.reporting.spectra import solar_warning

if TYPE_CHECKING:
    import pandas as pd

    from qa.api.spectrum_result import SpectrumResult


def split(
    source: WeatherLike,
    *,
    model: PathName = DEFAULT_MODEL,
    output: PathName | None = None,
    site: SiteLike | None = None,
    label: Label | None = None,
) -> "pd.DataFrame":
    """Estimate DNI and DHI from GHI alone.

    Parameters
    ----------
    source : path, Weather or DataFrame
        As for `read`.
    model : str or path
        The name of a separation model, or a calibration.
    output : path, optional
        An .epw or a tidy .csv, to which the weather is written with the new DNI and DHI.
    site, label : optional
        As for `read`.

    Returns
    -------
    DataFrame
        `ghi`, `dni` and `dhi` in W/m². With `output`, `attrs["notes"]` says what a reader of
        that file must know.
    """
    import pandas as pd  # slow to load

    weather, found = read(source, site=site, label=label), separation.find_model(str(model))
    require_ghi(weather)
    refuse_as_outputs([weather], output)
    notes = [] if output is None else splitting.notes_on_split(weather, Path(output), found)
    parts = split_weather(weather, found)
    index = source.index if isinstance(source, pd.DataFrame) else weather.index
    frame = pd.DataFrame({"ghi": weather.column("ghi"), **parts._asdict()}, index=index, copy=True)
    if output is not None:
        written = splitting.with_split(weather, parts, Path(output), str(model))
        save(Path(output), written.content)
        frame.attrs["notes"] = [*notes, *written.notes]
    return frame


def spectrum(
    source: WeatherLike,
    *,
    coefficients: PathName | None = None,
    site: SiteLike | None = None,
    label: Label | None = None,
) -> "SpectrumResult":
    """Estimate spectra from 350 to 1700 nm. Solar errors in the input raise a UserWarning.

    Parameters
    ----------
    source : path, Weather or DataFrame
        As for `read`.
    coefficients : path, optional
        A file from `wxqa fit-spectrum`. The default set is fitted to simulation.
    site, label : optional
        As for `read`.

    Returns
    -------
    SpectrumResult
    """
    from qa.api.spectrum_result import SpectrumResult  # pandas is slow to load

    fitted = spectral.shipped() if coefficients is None else spectral.load(Path(coefficients))
    weather = read(source, site=site, label=label)
    complete, notes = with_components(weather, DEFAULT_MODEL)
    is_light = complete.column("ghi") > 0
    if not is_light.any():
        raise ReadError("there is no sunlight to estimate spectra from", weather.name)
    if dry := np.count_nonzero(np.isnan(separation.Sky.of(weather).temp_dew) & is_light):
        notes.append(
            f"{dry:,} records have no humidity; {USUAL_WATER:g} cm of water vapour was assumed."
        )
    if warning := solar_warning(Assessment(weather, load_rules())):
        warnings.warn(warning, stacklevel=2)
    return SpectrumResult(complete, fitted, notes, warning)


def convert(
    source: WeatherLike,
    output: PathName,
    *,
    model: PathName = DEFAULT_MODEL,
    site: SiteLike | None = None,
    label: Label | None = None,
) -> list[str]:
    """Write weather as an EPW file that EnergyPlus runs, or as tidy CSV. Faulty values stay.

    Parameters
    ----------
    source : path, Weather or DataFrame
        As for `read`.
    output : path
        Ending in .epw or .csv.
    model : str or path
        Supplies DNI and DHI where an EPW file would lack them.
    site, label : optional
        As for `read`.

    Returns
    -------
    list of str
        What had to be derived, estimated or left out.
    """
    weather = read(source, site=site, label=label)
    refuse_as_outputs([weather], output)
    content, notes = conversion.convert(weather, Path(output), str(model))
    save(Path(output), content)
    return notes
