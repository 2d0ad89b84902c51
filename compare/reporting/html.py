"""The report of capacities, with the figures and the data beside it."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import cases
from cases.files.rows import unused_headers
from cases.files.sources import unused_headers_note
from compare.core import formatter
from compare.core.comparison import Comparison, Outcome, paired
from compare.core.many_at_load import prepare_states
from compare.core.safe_files import csv_of_rows
from compare.core.versions import versions
from compare.reporting import notes, schedule, tables
from compare.reporting.answers import AGREE, CARRY, Answer
from compare.reporting.artefacts import Output, Picture
from compare.reporting.column_pages import of_a_column, of_combinations
from compare.reporting.job import Job
from compare.reporting.page import MAX_DETAILED, REPORT, Overview, keep_earlier_report, write_page
from compare.reporting.streams import Digest
from compare.reporting.workbook import workbook
from compare.studies.causes import Explanation
from compare.studies.combinations import governing
from compare.verification.published import Finding

WORST_DETAILED = 3  # of more than MAX_DETAILED cases
REPORT_FILES = (REPORT, "results.json", "results.csv", "results.xlsx")


def _write_paths(results: Sequence[Outcome], output: Output) -> dict[int, str]:
    """Gives the start of each result's file names, by its id."""
    stems = {id(result): output.stem(result.name) for result in results}
    for result in results:
        for solution in result.solutions:
            output.data(stems[id(result)], solution)
    return stems


def _details(results: Sequence[Outcome], chosen: Sequence[Outcome], output: Output, job: Job) -> list[dict[str, Any]]:
    """Write every path, and make the pages of the `chosen`."""
    chosen = [result for result in chosen if result.case]
    # A schedule would leave hundreds of files, so it keeps the paths of the columns that are shown.
    stems = _write_paths(chosen if _is_schedule(results) else results, output)
    return [
        of_a_column(result, _its_combinations(result, results, job), output, stems[id(result)], job)
        for result in chosen
    ]


def _is_schedule(results: Sequence[Outcome]) -> bool:
    return any(one.member or one.combinations is not None for one in results)


def _its_combinations(result: Outcome, results: Sequence[Outcome], job: Job) -> list[Outcome]:
    """Of a column of a schedule, with the one that governs first."""
    if result.member:
        return [result, *schedule.ranked([one for one in results if one.member == result.member and one is not result])]
    return job.combinations_of(result) if job.combinations_of and len(result.combinations or ()) > 1 else []


def _overview(
    comparisons: Sequence[Comparison], output: Output, families: dict[str, list[Comparison]]
) -> list[Picture]:
    from compare import plots

    solved = paired(comparisons)
    if len(solved) < 2:
        return []
    pictures = [output.figure("fem-against-analytic", plots.parity(solved))]
    pictures.append(output.page_figure("deviation-against-slenderness", plots.deviation_slenderness(solved)))
    for name, members in families.items():
        for quantity in plots.QUANTITIES if len(families) == 1 or name == "concrete-class" else plots.QUANTITIES[:2]:
            picture = output.page_figure(
                f"family-{name}-{quantity}".replace("_", "-").replace("--", "-"),
                plots.family(members, quantity=quantity),
            )
            pictures += [picture] * (quantity == "load")
    return pictures


def write_report(
    comparisons: Outcome | Sequence[Outcome],
    directory: Output | str | os.PathLike[str],
    explain: Callable[[cases.Case], Explanation] | None = None,
    flags: str = "",
    *,
    combinations: bool = False,
    units: str | None = None,
    column: str = "",
) -> None:
    """Write report.html, the figures, the results as JSON, CSV and XLSX, and the paths.

    Args:
        comparisons: One result of `compare.run`, or several.
        directory: It is made if need be. Files of the same names in it are replaced.
        explain: `compare.explain`, to add the causes of each case that is shown in detail.
        flags: Shown in the command that repeats the work.
        combinations: The results are one column's load combinations, so name the one that governs.
        units: "si", or "us" for the page, the figures and the workbook.
        column: The name of the column whose combinations they are. By default that of its file.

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
        write_the_report(results, output, Job(flags, explain, (column or _file_of(results)) if combinations else None))


def _file_of(results: Sequence[Outcome]) -> str:
    sources = (result.case.source.partition(" under ")[0] for result in results if result.case)
    return Path(next(sources, "")).stem or "Load combinations"


def write_the_report(results: Sequence[Outcome], output: Output, job: Job) -> None:
    compared = [result for result in results if isinstance(result, Comparison)]
    command = "compare" if compared else "run"
    output.protect(result.case.reference.curve or "" for result in results if result.case and result.case.reference)
    output.require_free(*REPORT_FILES)
    keep_earlier_report(output, job.heading or command)
    unused = unused_headers(result.origin for result in results)
    worst = None if job.column is None else governing(results)
    prepare_states(results)
    output.results(results, **({"governing": worst.name} if worst else {}), unused_headers=unused, versions=versions())
    output.write("results.csv", csv_of_rows([result.to_row() for result in results]))
    output.write("results.xlsx", workbook(results))
    flags = f"--tolerance {compared[0].tolerance_percent:g} {job.flags}" if compared else job.flags
    remarks, order = [unused_headers_note(unused)] if unused else [], schedule.ranked(results)
    if job.column is not None and worst and order and order[0].case:
        stem = _write_paths(results, output)[id(order[0])]
        invalid = schedule.invalid_rows(results)
        page = of_combinations(job.column, order, schedule.overall(results), worst.sentence, invalid, output, stem, job)
        page["notes"] += remarks
        write_page(output, command, flags, job.column, [page])
        return
    many = WORST_DETAILED if len(results) > MAX_DETAILED else MAX_DETAILED
    details = _details(results, order[: 1 if _is_schedule(results) else many], output, job)
    if len(results) == 1 and details:
        own = [f"{header}: {cell}" for header, cell in results[0].extra.items() if cell not in (None, "")]
        details[0]["notes"] += [*remarks, *own]
        details[0]["at_load"] = [*details[0]["at_load"], *job.tables]
        details[0]["answers"] = job.answers or details[0]["answers"]
        write_page(output, command, flags, results[0].name, details, heading=job.heading)
        return
    listed = [*job.tables, *([schedule.full(order)] if order else []), *schedule.invalid_rows(results)]
    overview = Overview(
        job.answers or schedule.overall(results),
        listed,
        [*notes.warnings_of(order), *remarks],
        [] if _is_schedule(results) else _overview(compared, output, {"": compared}),
        reading=notes.how_it_was_read(note for result in order for note in result.notes),
    )
    write_page(output, command, flags, job.column or _title(results), details, overview, heading=job.heading)


def _title(results: Sequence[Outcome]) -> str:
    if len(results) == 1:
        return results[0].name
    members = {result.member for result in results if result.member}
    return f"{len(members):,} columns, {len(results):,} combinations" if members else f"{len(results):,} columns"


def write_digest(
    digest: Digest, detailed: Sequence[Outcome], output: Output, command: str, job: Job, remarks: list[str]
) -> None:
    """The page of a long table, whose files of data are written already."""
    worst, total = digest.worst(), digest.statuses.total()
    invalid = schedule.invalid_rows(digest.invalid, digest.statuses["invalid"])
    urgent = sorted(
        (one for one in digest.notes.values() if notes.is_urgent(one.note)), key=lambda one: notes.rank(one.note)
    )
    warnings = notes.sentences(urgent, total)
    if job.column is not None and detailed:
        order, stem = [detailed[0], *worst[1:]], _write_paths(detailed, output)[id(detailed[0])]
        page = of_combinations(job.column, order, digest.answers(), remarks[0], invalid, output, stem, job)
        page |= {"warnings": warnings, "notes": [*page["notes"], *remarks[1:]]}
        write_page(output, command, job.flags, job.column, [page])
        return
    reading = notes.how_it_was_read(one.note for one in digest.notes.values())
    listed = [*([schedule.full(worst)] if worst else []), *invalid]
    overview = Overview(digest.answers(), listed, [*warnings, *remarks], reading=reading)
    title = job.column or f"{total:,} {'combinations' if any(one.member for one in worst) else 'columns'}"
    write_page(output, command, job.flags, title, _details(detailed, detailed, output, job), overview)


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
    details = _details(list(named.values()), [named["pier-3m"]], output, Job(every_figure=True))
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
