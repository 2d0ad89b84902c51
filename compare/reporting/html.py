"""The calculation record: one self-contained page, with the figures and the data beside it."""

import base64
import datetime
import io
import os
from collections.abc import Callable, Sequence
from typing import Any

import cases
from cases.files.rows import unused_headers
from cases.files.sources import unused_headers_note
from cases.notes import of_kind
from cases.schema.writer import inputs
from compare.core.comparison import Comparison, paired
from compare.core.safe_files import csv_of_rows, one_line
from compare.core.verdict import EXIT_CODES, tally
from compare.core.versions import version_of, versions
from compare.reporting import tables
from compare.reporting.artefacts import Output, Picture
from compare.reporting.tables import Table
from compare.studies.causes import Explanation
from compare.studies.combinations import governing
from compare.studies.supplements import supplement
from compare.verification.published import Finding

MAX_DETAILED = 5  # cases that get their own pages and figures; of more, only the worst few do
WORST_DETAILED = 3
MAX_LISTED = 400
REPORT_FILES = ("report.html", "results.json", "results.csv")


def _severity(comparison: Comparison) -> tuple[int, float, float]:
    overload = (comparison.utilisation or 0.0) if comparison.status == "overloaded" else 0.0
    return EXIT_CODES[comparison.status], overload, abs(comparison.deviation_percent or 0.0)


def _embedded(picture: Picture) -> dict[str, str]:
    """A small copy of a figure for the page. Few colours make a line drawing a third of the size."""
    from PIL import Image

    from compare.plots.style import render

    image = Image.open(io.BytesIO(picture.png or render(picture.axes))).convert("RGB")
    buffer = io.BytesIO()
    image = image.quantize(64, Image.Quantize.FASTOCTREE)
    image.putpalette([255 if value > 250 else value for value in image.getpalette() or []])  # keep the paper white
    image.save(buffer, "png")
    return {"title": picture.title, "data": base64.b64encode(buffer.getvalue()).decode()}


def _settings(comparison: Comparison) -> list[Table]:
    found = []
    for solution in comparison.solutions:
        rows = [
            [key.replace("_", " "), f"{value:g}" if isinstance(value, float) else str(value)]
            for key, value in solution.settings.items()
            if key != "parameters"
        ]
        settings = Table(f"Settings: {solution.method}", ["Setting", "Value"], rows, ("Setting", "Value"))
        found += [settings, tables.parameters(solution)]
    return [table for table in found if table]


def _detail(
    comparison: Comparison, output: Output, stem: str, explain: Callable[[cases.Case], Explanation] | None
) -> dict[str, Any]:
    case = comparison.case
    assert case
    more = supplement(case, comparison.settings if len(comparison.solutions) > 1 else None)
    pictures = output.case_figures(stem, comparison, more)
    results = [tables.peak_states(case, comparison.solutions)] if comparison.solutions else []
    notes = [*comparison.notes, tables.published(comparison)]
    notes += [f"A point is missing from the figure of the lateral capacity. {note}" for note in more.failures]
    if explain and (explanation := explain(case)).steps:
        from compare import plots

        results.append(tables.steps(explanation))
        pictures.append(output.figure(f"{stem}-explanation", plots.waterfall(explanation)))
        notes += explanation.notes
    header = ["Key", "Value", "Unit", "Origin"]
    return {
        "name": comparison.name,
        "inputs": Table("", header, [list(row) for row in inputs(case)], tuple(header)),
        "toml": cases.to_toml(case),
        "results": results,
        "notes": [note for note in dict.fromkeys(notes) if note],
        "pictures": [_embedded(picture) for picture in pictures],
        "settings": _settings(comparison),
    }


def _overview(
    comparisons: Sequence[Comparison], output: Output, families: dict[str, list[Comparison]]
) -> list[Picture]:
    from compare import plots

    solved = paired(comparisons)
    if len(solved) < 2:
        return []
    pictures = [output.figure("fem-against-analytic", plots.parity(solved))]
    pictures.append(output.figure("deviation-against-slenderness", plots.deviation_slenderness(solved)))
    for name, members in families.items():
        for quantity in plots.QUANTITIES if len(families) == 1 or name == "concrete-class" else plots.QUANTITIES[:2]:
            picture = output.figure(
                f"family-{name}-{quantity}".replace("_", "-").replace("--", "-"),
                plots.family(members, quantity=quantity),
            )
            pictures += [picture] * (quantity == "load")
    return pictures


def _verdict(statuses: list[str]) -> dict[str, Any]:
    worst = max(statuses, key=lambda status: EXIT_CODES[status])
    return {
        "word": worst,
        "good": not EXIT_CODES[worst],
        "tally": f"{len(statuses)} results: {tally(statuses)}." if len(statuses) > 1 else "",
    }


def _write(
    output: Output, comparisons: Sequence[Comparison], detailed: list[Comparison], explain: Any, **page: Any
) -> None:
    import jinja2

    details = []
    for comparison in comparisons:
        stem = output.stem(comparison.name)
        for solution in comparison.solutions:
            output.data(stem, solution)
        if any(comparison is chosen for chosen in detailed):
            details.append(_detail(comparison, output, stem, explain))
    solutions = [solution for comparison in comparisons for solution in comparison.solutions]
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("compare"), autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["line"] = one_line
    html = environment.get_template("report.html").render(
        details=details,
        partial=len(details) < len(comparisons),
        methods={solution.method for solution in solutions},
        realistic=any(solution.settings.get("materials") == "realistic" for solution in solutions),
        lateral=any(comparison.case and comparison.case.lateral for comparison in comparisons),
        tolerance=comparisons[0].tolerance_percent,
        versions=versions() | {"matplotlib": version_of("matplotlib")},
        date=datetime.date.today().isoformat(),
        **page,
    )
    output.write("report.html", html)


def write_report(
    comparisons: Comparison | Sequence[Comparison],
    directory: Output | str | os.PathLike[str],
    explain: Callable[[cases.Case], Explanation] | None = None,
    flags: str = "",
    *,
    combinations: bool = False,
) -> None:
    """Write report.html, the figures, results.json, results.csv and the paths.

    Args:
        comparisons: One result of `compare.run`, or several.
        directory: It is made if need be. Files of the same names in it are replaced.
        explain: `compare.explain`, to add the causes of each case that is shown in detail.
        flags: Shown in the command that repeats the work.
        combinations: The results are one column's load combinations, so name the one that governs.

    Raises:
        CaseError: There are no results, a file cannot be written, or it would replace an input.
    """
    comparisons = [comparisons] if isinstance(comparisons, Comparison) else comparisons
    if not comparisons:
        raise cases.CaseError("is empty; give at least one result of `compare.run`", "comparisons")
    sources = [c.origin.source if c.origin else c.case.source if c.case else "" for c in comparisons]
    output = directory if isinstance(directory, Output) else Output(directory, inputs=sources)
    output.require_free(*REPORT_FILES)
    unused = unused_headers(comparison.origin for comparison in comparisons)
    worst_load = governing(comparisons) if combinations else None
    more = {"governing": worst_load.name} if worst_load else {}
    output.results(comparisons, **more, unused_headers=unused, versions=versions())
    output.write("results.csv", csv_of_rows([comparison.to_row() for comparison in comparisons]))
    worst = sorted(comparisons, key=_severity, reverse=True)
    few = len(comparisons) <= MAX_DETAILED
    detailed = [c for c in comparisons if c.case] if few else [c for c in worst if c.case][:WORST_DETAILED]
    problems = [f"{c.name}: {note}" for c in worst[:50] for note in of_kind(c.notes, "invalid", "unsolved")]
    problems += [worst_load.sentence] if worst_load else []
    problems += [unused_headers_note(unused)] if unused else []
    lead = tables.capacities(comparisons) if few else tables.capacities(worst[:10], "The worst cases")
    title = "All cases" if len(comparisons) <= MAX_LISTED else f"The first {MAX_LISTED} cases; results.csv has all"
    _write(
        output,
        comparisons,
        detailed,
        explain,
        title=comparisons[0].name
        if len(comparisons) == 1
        else f"{len(comparisons)} {'load combinations' if combinations else 'columns'}",
        verdict=_verdict([comparison.status for comparison in comparisons]),
        lead=[lead],
        problems=problems,
        listing=[] if few else [tables.capacities(comparisons[:MAX_LISTED], title)],
        overview=[_embedded(picture) for picture in _overview(comparisons, output, {"": list(comparisons)})],
        command=f"piercheck compare case.toml --tolerance {comparisons[0].tolerance_percent:g} {flags}".strip(),
    )


_PAPER_FAMILIES = {
    "concrete-class": ["pier-b20", "pier-b30", "pier-b40"],
    "height": ["pier-2m", "pier-3m", "pier-5m"],
    "steel-ratio": ["pier-d16", "pier-d22", "pier-d28"],
    "law": ["diagram-sargin", "diagram-trilinear", "diagram-bilinear"],
    "ring-length": [f"ring-{length}m-e10" for length in (3, 4, 6, 9, 12, 15)],
    "ring-eccentricity": [f"ring-4m-e{eccentricity}" for eccentricity in (10, 20, 50, 100, 150)],
    "ring-bars": ["ring-4m-e10", "ring-d22", "ring-d20", "ring-d18"],
}


def write_validation(findings: Sequence[Finding], output: Output) -> None:
    """The same files for `piercheck validate`, with the papers' families of curves and `pier-3m` in detail."""
    output.results(findings, versions=versions())
    output.write("results.csv", csv_of_rows([finding.to_row() for finding in findings]))
    named = {finding.name: finding.comparison for finding in findings if finding.comparison}
    families = {name: [named[member] for member in members] for name, members in _PAPER_FAMILIES.items()}
    worst = sorted(named.values(), key=lambda comparison: -abs(comparison.deviation_percent or 0))[:5]
    _write(
        output,
        list(named.values()),
        [named["pier-3m"]],
        None,
        title="Validation against the source papers",
        verdict=_verdict([finding.status for finding in findings]),
        lead=[tables.capacities(worst, "The largest deviations of FE from analytic")],
        problems=[
            f"{finding.name}: {note}" for finding in findings if finding.status != "pass" for note in finding.notes
        ],
        listing=tables.validation(findings),
        overview=[_embedded(picture) for picture in _overview(list(named.values()), output, families)],
        command="piercheck validate",
    )
