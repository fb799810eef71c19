"""The `wxqa` command: arguments in, text out.

Commands import the rest of the package inside their bodies, so that `--help` is instant.
"""

import gc
import io
import os
import sys
from typing import Annotated

import typer

from qa.cli import check, compare, convert, repair, rules, separation, spectra
from qa.cli.streams import say, tell, warnings_told
from qa.core.errors import OUT_OF_MEMORY, WxqaError, is_out_of_memory
from qa.core.version import __version__

app = typer.Typer(
    name="wxqa",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (
    check.check,
    repair.repair,
    repair.revert,
    compare.compare,
    convert.convert,
    rules.rules,
    separation.split,
    separation.models,
    separation.score,
    separation.calibrate,
    spectra.spectrum,
    spectra.fit_spectrum,
):
    app.command()(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        say(f"wxqa {__version__}")
        raise typer.Exit


@app.callback()
def wxqa(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Check and repair the weather files behind building and solar simulation.

    Exit status: 0 nothing found at or above --fail-on; 1 findings; 2 wrong usage, wrong
    configuration, or an unreadable input.
    """


def main(arguments: list[str] | None = None) -> None:
    # The arrays are small, so threads within a worker only fight the other workers for cores.
    for library in ("OPENBLAS", "MKL", "OMP"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # imports make many objects and no garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a station's name must not stop a legacy console
    try:
        with warnings_told():
            app(arguments, prog_name="wxqa")
    except Exception as error:
        if is_out_of_memory(error):
            cause = OUT_OF_MEMORY
        elif isinstance(error, WxqaError | OSError):  # such as a full disk under standard output
            cause = str(error)
        else:
            raise
    tell(f"error: {cause}")  # only here has the exception let go of its arrays
    sys.exit(2)
