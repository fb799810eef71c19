"""Faults of a radiation sensor or its surroundings. They can be named, but not undone exactly."""
