"""Formats that a publisher defines. Each is a function under `@published`."""
