"""Timing for ratios: the rivals take turns, so that a busy machine slows them alike."""

import time
import tracemalloc
from collections.abc import Callable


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
