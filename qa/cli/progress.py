"""A progress bar that appears only on a terminal, and steps aside for each line of output."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

from qa.cli.streams import write

T = TypeVar("T")

_WIDTH = 28


def with_progress(items: Iterable[T], total: int) -> Iterator[T]:
    if total < 2 or not sys.stderr.isatty():
        yield from items
        return
    start = time.monotonic()
    try:
        _draw(_bar(0, total, 0))
        for done, item in enumerate(items, start=1):
            _draw("")
            yield item
            _draw(_bar(done, total, time.monotonic() - start))
    finally:
        _draw("")


def _bar(done: int, total: int, elapsed: float) -> str:
    filled = "#" * (_WIDTH * done // total)
    minutes, seconds = divmod(round(elapsed / done * (total - done)) if done else 0, 60)
    return f"[{filled:{_WIDTH}}] {done:,} of {total:,}" + (
        f", {minutes}:{seconds:02} left" if done else ""
    )


def _draw(line: str) -> None:
    write(sys.stderr, f"\r{'':{_WIDTH + 40}}\r{line}")
