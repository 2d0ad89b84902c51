"""What a result says about its checks."""

from collections.abc import Collection

import fem
from cases import Case, CaseError, Solution
from cases.notes import Note, key_of, remark, warning
from cases.schema.assemble import WEAK_AXIS
from cases.units import KN, KN_PER_M3
from compare.checks import catalogue
from compare.checks.judge import Findings, Verdict
from compare.core import unused_keys
from compare.core.solved_check import SolvedCheck, deviation_between
from compare.core.solving import METHODS

UNIT_WEIGHT = 25 * KN_PER_M3  # of reinforced concrete
HEAVY = 0.05  # of the axial capacity: a weight that is worth a warning
NEARLY_SPENT = 0.95  # of the axial capacity: beyond it, what is left for H is a small difference of large numbers
CLOSE = 1.0  # percent: the general method and the matched fibre model solve the same problem
WORTH_A_WORD = 0.99  # of the capacity as stated: a check that gives less is explained
NOT_CHECKED = "the load is not checked."  # how the warning of that begins
NOMINAL = warning(
    "this is a nominal strength, with no strength-reduction factor, so it has no utilisation.", "design.code"
)
BURIED_SECTIONS = (
    "The sections in the soil took the moment without the code's strength-reduction factor. Check the weakest section "
    "over the whole length, as a uniform pile."
)
ONE_PLANE_AT_A_TIME = warning(
    "in soil each plane is checked by itself, and this pile is weaker in x. Cracking in y softens it in x too, so it "
    "may carry less than either check shows. Check it also without [soil], clamped at its depth of fixity.",
    WEAK_AXIS,
)

_WHY = {
    catalogue.BEFORE_SCOUR: "The pile carries less before the scour has taken the top of the soil away.",
    catalogue.IN_SOIL: "The whole pile in its soil resists the moment at its top less than its sections do.",
    catalogue.ACCIDENTAL: (
        "The column carries less without its moments and with the accidental 10 mm, so that governs. If the moments "
        "include every eccentricity, set load.eccentricity = 0, which lifts this check."
    ),
    catalogue.EACH_END: "The column sways, and carries less with the smaller end's eccentricity all along it.",
    catalogue.LEANING: "The code's imperfection does more harm as a tilt or a bow, as it then acts on the weight too.",
    catalogue.ISOLATED: (
        "As stated, a moment at a clamp or a spring goes into the support. The isolated member takes it instead: a "
        "pinned column of the effective length, with the stated end moments."
    ),
    catalogue.ALL_ALONG: (
        "The isolated member is uniform, so it has the damaged section over its whole length. That is on the safe side."
    ),
    catalogue.SOUND: "The code's method does not cover damage, but it allows less even for the undamaged member.",
    catalogue.SHORT_TERM: "The column carries less before the concrete has crept.",
    catalogue.SECTION_6_1: (
        "The section governs, by EN 1992-1-1, 6.1: under its first-order moments, with an eccentricity of at least "
        "h/30 and 20 mm."
    ),
    catalogue.END_SECTIONS: "A section at an end governs, under the moments that were stated there.",
}


def unsolved(name: str) -> Note:
    return warning(f"the check '{name}' could not be solved, so the other capacities may be too high.")


def moment_at_a_clamp(case: Case) -> str:
    if case.soil:
        free = "cantilever" if case.restraints.sways else "propped"
        return (
            "A moment or an eccentricity at a clamped top cannot bend a pile in soil, so only the end sections took "
            "it. Remove it and give the lateral loads that cause it, as the moment at the top is then a result. Or let "
            f'the top turn, with support = "{free}" and no top_stiffness.'
        )
    if case.lateral:
        cure = "Give the largest moment of all the loads at each end in place of the lateral load"
        if case.design and case.uniform:
            cure = "`piercheck codes` adds it to the moment of the lateral load"
        elif not case.uniform:
            cure += ", and check the weakest section over the whole length"
    else:
        cure = "Check the weakest section over the whole length, as a uniform member"
    kind = "under a lateral load" if case.lateral else "that is stepped or tapered"
    return (
        f"A moment or an eccentricity at a clamp cannot bend a member {kind}, so only the end sections took it. {cure}."
    )


def above_the_reduced_nominal(limit: float) -> Note:
    text = (
        f"the code's method allows more than 0.9 of the nominal strength. A load above {limit / KN:.1f} kN is "
        "overloaded all the same."
    )
    return warning(text, "design.code")


def not_covered(error: CaseError) -> str:
    return f"{error.key}: {error.problem}."


def method_left_out(error: CaseError) -> Note:
    return warning(f"the code's own method is left out. {not_covered(error)}", "design.code")


def on_the_inputs(
    case: Case, methods: Collection[str], settings: fem.Settings, checked: bool = False, with_reference: bool = False
) -> list[str]:
    """The case's own notes, and which of its keys none of the methods takes. Was it `checked` in every way?"""
    if checked and case.design and not case.design.has_a_general_method:
        methods = [*methods, *(name for name, one in METHODS.items() if one.code == case.design.family)]
    scopes = [unused_keys.of_capacity(case, one, settings.materials, checked) for one in methods]
    if with_reference:
        scopes = [scope.with_table("reference") for scope in scopes]
    return [note for note in unused_keys.notes_of(case, *scopes) if not (checked and key_of(note) == WEAK_AXIS)]


def weight_warning(case: Case, axial_capacity: float | None) -> list[Note]:
    """If the column's own weight is left out and would matter, or leaves next to nothing for a load on the top."""
    if case.weight and axial_capacity and axial_capacity < (1 - NEARLY_SPENT) * case.weight:
        text = (
            f"the column nearly falls under its own weight of {case.weight / KN:.0f} kN. So near that, a small error "
            "in the weight or the model changes the capacity many times as much; do not rely on it."
        )
        return [warning(text, "concrete.unit_weight")]
    weight = UNIT_WEIGHT * case.volume
    if case.unit_weight or not axial_capacity or case.in_tension or weight <= HEAVY * axial_capacity:
        return []
    text = (
        f"the column's own weight is left out. At 25 kN/m3 it is {weight / KN:.0f} kN, or "
        f"{100 * weight / axial_capacity:.0f} % of the axial capacity; concrete.unit_weight takes it in."
    )
    return [warning(text, "column")]


def on_the_verdict(case: Case, found: Findings, verdict: Verdict) -> list[str]:
    notes: list[str] = [warning(f"{NOT_CHECKED} {reason}", "load") for reason in found.unchecked]
    notes += [NOMINAL] if found.nominal else []
    check = verdict.governing
    if check is None:
        return notes
    lowest = check.lowest(case.sections_only)
    assert lowest
    if len(found.checks) > 1:
        notes += _why_it_governs(case, found.checks[0], check, lowest)
        in_x = any(catalogue.TURNED in c.name or one.two_planes for c in found.checks for one in c.problems)
        notes += case.assumed_bars() if in_x else []
    notes += [note for one in found.checks if len(one.solutions) > 1 for note in _on_the_deviation(one)]
    if case.soil and not (case.braced or case.in_tension) and any(s.section.weaker_sideways for s in case.segments):
        notes.append(ONE_PLANE_AT_A_TIME)
    if case.in_tension:
        return notes + _on_the_axial_load(case, found, lowest)
    axial_capacity = found.axial_capacity if case.lateral else lowest.capacity
    return [*notes, *weight_warning(case, axial_capacity), *_on_the_axial_load(case, found, lowest)]


def _why_it_governs(case: Case, as_stated: SolvedCheck, check: SolvedCheck, lowest: Solution) -> list[str]:
    stated = min(one.capacity for one in as_stated.solutions)
    if check is as_stated or (case.sections_only and catalogue.IN_SOIL not in check.name):
        return []
    notes: list[str] = [remark(text, "column") for step, text in _WHY.items() if step in check.name]
    if case.sections_only:
        return notes
    if lowest.capacity >= WORTH_A_WORD * stated:
        return notes if catalogue.ACCIDENTAL in check.name else []
    capacity = f"{'H = ' if case.lateral else ''}{lowest.capacity_kN:.1f} kN"
    cure = "" if case.two_planes else " If it is held in x all along its height, set column.braced = true."
    if check.name.endswith(catalogue.OTHER_AXIS):
        notes.append(warning(f"by {lowest.method} the other axis governs, at {capacity}.{cure}", WEAK_AXIS))
    elif case.two_planes and catalogue.IMPERFECT_IN_X in check.name:
        notes.append(remark("The column carries less with its imperfection in x than in y.", "column"))
    elif not case.two_planes and _leaves_its_plane(case, check):
        text = f"it buckles sideways, in x, at {capacity}, below the {stated / KN:.1f} kN in its plane.{cure}"
        notes.append(warning(text, WEAK_AXIS))
    elif check.name == catalogue.SIDEWAYS:
        notes.append(
            remark(f"It stays in its plane, but there the general method gives {capacity}, which is less.", WEAK_AXIS)
        )
    return notes


def _leaves_its_plane(case: Case, check: SolvedCheck) -> bool:
    solution = check.solutions[0]
    if catalogue.TURNED in check.name:
        return True
    if solution.path.deflection_x is None:
        return False
    return not solution.capacity or abs(solution.path.deflection_x).max() >= 1e-4 * case.section.shape.width


def _on_the_deviation(check: SolvedCheck) -> list[str]:
    first, second = check.solutions[0], check.fem
    deviation = deviation_between(first, second)
    if second is None or deviation is None or second.settings.get("materials") == "realistic":
        return []
    if first.method == "sine":
        text = "The sine shape overrates this column: size it on the lower capacity, or use `--analytic general`."
        return [remark(text)] if deviation < -2 else []
    text = (
        f"the general method and the fibre model differ by {abs(deviation):.1f} % in the check '{check.name}'. They "
        f"solve the same problem, and usually agree within {CLOSE:g} %; do not rely on either without a finer mesh."
    )
    return [warning(text, "column")] if abs(deviation) > CLOSE else []


def _on_the_axial_load(case: Case, found: Findings, lowest: Solution) -> list[str]:
    used, axial = found.axial_utilisation or 0.0, (case.axial or 0.0) / KN
    if found.axial_capacity and lowest.limit == "axial":
        text = (
            f"The column cannot stand under its axial load of {axial:g} kN, so it has no lateral capacity. It could "
            f"carry {found.axial_capacity / KN:.1f} kN."
        )
        return [remark(text, "load.axial")]
    if NEARLY_SPENT < used <= 1:
        text = (
            f"load.axial takes {100 * used:.1f} % of the axial capacity. So near it, a small error in the load or the "
            "model changes H many times as much; do not rely on H."
        )
        return [warning(text, "load.axial")]
    return []
