"""`piercheck new`: a case file or a table to start from."""

from typing import Annotated

from typer import Argument, Option

from compare import scripting
from compare.cli.console import print_utf8
from compare.core.safe_files import marked


def new(
    name: Annotated[str, Argument(help="The new case's name. That of a bundled case prints this case.")] = "my-pier",
    table: Annotated[bool, Option("--table", "--csv", help="Print a CSV table of columns instead.")] = False,
) -> None:
    """Print a commented case file, or a table, to start from."""
    text = scripting.new(name, table)
    print_utf8(marked(text) if table else text)
