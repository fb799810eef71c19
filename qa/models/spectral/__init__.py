"""Spectra of sunlight from broadband values: Soga's all-weather model (2011), and its fitting."""
