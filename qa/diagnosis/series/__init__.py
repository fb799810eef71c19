"""Artificial stretches, such as plateaus, steps and copies, seen in a column's course over time."""
