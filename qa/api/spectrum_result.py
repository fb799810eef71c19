"""What `qa.spectrum` returns."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

import pandas as pd

from qa.api.arguments import PathName
from qa.api.results import save_result, saved_page
from qa.core.arrays import Floats
from qa.core.errors import WriteError
from qa.core.weather import Weather
from qa.formats.spectra import to_parquet
from qa.formats.tidy import timed_csv
from qa.models.spectral.coefficients import Coefficients
from qa.models.spectral.equations import WAVELENGTHS
from qa.models.spectral.model import Sunlight
from qa.models.spectral.summary import Summary
from qa.reporting import spectra, terminal

_ROW_GROUP = 8784  # records of a Parquet file that are in memory at a time


class SpectrumResult:
    """Spectra in W/m²/nm, with a row for each record and a column for each wavelength in nm.

    They are computed when they are first asked for. Band totals and files never hold them all.

    Attributes
    ----------
    notes : tuple of str
        What was assumed.
    warning : str or None
        Of solar errors in the input.
    """

    def __init__(
        self, weather: Weather, fitted: Coefficients, notes: Sequence[str], warning: str | None
    ) -> None:
        self._weather, self._light = weather, Sunlight.of(weather, fitted)
        self.notes = (*notes, fitted.about)
        self.warning = warning

    def __repr__(self) -> str:
        return f"<SpectrumResult {self._weather.name}: {self._weather.extent}>"

    def __str__(self) -> str:
        rows = terminal.table(spectra.SHARES_HEADER, spectra.shares(self._summary), "<>>")
        return "\n".join([*(row.plain for row in rows), "", *self.notes])

    def _repr_html_(self) -> str:
        from qa.reporting.pages import notebook  # slow to load

        shares = spectra.SHARES_HEADER, spectra.shares(self._summary)
        return notebook.fragment(self._weather.name, [self.warning or "", *self.notes], shares)

    @property
    def ghi(self) -> pd.DataFrame:
        """Global, on a horizontal plane."""
        return self._frames["ghi"]

    @property
    def dhi(self) -> pd.DataFrame:
        """Diffuse, on a horizontal plane."""
        return self._frames["dhi"]

    @property
    def dni(self) -> pd.DataFrame:
        """Facing the sun. On a horizontal plane, direct light is `ghi - dhi`."""
        return self._frames["dni"]

    def to_frame(self) -> pd.DataFrame:
        """Band totals in W/m², and photon flux for plants in µmol/m²/s."""
        return pd.DataFrame(self._bands, index=self._weather.index)

    def write(self, path: PathName) -> None:
        """Band totals to a .csv, or the spectra to a .parquet."""
        suffix = Path(path).suffix.lower()
        if suffix == ".csv":
            rounded = {name: values.round(4) for name, values in self._bands.items()}
            save_result(timed_csv(self._weather, rounded), path, self._weather)
        elif suffix == ".parquet":
            groups = (slice(n, n + _ROW_GROUP) for n in range(0, len(self._weather), _ROW_GROUP))
            pieces = ((records, self._light.at(records).spectra()) for records in groups)
            save_result(
                to_parquet(self._weather, pieces, self._light.fitted.about), path, self._weather
            )
        else:
            raise WriteError("the output should end in .csv or .parquet", str(path))

    def to_html(self, path: PathName | None = None) -> str:
        """The report as one page that needs no network, also written to `path` if it is given."""
        from qa.reporting.pages.models import spectrum_page  # Matplotlib is slow to load

        page = spectrum_page(self._weather, self._summary, self.notes, self.warning)
        return saved_page(page, path, self._weather)

    @cached_property
    def _summary(self) -> Summary:
        return Summary.of(self._light, self._bands, self._weather.calendar.month)

    @cached_property
    def _bands(self) -> dict[str, Floats]:
        return self._light.band_totals()

    @cached_property
    def _frames(self) -> dict[str, pd.DataFrame]:
        index, columns = self._weather.index, pd.Index(WAVELENGTHS, name="nm")
        spectra = self._light.spectra().items()
        return {name: pd.DataFrame(values, index, columns, copy=False) for name, values in spectra}
