"""The cracked elastic section, by both sides."""

from dataclasses import replace

import analytic
import cases
import fem
from cases import units
from cases.files.sources import Source
from cases.notes import remark
from cases.results.section import CrackedSection
from cases.units import KN, KNM
from compare.core import unused_keys
from compare.core.arguments import quantity
from compare.core.solving import TOLERANCE
from compare.core.verdict import deviation
from compare.studies.cross_check import CrossCheck, against_strengths, cross_check


def _stress_deviations(first: CrackedSection, second: CrackedSection) -> dict[str, float | None]:
    largest = float(abs(first.bar_stresses).max(initial=0.0))
    found = {
        "concrete_stress_MPa": deviation(
            first.concrete_stress, second.concrete_stress, 1e-3 * largest / first.modular_ratio + 1e-9
        )
    }
    if first.neutral_axis and abs(first.neutral_axis) < 1000 * first.section.depth:
        found["neutral_axis_mm"] = deviation(first.neutral_axis, second.neutral_axis, 0.01 * first.section.depth)
    if largest:
        found["bar_stresses_MPa"] = 100 * float(max(second.bar_stresses - first.bar_stresses, key=abs)) / largest
    return found


def stresses(
    case: Source,
    axial: float | str | None = None,
    mx: float | str = 0.0,
    my: float | str = 0.0,
    tolerance: float | str = TOLERANCE,
) -> CrossCheck[CrackedSection]:
    """The cracked elastic section at the base, by both sides.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        axial: In kN or with its unit, compression positive. By default `load.axial`.
        mx: In kNm or with its unit; a positive one compresses +y.
        my: Likewise; a positive one compresses +x.
        tolerance: The largest deviation that passes, in percent.

    Returns:
        Both answers in N, mm and MPa, their deviations in percent, and the status.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
    """
    case = cases.load(case, capacity=False)
    force = case.axial or 0.0 if axial is None else KN * quantity(axial, units.FORCE, "axial")
    load = force, KNM * quantity(mx, units.MOMENT, "mx"), KNM * quantity(my, units.MOMENT, "my")
    notes = unused_keys.notes_of(
        case, unused_keys.of_stresses(case).without(*([] if axial is None else ["load.axial"]))
    )
    if axial is None:
        notes.append(remark(f"No axial load was given, so {force / KN:g} kN is taken.", "load.axial"))
    if not case.uniform:
        notes.append(remark("This is the section at the base."))
    sides = [lambda: analytic.stresses(case, *load), lambda: fem.stresses(case, *load)]
    check = cross_check(case, sides, _stress_deviations, tolerance, notes)
    check = replace(check, load=load)
    if not (found := check.analytic or check.fem):
        return check
    in_bars = {"steel": float(abs(found.bar_stresses).max())} if case.section.groups else {}
    return against_strengths(check, {"concrete": found.concrete_stress} | in_bars)
