"""Writes reference.md from the docstrings of the public names. Run it with `make reference`."""

import inspect
import re
import tomllib
from dataclasses import fields, is_dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path

MODULES = ("cases", "analytic", "fem", "compare", "compare.testing", "compare.plots")
PAGE = Path(__file__).with_name("reference.md")
_FEW = 8  # members that two classes share, which are easier to repeat than to look up
FIELDS = tomllib.loads(PAGE.with_name("fields.toml").read_text(encoding="utf-8"))
HEAD = """# Reference

Every public function and class. [Python](python.md) shows them at work. `import piercheck` gives the functions of
`compare`, and the everyday ones of `cases`. Where no unit is given, quantities are in N, mm and MPa.

`make reference` writes this page from the docstrings and from `fields.toml`, so edit those.
"""


def public(module: str) -> dict[str, object]:
    things = {name: getattr(import_module(module), name) for name in import_module(module).__all__}
    return {name: thing for name, thing in things.items() if inspect.isfunction(thing) or inspect.isclass(thing)}


def _call(function: object) -> str:
    signature = inspect.signature(function)
    bare = [one.replace(annotation=one.empty) for one in signature.parameters.values()]
    return str(signature.replace(parameters=bare, return_annotation=signature.empty))


def _markdown(docstring: str) -> str:
    text = re.sub(r"\n {8}", " ", docstring)
    text = re.sub(r"^Returns:((?:\n {4}.*)+)", lambda found: "Returns: " + " ".join(found[1].split()), text, flags=re.M)
    return re.sub(r"^ {4}(\w+):", r"- `\1`:", text, flags=re.M)


def members(kind: type) -> dict[str, str]:
    """The meaning of each field, property and method. It is empty if none is written."""
    names = [field.name for field in fields(kind)] if is_dataclass(kind) else []
    for name, _ in inspect.getmembers(kind):
        ours = any(name in vars(base) for base in kind.__mro__ if base.__module__ != "builtins")
        wanted = name in FIELDS["chosen"].get(kind.__name__, [name])
        if ours and wanted and not name.startswith("_") and name not in names:
            names.append(name)
    return {name: _meaning(kind, name) for name in names if name not in FIELDS["internal"]}


def _meaning(kind: type, name: str) -> str:
    for base in kind.__mro__:
        if name in FIELDS.get(base.__name__, {}):
            return FIELDS[base.__name__][name]
    member = getattr(kind, name, None)
    if (isinstance(member, property | cached_property) or inspect.isroutine(member)) and inspect.getdoc(member):
        return " ".join(inspect.getdoc(member).split("\n\n")[0].split())
    return FIELDS["any"].get(name, "")


def _table(kind: type, earlier: dict[str, dict[str, str]]) -> str:
    """Without what an `earlier` class of the same family has told already."""
    own, rows, lead = members(kind), [], ""
    like = max(earlier, key=lambda other: len(own.items() & earlier[other].items()), default="")
    earlier[kind.__name__] = dict(own)
    if like and len(shared := own.items() & earlier[like].items()) > max(_FEW, 0.7 * len(own)):
        lead = f"\n\nAs in `{like}`: {', '.join(f'`{name}`' for name in own if (name, own[name]) in shared)}."
        own = {name: text for name, text in own.items() if (name, text) not in shared}
    for name, text in own.items():
        meaning, unit = re.fullmatch(r"(.*?)(?: \[([^]]*)\])?", text.replace("|", "\\|")).groups("")
        member = getattr(kind, name, None)
        called = inspect.isroutine(member) and not isinstance(member, cached_property)
        rows.append(f"| `{name}{'()' if called else ''}` | {meaning} | {unit} |")
    return lead + ("\n\n| Member | Meaning | Unit |\n|---|---|---|\n" + "\n".join(rows) if rows else "")


def page() -> str:
    parts, earlier = [HEAD], {}
    for module in MODULES:
        parts.append(f"## {module}\n")
        for name, thing in public(module).items():
            text = _markdown(inspect.getdoc(thing) or "")
            if inspect.isclass(thing):
                parts.append(f"### `class {name}`\n\n{text}{_table(thing, earlier)}\n")
            else:
                parts.append(f"### `{name}{_call(thing)}`\n\n{text}\n")
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
