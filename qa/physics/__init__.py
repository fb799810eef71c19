"""Pure array functions. Nothing here knows about files, rules or repairs."""
