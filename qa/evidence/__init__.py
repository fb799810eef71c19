"""Evidence about a series from outside any one relation of its columns."""
