"""Pure array functions that do not depend on file formats, rules or repairs."""
