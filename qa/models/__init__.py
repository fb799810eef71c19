"""Models that estimate what was not measured: DNI and DHI from GHI, and spectra."""
