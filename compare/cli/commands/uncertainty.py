"""`piercheck uncertainty`: how far the inputs move the capacity."""

from functools import partial
from typing import Annotated

from typer import Option

from compare.cli import options as o
from compare.cli.questions import Question, answer
from compare.core.safe_files import csv_of_rows
from compare.reporting import trust_sheets
from compare.reporting.artefacts import Output, Picture
from compare.studies import uncertain_inputs
from compare.studies.uncertainty_results import Uncertainty

_ASSUMPTIONS = (
    "Every capacity is the lowest of all checks, by the general method with the case's own laws.",
    "One input changes at a time for its effect. Whatever the case derives from that input follows it.",
    "Random inputs are independent, are not truncated, and replace the value that the case states at their key.",
)


def _save(result: Uncertainty, output: Output, stem: str) -> list[Picture]:
    from compare import plots

    output.write(f"{stem}-inputs.csv", csv_of_rows(result.to_rows()))
    pictures = [output.figure(f"{stem}-tornado", plots.tornado(result))]
    if result.scatter:
        rows = [{"sample": place, "capacity_kN": one} for place, one in enumerate(result.scatter.capacities_kN, 1)]
        output.write(f"{stem}-samples.csv", csv_of_rows(rows))
        pictures.append(output.figure(f"{stem}-tornado-random", plots.tornado(result, by_deviation=True)))
        pictures.append(output.figure(f"{stem}-scatter", plots.capacity_scatter(result)))
    return pictures


@o.takes(*o.WRITING, *o.READING, *o.WORKERS)
def uncertainty(
    source: o.OneCase,
    flags: o.Flags,
    samples: Annotated[
        int | None, Option(metavar="N", help=f"For the scatter. Default: {uncertain_inputs.SAMPLES}.")
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same numbers.")] = 0,
) -> None:
    """Rank the inputs by their effect. With [[random]], find the scatter and a reliability index."""
    ask = partial(uncertain_inputs.uncertainty, samples=samples, seed=seed, jobs=flags.jobs, scheduler=flags.scheduler)
    words: dict[str, object] = {"samples": samples, "seed": seed or None}
    question = Question("uncertainty", ask, trust_sheets.of_uncertainty, _save, _ASSUMPTIONS, words, counts_solves=True)
    answer([source], flags, question)
