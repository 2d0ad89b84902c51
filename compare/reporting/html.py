"""The report of capacities, with the figures and the data beside it."""

import os
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import cases
from cases.files.rows import unused_headers
from cases.files.sources import unused_headers_note
from cases.notes import of_kind
from compare.core import formatter
from compare.core.comparison import Comparison, Outcome, paired
from compare.core.safe_files import csv_of_rows
from compare.core.versions import versions
from compare.reporting import schedule, sheets, tables
from compare.reporting.answers import AGREE, CARRY, Answer
from compare.reporting.artefacts import Output, Picture
from compare.reporting.page import MAX_DETAILED, REPORT, Overview, detail, keep_earlier_report, write_page
from compare.reporting.streams import Digest
from compare.reporting.workbook import workbook
from compare.studies.causes import Explanation
from compare.studies.combinations import governing
from compare.studies.supplements import supplement
from compare.verification.published import Finding

WORST_DETAILED = 3  # of more than MAX_DETAILED cases
MAX_WARNINGS = 30
REPORT_FILES = (REPORT, "results.json", "results.csv", "results.xlsx")
Explain = Callable[[cases.Case], Explanation] | None


def _detail(result: Outcome, output: Output, stem: str, explain: Explain) -> dict[str, Any]:
    case, sheet = result.case, sheets.of_capacity(result)
    assert case
    more = supplement(case, result.settings if len(result.solutions) > 1 else None)
    pictures = output.case_figures(stem, result, more)
    notes = [
        *sheet.notes,
        *(f"A point is missing from the figure of the lateral capacity. {note}" for note in more.failures),
    ]
    if explain and (explanation := explain(case)).steps:
        from compare import plots

        sheet = replace(sheet, details=[*sheet.details, tables.steps(explanation)])
        pictures.append(output.figure(f"{stem}-explanation", plots.waterfall(explanation)))
        notes += explanation.notes
    return detail(replace(sheet, notes=tuple(dict.fromkeys(notes))), pictures, output, stem)


def _details(
    results: Sequence[Outcome], chosen: Sequence[Outcome], output: Output, explain: Explain = None
) -> list[dict[str, Any]]:
    """Write every path, and make the pages of the `chosen`."""
    stems = {id(result): output.stem(result.name) for result in results}
    # A schedule would leave hundreds of files, so it keeps the paths of the columns that are shown.
    for result in chosen if any(one.member or one.combinations for one in results) else results:
        for solution in result.solutions:
            output.data(stems[id(result)], solution)
    return [_detail(result, output, stems[id(result)], explain) for result in chosen]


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


def _warnings(results: Sequence[Outcome]) -> list[str]:
    about = defaultdict(list)
    for result in results:
        for note in of_kind(result.notes, "warning", "unsolved"):
            about[formatter.text(note)].append(result.name)
    found = [
        f"{', '.join(names[:8])}{f' and {len(names) - 8} more' * (len(names) > 8)}: {note}"
        for note, names in about.items()
    ]
    rest = [f"{len(found) - MAX_WARNINGS} more warnings are in results.xlsx."] * (len(found) > MAX_WARNINGS)
    return found[:MAX_WARNINGS] + rest


def write_report(
    comparisons: Outcome | Sequence[Outcome],
    directory: Output | str | os.PathLike[str],
    explain: Callable[[cases.Case], Explanation] | None = None,
    flags: str = "",
    *,
    combinations: bool = False,
    units: str | None = None,
) -> None:
    """Write report.html, the figures, the results as JSON, CSV and XLSX, and the paths.

    Args:
        comparisons: One result of `compare.run`, or several.
        directory: It is made if need be. Files of the same names in it are replaced.
        explain: `compare.explain`, to add the causes of each case that is shown in detail.
        flags: Shown in the command that repeats the work.
        combinations: The results are one column's load combinations, so name the one that governs.
        units: "si", or "us" for the page, the figures and the workbook.

    Raises:
        CaseError: There are no results, a file cannot be written, or it would replace an input.
    """
    results = [comparisons] if isinstance(comparisons, Outcome) else comparisons
    if not results:
        raise cases.CaseError("is empty; give at least one result of `compare.run`", "comparisons")
    sources = [c.origin.source if c.origin else c.case.source if c.case else "" for c in results]
    output = directory if isinstance(directory, Output) else Output(directory, inputs=sources)
    output.require_free(*REPORT_FILES)
    with formatter.using(units or ("si" if formatter.is_si() else "us")):
        _write_report(results, output, explain, flags, combinations)


def _write_report(results: Sequence[Outcome], output: Output, explain: Explain, flags: str, combinations: bool) -> None:
    compared = [result for result in results if isinstance(result, Comparison)]
    command = "compare" if compared else "run"
    keep_earlier_report(output, command)
    unused, worst_load = (
        unused_headers(result.origin for result in results),
        governing(results) if combinations else None,
    )
    output.results(
        results, **({"governing": worst_load.name} if worst_load else {}), unused_headers=unused, versions=versions()
    )
    output.write("results.csv", csv_of_rows([result.to_row() for result in results]))
    output.write("results.xlsx", workbook(results))
    order = schedule.ranked(results)
    chosen = order[
        : 1
        if combinations or results[0].combinations is not None
        else MAX_DETAILED
        if len(results) <= MAX_DETAILED
        else WORST_DETAILED
    ]
    details = _details(results, [result for result in chosen if result.case], output, explain)
    remarks = [worst_load.sentence] if worst_load else []
    remarks += [unused_headers_note(unused)] if unused else []
    flags = f"--tolerance {compared[0].tolerance_percent:g} {flags}" if compared else flags
    if len(results) == 1 and details and results[0].combinations is None:
        details[0]["notes"] += remarks + [
            f"{header}: {cell}" for header, cell in results[0].extra.items() if cell not in (None, "")
        ]
        write_page(output, command, flags, results[0].name, details)
        return
    listed = [schedule.full(order)] * bool(order) + schedule.invalid_rows(results)
    pictures = [] if combinations else _overview(compared, output, {"": compared})
    overview = Overview(schedule.overall(results), listed, remarks + _warnings(order), pictures)
    write_page(
        output,
        command,
        flags,
        f"{len(results):,} {'load combinations' if combinations else 'columns'}",
        details,
        overview,
    )


def write_digest(
    digest: Digest,
    detailed: Sequence[Outcome],
    output: Output,
    command: str,
    flags: str,
    remarks: list[str],
    combinations: bool = False,
) -> None:
    """The page of a long table, whose files of data are written already."""
    worst = digest.worst()
    listed = [schedule.full(worst)] * bool(worst) + schedule.invalid_rows(digest.invalid, digest.statuses["invalid"])
    overview = Overview(digest.answers(), listed, remarks + _warnings(worst))
    write_page(
        output,
        command,
        flags,
        f"{digest.statuses.total():,} {'load combinations' if combinations else 'columns'}",
        _details(detailed, detailed, output),
        overview,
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
    keep_earlier_report(output, "validate")
    output.results(findings, versions=versions())
    output.write("results.csv", csv_of_rows([finding.to_row() for finding in findings]))
    named = {finding.name: finding.comparison for finding in findings if finding.comparison}
    families = {name: [named[member] for member in members] for name, members in _PAPER_FAMILIES.items()}
    worst = sorted(named.values(), key=lambda comparison: -abs(comparison.deviation_percent or 0))[:5]
    overview = Overview(
        validation_answers(findings),
        [replace(schedule.brief(worst), title="The largest deviations of FE from analytic")],
        [f"{finding.name}: {note}" for finding in findings if finding.status != "pass" for note in finding.notes],
        _overview(list(named.values()), output, families),
        tables.validation(findings),
    )
    details = _details(list(named.values()), [named["pier-3m"]], output)
    write_page(output, "validate", "", "Validation against the source papers", details, overview)


def validation_answers(findings: Sequence[Finding]) -> list[Answer]:
    agreeing = sum(finding.status == "pass" for finding in findings)
    return [
        Answer(
            AGREE,
            "Yes" if agreeing == len(findings) else "No",
            f"{agreeing} of {len(findings)} published results are recomputed as expected.",
        ),
        Answer(CARRY, "Not checked", "These are the papers' columns, and no design."),
    ]
