"""The arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

_FE = "FE model"
_WORK = "Workers"

_CASE_HELP = "A TOML file, a table of columns (CSV or XLSX), or the name of a bundled case."
Cases = Annotated[list[str], Argument(metavar="CASE...", help=_CASE_HELP, show_default=False)]
OneCase = Annotated[str, Argument(metavar="CASE", help=_CASE_HELP, show_default=False)]
Json = Annotated[bool, Option("--json", help="Print one JSON document and nothing else.")]
Tolerance = Annotated[str, Option(metavar="PERCENT", help="The largest deviation that passes.")]
Analytic = Annotated[str | None, Option(metavar="sine|general", help="Default: sine where it applies, else general.")]
Out = Annotated[Path | None, Option(metavar="DIR", help="Write the figures and the data here.")]
Format = Annotated[str, Option("--format", metavar="png|svg|pdf", help="Of the figures.")]
Junit = Annotated[Path | None, Option(metavar="FILE", help="Write a JUnit report for a CI server.")]
Encoding = Annotated[str | None, Option(metavar="NAME", help="Of the input files, like cp1250. Default: detected.")]
Log = Annotated[bool, Option("--log", help="Show what OpenSees printed.", rich_help_panel=_FE)]

Materials = Annotated[
    str, Option(metavar="matched|realistic", help="The case's own laws, or realistic ones.", rich_help_panel=_FE)
]
Elements = Annotated[int | None, Option(help="Elements over the member, 4 to 200.", rich_help_panel=_FE)]
Points = Annotated[int | None, Option(help="Lobatto points in an element, 3 to 7.", rich_help_panel=_FE)]
Strips = Annotated[int | None, Option(help="Strips across the depth, 8 to 1000.", rich_help_panel=_FE)]
TimeLimit = Annotated[
    float | None, Option(metavar="SECONDS", help="For one case. Default: 120, solid 1800.", rich_help_panel=_FE)
]
Mesh = Annotated[str, Option(metavar="coarse|standard|fine", help="Of the solid model.", rich_help_panel=_FE)]
BondSlip = Annotated[bool, Option("--bond-slip", help="Let the bars of the solid model slip.", rich_help_panel=_FE)]
Solid = Annotated[bool, Option("--solid", help="Also solve the 3D solid model.", rich_help_panel=_FE)]

Jobs = Annotated[
    int | None, Option("--jobs", "-j", help="Worker processes. Default: one for each core.", rich_help_panel=_WORK)
]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler instead.", rich_help_panel=_WORK)
]
