"""Errors that a user can cause and correct. Each names its file, line and cause."""

import difflib
import errno
from collections.abc import Iterable

OUT_OF_MEMORY = (
    "there is not enough memory; close other programs, give fewer --jobs, or cut the series "
    "into shorter files"
)


class WxqaError(Exception):
    """Base of every error raised for bad input, configuration or usage.

    Attributes
    ----------
    cause : str
    path : str or None
        The file at fault.
    line : int or None
        In that file, from 1.
    """

    def __init__(self, cause: str, path: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, path, line)
        self.cause = cause
        self.path = path
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.path, self.line) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


class ReadError(WxqaError):
    """Weather data could not be read."""


class WriteError(WxqaError):
    """An output could not be written, or would have replaced an input."""


class ConfigError(WxqaError):
    """A rule set, recipe or option is wrong."""


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """The error text for an unknown name, with the nearest match or the valid choices."""
    choices = sorted(known)
    if nearest := difflib.get_close_matches(name.lower(), choices, n=1):
        return f"unknown {kind} '{name}'; did you mean '{nearest[0]}'?"
    if 0 < len(choices) <= 24:
        return f"unknown {kind} '{name}'; choose from {', '.join(choices)}"
    return f"unknown {kind} '{name}'"


def reason(error: Exception) -> str:
    """The text of an error in lower case, without the path that an OSError adds."""
    return (getattr(error, "strerror", None) or str(error)).lower()


def is_out_of_memory(error: BaseException) -> bool:
    """Whether the error is a MemoryError, or a system or import error for lack of memory."""
    if isinstance(error, ImportError | RuntimeError):
        signs = ("failed to map segment", "cannot allocate memory", "can't start new thread")
        return any(sign in str(error).lower() for sign in signs)
    return isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM
