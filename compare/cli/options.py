"""The arguments and flags that several commands share, and the one object that holds them."""

import functools
import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import fem
from analytic import METHODS as ANALYTIC_METHODS
from cases import CaseError
from cases.errors import shown
from cases.files.columns import Reading
from cases.files.forces.layouts import LAYOUTS
from compare.cli.console import verbosity
from compare.core import formatter
from compare.core.arguments import percentage
from compare.core.solving import Options
from compare.reporting.artefacts import Output

_CASE_HELP = "A TOML file, a table of columns (CSV or XLSX), or the name of a bundled case."
Cases = Annotated[list[str], Argument(metavar="CASE...", help=_CASE_HELP, show_default=False)]
OneCase = Annotated[str, Argument(metavar="CASE", help=_CASE_HELP, show_default=False)]


def _flag(text: str, *names: str, value: str | None = None) -> Any:
    return Option(*names, metavar=value, help=text)


@dataclass(frozen=True)
class Flags:
    """A command takes some of these, and the others keep their defaults."""

    tolerance: Annotated[str, _flag("The largest deviation that passes.", value="PERCENT")] = "10"
    analytic: Annotated[
        str | None, _flag("Default: sine where it applies, else general.", value="|".join(ANALYTIC_METHODS))
    ] = None
    out: Annotated[Path | None, _flag("Write the report, the figures and the data here.", value="DIR")] = None
    figure_format: Annotated[str, _flag("Of the figures.", "--format", value="png|svg|pdf")] = "png"
    units: Annotated[str, _flag("Of the terminal, the figures and the report.", value="si|us")] = "si"
    junit: Annotated[Path | None, _flag("Write a JUnit report for a CI server.", value="FILE")] = None
    as_json: Annotated[bool, _flag("Print one JSON document and nothing else.", "--json")] = False
    verbose: Annotated[bool, _flag("Give every note, table and figure.", "--verbose")] = False
    strict: Annotated[bool, _flag('End with status 3 if a stated load is "Not checked".', "--strict")] = False

    against: Annotated[
        str | None,
        _flag('A result from elsewhere: a capacity like "5620 kN", or a CSV of deflection and load.', value="kN|FILE"),
    ] = None
    with_reference: bool = False  # no flag: whether the command shows a case's [reference]

    loads: Annotated[
        Path | None, _flag("Check one column under each row of this table of load combinations.", value="FILE")
    ] = None

    all_rows: Annotated[
        bool, _flag("Solve and give every row of --loads, and not only each column's worst.", "--all")
    ] = False
    layout: Annotated[
        str | None,
        _flag(
            f"The program that wrote --loads, if its headers do not tell: {', '.join(LAYOUTS)}.",
            "--from",
            value="PROGRAM",
        ),
    ] = None
    member: Annotated[
        str | None, _flag("Pick one member from --loads. 501+502 joins elements, from the base up.", value="NAME")
    ] = None

    mapped: Annotated[
        list[str] | None,
        _flag(
            "Read a table's header as this key; -KEY changes the sign. Repeat it for more.", "--map", value="HEADER=KEY"
        ),
    ] = None
    ignore: Annotated[
        list[str] | None, _flag("Carry this header through unread. Repeat it for more.", value="HEADER")
    ] = None
    sheet: Annotated[str | None, _flag("Of a workbook. Default: the active one.", value="NAME")] = None
    encoding: Annotated[str | None, _flag("Like cp1250. Default: detected.", value="NAME")] = None

    materials: Annotated[str, _flag("The case's own laws, or realistic ones.", value="matched|realistic")] = "matched"
    elements: Annotated[int | None, _flag("Elements over the member, 4 to 200.", value="N")] = None
    points: Annotated[int | None, _flag("Lobatto points in an element, 3 to 7.", value="N")] = None
    strips: Annotated[int | None, _flag("Strips across the depth, 8 to 1000.", value="N")] = None
    time_limit: Annotated[float | None, _flag("For one case. Default: 120, solid 1800.", value="SECONDS")] = None
    solid: Annotated[bool, _flag("Also solve the 3D solid model.", "--solid")] = False
    mesh: Annotated[str, _flag("Of the solid model.", value="coarse|standard|fine")] = "standard"
    bond_slip: Annotated[bool, _flag("Let the bars of the solid model slip.", "--bond-slip")] = False
    log: Annotated[bool, _flag("Show what OpenSees printed.", "--log")] = False

    jobs: Annotated[int | None, _flag("Worker processes. Default: one for each core.", "--jobs", "-j", value="N")] = (
        None
    )
    scheduler: Annotated[str | None, _flag("Run on this Dask scheduler instead.", value="ADDRESS")] = None

    @property
    def reading(self) -> Reading:
        mapped: dict[str, str] = {}
        for text in self.mapped or ():
            header, _, key = (part.strip() for part in text.rpartition("="))
            if not header or not key:
                raise CaseError(f'{shown(text)} is not HEADER=KEY; write it like "P (kN)=load.axial"', "--map")
            if mapped.setdefault(header, key) != key or header in (self.ignore or ()):
                raise CaseError(f"{shown(header)} is given two meanings; keep one", "--map")
        for flag, value in (("--from", self.layout), ("--member", self.member)):
            if value is not None and not self.loads:
                raise CaseError("is for a table of forces; give that with --loads", flag)
        ignored = [header.strip() for header in self.ignore or ()]
        return Reading(self.encoding, mapped, ignored, self.sheet, layout=self.layout, member=self.member)

    @property
    def settings(self) -> fem.Settings:
        return fem.Settings(**{name: getattr(self, name) for name in (*FIBRE_MODEL, "time_limit", "mesh", "bond_slip")})

    @property
    def options(self) -> Options:
        tolerance = percentage(self.tolerance, "tolerance")
        return Options(
            tolerance, self.analytic, self.settings, self.solid, self.log, with_reference=self.with_reference
        )

    def output(self, inputs: Iterable[str], files: Iterable[str] = ("results.json",)) -> Output | None:
        """The directory of `--out`. Raises at once if one of the `files` that it is sure to get is an input."""
        if self.out is None:
            return None
        output = Output(self.out, self.figure_format, [*inputs, str(self.loads or ""), self.against or ""])
        output.require_free(*files)
        return output


READING = ("mapped", "ignore", "sheet", "encoding")
WRITING = ("out", "figure_format", "units", "as_json", "verbose")
FIBRE_MODEL = ("materials", "elements", "points", "strips")
EVERY_MODEL = (*FIBRE_MODEL, "time_limit", "mesh", "bond_slip", "log")
WORKERS = ("jobs", "scheduler")


def takes(*names: str, **defaults: object) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command these `Flags`, some with `defaults` of its own. It gets them as its argument `flags`.

    Typer reads flags from a signature, so that is what they are added to.
    """
    shared = inspect.signature(Flags).parameters
    if "loads" in names:  # its own flags go wherever it goes
        after = names.index("loads") + 1
        names = tuple(dict.fromkeys((*names[:after], "layout", "member", *names[after:])))
    taken = [shared[name].replace(default=defaults.get(name, shared[name].default)) for name in (*names, *defaults)]

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command)
        def run(**values: Any) -> None:
            flags = Flags(**{flag.name: values.pop(flag.name) for flag in taken})
            with formatter.using(flags.units), verbosity(flags.verbose):
                command(flags=flags, **values)

        own = [one for one in inspect.signature(command).parameters.values() if one.name != "flags"]
        run.__signature__ = inspect.Signature([*own, *taken])  # type: ignore[attr-defined]
        run.__annotations__ = {one.name: one.annotation for one in (*own, *taken)}
        return run

    return decorate
