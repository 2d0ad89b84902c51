"""Results as tables of text, which the terminal and the report both show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from cases import Case, Solution
from cases.arrays import spread
from cases.units import KN, KNM
from compare.core.bar_labels import alike_bars
from compare.core.comparison import Comparison, Run, critical_section
from compare.studies.causes import Explanation
from compare.studies.cross_check import CrossCheck
from compare.verification.published import Finding
from compare.verification.published_tables import TOPICS

MAX_BAR_ROWS = 24


@dataclass(frozen=True)
class Table:
    """Columns whose title is in `words` are set flush left, and the others, which hold numbers, flush right."""

    title: str
    header: list[str]
    rows: list[list[str]]
    words: tuple[str, ...] = ("Case", "Verdict", "Governs", "Method", "")
    remarks: tuple[str, ...] = ()


def number(value: float | None, form: str = ".1f") -> str:
    if value is None:
        return "-"
    text = format(value, form)
    return text.replace("-", "+" if "+" in form else "") if float(text) == 0 else text


def force(value_kN: float | None) -> str:
    """At least four digits."""
    return (
        "-" if value_kN is None else f"{value_kN:.1f} kN" if value_kN >= 100 or not value_kN else f"{value_kN:#.4g} kN"
    )


def percent(value: float | None) -> str:
    return "-" if value is None else f"{number(value, '+.2f')} %"


def _table(
    title: str, items: Sequence[Any], columns: dict[str, Callable[[Any], str]], optional: tuple[str, ...] = ()
) -> Table:
    """The `optional` columns are left out if no item has a value for them."""
    cells = {name: [show(item) for item in items] for name, show in columns.items()}
    cells = {name: values for name, values in cells.items() if name not in optional or set(values) - {"-"}}
    return Table(title, list(cells), [list(row) for row in zip(*cells.values(), strict=True)])


def _capacity(solution: Solution | None) -> str:
    return force(solution.capacity_kN if solution else None)


def capacities(comparisons: Sequence[Comparison], title: str = "") -> Table:
    columns: dict[str, Callable[[Comparison], str]] = {
        "Case": lambda c: c.name,
        "Method": lambda c: c.analytic.method + ", H" * bool(c.case and c.case.lateral) if c.analytic else "-",
        "Analytic": lambda c: _capacity(c.analytic),
        "FE": lambda c: _capacity(c.fem),
        "Deviation": lambda c: percent(c.deviation_percent),
        "Solid": lambda c: _capacity(c.solid),
        "Solid deviation": lambda c: percent(c.deviation_of(c.solid)),
        "Sideways": lambda c: _capacity(c.out_of_plane),
        "Utilisation": lambda c: number(c.utilisation, ".3f"),
        "Axial util.": lambda c: number(c.axial_utilisation, ".3f"),
        "Verdict": lambda c: c.status,
        "Governs": lambda c: " / ".join(dict.fromkeys(s.limit for s in c.solutions)) or "-",
    }
    return _table(title, comparisons, columns, ("Solid", "Solid deviation", "Sideways", "Utilisation", "Axial util."))


def runs(results: Sequence[Run]) -> Table:
    columns: dict[str, Callable[[Run], str]] = {
        "Case": lambda r: r.name,
        "Method": lambda r: r.method + ", H" * bool(r.case and r.case.lateral),
        "Capacity": lambda r: _capacity(r.solution),
        "Sideways": lambda r: _capacity(r.out_of_plane),
        "Utilisation": lambda r: number(r.utilisation, ".3f"),
        "Axial util.": lambda r: number(r.axial_utilisation, ".3f"),
        "Verdict": lambda r: r.status,
        "Governs": lambda r: r.solution.limit if r.solution else "-",
    }
    return _table("", results, columns, ("Sideways", "Utilisation", "Axial util."))


def published(comparison: Comparison) -> str:
    """What the paper gives for this column, if it is one of the papers'."""
    entry = comparison.published
    if not entry or not entry.printed:
        return ""
    outside = "".join(
        f"; {program} {force(value)} ({100 * (value / entry.printed['capacity_kN'] - 1):+.1f} %)"
        for program, value in entry.outside.items()
    )
    caveat = ", which is too low (see `piercheck validate`)" * (entry.paper == "wave-load")
    return f"Published: {force(entry.printed['capacity_kN'])}{caveat}{outside}. {entry.citation}."


def peak_states(case: Case, solutions: Sequence[Solution]) -> Table:
    """The critical section at each method's peak, with its bars."""
    quantities: dict[str, tuple[Callable[[Solution], float | None], str]] = {
        "Lateral load H, kN" if case.lateral else "Axial load, kN": (lambda s: s.capacity_kN, ".1f"),
        "Height of the critical section, mm": (lambda s: s.critical_height, ".0f"),
        "Largest deflection, mm": (lambda s: s.peak.deflection, ".2f"),
        "Strain of the compressed face": (lambda s: s.peak.strain, ".6f"),
        "Neutral-axis depth, mm": (lambda s: s.peak.neutral_axis, ".0f"),
        "Concrete force, kN": (lambda s: s.peak.concrete_force / KN, ".1f"),
        "Steel force, kN": (lambda s: s.peak.steel_force / KN, ".1f"),
        "Concrete moment, kNm": (lambda s: s.peak.concrete_moment / KNM, ".1f"),
        "Steel moment, kNm": (lambda s: s.peak.steel_moment / KNM, ".1f"),
    }
    if case.two_planes:
        quantities |= {
            "Largest deflection in x, mm": (lambda s: s.peak.deflection_x, ".2f"),
            "Moment about y, kNm": (lambda s: (s.peak.moment_y or 0.0) / KNM, ".1f"),
            "Neutral-axis angle, degrees": (lambda s: s.peak.neutral_axis_angle, ".1f"),
        }
    rows = [[label, *(number(value(s), form) for s in solutions)] for label, (value, form) in quantities.items()]
    section = critical_section(case, solutions[0])
    lots = alike_bars(section, solutions[0].peak)
    for place in spread(len(lots), MAX_BAR_ROWS):
        bar, label = lots[place]
        stresses = [
            s.peak.bar_stresses[bar] if len(s.peak.bar_stresses) == len(section.bars) else None for s in solutions
        ]
        rows.append([f"{label}, MPa", *map(number, stresses)])
    remarks = (f"{MAX_BAR_ROWS} of the {len(lots)} rows of bars are shown; the JSON has all.",) * (
        len(lots) > MAX_BAR_ROWS
    )
    return Table("At the peak, compression positive", ["", *(s.method for s in solutions)], rows, remarks=remarks)


def parameters(solution: Solution) -> Table | None:
    """Of realistic materials."""
    listed = solution.settings.get("parameters", [])
    rows = [[p["name"], f"{p['value']:.5g} {p['unit']}".strip(), p["source"]] for p in listed]
    return (
        Table(f"Realistic materials ({solution.method})", ["Key", "Value", "Source"], rows, ("Key", "Source"))
        if rows
        else None
    )


def side_by_side(check: CrossCheck[Any], quantities: dict[str, tuple[str, str]], more: list[list[str]]) -> Table:
    """Both sides of an elastic check. `quantities` gives each JSON key its label and its number format."""
    first, second = (side.to_dict() if side else {} for side in (check.analytic, check.fem))
    rows = [
        [label, number(first.get(key), form), number(second.get(key), form), percent(check.deviations.get(key))]
        for key, (label, form) in quantities.items()
        if first.get(key) is not None or second.get(key) is not None
    ]
    verdict = f"Verdict: {check.status}, with a tolerance of {check.tolerance_percent:g} %."
    return Table(check.name, ["", "Analytic", "FE", "Deviation"], rows + more, remarks=(verdict,))


def steps(explanation: Explanation) -> Table:
    rows = [
        [step.name, force(step.capacity_kN), percent(step.change_percent if row else None)]
        for row, step in enumerate(explanation.steps)
    ]
    if explanation.unexplained_percent is not None:
        rows.append(
            [
                f"unexplained, to the {explanation.reference_name} value",
                force(explanation.reference_kN),
                percent(explanation.unexplained_percent),
            ]
        )
    return Table(
        f"{explanation.name}: one change at a time",
        ["Step", "Capacity", "Change"],
        rows,
        ("Step",),
        (explanation.summary,),
    )


def validation(findings: Sequence[Finding]) -> list[Table]:
    tables = []
    for key, topic in TOPICS.items():
        own = [finding for finding in findings if finding.topic == key]
        rows = [
            [f.name, *(number(f.values[key], form) for key, (_, form) in topic.columns.items()), f.status] for f in own
        ]
        notes = (f"{finding.name}: {note}" for finding in own for note in finding.notes)
        header = ["Case", *(title for title, _ in topic.columns.values()), "Verdict"]
        tables.append(Table(topic.title, header, rows, remarks=(f"Source: {topic.source}.", *topic.remarks, *notes)))
    return tables
