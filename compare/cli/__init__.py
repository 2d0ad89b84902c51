"""The command line. Exit status: 0 all well; 1 outside the tolerance, or overloaded; 2 bad input; 3 no answer."""

import io
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Annotated

import typer

from cases import CaseError, Unsolved
from cases.notes import failure
from compare.cli.commands import (
    baseline,
    cases,
    codes,
    compare,
    converge,
    elastic,
    explain,
    export,
    interaction,
    lab,
    new,
    reinforce,
    run,
    size,
    stresses,
    sweep,
    uncertainty,
    validate,
    wave,
)
from compare.cli.console import tell
from compare.cli.help import Command
from compare.core.safe_files import to_json
from compare.core.verdict import EXIT_CODES, NoAnswer, document, status_of
from compare.core.versions import versions

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 80},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(
            ", ".join(
                f"{name} {version}"
                for name, version in sorted(versions().items(), key=lambda item: item[0] != "piercheck")
            )
        )
        raise typer.Exit


@app.callback()
def piercheck(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the versions.")
    ] = False,
) -> None:
    """The capacity of slender reinforced-concrete columns and marine piers, solved twice and compared.

    Exit status: 0 all well; 1 outside the tolerance, or overloaded; 2 bad input; 3 a solver found no answer.
    """


_EXAMPLES: dict[Callable[..., None], str] = {
    compare.compare: "pier-3m --out out",
    run.run: "pier-3m --method general",
    codes.codes: "my-pier.toml --out out",
    reinforce.reinforce: "my-pier.toml --loads loads.csv --write new.toml",
    explain.explain: "pier-3m",
    converge.converge: "pier-3m --out out",
    uncertainty.uncertainty: "pier-3m --out out",
    interaction.interaction: "pier-3m --out out",
    sweep.sweep: "pier-3m --vary length=2000:8000:13 --out study.csv",
    new.new: "my-pier > my-pier.toml",
    cases.list_cases: "--json",
    export.export: "pier-3m > model.py",
    wave.wave: "jetty.toml --out out",
    elastic.elastic: "bridge-40m",
    stresses.stresses: "bridge-40m --axial 20000 --mx 30000",
    size.size: "bridge-40m --allowable 12",
    validate.validate: "--out out",
    baseline.baseline: "pier-3m --write baseline.json",
    lab.lab: "tests.csv --out out",
}
for _function, _arguments in _EXAMPLES.items():
    _name = _function.__name__.removeprefix("list_")
    # The mark keeps the example's lines as they are.
    app.command(
        _name, epilog=f"\b\nExample:\n  piercheck {_name} {_arguments}", short_help=_function.__doc__, cls=Command
    )(_function)


@cache
def _command() -> Callable[..., object]:
    """Built once, for a program that calls `main` many times."""
    return typer.main.get_command(app)


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a name may have letters that the console has not
    try:
        try:
            _run(arguments)
        finally:
            sys.stdout.flush()  # so that a full disk shows here, and not when Python ends
    except OSError as error:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # drop what could not be written
            if not isinstance(error, BrokenPipeError):
                tell(f"error: {error.filename or 'the output'} cannot be written ({error.strerror or error})")
        sys.exit(EXIT_CODES["invalid"])


def _run(arguments: list[str]) -> None:
    try:
        _command()(sweep.spell_out_plot(arguments), prog_name="piercheck")
    except (CaseError, Unsolved) as error:
        status = status_of(failure(error))
        tell(f"error: {error}")
        if "--json" in arguments:
            print(to_json(document([NoAnswer(getattr(error, "source", ""), status, (str(error),))])))
        sys.exit(EXIT_CODES[status])
