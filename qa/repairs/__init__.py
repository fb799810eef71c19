"""Repairs: steps that propose values, recipes that order them, and the log of what changed.

The terms *witness* and *accused* are defined in `qa.diagnosis`.
"""
