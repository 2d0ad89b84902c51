"""Writes reference.md from the docstrings of the public names. Run it with `make reference`."""

import inspect
import re
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path

MODULES = ("cases", "analytic", "fem", "compare", "compare.testing", "compare.plots")
PAGE = Path(__file__).with_name("reference.md")
HEAD = """# Reference

Every public function and class. [Python](python.md) shows them at work. `make reference` writes this page from the
docstrings, so edit those.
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


def _members(kind: type) -> str:
    names = [field.name for field in fields(kind)] if is_dataclass(kind) else []
    for name, member in inspect.getmembers(kind):
        ours = any(name in vars(base) for base in kind.__mro__ if base.__module__ != "builtins")
        if ours and not name.startswith("_") and name not in names:
            names.append(f"{name}()" if inspect.isroutine(member) and hasattr(member, "__name__") else name)
    return f"\n\nMembers: {', '.join(f'`{name}`' for name in names)}." if names else ""


def page() -> str:
    parts = [HEAD]
    for module in MODULES:
        parts.append(f"## {module}\n")
        for name, thing in public(module).items():
            text = _markdown(inspect.getdoc(thing) or "")
            if inspect.isclass(thing):
                parts.append(f"### `class {name}`\n\n{text}{_members(thing)}\n")
            else:
                parts.append(f"### `{name}{_call(thing)}`\n\n{text}\n")
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
