"""Results as text, JSON, CSV and HTML. Nothing here computes physics."""
