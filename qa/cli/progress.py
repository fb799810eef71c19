"""A progress bar, which appears only on a terminal."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from qa.cli.streams import write

_WIDTH = 28


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    start = time.monotonic()

    def update(done: int, total: int) -> None:
        if total > 1:
            filled = "#" * (_WIDTH * done // total)
            minutes, seconds = divmod(round((time.monotonic() - start) / done * (total - done)), 60)
            _draw(f"[{filled:{_WIDTH}}] {done:,} of {total:,}, {minutes}:{seconds:02} left")

    try:
        yield update
    finally:
        _draw("")


def _draw(line: str) -> None:
    """The cursor goes back to the start, so that a warning is written over the bar."""
    write(sys.stderr, f"\r{line:{_WIDTH + 40}}\r")
