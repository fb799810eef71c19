"""Repairs: steps that propose values, recipes that order them, and the log of what changed."""
