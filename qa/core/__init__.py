"""Weather in memory, its calendar and columns, configuration files, errors and limits."""
