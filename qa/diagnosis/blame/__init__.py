"""Where three columns disagree, each one's own witnesses decide which is wrong."""
