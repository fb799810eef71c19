"""The EnergyPlus weather format: eight header lines, then a row of 35 fields for each record."""

from qa.formats.epw.reader import EPW

__all__ = ["EPW"]
