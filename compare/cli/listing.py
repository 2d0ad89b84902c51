"""The commands that print cases and models without solving them."""

import json
import sys
from itertools import islice
from typing import Annotated

from typer import Argument, Option

import cases
import fem
from cases import CaseError
from cases.files import read_rows
from cases.library import PAPERS, read_data
from compare.cli import options as o
from compare.cli.console import say, show
from compare.presentation import Table, force
from compare.status import FORMAT
from compare.storage import csv_text, to_json


def _print_utf8(text: str) -> None:
    """A case file is UTF-8, whatever the console's own encoding."""
    sys.stdout.buffer.write(text.encode("utf-8", "replace"))


def list_cases(as_json: o.Json = False) -> None:
    """List the bundled cases."""
    entries = [cases.entry(name) for name in cases.names()]
    if as_json:
        results = [
            {
                "name": e.name,
                "source": e.citation,
                "inputs": e.data,
                "printed": e.printed,
                "inferred": e.inferred,
                "misprints": e.misprints,
            }
            for e in entries
        ]
        print(to_json({"format": FORMAT, "results": results}))
        return
    rows = []
    for entry in entries:
        case = cases.load(entry.name)
        shape = case.section.shape.name if case.uniform else "stepped"
        column = f"{shape} {case.section.depth:g} mm, {case.support} {case.length / 1000:g} m"
        rows.append(
            [entry.name, column, force(entry.printed.get("capacity_kN")), f"{entry.paper}, {entry.place}".lstrip(", ")]
        )
    show(Table("", ["Case", "Column", "Printed", "Source"], rows, ("Case", "Column", "Source")))
    say()
    for paper in dict.fromkeys(entry.paper for entry in entries if entry.paper):
        say(f"{paper}: {PAPERS[paper]}")
    say("Every paper leaves some inputs out. `piercheck new NAME` prints a case with its inferred inputs marked.")


def new(
    name: Annotated[str, Argument(help="The new case's name. That of a bundled case prints this case.")] = "my-pier",
    table: Annotated[bool, Option("--table", "--csv", help="Print a CSV table of columns instead.")] = False,
) -> None:
    """Print a commented case file, or a table, to start from."""
    if table:
        _print_utf8(read_data("template.csv").replace("P1", csv_text([[name]]).strip() if name != "my-pier" else "P1"))
    elif name in cases.names():
        entry = cases.entry(name)
        comments = [entry.citation, *(f"Inferred: {key} ({why})" for key, why in entry.inferred.items())]
        _print_utf8("".join(f"# {line}\n" for line in comments) + cases.to_toml(cases.load(name)))
    else:
        quoted = json.dumps(name, ensure_ascii=False).replace("\x7f", "\\u007f")
        _print_utf8(read_data("template.toml").replace('"my-pier"', quoted))


def export(
    source: o.OneCase,
    materials: o.Materials = "matched",
    elements: o.Elements = None,
    points: o.Points = None,
    strips: o.Strips = None,
    encoding: o.Encoding = None,
    row: Annotated[str | None, Option(metavar="NAME", help="Which column of a table.")] = None,
) -> None:
    """Print a standalone OpenSeesPy script of the fibre model."""
    chosen = list(islice((one for one in read_rows(source, encoding) if row in (None, one.name) or not one.headers), 2))
    if len(chosen) != 1:
        problem = "has several columns" if chosen else f"has no column named {row!r}"
        raise CaseError(f"{problem}; choose one with --row NAME", source=source)
    _print_utf8(fem.export(chosen[0].case(), fem.Settings(materials, elements, points, strips)))
