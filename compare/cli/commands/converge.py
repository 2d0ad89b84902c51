"""`piercheck converge`: a mesh study of both sides."""

from functools import partial

from compare.cli import options as o
from compare.cli.questions import Question, answer
from compare.core.safe_files import csv_of_rows
from compare.reporting import trust_sheets
from compare.reporting.artefacts import Output, Picture
from compare.studies import convergence

_ASSUMPTIONS = (
    "Each side refines its own mesh: the general method its stations, and the FE model its elements and strips.",
    "The limit is Richardson's extrapolation, with the order that the three meshes show.",
    "Both sides share the case, so a converged capacity says nothing of the inputs or of the materials' laws.",
)


def _save(result: convergence.Convergence, output: Output, stem: str) -> list[Picture]:
    from compare import plots

    output.write(f"{stem}-meshes.csv", csv_of_rows(result.to_rows()))
    names = [f"{stem}-convergence", f"{stem}-convergence-governing"][: len(result.checks)]
    return [output.figure(name, plots.convergence(result, check=place)) for place, name in enumerate(names)]


@o.takes(*o.WRITING, *o.FIBRE_MODEL, "time_limit", *o.READING)
def converge(source: o.OneCase, flags: o.Flags) -> None:
    """Solve each side on three meshes, and extrapolate to a perfect one."""
    settings = {name: getattr(flags.settings, name) for name in (*o.FIBRE_MODEL, "time_limit")}
    words = {name: settings[name] for name in o.FIBRE_MODEL if settings[name] != "matched"}
    ask = partial(convergence.converge, **settings)
    question = Question("converge", ask, trust_sheets.of_convergence, _save, _ASSUMPTIONS, words, counts_solves=True)
    answer([source], flags, question)
