"""`piercheck new`: a case file or a table to start from."""

import json
from typing import Annotated

from typer import Argument, Option

import cases
from cases.catalogue.entries import read_data
from compare.cli.console import print_utf8
from compare.core.safe_files import csv_text, marked


def new(
    name: Annotated[str, Argument(help="The new case's name. That of a bundled case prints this case.")] = "my-pier",
    table: Annotated[bool, Option("--table", "--csv", help="Print a CSV table of columns instead.")] = False,
) -> None:
    """Print a commented case file, or a table, to start from."""
    if table:
        first = "P1" if name == "my-pier" else csv_text([[name]]).strip()
        print_utf8(marked(read_data("template.csv").replace("P1", first)))
    elif name in cases.names():
        entry = cases.entry(name)
        comments = [entry.citation, *(f"Inferred: {key} ({why})" for key, why in entry.inferred.items())]
        print_utf8("".join(f"# {line}\n" for line in comments) + cases.to_toml(cases.load(name)))
    else:
        quoted = json.dumps(name, ensure_ascii=False).replace("\x7f", "\\u007f")
        print_utf8(read_data("template.toml").replace('"my-pier"', quoted))
