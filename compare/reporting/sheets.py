"""What is shown of one result, by the terminal and by the report alike."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from cases import Case, Section, Solution
from cases.results.code import CodeSolution
from cases.units import KN, KNM
from compare.checks.catalogue import OTHER_AXIS
from compare.core.comparison import Outcome, critical_section
from compare.core.formatter import force, heading, number, percent, quantity
from compare.core.solving import METHODS, TOLERANCE
from compare.core.verdict import deviation
from compare.reporting import answers, tables
from compare.reporting.answers import AGREE, CARRY, USE, Answer
from compare.reporting.at_load import table_at_load
from compare.reporting.piles import in_the_soil
from compare.reporting.strands_and_damage import beside_the_sound, of_the_prestress
from compare.reporting.tables import Table
from compare.studies.causes import MATCHED_STEP, Explanation
from compare.studies.code_check import CodeCheck
from compare.studies.cross_check import CrossCheck
from compare.studies.interaction_diagram import Interaction
from compare.studies.sizing import Pier, Sizing
from compare.studies.sound_member import sound_member
from compare.studies.wave_report import WaveReport

_POINTS_SHOWN = 8  # of a whole curve


@dataclass(frozen=True)
class Sheet:
    """The answers and the warnings lead. Then come `checks`, `at_load` and `summary`, and `details` follow."""

    name: str
    case: Case | None
    answers: list[Answer]
    notes: tuple[str, ...]
    summary: list[Table]
    details: list[Table] = field(default_factory=list)
    solutions: list[Solution] = field(default_factory=list)  # the rigorous ones
    governing: Section | None = None
    checks: Table | None = None
    at_load: list[Table] = field(default_factory=list)
    further: list[Table] = field(default_factory=list)  # in the report, and in the terminal only under --verbose


def of_capacity(outcome: Outcome, sound: Outcome | None = None) -> Sheet:
    """`sound` is the result of a damaged member without its damage, if that is known already."""
    case, rigorous = outcome.case, [one for one in outcome.solutions if one.has_states]
    asked = bool(outcome.solutions and METHODS[outcome.solutions[0].method].code)
    details, further = (_calculations(outcome), []) if asked else ([], _calculations(outcome))
    if case and rigorous:
        # With a load, the state under it is what matters. Without one, that at the peak is all there is.
        (further if outcome.at_load else details).append(tables.peak_states(case, rigorous))
        details += [table for one in rigorous for table in tables.parameters(one)]
    summary = [
        *beside_the_sound(outcome, sound or sound_member(outcome)),
        tables.capacities(outcome),
        *in_the_soil(outcome),
        *of_the_prestress(outcome),
    ]
    return Sheet(
        outcome.name,
        case,
        answers.of_capacity(outcome),
        outcome.notes,
        summary if outcome.solutions else [],
        details,
        rigorous,
        critical_section(case, rigorous[0]) if case and rigorous else None,
        tables.checks(outcome) if case and outcome.solutions else None,
        _at_load(outcome),
        further,
    )


def _at_load(outcome: Outcome) -> list[Table]:
    return [table_at_load(outcome.case, outcome.at_load)] if outcome.case and outcome.at_load else []


def _calculations(outcome: Outcome) -> list[Table]:
    """Of a code's method: that which was asked for, or that which governs."""
    asked = bool(outcome.solutions and METHODS[outcome.solutions[0].method].code)
    return [
        tables.calculation(one, ", about the other axis" if check.name.endswith(OTHER_AXIS) else "")
        for check in outcome.checks
        for one in check.solutions
        if isinstance(one, CodeSolution) and (asked or check.name == outcome.governing_check)
    ]


def of_code_check(check: CodeCheck) -> Sheet:
    rigorous, design = check.rigorous, check.case.design
    assert design
    labels = {name: METHODS[name].label for name in check.runs}
    labels["general"] = (
        f"Rigorous, {'nominal' if design.nominal else '5.8.6' if 'general' in check.allowed else 'short-term'}"
    )
    results: dict[str, Outcome] = {**check.runs, "general": rigorous}
    columns = {
        "Method": lambda name: labels[name],
        "As stated": lambda name: force(results[name].solutions[0].capacity_kN if results[name].solutions else None),
        "Over rigorous": lambda name: number(check.ratio(name) if name in check.runs else None, ".3f"),
        "Other axis": lambda name: force(results[name].out_of_plane_kN),
        f"Util. of {answers.utilised(check.case)}": lambda name: number(
            results[name].utilisation if name in check.allowed else None, ".3f"
        ),
        "Carries": lambda name: answers.strength(results[name]).short if name in check.allowed else "-",
    }
    agree = answers.agreement(rigorous)
    agree = agree._replace(reason=f"On the rigorous answer: {agree.reason} A code's method may differ from it.")
    passing = [labels[name].lower() for name, one in check.allowed.items() if one.carries]
    carry = answers.strength(check.best)
    if check.carries is not None and check.case.demand is not None:
        load = answers.load_in_words(check.case)
        how = f"by: {'; '.join(passing)}" if passing else "by no method of the code"
        carry = Answer(CARRY, "Yes" if passing else "No", f"Under {load}, it passes {how}.")
    if check.column:
        carry = answers.strength(check.column)
    known = [
        f"{answers.capacity_in_words(check.case, one.lowest)} ({labels[name].lower()})"
        for name, one in check.allowed.items()
        if one.lowest and not one.unchecked
    ]
    use = [Answer(USE, "", f"By {design.title}: {' or '.join(known)}.")] if known else []
    details = [table for run in check.runs.values() for table in _calculations(run)]
    summary = [tables.of_columns("", list(results), columns)]
    solutions = [one for one in rigorous.solutions if one.has_states]
    said, at_load = [agree, carry, *use], _at_load(check.best)
    return Sheet(check.name, check.case, said, check.notes, summary, details, solutions, at_load=at_load)


_ELASTIC = {
    "base_moment_kNm": ("Base moment", "kNm", ".1f"),
    "max_moment_kNm": ("Largest moment", "kNm", ".1f"),
    "prop_reaction_kN": ("Reaction at the top", "kN", ".1f"),
    "max_deflection_mm": ("Largest deflection", "mm", ".2f"),
    "buckling_load_kN": ("Buckling load", "kN", ".0f"),
}
_CRACKED = {
    "neutral_axis_mm": ("Neutral-axis depth", "mm", ".1f"),
    "neutral_axis_deg": ("Neutral-axis angle", "degrees", ".2f"),
    "concrete_stress_MPa": ("Largest concrete stress", "MPa", ".3f"),
}


def of_elastic(check: CrossCheck[Any]) -> Sheet:
    sides = [side.first_order.values() if side else {} for side in (check.analytic, check.fem)]
    first_order = [
        [heading(f"First order: {label.lower()}", si), *(number(side.get(key), form, si) for side in sides), ""]
        for key, (label, si, form) in _ELASTIC.items()
        if sides[0].get(key) is not None
    ]
    return Sheet(
        check.name,
        check.case,
        answers.of_elastic_work(check),
        check.notes,
        [tables.side_by_side(check, _ELASTIC, first_order)],
    )


def of_stresses(check: CrossCheck[Any]) -> Sheet:
    sides, more = (check.analytic, check.fem), []
    for label, pick in (("Highest", max), ("Lowest", min)) if check.case.section.groups else ():
        first, second = (pick(side.bar_stresses) if side else None for side in sides)
        cells = [number(one, ".2f", "MPa") for one in (first, second)]
        more.append([heading(f"{label} bar stress", "MPa"), *cells, percent(deviation(first, second, 1e-6))])
    more.append(["The section is", *(side.condition if side else "-" for side in sides), ""])
    axial, about_x, about_y = check.load or (0.0, 0.0, 0.0)
    moments = f"Mx = {quantity(about_x / KNM, 'kNm')} and My = {quantity(about_y / KNM, 'kNm')}"
    title = f"Under N = {force(axial / KN)}, {moments}"
    table = replace(tables.side_by_side(check, _CRACKED, more), title=title)
    return Sheet(
        check.name, check.case, answers.of_elastic_work(check), check.notes, [table], governing=check.case.section
    )


def of_sizing(result: Sizing) -> Sheet:
    on_stress = result.measure == "stress_MPa"
    measure, si = ("Stress", "MPa") if on_stress else ("Utilisation", "")
    quantities: dict[str, Callable[[Pier], str]] = {
        heading("Diameter", "mm"): lambda pier: number(pier.diameter, ".1f", "mm"),
        heading("Hollow length", "mm"): lambda pier: number(pier.hollow_length, ".0f", "mm"),
        heading("Volume", "m3"): lambda pier: number(pier.volume_m3, ".2f", "m3"),
        "Saving, %": lambda pier: number(result.saving_percent(pier)),
        heading(measure, si): lambda pier: number(pier.analytic, ".3f", si),
        heading(f"{measure} by FE", si): lambda pier: number(pier.fem, ".3f", si),
        "Deviation": lambda pier: percent(deviation(pier.analytic, pier.fem)),
    }
    if any(pier and pier.combination for pier in result.piers.values()):
        quantities["Governing combination"] = lambda pier: pier.combination or "-"
    rows = [
        [label, *(show(pier) if pier else "-" for pier in result.piers.values())] for label, show in quantities.items()
    ]
    table = Table(
        "",
        ["", *result.piers],
        rows,
        remarks=(f"The hole is {result.hole_ratio:g} of the diameter, in the upper part.",),
    )
    largest = result.to_dict()["deviation_percent"] if result.status != "unsolved" else None
    found = [answers.by_deviation(largest, result.tolerance_percent, "FE deviates by up to")]
    if not any(result.piers.values()):
        found = [Answer(AGREE, "Not checked", "There is no size to check."), Answer(CARRY, "No", "No size works.")]
    elif on_stress:
        found.append(
            Answer(
                CARRY,
                "Not checked",
                f"The sizes keep to an elastic stress of {quantity(result.limit, 'MPa')}, which is no check of "
                "strength.",
            )
        )
    else:
        found.append(Answer(CARRY, "Yes", f"Each size has a utilisation of at most {result.limit:g}."))
    return Sheet(result.name, result.case, found, result.notes, [table])


def of_wave(report: WaveReport) -> Sheet:
    values = report.to_dict()
    forces = {
        "base_shear": ("Largest base shear", force(values["base_shear_kN"])),
        "base_moment": ("Largest moment about the sea bed", quantity(values["base_moment_kNm"], "kNm", ".1f")),
        "profile": ("H of the profile that bends the pier most", force(values["profile_shear_kN"])),
    }
    rows = [
        ["Wavelength", quantity(values["wavelength_m"], "m", ".3f"), ""],
        ["Crest above still water", quantity(values["crest_m"], "m", ".3f"), ""],
        *([*cells, f"{values[f'{key}_phase_deg']:.1f}"] for key, cells in forces.items()),
    ]
    found = [
        Answer(AGREE, "Not checked", "Both sides take this same load."),
        Answer(CARRY, "Not checked", "This is the load alone; see `piercheck compare`."),
    ]
    table = Table(f"A {values['theory']} wave", ["", "Value", "Degrees before the crest"], rows)
    return Sheet(report.name, report.case, found, report.notes, [table])


def of_explanation(explanation: Explanation) -> Sheet:
    change = next((step.change_percent for step in explanation.steps if step.name == MATCHED_STEP), None)
    found = [
        answers.by_deviation(change, TOLERANCE, "FE deviates from the general method by"),
        Answer(CARRY, "Not checked", "This explains a capacity; see `piercheck compare`."),
    ]
    if explanation.status == "overloaded":
        found = [
            Answer(AGREE, "Not checked", "The steps end before FE."),
            Answer(CARRY, "No", "It falls before the load grows."),
        ]
    return Sheet(explanation.name, None, found, explanation.notes, [tables.steps(explanation)])


def of_interaction(diagram: Interaction) -> Sheet:
    rows = [
        [
            name.replace("_", ", "),
            number(axial / KN, ".1f", "kN"),
            number(moment / KNM, ".1f", "kNm"),
            number(moment / axial if axial > 0 else None, ".0f", "mm"),
        ]
        for name, curve in diagram.curves.items()
        if not (name.endswith("opposite") and diagram.case.symmetric)
        for axial, moment in curve.T[:: max(curve.shape[1] // _POINTS_SHOWN, 1)]
    ]
    peaks = ", ".join(
        f"{side} {quantity(one.peak_moment / KNM, 'kNm', '.1f')}" for side, one in diagram.moment_curvature.items()
    )
    remark = f"Squash load {force(diagram.squash_load / KN)}. Peak moment under {force(diagram.axial / KN)}: {peaks}."
    header = ["", heading("Axial", "kN"), heading("Moment", "kNm"), heading("Eccentricity", "mm")]
    main = [row for row in rows if row[0] in ("section", "member", "capacity", "load")]
    found = [Table("Interaction", header, main, remarks=(remark,))]
    further = [Table("The other curves", header, [row for row in rows if row not in main])]
    rows = [
        [name, *(number(moment / KNM, ".1f", "kNm") for moment in moments)]
        for name, curve in diagram.contours.items()
        for moments in curve.T[:: max(curve.shape[1] // _POINTS_SHOWN, 1)][:_POINTS_SHOWN]
    ]
    header = ["", heading("Mx", "kNm"), heading("My", "kNm")]
    further += [Table(f"Both moments under {force(diagram.axial / KN)}", header, rows)] if rows else []
    agree = answers.by_deviation(diagram.deviation_percent, TOLERANCE, "The FE points deviate by up to")
    verdict = diagram.verdict
    if verdict is None:
        falls = Answer(CARRY, "No", "It falls before the load grows.")
        carry = falls if diagram.status == "overloaded" else answers.no_load(diagram.case)
        return Sheet(diagram.name, diagram.case, [agree, carry], diagram.notes, [], found, further=further)
    said = [agree, answers.strength(verdict), *answers.capacity_to_use(verdict)]
    checks = tables.checks(verdict) if verdict.solutions else None
    return Sheet(diagram.name, diagram.case, said, diagram.notes, [], found, checks=checks, further=further)
