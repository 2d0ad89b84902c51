"""What strands and damage add to the results of a member, and to its assumptions."""

from collections.abc import Callable

from cases import Case, Solution
from cases.results.release import Release
from cases.units import KN, KNM
from compare.core.comparison import Outcome
from compare.core.formatter import force, heading, number, quantity
from compare.core.solving import METHODS
from compare.reporting import answers
from compare.reporting.tables import Table

_MORE = 1.005  # of a capacity: beyond what the other mesh of a damaged member can change


def _in_knm(moment: float | None) -> float | None:
    return None if moment is None else moment / KNM


def of_the_prestress(outcome: Outcome) -> list[Table]:
    """Each side's state after release, and the strands at its peak. There is no table without strands."""
    case, found = outcome.case, [(one, one.release) for one in outcome.solutions if one.release]
    if case is None or not found:
        return []
    prestress = case.section.prestress
    assert prestress
    place = "the top" if case.restraints.sways else "mid-height"
    quantities: list[tuple[str, str, str, Callable[[Release], float | None]]] = [
        ("Force in the strands", "kN", ".1f", lambda one: one.force / KN),
        ("Largest stress in the concrete", "MPa", ".2f", lambda one: one.concrete_stress),
        (f"Camber at {place}", "mm", ".1f", lambda one: one.camber),
        (f"Camber at {place} in x", "mm", ".1f", lambda one: one.camber_x or None),
        ("Decompression moment without N", "kNm", ".1f", lambda one: _in_knm(one.decompression)),
        ("Decompression moment under N", "kNm", ".1f", lambda one: _in_knm(one.decompression_at_load)),
    ]
    rows = [[heading(name, si), *(number(of(one), form, si) for _, one in found)] for name, si, form, of in quantities]
    for word, pick in (("Highest", max), ("Lowest", min)):
        cells = [number(pick(_tensions(one), default=None), ".0f", "MPa") for one, _ in found]
        rows.append([heading(f"{word} strand tension at the peak", "MPa"), *cells])
    remark = (
        f"Unloaded{' and undamaged' if case.damage else ''}, each strand holds {quantity(prestress.stress, 'MPa')}. "
        "At the decompression moment, a face of the weakest section loses its compression."
    )
    if any(one.limit == "rupture" for one, _ in found):
        remark += f" The capacity ends by rupture: a strand reaches a strain of {prestress.ultimate_strain:g}."
    header = ["", *(METHODS[one.method].label for one, _ in found)]
    return [Table("Prestress", header, [row for row in rows if set(row[1:]) != {"-"}], remarks=(remark,))]


def _tensions(solution: Solution) -> list[float]:
    return [-stress for stress in solution.peak.strand_stresses or ()]


def beside_the_sound(damaged: Outcome, sound: Outcome | None) -> list[Table]:
    """There is no table without damage."""
    case = damaged.case
    if case is None or sound is None:
        return []
    if not sound.solutions:
        return [Table("Sound and damaged", ["", "Sound"], [["Capacity", "unsolved"]])]

    def capacities(label: str, before: float | None, after: float | None) -> list[str]:
        change = f"{number(100 * (after / before - 1), '+.1f')} %" if before and after is not None else "-"
        return [f"{label}{', H' if case.lateral else ''}", force(before), force(after), change]

    both = sound, damaged
    rows = [
        capacities("Capacity to use", sound.capacity_to_use_kN, damaged.capacity_to_use_kN),
        capacities("As stated", sound.solutions[0].capacity_kN, damaged.solutions[0].capacity_kN),
        [f"Utilisation of {answers.utilised(case)}", *(number(one.utilisation, ".3f") for one in both), "-"],
        ["Carries its load", *(answers.strength(one).short for one in both), "-"],
    ]
    remark = f"The sound member has the same loads, and is solved by {answers.method_in_words(sound.solutions[0])}."
    if abs(damaged.solutions[0].capacity) > _MORE * abs(sound.solutions[0].capacity):
        remark += " The damaged one carries more, as its loss shifts the moments or the camber. Do not count on that."
    known = [row for row in rows if set(row[1:]) - {"-", "unchecked"}]
    return [Table("Sound and damaged", ["", "Sound", "Damaged", "Change"], known, remarks=(remark,))]


def assumptions_of_strands_and_damage(case: Case) -> list[str]:
    found = []
    if prestress := case.section.prestress:
        factor = "no factor" if prestress.partial_factor == 1 else f"a partial factor of {prestress.partial_factor:g}"
        found.append(
            f"Strands are fully bonded, displace no concrete, and follow the {prestress.name} law with {factor}. "
            f"Their stress of {quantity(prestress.stress, 'MPa')} is taken as given after all losses, which are not "
            f"worked out. The capacity also ends if a strand breaks, at a strain of {prestress.ultimate_strain:g}."
        )
    if case.damage:
        found.append(
            "Damage is the measured loss of area, alike over each zone. The steel keeps its place, its strength and "
            "its bond. Further corrosion is not predicted, and neither is a service life."
        )
    return found
