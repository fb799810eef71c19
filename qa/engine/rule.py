"""One rule: as it is written in YAML, and compiled."""

import json
import re
import string
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Literal

from pydantic import Field

from qa.core.calendar import Period
from qa.core.columns import COLUMNS
from qa.core.config import BUILT_IN, Setting, Strict, TextOrNumber
from qa.core.errors import unknown
from qa.core.plugins import load_plugins
from qa.diagnosis.kinds import KINDS
from qa.engine.expressions import Compiler, ExpressionError, Term, require_period
from qa.engine.expressions.terms import Kind
from qa.engine.quantities import PHRASES, QUANTITIES
from qa.engine.quantities.data_set import OF_THE_SITE
from qa.engine.quantities.registry import periods_of_quantities
from qa.engine.quantities.structure import FORM_FACTS

Severity = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")
MISSING_COLUMNS = "missing_columns"  # in a message: which of its columns lack values, how often

_ID = re.compile(r"[A-Za-z][\w.-]*")
_NUMBER_FORMAT = re.compile(r"\+?,?(\.\d)?[fg%]?")


class RuleText(Strict):
    """The keys of a rule, once all that it inherits is merged in."""

    require: TextOrNumber
    summary: str = ""
    severity: Severity = "error"
    error_where: TextOrNumber | None = None
    per: Period = "record"
    where: TextOrNumber | None = None
    let: dict[str, TextOrNumber] = Field(default_factory=dict)
    tolerate: float = Field(0.0, ge=0, lt=1)
    clock: Literal["stated", "corrected", "either"] = "stated"
    explains: tuple[str, ...] = ()
    diagnosis: str | None = None
    evidence: Literal["natural", "physics"] | None = None
    columns: tuple[str, ...] = ()
    blame: Literal["columns", "each", "missing", "witnesses"] = "columns"
    form: tuple[str, ...] = ()
    show: tuple[str, ...] | None = None
    message: str | dict[str, str] | None = None  # or one for each `let` condition that may hold
    why: str = ""
    fix: str = ""
    recipe: str | None = None
    source: str = ""
    enabled: bool = True


@dataclass(frozen=True, eq=False)
class Rule:
    id: str
    text: RuleText
    where: Term | None
    require: Term
    error_where: Term | None
    shown: Mapping[str, Term]  # the values that go with each failure
    lets: Mapping[str, Term]  # the `let` names that it uses, its own and its set's
    definitions: Mapping[str, str]  # and their text
    terms: int
    form: frozenset[str]  # the aspects of a file's form that are wrong where it fails
    is_over_data_set: bool

    def __reduce__(self) -> tuple[object, ...]:
        """Pickle the rule as its source text, since compiled terms cannot be pickled."""
        return _from_source, (self.source,)

    @cached_property
    def source(self) -> str:
        keys = self.text.model_dump(exclude_defaults=True) | {"let": self.definitions}
        return json.dumps([self.id, keys], sort_keys=True)

    @property
    def severities(self) -> tuple[Severity, ...]:
        """Those that a finding can have if it is not tolerated, the usual one first."""
        can_be_graver = self.error_where and self.text.severity != "error"
        return (self.text.severity, "error") if can_be_graver else (self.text.severity,)

    @property
    def summary(self) -> str:
        return " ".join(
            (self.text.summary.strip() or f"Fails the test: {self.text.require}").split()
        )


@lru_cache(maxsize=1024)
def _from_source(source: str) -> Rule:
    load_plugins()
    rule_id, keys = json.loads(source)
    return compile_rule(rule_id, Setting.of(keys), {})


def compile_rule(rule_id: str, setting: Setting, shared: Mapping[str, Setting]) -> Rule:
    """Validate and compile one rule. `shared` holds the `let` names of the rule's set."""
    if not _ID.fullmatch(rule_id):
        raise setting.error(f"the rule id '{rule_id}' should be a word, such as too-hot")
    text = setting.parse(RuleText)
    _refuse_unknown_names(setting, text)
    lets = _lets_of(setting, shared)
    definitions = {name: str(let.value) for name, let in lets.items()}
    compiler = Compiler(periods_of_quantities(), definitions, text.per)

    def compiled(expression: str, place: Setting, kind: Kind | None = None) -> Term:
        try:
            term = compiler.compile(expression, kind)
            require_period(term, text.per)
        except ExpressionError as error:
            place = lets[error.let] if error.let else place
            raise place.error(f"in rule {rule_id}: {error}") from None
        return term

    require = compiled(text.require, setting["require"], "condition")
    where = compiled(text.where, setting["where"], "condition") if text.where else None
    error_where = None
    if text.error_where:
        error_where = compiled(text.error_where, setting["error_where"], "condition")
    usual = sorted(require.names) if text.per == "record" else ()
    shown = {
        name: compiled(name, setting["show"])
        for name in (usual if text.show is None else text.show)
    }
    cases = setting["message"].items() if isinstance(text.message, dict) else {}
    shown |= {name: compiled(name, case, "condition") for name, case in cases.items()}
    for message in cases.values() or [setting["message"]]:
        names = (each for each in _placeholders(message) if each not in (*PHRASES, MISSING_COLUMNS))
        shown |= {name: compiled(name, message) for name in names}
    terms = (require, where, error_where, *shown.values())
    quantities = {name for term in terms if term for name in term.names}
    used = {name: definitions[name] for name in compiler.defined}
    # Rule sets of the first release have no `form`. Use the facts that the rule tests.
    form = frozenset(text.form or require.names & FORM_FACTS.keys())
    is_over_data_set = _is_over_data_set(setting, text, quantities)
    return Rule(
        rule_id,
        text,
        where,
        require,
        error_where,
        shown,
        compiler.defined,
        used,
        compiler.terms,
        form,
        is_over_data_set,
    )


def _lets_of(setting: Setting, shared: Mapping[str, Setting]) -> dict[str, Setting]:
    """The `let` names that a rule can use: its own and those of its set.

    A later release or a plugin may add a quantity with the name of an existing `let`. The `let`
    then keeps its meaning. But in a built-in rule, a user's `let` never hides a quantity.
    """
    lets = {**shared, **setting["let"].items()}
    if columns := lets.keys() & COLUMNS.keys():
        name = min(columns)
        raise lets[name].error(f"'{name}' is already a quantity; choose another name")
    if not _is_built_in(setting["require"]):
        return lets
    return {name: let for name, let in lets.items() if name not in QUANTITIES or _is_built_in(let)}


def _is_built_in(setting: Setting) -> bool:
    return Path(setting.path or "").is_relative_to(BUILT_IN)


def _is_over_data_set(setting: Setting, text: RuleText, quantities: set[str]) -> bool:
    over_set = {name for name in quantities if QUANTITIES[name].over_data_set}
    if not over_set:
        return False
    cause = f"'{min(over_set)}' compares the files of a data set, so the rule"
    if others := quantities - over_set - OF_THE_SITE:
        raise setting.error(f"{cause} can use the site, but not '{min(others)}'")
    if text.per != "file" or text.clock != "stated" or text.diagnosis or text.evidence:
        raise setting.error(f"{cause} needs 'per: file', and no 'clock' or 'diagnosis'")
    return True


def _refuse_unknown_names(setting: Setting, text: RuleText) -> None:
    for key, noun, known in (("columns", "column", COLUMNS), ("form", "aspect", FORM_FACTS)):
        for name in setting[key]:
            if name.value not in known:
                raise name.error(unknown(noun, name.value, known))
    if text.diagnosis and text.diagnosis not in KINDS:
        raise setting["diagnosis"].error(unknown("diagnosis", text.diagnosis, KINDS))
    if text.blame != "columns" and not text.columns:
        raise setting["blame"].error(f"'blame: {text.blame}' needs 'columns'")


def _placeholders(message: Setting) -> list[str]:
    """The names in a message such as `DNI stops at {highest:.0f}`."""
    try:
        fields = [
            field for field in string.Formatter().parse(message.value or "") if field[1] is not None
        ]
    except ValueError as error:
        raise message.error(f"in the message: {error}") from None
    for _, name, style, conversion in fields:
        if (
            not (name or "").isidentifier()
            or conversion
            or not _NUMBER_FORMAT.fullmatch(style or "")
        ):
            raise message.error("a message may hold only {name} or a format such as {name:.1f}")
    return [str(field[1]) for field in fields]
