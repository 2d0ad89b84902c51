"""Results as tables of text, which the terminal and the report both show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from cases import Case, Solution
from cases.arrays import spread
from cases.results.code import CodeSolution
from cases.units import KN, KNM
from compare.core import formatter
from compare.core.bar_labels import alike_bars
from compare.core.comparison import Comparison, Outcome, critical_section
from compare.core.formatter import force, heading, number, percent, quantity
from compare.core.safe_files import one_line
from compare.core.solved_check import SolvedCheck
from compare.core.solving import METHODS
from compare.reporting.answers import utilised
from compare.studies.causes import Explanation
from compare.studies.cross_check import CrossCheck
from compare.verification.published import Finding
from compare.verification.published_tables import TOPICS

MAX_BAR_ROWS = 12


@dataclass(frozen=True)
class Table:
    """Columns whose title is in `words` are set flush left, and the others, which hold numbers, flush right."""

    title: str
    header: list[str]
    rows: list[list[str]]
    words: tuple[str, ...] = ("Case", "Agrees", "Carries", "Ends by", "Method", "Combination", "Check", "")
    remarks: tuple[str, ...] = ()
    stacked: bool = False  # too wide for a terminal, where each row becomes a few lines


def of_columns(title: str, items: Sequence[Any], columns: dict[str, Callable[[Any], str]], **options: Any) -> Table:
    """A column in which no item has a value is left out."""
    cells = {name: [show(item) for item in items] for name, show in columns.items()}
    cells = {name: values for name, values in cells.items() if set(values) - {"-", ""}}
    return Table(title, list(cells), [list(row) for row in zip(*cells.values(), strict=True)], **options)


def capacities(outcome: Outcome) -> Table:
    """Of the member as stated, by each method."""

    def deviation(solution: Solution) -> float | None:
        compared = isinstance(outcome, Comparison) and solution.method in ("fem", "solid")
        return outcome.deviation_of(solution) if compared and isinstance(outcome, Comparison) else None

    columns: dict[str, Callable[[Solution], str]] = {
        "Method": lambda one: METHODS[one.method].label,
        _capacity_header(outcome): lambda one: force(one.capacity_kN),
        "Deviation": lambda one: percent(deviation(one)),
        "Ends by": lambda one: one.limit,
    }
    design = outcome.case and outcome.case.design
    nominal = design and design.nominal and any(one.has_states for one in outcome.solutions)
    title = "As stated, nominal" if nominal else "As stated" if len(outcome.checks) > 1 else ""
    table = of_columns(title, outcome.solutions, columns, remarks=_published(outcome))
    return _with_the_reference(table, outcome)


def _with_the_reference(table: Table, outcome: Outcome) -> Table:
    """As a last row of the capacities."""
    reference = outcome.reference
    if reference is None:
        return table
    header = ["Method", _capacity_header(outcome), "Deviation", "Ends by"]
    rows = [[dict(zip(table.header, row, strict=True)).get(title, "-") for title in header] for row in table.rows]
    rows.append(
        [one_line(reference.label, 36), force(outcome.reference_kN), percent(outcome.reference_deviation_percent), "-"]
    )
    remarks = table.remarks
    if (curve := reference.curve) and (solutions := [one for one in outcome.solutions if one.has_states]):
        theirs = quantity(curve.deflections[curve.loads.index(curve.peak)], "mm", ".1f")
        ours = " and ".join(quantity(abs(one.peak.deflection), "mm", ".1f") for one in solutions)
        remarks = (f"The reference curve peaks at a deflection of {theirs}, against {ours} here.", *remarks)
    return replace(table, header=header, rows=rows, remarks=remarks)


def _capacity_header(outcome: Outcome) -> str:
    return "Capacity H" if outcome.case and outcome.case.lateral else "Capacity"


def checks(outcome: Outcome) -> Table:
    """Every way in which the member was tried."""
    case = outcome.case
    assert case
    lacks_factors = bool(case.design and case.design.nominal and not case.sections_only)

    def is_nominal(check: SolvedCheck) -> bool:
        return lacks_factors and any(one.has_states for one in check.solutions)

    def capacity(check: SolvedCheck) -> str:
        if check.solutions:
            return force(check.capacity_kN)
        return "unsolved" if check.problems else "holds"

    def utilisation(check: SolvedCheck) -> str:
        lowest = check.lowest(case.sections_only)
        if lowest is None or outcome.utilisation is None or is_nominal(check):
            return "-"
        if case.sections_only:
            return number(lowest.utilisation, ".3f")
        return number((case.demand or 0.0) / lowest.capacity if lowest.capacity else None, ".3f")

    def remark(check: SolvedCheck) -> str:
        words = {"nominal": is_nominal(check), "governs": check.name == outcome.governing_check}
        return ", ".join(word for word, holds in words.items() if holds)

    columns: dict[str, Callable[[SolvedCheck], str]] = {
        "Check": lambda check: check.name,
        _capacity_header(outcome): capacity,
        "By FE": lambda check: force(check.fem_kN) if len(check.solutions) > 1 else "-",
        f"Util. of {utilised(case)}": utilisation,
        "": remark,
    }
    return of_columns("Checks", outcome.checks, columns, words=("Check", ""))


def _published(outcome: Outcome) -> tuple[str, ...]:
    """What the paper gives for this column, if it is one of the papers'."""
    entry = outcome.published
    if not entry or not entry.printed:
        return ()
    outside = "".join(
        f"; {program} {force(value)} ({100 * (value / entry.printed['capacity_kN'] - 1):+.1f} %)"
        for program, value in entry.outside.items()
    )
    caveat = ", which is too low (see `piercheck validate`)" * (entry.paper == "wave-load")
    return (f"Published: {force(entry.printed['capacity_kN'])}{caveat}{outside}. {entry.citation}.",)


def peak_states(case: Case, solutions: Sequence[Solution]) -> Table:
    """The critical section at each method's peak, with its bars."""
    quantities: list[tuple[str, str, str, Callable[[Solution], float | None]]] = [
        ("Lateral load H" if case.lateral else "Axial load", "kN", ".1f", lambda s: s.capacity_kN),
        ("Height of the critical section", "mm", ".0f", lambda s: s.critical_height),
        ("Largest deflection", "mm", ".2f", lambda s: s.peak.deflection),
        ("Strain of the compressed face", "", ".6f", lambda s: s.peak.strain),
        ("Neutral-axis depth", "mm", ".0f", lambda s: s.peak.neutral_axis),
        ("Concrete force", "kN", ".1f", lambda s: s.peak.concrete_force / KN),
        ("Steel force", "kN", ".1f", lambda s: s.peak.steel_force / KN),
        ("Concrete moment", "kNm", ".1f", lambda s: s.peak.concrete_moment / KNM),
        ("Steel moment", "kNm", ".1f", lambda s: s.peak.steel_moment / KNM),
    ]
    if case.two_planes:
        quantities += [
            ("Largest deflection in x", "mm", ".2f", lambda s: s.peak.deflection_x),
            ("Moment about y", "kNm", ".1f", lambda s: (s.peak.moment_y or 0.0) / KNM),
            ("Neutral-axis angle", "degrees", ".1f", lambda s: s.peak.neutral_axis_angle),
        ]
    rows = [[heading(label, si), *(number(of(s), form, si) for s in solutions)] for label, si, form, of in quantities]
    section, remarks = critical_section(case, solutions[0]), []
    for kind, stresses in (
        ("Bar", [s.peak.bar_stresses for s in solutions]),
        ("Strand", [s.peak.strand_stresses or () for s in solutions]),
    ):
        lots = alike_bars(section, solutions[0].peak, kind) if stresses[0] else []
        for place in spread(len(lots), MAX_BAR_ROWS) if lots else ():
            bar, label = lots[place]
            alike = (one[bar] if len(one) == len(stresses[0]) else None for one in stresses)
            rows.append([heading(label, "MPa"), *(number(one, ".1f", "MPa") for one in alike)])
        if len(lots) > MAX_BAR_ROWS:
            remarks.append(f"{MAX_BAR_ROWS} of the {len(lots)} rows of {kind.lower()}s are shown; the JSON has all.")
    header = ["", *(s.method for s in solutions)]
    return Table("As stated, at the peak; compression positive", header, rows, remarks=tuple(remarks))


def calculation(solution: CodeSolution, where: str = "") -> Table:
    """A code's method, for a checker to follow by hand."""
    rows = [
        [
            s.clause,
            s.name,
            s.formula,
            formatter.text(s.numbers),
            "none"
            if s.value is None
            else f"{formatter.significant(s.value, s.unit, 5)} {formatter.unit(s.unit).name}".strip(),
        ]
        for s in solution.steps
    ]
    passes, load = solution.values["passes"], force(solution.steps[0].value)
    verdict = "" if passes is None else f"{load} {'passes' if passes else 'does not pass'} by this method. "
    header = ["Clause", "Step", "Formula", "Numbers", "Result"]
    title = f"{METHODS[solution.method].label} ({solution.method}){where}"
    metric = "" if formatter.is_si() else " The constants in the formulas are the code's metric ones."
    capacity = f"The load is raised from zero, and first fails at {force(solution.capacity_kN)}."
    remark = f"{verdict}{capacity}{metric}"
    return Table(title, header, rows, tuple(header[:4]), (remark,), stacked=True)


def parameters(solution: Solution) -> list[Table]:
    """Of realistic materials."""
    rows = [
        [p["name"], quantity(p["value"], p["unit"], ".5g"), p["source"]]
        for p in solution.settings.get("parameters", [])
    ]
    return [
        Table(f"Realistic materials ({solution.method})", ["Key", "Value", "Source"], rows, ("Key", "Source"))
    ] * bool(rows)


def side_by_side(check: CrossCheck[Any], quantities: dict[str, tuple[str, str, str]], more: list[list[str]]) -> Table:
    """Both sides of an elastic check. `quantities` gives each JSON key its label, its unit and its number format."""
    sides = [side.to_dict() if side else {} for side in (check.analytic, check.fem)]
    rows = [
        [heading(label, si), *(number(side.get(key), form, si) for side in sides), percent(check.deviations.get(key))]
        for key, (label, si, form) in quantities.items()
        if any(side.get(key) is not None for side in sides)
    ]
    return Table("", ["", "Analytic", "FE", "Deviation"], rows + more)


def steps(explanation: Explanation) -> Table:
    rows = [
        [step.name, force(step.capacity_kN), percent(step.change_percent if row else None)]
        for row, step in enumerate(explanation.steps)
    ]
    if nearest := explanation.nearest_step:
        rows[explanation.steps.index(nearest)][0] += " (nearest)"
        name = f"the {one_line(explanation.reference_name, 24)} value, from the nearest"
        rows.append([name, force(explanation.reference_kN), percent(explanation.nearest_percent)])
    return Table("One change at a time", ["Step", "Capacity", "Change"], rows, ("Step",), (explanation.summary,))


def validation(findings: Sequence[Finding]) -> list[Table]:
    tables = []
    for key, topic in TOPICS.items():
        own = [finding for finding in findings if finding.topic == key]
        rows = [
            [
                f.name,
                *(number(f.values[key], form) for key, (_, form) in topic.columns.items()),
                "yes" if f.status == "pass" else "NO",
            ]
            for f in own
        ]
        notes = (f"{finding.name}: {note}" for finding in own for note in finding.notes)
        header = ["Case", *(title for title, _ in topic.columns.values()), "Agrees"]
        tables.append(Table(topic.title, header, rows, remarks=(f"Source: {topic.source}.", *topic.remarks, *notes)))
    return tables
