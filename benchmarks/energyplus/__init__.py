"""A differential test: edit EPW files, and compare our verdict with what EnergyPlus does."""
