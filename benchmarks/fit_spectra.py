"""Fit the shipped spectral coefficients to simulated skies: python -m benchmarks.fit_spectra"""

from benchmarks.clear_air import standard
from benchmarks.skies import Skies, simulate
from qa.models.spectral.coefficients import SHIPPED, Coefficients
from qa.models.spectral.equations import EVERYWHERE
from qa.models.spectral.fitting import fit

SEED, SKIES = 2011, 20_000
ABOUT = (
    "The coefficients are fitted to simulated skies. They are not Soga's, which are not published. "
    "Only the shape of global spectra, up to 1100 nm, has been compared with measurements."
)


def fitted() -> Coefficients:
    empty = Coefficients("", standard("extraterrestrial"), {})
    return fit(simulate(Skies.random(SKIES, SEED)), empty, ABOUT, EVERYWHERE)[0]


if __name__ == "__main__":
    SHIPPED.write_bytes(fitted().to_json())
