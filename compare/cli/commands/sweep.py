"""`piercheck sweep`: a parametric study."""

import gc
import sys
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from cases import CaseError, Unsolved
from cases.fields import choose
from cases.files.rows import unused_headers
from cases.files.sources import read_all
from compare.cli import options as o
from compare.cli.console import progress, say, tell
from compare.cli.runner import tell_unused
from compare.core.comparison import NUMBER_COLUMNS
from compare.core.safe_files import refuse_inputs, to_json, write_whole
from compare.core.verdict import FORMAT, exit_code
from compare.execution.executor import Workforce
from compare.reporting.artefacts import FORMATS
from compare.sweeps.points import Grid, parse_axis
from compare.sweeps.resume import SweepFile, resume_file
from compare.sweeps.runner import Sweep, bases_of
from fem import pool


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


@o.takes(
    "tolerance",
    "analytic",
    "figure_format",
    "units",
    "as_json",
    "strict",
    "loads",
    *o.READING,
    *o.FIBRE_MODEL,
    "time_limit",
    *o.WORKERS,
)
def sweep(
    source: o.OneCase,
    out: Annotated[
        Path, Option(metavar="FILE.csv", help="The rows are written here as they finish.", show_default=False)
    ],
    flags: o.Flags,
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
) -> None:
    """A parametric study over every combination of the varied keys."""
    if resume and overwrite:
        raise CaseError("give either --resume or --overwrite")
    options, axes = flags.options, [parse_axis(text) for text in vary or []]
    bases, combinations = (
        bases_of(source, flags.loads, flags.reading) if flags.loads else (read_all([source], flags.reading), [])
    )
    rows = [*bases, *(row for column in combinations for row in column.combinations[:1])]
    unused = tell_unused(unused_headers(row.origin for row in rows))
    study = Sweep(Grid(bases, axes), options, only, combinations)
    keys = (["name"] if len(bases) > 1 else []) + [axis.key for axis in axes if len(axis.values) > 1]
    keys = keys or [axis.key for axis in axes[:1]]
    if plot and not plot_file:
        plot_file = out.parent / f"{out.stem}.{choose(flags.figure_format, FORMATS, 'format')}"
    refuse_inputs([out, resume_file(out), plot_file, plot_file and _map_file(plot_file)], [source, flags.loads or ""])
    if plot_file:
        _require_plot(plot_file, keys, out, resume or overwrite)
    with Workforce(flags.jobs, flags.scheduler) as workforce, closing(SweepFile(out, study, resume, overwrite)) as file:
        if file.begun_with:
            tell(
                f"Note: piercheck {file.begun_with} wrote the first rows. The manual lists the results corrected since."
            )
        if study.only != "analytic" and not flags.scheduler:
            pool.warm_up(min(workforce.jobs, study.grid.size - file.done))
        _fill(file, study, workforce)
    if plot_file:
        _draw(out, keys, plot_file)
    _report(file, flags.as_json, [axis.key for axis in axes if axis.unit], unused)
    raise typer.Exit(exit_code(file.counts, flags.strict and file.loads_not_checked > 0))


def _map_file(plot_file: Path) -> Path:
    return plot_file.parent / f"{plot_file.stem}-deviation{plot_file.suffix}"


def _require_plot(plot_file: Path, keys: list[str], out: Path, may_replace: bool) -> None:
    from compare.plots.sweeps import require_drawable

    require_drawable(keys, False)
    choose(plot_file.suffix.lstrip("."), FORMATS, "--plot")
    if plot_file.resolve() == out.resolve():
        raise CaseError("is the file of the rows too; give another name", "--plot")
    if plot_file.exists() and not may_replace:
        raise CaseError("exists; add --overwrite to replace it", source=str(plot_file))


def _fill(file: SweepFile, study: Sweep, workforce: Workforce) -> None:
    gc.freeze()  # or the collector walks through every loaded module, again for each block of points
    try:
        with progress("Sweeping", study.grid.size, file.done) as advance:
            for rows in study.rows(workforce, file.done):
                file.append(rows)
                advance(len(rows))
    except (KeyboardInterrupt, Unsolved):
        tell(f"Stopped after {file.done:,} of {study.grid.size:,} rows. Add --resume to the same command to finish.")
        raise
    finally:
        gc.unfreeze()


def _draw(table: Path, keys: list[str], target: Path) -> None:
    import pandas as pd

    from compare import plots
    from compare.plots.style import render

    frame = pd.read_csv(table, usecols=lambda header: header in (*keys, *NUMBER_COLUMNS))
    drawings = {target: plots.sweep_curves}
    if len(keys) == 2 and frame["deviation_percent"].notna().any():
        drawings[_map_file(target)] = plots.deviation_map
    for path, draw in drawings.items():
        write_whole(path, render(draw(frame, keys), target.suffix.lstrip(".").lower()))
        tell(f"Wrote {path}")


def _report(file: SweepFile, as_json: bool, numeric_keys: list[str], unused: list[str]) -> None:
    for status in ("invalid", "unsolved"):
        if file.counts[status]:
            first = next(record for record in file.records() if record["status"] == status)
            tell(f"{file.counts[status]:,} {status}; the first: {first['notes']}")
    if file.loads_not_checked:
        tell(f"Warning: in {file.loads_not_checked:,} rows the load is not checked in full; their notes say why.")
    if not as_json:
        say(f"{file.path}: " + ", ".join(f"{count:,} {status}" for status, count in file.counts.most_common()) + ".")
        return
    # Row by row, as there may be millions.
    head = {"format": FORMAT, "file": str(file.path), "counts": file.counts, "unused_headers": unused}
    sys.stdout.write(to_json(head)[:-1] + ', "results": [')
    for index, record in enumerate(file.records()):
        numbers = {
            key: float(record[key]) if record[key] else None
            for key in (*numeric_keys, *NUMBER_COLUMNS)
            if key in record and not {"[", "/", ":"} & set(record[key])  # a list, or a ratio like L/500
        }
        notes = {"notes": [record["notes"]] if record["notes"] else []}
        verdict: dict[str, object] = {}
        if "governing_check" in record:
            carries = {"True": True, "False": False}.get(record["carries"])
            verdict = {"carries": carries, "governing_check": record["governing_check"] or None}
        sys.stdout.write((", " if index else "") + to_json(record | numbers | notes | verdict))
    print("]}")
