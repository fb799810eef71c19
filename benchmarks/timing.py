"""Timing for ratios: the rivals take turns, so that a busy machine slows them alike."""

import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable

# A child starts with its parent's peak, so a small process stands between.
_PEAK = """import resource, subprocess, sys
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
print(status, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


def best_times(*rivals: Callable[[], object], rounds: int = 15) -> list[float]:
    """The shortest time of each, in seconds."""
    best = [float("inf")] * len(rivals)
    for _ in range(rounds + 1):
        for place, rival in enumerate(rivals):
            start = time.perf_counter()
            rival()
            best[place] = min(best[place], time.perf_counter() - start)
    return best


def peak_memory(job: Callable[[], object]) -> int:
    """Bytes that Python and NumPy allocate."""
    tracemalloc.start()
    job()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def command(*arguments: object, statuses: tuple[int, ...] = (0, 1)) -> tuple[float, float]:
    """Seconds, and the peak memory in MB of the largest process."""
    start = time.perf_counter()
    launcher = [sys.executable, "-c", _PEAK, sys.executable, "-m", "qa", *map(str, arguments)]
    status, peak = subprocess.run(launcher, capture_output=True, check=True).stdout.split()
    assert int(status) in statuses
    return time.perf_counter() - start, int(peak) / 1024
