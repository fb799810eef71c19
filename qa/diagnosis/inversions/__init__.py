"""Faults that are a small transformation of the true values, and so can be undone exactly."""
