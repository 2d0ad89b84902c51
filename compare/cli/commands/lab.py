"""`piercheck lab`: laboratory tests, predicted."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument

from compare.cli import options as o
from compare.cli.console import finish, progress, say, show, show_notes, tell
from compare.cli.runner import tell_unused
from compare.core.formatter import heading, number
from compare.core.safe_files import csv_of_rows
from compare.reporting.artefacts import Output
from compare.reporting.tables import Table
from compare.verification import laboratory


def _save(study: laboratory.LabStudy, output: Output) -> None:
    from compare import plots

    output.results(study.results, summary=study.summary(), unused_headers=study.unused_headers)
    output.write("results.csv", csv_of_rows(study.to_rows()))
    output.figure("test-against-prediction", plots.lab_scatter(study))
    if study.eccentric or study.lateral:
        output.figure("ratio-against-slenderness", plots.lab_slenderness(study))
    tell(f"Wrote the figures and the data to {output.path}")


def _describe(study: laboratory.LabStudy) -> None:
    say(
        f"Test over prediction with {study.materials} materials, {len(study.ratios)} tests: "
        f"mean {number(study.mean, '.3f')}, coefficient of variation {number(study.coefficient_of_variation, '.3f')}."
    )
    if both := study.summary().get("both_ways"):
        say(
            f"That is for the stronger direction. With the mean of both, {both['count']} tests: mean "
            f"{both['mean']:.3f}, coefficient of variation {number(both['coefficient_of_variation'], '.3f')}."
        )
    say("These are predictions with the strengths given, and no design resistances.")
    rows = [
        [name, str(len(part.ratios)), number(part.mean, ".3f"), number(part.coefficient_of_variation, ".3f")]
        for name, part in study.by_series().items()
    ]
    if rows:
        show(Table("", ["Series", "Tests", "Mean", "Coefficient of variation"], rows, ("Series",)))
    unit = "kN" if study.eccentric or study.lateral else "kNm"
    rows = [[r.name, *(number(one, ".1f", unit) for one in r.values), number(r.ratio, ".3f")] for r in study.results]
    show(Table("", ["Case", heading("Test", unit), heading("Predicted", unit), "Ratio"], rows))
    show_notes(study.results)


@o.takes(*o.WRITING, *o.READING, "jobs", materials="realistic")
def lab(
    file: Annotated[Path, Argument(metavar="FILE", help="A CSV or XLSX file of tests.", show_default=False)],
    flags: o.Flags,
) -> None:
    """Predict laboratory tests, and compare the predictions with the measured values."""
    output, reading = flags.output([str(file)], ("results.json", "results.csv")), flags.reading
    choices: dict[str, Any] = {"map": reading.mapped, "ignore": reading.ignored, "sheet": reading.sheet}
    with progress("Predicting") as advance:
        study = laboratory.lab(file, flags.materials, flags.jobs, flags.encoding, advance, **choices)
    unused = tell_unused(study.unused_headers)
    if output:
        _save(study, output)
    finish(study.results, flags.as_json, lambda: _describe(study), summary=study.summary(), unused_headers=unused)
