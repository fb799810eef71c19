"""A seeded fuzzer for the parsers. The tests run a few cases; for more:

python -m tests.fuzzing epw|table|published|download|expression --minutes 5 [--seed 0]
"""

import argparse
import itertools
import random
import re
import tempfile
import time
import traceback
import warnings
from functools import cache
from pathlib import Path

import qa
from qa.core.table_options import TableOptions
from qa.formats.format import START_BYTES
from qa.formats.registry import parse, states_its_site
from qa.repairs.undoing import original_of
from qa.reporting.as_csv import change_log
from tests import downloads
from tests.helpers import PVLIB_DATA, Epw, added_errors, on
from tests.structural_faults import RESAVED, TOLERATED
from tests.tables import OTHER_FORMS, SITE, TEXT_FORMS, as_bytes, sample

_WORDS = b"-1 24 60 99 366 9999 -9999 1e9 1e99 1e999 nan inf 0x1 1_0 2/29 +14:00 PM Jan"
TOKENS = [
    *(bytes([code]) for code in b',;\t"\r\n .-:/#0129eTZ\0\x1a\x85\xa0\xff'),
    *_WORDS.split(),
    *(b"", b"9" * 30, b"DATA PERIODS,", b"LOCATION,", "−\uff15".encode(), "\ufeff".encode()),
]
ATOMS = ["ghi", "kt", "month", "latitude", "a", "b", "0", "1", "0.5", "1e300", "is_epw", "fields"]
_SIGNS = "+ - * / % ** < <= == != and or"
_FUNCTIONS = "abs sqrt exp log present previous yesterday run_hours"
_AGGREGATES = "sum total mean median p99 min count share"
FORMS = [
    *(f"({{}} {sign} {{}})" for sign in _SIGNS.split()),
    *(f"{name}({{}})" for name in _FUNCTIONS.split()),
    *(f"{name}({{}}, per=day)" for name in _AGGREGATES.split()),
    *("-{}", "not {}", "({} if {} else {})", "clip({}, {}, {})", "lowest({}, {})"),
    "max({}, where={}, per=file)",
]


def mutated(content, chance):
    for _ in range(chance.choice([1, 1, 2, 5])):
        lines = content.splitlines(keepends=True) or [b""]
        row = chance.randrange(len(lines) if chance.random() < 0.6 else min(len(lines), 9))
        line, token = lines[row], chance.choice(TOKENS)
        place = chance.randrange(len(line) + 1)
        cell = chance.choice(list(re.finditer(rb"[^,;\t\r\n]*", line)))
        number = chance.choice(list(re.finditer(rb"\d+|$", line)))
        lines[row] = chance.choice(
            [
                line[:place] + token + line[place:],
                line[:place] + line[place + chance.randrange(1, 9) :],
                line[: cell.start()] + token + line[cell.end() :],
                line[: number.start()] + b"%d" % chance.randrange(40) + line[number.end() :],
                b"",
                line + chance.choice(lines),
            ]
        )
        content = b"".join(lines[: row + 1] if chance.random() < 0.03 else lines)
    return content


@cache
def samples(kind):
    if kind == "table":
        return [as_bytes(form(sample(3))) for form in (TEXT_FORMS | OTHER_FORMS).values()]
    if kind == "download":
        writers = [*(each.write for each in downloads.DOWNLOADS.values()), downloads.dwd_try]
        return [write(downloads.weather()).encode() for write in writers]
    if kind == "published":
        files = (PVLIB_DATA / name for name in ("723170TYA.CSV", "12839.tm2"))
        return [b"".join(file.read_bytes().splitlines(keepends=True)[:50]) for file in files]
    damages = [Epw.bytes] * 8 + [each.damage for each in RESAVED.values()] + [*TOLERATED.values()]
    epws = [damage(Epw().keep(on(2, 27, days=3))) for damage in damages]
    return [*epws, Epw().keep(on(12, 31)).subdivided([30, 60]).bytes()]


def try_file(kind, chance, folder):
    """Whatever can be read can be checked, converted and repaired, and the repair undone."""
    content, options = mutated(chance.choice(samples(kind)), chance), TableOptions(**SITE)
    if kind == "download" and states_its_site(content[:START_BYTES]):
        options = TableOptions()
    (folder / "input").write_bytes(content)
    try:
        weather = parse(content, "in.epw" if kind == "epw" else "in.csv", options)
    except qa.ReadError:
        return
    if weather.origin:
        assert weather.origin.with_texts({}) == weather.content
    try:
        qa.convert(weather, folder / "converted.epw")
        assert qa.read(folder / "converted.epw").calendar.is_regular
        result = qa.repair(weather)
    except qa.ReadError as error:
        if "give --" in error.cause:
            return
        raise
    result.to_dict()
    assert not added_errors(result)
    assert qa.repair(result.weather).changes.empty
    if not result._repair.is_tidy:
        result.write(out := folder / weather.name)
        (folder / "log.csv").write_bytes(b"".join(change_log(result._repair.changes)))
        assert original_of(out, folder / "log.csv", weather.sha256, options)[0] == weather.content


def expression(chance, depth):
    if depth == 0 or chance.random() < 0.2:
        return chance.choice(ATOMS)
    form = chance.choice(FORMS)
    return form.format(*(expression(chance, depth - 1) for _ in range(form.count("{}"))))


@cache
def _weather():
    return Epw().keep(on(6, 1, days=2)).weather()


def try_expression(_, chance, folder):
    """A rule file is refused, or gives a result."""
    a, b, test = (expression(chance, depth) for depth in (2, 1, 3))
    text = f"let: {{a: '{a}', b: '{b}'}}\nrules:\n  x:\n    require: {test} > a + b\n"
    text += (
        f"    per: {chance.choice(['record'] * 5 + ['day', 'file'])}\n    message: '{{a:.1f}}'\n"
    )
    content = text.encode() if chance.random() < 0.6 else mutated(text.encode(), chance)
    (folder / "input").write_bytes(content)
    try:
        result = qa.check(_weather(), rules=folder / "input")
    except qa.ConfigError:
        return
    result.to_dict()


def try_case(kind, seed, folder):
    with warnings.catch_warnings(action="error", category=RuntimeWarning):
        (try_expression if kind == "expression" else try_file)(kind, random.Random(seed), folder)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["epw", "table", "published", "download", "expression"])
    parser.add_argument("--minutes", type=float, default=5)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    end, places = time.monotonic() + 60 * options.minutes, set()
    with tempfile.TemporaryDirectory() as folder:
        for seed in itertools.takewhile(
            lambda _: time.monotonic() < end, itertools.count(options.seed)
        ):
            try:
                try_case(options.kind, seed, Path(folder))
            except Exception as error:
                frames = traceback.extract_tb(error.__traceback__)
                place = [f for f in frames if "site-packages" not in f.filename][-1]
                if (place.filename, place.lineno) not in places:
                    places.add((place.filename, place.lineno))
                    print(f"seed {seed}: {place.filename}:{place.lineno}: {error!r}", flush=True)
    print(f"{seed - options.seed + 1:,} cases, {len(places)} kinds of failure")
    raise SystemExit(bool(places))


if __name__ == "__main__":
    main()
