"""Many files: finding them, and taking each on its journey."""
