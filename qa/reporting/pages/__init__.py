"""Reports as single HTML pages that need no network, and can be read without scripts."""
