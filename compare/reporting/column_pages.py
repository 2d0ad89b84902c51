"""The pages of one column: its verdict, its state under the load, and its figures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from compare.core.at_load import AtLoad, of_the_member
from compare.core.comparison import Outcome
from compare.core.safe_files import csv_of_rows
from compare.reporting import answers, notes, schedule, sheets, tables
from compare.reporting.answers import CARRY, Answer
from compare.reporting.artefacts import Output
from compare.reporting.at_load import table_at_load
from compare.reporting.job import Job
from compare.reporting.page import detail
from compare.reporting.tables import Table
from compare.studies.interaction_diagram import lateral_rows
from compare.studies.load_diagram import load_diagram
from compare.studies.sound_member import sound_member
from compare.studies.stated_load import with_all_checks
from compare.studies.supplements import Supplement, supplement
from fem import SolidSolution

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Figures = Iterator[tuple[str, "Axes"]]  # each after the end of its file's name


def of_a_column(
    result: Outcome, combinations: Sequence[Outcome], output: Output, stem: str, job: Job, column: str = ""
) -> dict[str, Any]:
    """`combinations` are all those of the column, if it has several. `result` is the first, which governs."""
    sound = sound_member(result)
    case, sheet = result.case, sheets.of_capacity(result, sound)
    assert case
    column = column or result.member or result.name
    under = result.combination or (result.name if result.name != column else "")
    name = f"{column} under {under}" if under and under != column else column
    named = replace(result, case=replace(case, name=name))  # for the titles of the figures
    member = _whole_member(result)
    if member and member is not result.at_load:
        table = table_at_load(case, member, "The whole member under the stated load")
        sheet = replace(sheet, at_load=[*sheet.at_load, table])
    leading = _at_the_load(column, name, member, combinations or [result])
    more = supplement(case, result.settings if len(result.solutions) > 1 and not case.in_tension else None)
    more = replace(more, lateral_curves=with_all_checks(more.lateral_curves, result))
    if more.lateral_curves:
        output.write(f"{stem}-lateral-capacity.csv", csv_of_rows(lateral_rows(more.lateral_curves)))
    early, late = (
        [output.page_figure(f"{stem}-{end}", ax) for end, ax in figures]
        for figures in (leading, _up_to_the_peak(named, more, job.every_figure, sound))
    )
    missing = (f"A point is missing from the figure of the lateral capacity. {note}" for note in more.failures)
    told = [*sheet.notes, *missing]
    if job.explain and (explanation := job.explain(case)).steps:
        from compare import plots

        sheet = replace(sheet, details=[*sheet.details, tables.steps(explanation)])
        late.append(output.figure(f"{stem}-explanation", plots.waterfall(explanation)))
        told += explanation.notes
    page = detail(replace(sheet, name=name, notes=tuple(dict.fromkeys(told))), late, output, stem, leading=early)
    if len(combinations) > 1:
        page |= {"combinations": [_table_of(result, combinations)], "loads": None, "drawn_under": under}
        page["at_load"] = [replace(one, title=one.title.replace("the stated load", under)) for one in sheet.at_load]
        if sheet.checks:
            page["checks"] = replace(sheet.checks, title=f"Checks under {under}")
    return page


def of_combinations(
    column: str,
    order: Sequence[Outcome],
    overall: list[Answer],
    which_governs: str,
    invalid: list[Table],
    output: Output,
    stem: str,
    job: Job,
) -> dict[str, Any]:
    """The answers are those for all the combinations, and the rest is of the first."""
    page = of_a_column(order[0], order, output, stem, job, column)
    if len(order) == 1 and not invalid:
        return page
    worst, own = order[0], which_governs
    if worst.case and worst.utilisation is not None:
        own += f" It is that of {answers.utilised_load(worst.case) if worst.usage == worst.utilisation else 'N alone'}."
    said = [one._replace(reason=f"{one.reason} {own}") if one.question == CARRY else one for one in overall]
    use = [one._replace(reason=f"Under {order[0].name}: {one.reason}") for one in answers.capacity_to_use(order[0])]
    return page | {
        "answers": [*said, *use],
        "warnings": notes.warnings_of(order),
        "combinations": [*page["combinations"], *invalid],
    }


def _table_of(result: Outcome, combinations: Sequence[Outcome]) -> Table:
    table, total = schedule.full(combinations, of_one_column=True), len(result.combinations or ())
    if total <= len(combinations):
        return table
    remark = f"These are {len(combinations)} of its {total} combinations; the others are less severe than the first."
    return replace(table, remarks=(*table.remarks, remark))


def _whole_member(result: Outcome) -> AtLoad | None:
    """The state that has diagrams. Where a formula or a section governs, it is that of the lowest other check."""
    found, check = result.at_load, result.rigorous
    if found is None or found.states[0].diagrams:
        return found
    if check is None or result.case is None or result.case.sections_only:
        return None
    return of_the_member(result.case, check, [one.method for one in result.solutions], result.settings)


def _at_the_load(column: str, name: str, member: AtLoad | None, combinations: Sequence[Outcome]) -> Figures:
    from compare.plots import at_load

    if diagram := load_diagram(column, combinations):
        yield "axial-and-moment", at_load.loads_on_the_curve(diagram)
        if diagram.contour is not None:
            yield "both-moments", at_load.loads_on_the_contour(diagram)
    if member and any(state.in_equilibrium for state in member.states):
        yield "at-load", at_load.along_the_member(name, member)


def _up_to_the_peak(result: Outcome, more: Supplement, every_figure: bool, sound: Outcome | None) -> Figures:
    """Of the member as stated."""
    from compare import plots

    case, solutions = result.case, result.solutions
    if case and case.soil and any(check.problems or check is result.rigorous for check in result.checks):
        yield "p-y-curves", plots.soil_curves(result)
    if case is None or not all(solution.has_states for solution in solutions):
        return
    if any(solution.limit != "axial" for solution in solutions):
        yield "load-deflection", plots.load_deflection(result, sound=sound)
        if solutions[0].peak.bar_stresses:
            yield "bar-stresses", plots.bar_stresses(result)
        if solutions[0].peak.strand_stresses:
            yield "strand-stresses", plots.strand_stresses(result)
        for draw in (plots.neutral_axis, plots.forces, plots.moments) if every_figure else ():
            yield draw.__name__.replace("_", "-"), draw(result)
    if solutions:
        yield "section", plots.section(result)
        yield "deflected-shape", plots.deflected_shape(result)
    if every_figure:
        yield "materials", plots.materials(case)
    if more.wave:
        yield "wave", plots.wave(more.wave)
    if more.lateral_curves:
        load = case.axial, case.demand
        yield (
            "lateral-capacity",
            plots.lateral_interaction(case.name, more.lateral_curves, load, carries=result.carries),
        )
    for solution in solutions:
        if isinstance(solution, SolidSolution):
            yield "solid-mesh", plots.solid_mesh(case, solution)
            yield "solid-state", plots.solid_state(case, solution)
