"""The page of the Python API, made from the docstrings."""

import inspect
import re
from functools import cached_property

import qa

INTRODUCTION = """# Python API

The names on this page are the whole public API. Import them from `qa`. Results show themselves in a
notebook.

```python
import qa

check = qa.check("fixtures/faulty.epw", ignore=["rare-irradiance"])
for finding in check.findings:
    print(finding.rule, finding.severity, finding.count, finding.records[0])

repair = qa.repair("fixtures/faulty.epw", recipe="k-factor", targets={6: 0.5})
repair.write("out/k.epw")
repair.to_html("out/k.html")
```

## DataFrames

A frame needs an index with a time zone, and [pvlib's column names](quantities.md) in upper or lower
case, in SI units (pressure in Pa). Other columns are ignored, with a warning if one of them may be
the GHI that the frame lacks. `site` is a `Site`, or the metadata of any pvlib reader that gives
latitude and longitude. If that has no zone, the index's standard time is taken, or for UTC the
longitude's.

`label` says whether a stamp is the `"start"`, `"middle"` or `"end"` of its interval. Without it the
start is assumed, and `repair` and `convert` stop if the sunlight fits another label. Results keep
the frame's label, in local standard time; those of a file are labelled by their start.

```python
import pvlib
import qa

frame, site = pvlib.iotools.read_epw("fixtures/sound.epw")
assert qa.check(frame, site=site).passed
qa.schema(site).validate(frame)
```
"""
SECTIONS = {
    "One series": "read check repair convert compare split spectrum schema",
    "Data sets": "check_many repair_many revert compare_releases",
    "Weather and results": (
        "Site Weather CheckResult Finding RepairResult Comparison SpectrumResult "
        "RunResult FileResult Reverted ReleaseComparison"
    ),
    "Errors": "WxqaError ReadError WriteError ConfigError",
    "Extension points": (
        "extend.quantity extend.step extend.model extend.file_format extend.Records"
    ),
}
# These have more members than are public. Their docstrings list the public ones.
PARTLY_PUBLIC = ("Weather", "Finding", "Reverted")

_HEADING = re.compile(r"^(\w+)\n-{3,}\n", re.MULTILINE)
_ENTRY = re.compile(r"^(\S.*)((?:\n +.*)*)", re.MULTILINE)


def api_page() -> str:
    blocks = [INTRODUCTION.strip()]
    for title, names in SECTIONS.items():
        blocks.append(f"## {title}")
        for name in names.split():
            module = qa.extend if name.startswith("extend.") else qa
            blocks += [f"### {name}", *_described(name, getattr(module, name.split(".")[-1]))]
    return "\n\n".join(blocks) + "\n"


def _described(name: str, item: object) -> list[str]:
    text, *rest = _HEADING.split(inspect.getdoc(item))
    sections = dict(zip(rest[::2], map(_entries, rest[1::2]), strict=True))
    blocks = [text.strip()]
    if inspect.isfunction(item) or "Parameters" in sections:
        blocks.insert(0, f"`qa.{name}{_signature(item)}`")
    members = sections.pop("Attributes", [])
    if inspect.isclass(item) and name not in PARTLY_PUBLIC:
        members += _members(item)
    for title, entries in (("Parameter", sections.pop("Parameters", [])), ("Member", members)):
        if entries:
            rows = (f"| `{key}` | {kind} | {meaning} |" for key, kind, meaning in entries)
            blocks.append("\n".join([f"| {title} | Type | Meaning |", "|---|---|---|", *rows]))
    for title, entries in sections.items():
        blocks += [f"**{title}** {kind}. {meaning}".strip() for kind, _, meaning in entries]
    return blocks


def _entries(section: str) -> list[tuple[str, str, str]]:
    """The name, the type and the description of each entry of a numpydoc section."""
    return [
        (*head.partition(" : ")[::2], " ".join(body.split()))
        for head, body in _ENTRY.findall(section)
    ]


def _members(cls: type) -> list[tuple[str, str, str]]:
    found = []
    for name, member in vars(cls).items():
        is_property = isinstance(member, property | cached_property)
        if not name.startswith("_") and (is_property or inspect.isfunction(member)):
            call = (
                "" if is_property else _signature(member).replace("self, ", "").replace("self", "")
            )
            found.append((name + call, "", " ".join(member.__doc__.split())))
    return found


def _signature(function: object) -> str:
    """Without annotations, since the table gives the types in words."""
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))
