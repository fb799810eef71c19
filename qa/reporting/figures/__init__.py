"""Figures in Matplotlib, for the pages that a run makes once: data sets, scores and spectra."""
