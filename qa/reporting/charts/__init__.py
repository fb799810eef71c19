"""Figures as inline SVG, for the pages that are made for each file.

With Matplotlib such a page took twice as long as the whole repair (benchmarks/pages.py), and a day
in its images could not be a link.
"""
