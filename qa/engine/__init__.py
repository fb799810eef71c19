"""Rule sets, the expressions that they are written in, and what they find in weather."""
