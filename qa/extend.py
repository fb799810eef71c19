"""Add quantities, repair steps, separation models and file formats.

Each is a plain function under a decorator. A package that names its module in the entry-point
group `wxqa.plugins` adds them to every command, in every worker process.
"""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, TypeVar

from qa.core.errors import ConfigError, unknown
from qa.core.table_options import PAST_START, Label
from qa.engine.quantities.registry import QUANTITIES, Quantity
from qa.extensions import adapters
from qa.extensions.calling import Extension, require_name
from qa.extensions.records import Records
from qa.extensions.steps import as_step
from qa.formats.format import Format
from qa.formats.registry import FORMATS
from qa.models.separation import MODELS, Model
from qa.repairs.steps import STEPS

__all__ = ["Records", "file_format", "model", "quantity", "step"]

_FunctionT = TypeVar("_FunctionT", bound=Callable[..., Any])


def quantity(name: str, *, unit: str = "") -> Callable[[_FunctionT], _FunctionT]:
    """Add a quantity that rules can use.

    The function takes `Records`. It returns an array with a value for each record, or one
    number, with NaN for unknown. Its docstring is shown by `wxqa rules --quantities`.

    Parameters
    ----------
    name : str
        As a name in Python, such as "wet_bulb".
    unit : str
        It is only shown.

    Returns
    -------
    decorator
        It gives the function back unchanged.
    """
    require_name("quantity", name)
    if not name.isidentifier():
        raise ConfigError(f"a rule could not use '{name}'; write a quantity's name with _")

    def add(extension: Extension) -> Quantity:
        meaning = extension.summary.removesuffix(".")
        return Quantity(unit, meaning, "record", partial(adapters.derive, extension))

    return _decorator("quantity", name, QUANTITIES, add)


def step(name: str, *, estimate: bool = True) -> Callable[[_FunctionT], _FunctionT]:
    """Add a repair step that recipes can use.

    The function takes `Records`, and a boolean array that marks the records that the step's
    rules flag. Its further parameters are options, which a recipe sets and their annotations
    check. It returns a dict of whole columns; NaN makes a value missing. Only the cells that a
    step may change are written, so the rest of a column does not matter. The function's docstring
    tells users what the step did.

    Parameters
    ----------
    name : str
        Such as "fill-snow".
    estimate : bool
        Whether the values come from a model or from other records. Give False if they follow
        exactly from their own record. What follows from an estimate is still logged as one.

    Returns
    -------
    decorator
        It gives the function back unchanged.
    """
    require_name("step", name)
    return _decorator("step", name, STEPS, partial(as_step, is_estimate=estimate))


def model(name: str, *, source: str = "") -> Callable[[_FunctionT], _FunctionT]:
    """Add a separation model, for `--model`, `split` and `score`.

    The function takes `Records` that have GHI, pressure, temperature, humidity and the sun, but no
    DNI or DHI. It returns DNI in W/m². That is held to what is possible, and DHI gets the rest of
    GHI. The function's docstring should say where the model is valid.

    Parameters
    ----------
    name : str
        Such as "orgill-hollands".
    source : str
        The paper, as `wxqa models` and reports cite it.

    Returns
    -------
    decorator
        It gives the function back unchanged.
    """
    require_name("model", name)

    def add(extension: Extension) -> Model:
        estimate = partial(adapters.estimate_dni, extension)
        return Model(name, source or extension.module, extension.summary, estimate)

    return _decorator("model", name, MODELS, add)


def file_format(
    name: str, *, starts_with: bytes, suffixes: Iterable[str], label: Label
) -> Callable[[_FunctionT], _FunctionT]:
    """Add a format that every command can read. Its repair is written as tidy CSV.

    The function takes the file's bytes. It returns a DataFrame and a site, as `qa.read` takes
    them. For a damaged file it should raise `qa.ReadError(cause, line=number)`.

    Parameters
    ----------
    name : str
        Such as "SMET".
    starts_with : bytes
        A regular expression that the start of such a file matches. Built-in formats are tried
        before it, and station tables after it.
    suffixes : list of str
        Such as [".smet"]. In a folder or an archive, these files are read.
    label : {"start", "middle", "end"}
        Where in its interval each time stamp lies.

    Returns
    -------
    decorator
        It gives the function back unchanged.
    """
    require_name("file_format", name)
    if label not in PAST_START:
        raise ConfigError(unknown("label", str(label), PAST_START))
    if not isinstance(starts_with, bytes) or re.match(starts_with, b""):
        raise ConfigError("starts_with should be bytes that tell the format from others")
    listed = [suffixes] if isinstance(suffixes, str) else suffixes
    endings = tuple("." + each.lower().removeprefix(".") for each in listed)

    def add(extension: Extension) -> Format:
        read = partial(adapters.read_file, extension, label)
        return Format(name, re.compile(starts_with).match, read, endings)

    return _decorator("file_format", name, FORMATS, add)


def _decorator(
    kind: str, name: str, registry: dict[str, Any], adapt: Callable[[Extension], object]
) -> Callable[[_FunctionT], _FunctionT]:
    def register(function: _FunctionT) -> _FunctionT:
        extension = Extension(kind, name, function)
        entry = adapt(extension)
        extension.claim_name(registry)
        registry[name] = entry
        return function

    return register
