"""The `wxqa` command: arguments in, text out.

Commands import the rest of the package inside their bodies, so that `--help` is instant.
"""

import atexit
import gc
import io
import os
import sys

import click

from qa.cli import compare, convert, files, rules, separation, spectra
from qa.cli.streams import tell, warnings_told
from qa.core.errors import OUT_OF_MEMORY, WxqaError, is_out_of_memory
from qa.core.version import __version__

_INTERRUPTED = 130  # the exit status that shells give for Ctrl-C
_COMMANDS = (
    files.check,
    files.repair,
    files.revert,
    compare.compare,
    convert.convert,
    rules.list_rules,
    separation.split,
    separation.models,
    separation.score,
    separation.calibrate,
    spectra.spectrum,
    spectra.fit_spectrum,
)


class _InOrderOfUse(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_InOrderOfUse,
    commands=_COMMANDS,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="wxqa %(version)s", help="Show the version.")
def wxqa() -> None:
    """Check and repair the weather files behind building and solar simulation.

    Exit status: 0 nothing found at or above --fail-on; 1 findings; 2 wrong usage, wrong
    configuration, an unreadable input, or a simulation that did not run.
    """


def main(arguments: list[str] | None = None) -> None:
    # The arrays are small, so threads within a worker only fight the other workers for cores.
    for library in ("OPENBLAS", "MKL", "OMP"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # imports make many objects and no garbage
    atexit.register(gc.freeze)  # or Python would search them all once more before it ends
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a station's name must not stop a legacy console
    try:
        with warnings_told():
            sys.exit(wxqa.main(arguments, prog_name="wxqa", standalone_mode=False) or 0)
    except click.Abort:
        sys.exit(_INTERRUPTED)
    except click.ClickException as error:
        error.show()
        sys.exit(error.exit_code)
    except Exception as error:
        if is_out_of_memory(error):
            cause = OUT_OF_MEMORY
        elif isinstance(error, WxqaError | OSError):  # such as a full disk under standard output
            cause = str(error)
        else:
            raise
    tell(f"error: {cause}")  # only here has the exception let go of its arrays
    sys.exit(2)
