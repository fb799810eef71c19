"""Station tables: delimited text with a time column and a column for each quantity."""
