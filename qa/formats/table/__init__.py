"""Station tables: delimited text with a time, and a column for each quantity."""
