"""The public functions and their results. The command line calls them too."""
