"""Settings that must be made before NumPy loads."""

import gc
import os

# As in the command itself. The tests already run on every core.
for library in ("OPENBLAS", "MKL", "OMP"):
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")
gc.set_threshold(50_000)
