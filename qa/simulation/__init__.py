"""Running the user's EnergyPlus on versions of a weather file."""
