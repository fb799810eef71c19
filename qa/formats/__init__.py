"""All knowledge of bytes, codes and columns. `registry.parse` reads any format."""
