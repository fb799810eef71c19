"""Standard output and standard error. All that a command prints passes through here."""

import json
import logging
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from qa.core.visible import visible

if TYPE_CHECKING:
    from rich.text import Text


def say(*lines: object) -> None:
    write(sys.stdout, "".join(f"{visible(str(line))}\n" for line in lines))


def say_json(value: object, indent: int | None = None) -> None:
    write(sys.stdout, json.dumps(value, indent=indent) + "\n")


def tell(message: str) -> None:
    write(sys.stderr, f"{visible(message)}\n")


def show(lines: Iterable["Text"]) -> None:
    """In colour on a terminal."""
    from rich.console import Console  # slow to load

    console = Console(soft_wrap=True, highlight=False)
    for line in lines:
        if not console.is_terminal:
            say(line.plain)  # ten times as fast
            continue
        line.plain = visible(line.plain)
        with console.capture() as styled:
            console.print(line)
        write(sys.stdout, styled.get())


def write(stream: TextIO | None, text: str) -> None:
    """For text that is safe as it is. If nobody reads the stream any more, the work goes on."""
    if stream is None:
        return
    try:
        stream.write(text)
        stream.flush()
    except BrokenPipeError:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())


class _Warnings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(f"warning: {record.getMessage()}")


@contextmanager
def warnings_told() -> Iterator[None]:
    """The package logs its warnings, and the command prints them."""
    logger, handler = logging.getLogger("qa"), _Warnings(logging.WARNING)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
