"""The record of a run while it lasts: a line of JSON for each file, which outlives a kill."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from qa.formats.drafts import not_written

NAME = ".manifest.unfinished"


class Journal:
    def __init__(self, folder: Path) -> None:
        self.path = folder / NAME
        self._own_start = self.size()

    def append(self, record: Mapping[str, Any]) -> None:
        size = self.size()
        try:
            with self.path.open("ab") as file:
                # The first line end closes half a line, which a killed run may have left.
                file.write(b"\n" + json.dumps(record).encode() + b"\n")
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            self.take_back(size)
            raise not_written(error, self.path) from None

    def take_back(self, size: int) -> None:
        """Go back to an earlier size. This needs no room on the disk."""
        with suppress(OSError):
            if size:
                os.truncate(self.path, size)
            else:
                self.path.unlink()

    def records(self, of_this_run: bool = False) -> Iterator[dict[str, Any]]:
        with suppress(FileNotFoundError), self.path.open("rb") as file:
            file.seek(self._own_start if of_this_run else 0)
            for line in file:
                with suppress(ValueError, RecursionError):
                    if isinstance(record := json.loads(line), dict):
                        yield record

    def size(self) -> int:
        return self.path.stat().st_size if self.path.exists() else 0
