"""A standalone OpenSeesPy script of the model that `fem.solve` runs: its description, and the engine's own source."""

import ast
import math
import pprint
import re
import textwrap
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import Any

import cases
from cases import to_toml
from cases.files.sources import Source
from cases.imperfections import never_straight
from fem.engine import opensees
from fem.fibre.model import IMPERFECTION, describe, problems_of
from fem.settings import Settings
from fem.short_script import short_script

_ENGINE = (
    "opensees",
    "description",
    "frame",
    "stability",
    "gauges",
    "section_limit",
    "stepping",
    "viscous",
    "follow",
    "printing",
)
_HEAD = '''"""The capacity of a reinforced-concrete column by an OpenSees fibre model. Written by piercheck.

It needs only `pip install openseespy`. The last line that it prints is the capacity. Units are N, mm and MPa.
"""
'''
_EXPLANATIONS = {
    "heights": "of the nodes, from the base up",
    "elements": "from the base up, the section at each integration point",
    "integration": "rules, each with the places and the weights of its points",
    "element_rules": "which of them each element takes",
    "sections": "a place is y, or y and x; fibres are (place, area, material); limits are (place, last strain)",
    "materials": "1 is the steel, then concrete, then any strands; OpenSees counts compression as negative",
    "stages": "each load grows to its target and is held; a unit of it is (along, across, moment, ...) at each node",
    "rules": "how the path is followed",
}


def _literal(value: Any, indent: str) -> str:
    """Python for plain data, to twelve digits, with long lists wrapped."""
    inner = indent + "    "
    if isinstance(value, dict):
        lines = []
        for key, item in value.items():
            lines += [f"{inner}# {_EXPLANATIONS[key]}"] if key in _EXPLANATIONS else []
            lines.append(f"{inner}{key!r}: {_literal(item, inner)},")
        return "\n".join(["{", *lines, indent + "}"])
    if not isinstance(value, list | tuple):
        return (
            ("math.inf" if value == math.inf else repr(float(f"{value:.12g}")))
            if isinstance(value, float)
            else pprint.pformat(value)
        )
    items = [_literal(item, inner) for item in value]
    if sum(map(len, items)) + 2 * len(items) < 80:
        return f"[{', '.join(items)}]"
    if any("\n" in item for item in items):
        return "\n".join(["[", *(f"{inner}{item}," for item in items), indent + "]"])
    unbreakable = " ".join(item.replace(" ", "\0") + "," for item in items)
    lines = textwrap.wrap(unbreakable, 116, initial_indent=inner, subsequent_indent=inner, break_on_hyphens=False)
    return "\n".join(["[", *lines, indent + "]"]).replace("\0", " ")


@cache
def _engine() -> tuple[list[str], list[str]]:
    """The imports of the standard library that the engine needs, and its modules without any imports."""
    imports, modules = set(), []
    for name in _ENGINE:
        source = (files("fem.engine") / f"{name}.py").read_text(encoding="utf-8")
        tree = ast.parse(source)
        heading = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
        imports |= {ast.unparse(node) for node in heading if not getattr(node, "module", "").startswith("fem")}
        imports -= {line for line in imports if any(other.startswith(f"{line},") for other in imports)}
        body = source.splitlines()[heading[-1].end_lineno :]
        title = [f"# {line}".rstrip() for line in ("-" * 118, *(ast.get_docstring(tree) or "").splitlines())]
        modules.append("\n".join([*title, *body]))
    return sorted(imports, key=lambda line: (line.startswith("from"), line)), modules


def import_opensees() -> Any:
    """OpenSeesPy for a script of your own: `ops = fem.import_opensees()`.

    On a fresh Linux a plain import fails, as OpenSeesPy does not find the BLAS library that it ships.

    Returns:
        The module `openseespy.opensees`. piercheck's own models run in other processes, so they leave yours alone.
    """
    return opensees.import_opensees()


def export(case: Source, settings: Settings | None = None, *, short: bool = False, **options: Any) -> str:
    """The fibre model as an OpenSeesPy script that runs without piercheck.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        settings: Of the FE model.
        short: A plain script of at most 100 lines, to read and to change. It covers uniform pinned columns and
            cantilevers, and is refused unless it comes within 1 % of the full model.
        options: Fields of `Settings`, which replace those of `settings`: `elements=40`, `materials="realistic"`.

    Returns:
        Its text, in ASCII.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
    """
    case = cases.load(case, capacity=False)
    settings = replace(settings or Settings(), **options)
    if short:
        return short_script(case, settings)
    if case.sections_only:
        case.require_compression("without a lateral load, the exported model")
    models = [describe(one, settings) for one in never_straight(problems_of(case, settings), IMPERFECTION)]
    imports, modules = _engine()
    # The case stands in comments, with every character that could end a comment or name an encoding made harmless.
    case_lines = [f"# {line}".rstrip() for line in to_toml(case).strip().split("\n")]
    data = f"MODELS = {_literal([model.data for model in models], '')}  # the lowest capacity of these counts"
    main = 'if __name__ == "__main__":\n    main(MODELS)\n'
    parts = [_HEAD + "\n" + "\n".join(imports), "\n".join(["# The case:", *case_lines]), data, *modules, main]
    text = "\n\n\n".join(parts)
    return re.sub(r"[^\n -~]", lambda found: ascii(found[0])[1:-1], text)
