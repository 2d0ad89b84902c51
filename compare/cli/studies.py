"""The commands for many results: sweeps, and laboratory tests."""

import sys
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

import fem
from cases import CaseError
from cases.files import read_rows
from cases.keys import choose
from compare import laboratory
from compare.cli import options as o
from compare.cli.console import finish, progress, say, show, show_notes, tell
from compare.comparison import NUMBER_COLUMNS, Options
from compare.grid import Grid, parse_axis
from compare.output import FORMATS, Output
from compare.presentation import Table, number
from compare.status import FORMAT, exit_code, percentage
from compare.storage import csv_of_rows, to_json, write_whole
from compare.sweep_file import SweepFile
from compare.sweeps import Sweep
from compare.workforce import Workforce
from fem import workers


def spell_out_plot(arguments: list[str]) -> list[str]:
    """`--plot` may stand alone or name a file, and Typer has no such option. The second becomes `--plot-file`."""
    spelt = list(arguments)
    for index, word in enumerate(spelt):
        following = spelt[index + 1].lower() if index + 1 < len(spelt) else ""
        if word.startswith("--plot=") or (
            word == "--plot" and following.rpartition(".")[2] in FORMATS and "." in following
        ):
            spelt[index] = word.replace("--plot", "--plot-file", 1)
    return spelt


def sweep(
    source: o.OneCase,
    out: Annotated[
        Path, Option(metavar="FILE.csv", help="The rows are written here as they finish.", show_default=False)
    ],
    vary: Annotated[
        list[str] | None, Option(metavar="KEY=VALUES", help="KEY=a,b,c or KEY=from:to:count. Repeat it for a grid.")
    ] = None,
    only: Annotated[str | None, Option(metavar="analytic|fem", help="Solve one side alone.")] = None,
    plot: Annotated[
        bool, Option("--plot", help="Draw the sweep beside the CSV file, or to the file named after this flag.")
    ] = False,
    plot_file: Annotated[Path | None, Option(hidden=True)] = None,
    resume: Annotated[bool, Option("--resume", help="Finish an interrupted sweep.")] = False,
    overwrite: Annotated[bool, Option("--overwrite", "--force", help="Replace an existing file.")] = False,
    tolerance: o.Tolerance = "10",
    analytic: o.Analytic = None,
    figure_format: o.Format = "png",
    as_json: o.Json = False,
    encoding: o.Encoding = None,
    materials: o.Materials = "matched",
    elements: o.Elements = None,
    points: o.Points = None,
    strips: o.Strips = None,
    time_limit: o.TimeLimit = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
) -> None:
    """A parametric study over every combination of the varied keys."""
    if resume and overwrite:
        raise CaseError("give either --resume or --overwrite")
    options = Options(
        percentage(tolerance, "tolerance"), analytic, fem.Settings(materials, elements, points, strips, time_limit)
    )
    axes = [parse_axis(text) for text in vary or []]
    bases = list(read_rows(source, encoding))
    study = Sweep(Grid(bases, axes), options, only)
    if out.exists() and Path(source).exists() and out.samefile(source):
        raise CaseError("is the input itself; choose another name for --out", source=str(out))
    keys = ["name"] * (len(bases) > 1) + [axis.key for axis in axes if len(axis.values) > 1] or [
        axis.key for axis in axes[:1]
    ]
    if plot or plot_file:
        from compare.plots.studies import require_drawable

        require_drawable(keys, False)
        plot_file = plot_file or out.with_name(f"{out.stem}.{choose(figure_format, FORMATS, 'format')}")
        choose(plot_file.suffix.lstrip("."), FORMATS, "--plot")
        if plot_file.exists() and not (resume or overwrite):
            raise CaseError("exists; add --overwrite to replace it", source=str(plot_file))
    with Workforce(jobs, scheduler) as workforce, closing(SweepFile(out, study, resume, overwrite)) as file:
        if study.only != "analytic" and not scheduler:
            workers.warm_up(min(workforce.jobs, study.grid.size - file.done))
        try:
            with progress("Sweeping", study.grid.size, file.done) as advance:
                for rows in study.rows(workforce, file.done):
                    file.append(rows)
                    advance(len(rows))
        except KeyboardInterrupt:
            tell(
                f"Stopped after {file.done:,} of {study.grid.size:,} rows. Add --resume to the same command to finish."
            )
            raise
    if plot_file:
        _draw(out, keys, plot_file)
    _report(file, as_json, [axis.key for axis in axes if axis.unit])
    raise typer.Exit(exit_code(file.counts))


def _draw(table: Path, keys: list[str], target: Path) -> None:
    import pandas as pd

    from compare import plots
    from compare.plots.style import render

    frame = pd.read_csv(table, usecols=[*keys, *NUMBER_COLUMNS])
    drawings = {target: plots.sweep_curves}
    if len(keys) == 2 and frame["deviation_percent"].notna().any():
        drawings[target.with_stem(f"{target.stem}-deviation")] = plots.deviation_map
    for path, draw in drawings.items():
        write_whole(path, render(draw(frame, keys), target.suffix.lstrip(".").lower()))
        tell(f"Wrote {path}")


def _report(file: SweepFile, as_json: bool, numeric_keys: list[str]) -> None:
    for status in ("invalid", "unsolved"):
        if file.counts[status]:
            first = next(record for record in file.records() if record["status"] == status)
            tell(f"{file.counts[status]:,} {status}; the first: {first['notes']}")
    if not as_json:
        say(f"{file.path}: " + ", ".join(f"{count:,} {status}" for status, count in file.counts.most_common()) + ".")
        return
    # Row by row, as there may be millions.
    sys.stdout.write(to_json({"format": FORMAT, "file": str(file.path), "counts": file.counts})[:-1] + ', "results": [')
    for index, record in enumerate(file.records()):
        numbers = {
            key: float(record[key]) if record[key] else None
            for key in (*numeric_keys, *NUMBER_COLUMNS)
            if "[" not in record[key]
        }
        sys.stdout.write(
            ", " * bool(index) + to_json(record | numbers | {"notes": [record["notes"]] * bool(record["notes"])})
        )
    print("]}")


def lab(
    file: Annotated[Path, Argument(metavar="FILE", help="A CSV or XLSX file of tests.", show_default=False)],
    materials: o.Materials = "realistic",
    out: o.Out = None,
    figure_format: o.Format = "png",
    as_json: o.Json = False,
    encoding: o.Encoding = None,
    jobs: o.Jobs = None,
) -> None:
    """Predict the peak base moments of laboratory tests, and compare them with the measured ones."""
    output = Output(out, figure_format) if out else None
    with progress("Predicting") as advance:
        study = laboratory.lab(file, materials, jobs, encoding, advance)
    if output:
        from compare import plots

        output.results(study.results, summary=study.summary())
        output.write(
            "results.csv",
            csv_of_rows([result.to_dict() | {"notes": " ".join(result.notes)} for result in study.results]),
        )
        output.figure("test-against-prediction", plots.lab_scatter(study))
        tell(f"Wrote the figure and the data to {output.path}")

    def describe() -> None:
        rows = [
            [r.name, number(r.test_kNm), number(r.predicted_kNm), number(r.ratio, ".3f"), r.status]
            for r in study.results
        ]
        show(Table("", ["Case", "Test, kNm", "Predicted, kNm", "Ratio", "Verdict"], rows))
        show_notes(study.results)
        say()
        say(
            f"Test over prediction with {study.materials} materials, {len(study.ratios)} tests: "
            f"mean {number(study.mean, '.3f')}, "
            f"coefficient of variation {number(study.coefficient_of_variation, '.3f')}."
        )
        say("These are predictions with the strengths given, and no design resistances.")

    finish(study.results, as_json, describe, summary=study.summary())
