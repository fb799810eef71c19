"""Stretches that no weather made, seen in the course of a single column."""
