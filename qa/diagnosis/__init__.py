"""Explanations of what is wrong with a series, and the evidence that decides between them."""
