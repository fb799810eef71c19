"""Run the command in a child process, and stop it at one of its writes."""

import errno
import os
import signal
import sys
from pathlib import Path

from qa.cli import main

_EVENTS = ("os.rename", "os.remove", "os.mkdir", "os.truncate", "fsync")
_NEED_ROOM = ("open", "os.mkdir", "fsync")
NOT_REACHED = 99  # the exit status of a run that had fewer writes


def kill(event, number, stop_at):
    if number == stop_at:
        os.kill(os.getpid(), signal.SIGKILL)


def interrupt(event, number, stop_at):
    if number == stop_at:
        raise KeyboardInterrupt


def fail_once(event, number, stop_at):
    if number == stop_at:
        raise OSError(errno.EIO, os.strerror(errno.EIO))


def fill_disk(event, number, stop_at):
    if number >= stop_at and event in _NEED_ROOM:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def run_stopped(arguments, folder, stop, stop_at):
    """The exit status, and what went to standard error."""
    messages = Path("messages.txt")
    child = os.fork()
    if child == 0:
        status = 98
        try:
            with messages.open("w") as sys.stderr, Path(os.devnull).open("w") as sys.stdout:
                status = _run(arguments, str(folder), stop, stop_at)
        finally:
            os._exit(status)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), messages.read_text()


def _run(arguments, folder, stop, stop_at):
    writes = []

    def on_event(event, details):
        is_write = event in _EVENTS or (event == "open" and details[2] & (os.O_WRONLY | os.O_RDWR))
        if is_write and (event == "fsync" or folder in str(details[0])):
            writes.append(event)
            stop(event, len(writes), stop_at)

    sys.addaudithook(on_event)
    os.fsync = lambda descriptor: on_event("fsync", ())
    try:
        main([str(each) for each in arguments])
    except SystemExit as stopped:
        return stopped.code if len(writes) >= stop_at else NOT_REACHED
