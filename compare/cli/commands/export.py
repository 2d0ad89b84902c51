"""`piercheck export`: the fibre model as a script."""

from typing import Annotated

from typer import Option

import fem
from cases import CaseError
from compare.cli import options as o
from compare.cli.console import print_utf8, tell
from compare.cli.runner import read
from compare.core import unused_keys


@o.takes(*o.FIBRE_MODEL, *o.READING)
def export(
    source: o.OneCase,
    flags: o.Flags,
    row: Annotated[str | None, Option(metavar="NAME", help="Which column of a table.")] = None,
    short: Annotated[bool, Option("--short", help="At most 100 lines, to read and to change.")] = False,
) -> None:
    """Print a standalone OpenSeesPy script of the fibre model."""
    chosen = [one for one in read([source], flags)[0] if row in (None, one.name) or not one.origin]
    if len(chosen) != 1:
        problem = "has several columns" if chosen else f"has no column named {row!r}"
        raise CaseError(f"{problem}; choose one with --row NAME", source=source)
    case = chosen[0].case()
    script = fem.export(case, flags.settings, short=short)
    scope = unused_keys.without_demand(case, unused_keys.of_capacity(case, "fem", flags.settings.materials))
    for note in unused_keys.notes_of(case, scope):
        tell(f"Note: {note}")
    print_utf8(script)
