"""The elastic beam-column, by both sides."""

import math
from functools import partial
from itertools import pairwise

import numpy as np

import analytic
import cases
import fem
from analytic.elastic_member import weights_above
from cases import Case
from cases.files.sources import Source
from cases.notes import remark
from cases.results.elastic import Bending, ElasticResponse
from cases.soil.layers import Linear
from cases.units import KN, KNM
from compare.core import unused_keys
from compare.core.solving import TOLERANCE
from compare.core.verdict import deviation
from compare.studies.cross_check import CrossCheck, against_strengths, cross_check


def _elastic_deviations(first: ElasticResponse, second: ElasticResponse, in_soil: bool) -> dict[str, float | None]:
    found = {"buckling_load_kN": deviation(first.buckling_load, second.buckling_load)}
    if first.second_order and second.second_order:
        ours, theirs = first.second_order.values(), second.second_order.values()
        # A quantity that is nearly zero is measured against a small share of the largest of its kind.
        diagrams = first.second_order.diagrams
        scales = {
            "base_moment_kNm": abs(diagrams.moment).max() / KNM,
            "prop_reaction_kN": abs(diagrams.shear).max() / KN,
        }
        found |= {key: deviation(ours[key], theirs[key], 1e-3 * scale + 1e-6) for key, scale in scales.items()}
        if in_soil:  # a pile has no moment at its toe
            del found["base_moment_kNm"]
            largest = [abs(one["max_moment_kNm"] or 0.0) for one in (ours, theirs)]
            found["max_moment_kNm"] = deviation(largest[0], largest[1], 1e-6)
        # In double curvature either bow may come out as the larger, so sizes are compared.
        found["max_deflection_mm"] = deviation(
            abs(first.second_order.max_deflection), abs(second.second_order.max_deflection), 1e-6
        )
    return found


def largest_stress(case: Case, bending: Bending | None) -> float:
    """P/A + M/Z at the worst section, on either side of every step. Infinite if the pier has buckled."""
    if bending is None:
        return math.inf
    height, moment = bending.diagrams.height, case.restraints.bow_side * bending.diagrams.moment
    force = (case.axial or 0.0) + weights_above(case, height)
    stresses = []
    for segment, (bottom, top) in zip(case.segments, pairwise(case.joints), strict=True):
        inside = (height > bottom - 1e-6) & (height < top + 1e-6)
        shares = (height[inside] - bottom) / segment.length if segment.top_diameter else np.zeros(1)
        shapes = [segment.section_at(share).shape for share in shares.tolist()]
        area, inertia, upper, lower = np.array([[one.area, one.inertia, one.top, one.bottom] for one in shapes]).T
        stresses.append(
            (force[inside] / area + np.maximum(moment[inside] * upper, moment[inside] * lower) / inertia).max()
        )
    return float(max(stresses))


def elastic(case: Source, tolerance: float | str = TOLERANCE) -> CrossCheck[ElasticResponse]:
    """The elastic beam-column by both sides. Bars are ignored, and strength is not checked.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        tolerance: The largest deviation that passes, in percent.

    Returns:
        Both answers in N, mm and MPa, their deviations in percent, and the status.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
    """
    case = cases.load(case, capacity=False)
    notes = unused_keys.notes_of(case, unused_keys.of_elastic(case))
    if case.axial is None:
        notes.append(remark("No load.axial was given, so it is taken as zero.", "load.axial"))
    if case.soil and any(not isinstance(layer.model, Linear) for layer in case.soil.layers):
        text = "The buckling load takes the first slopes of the soil's curves, so a pile that has moved buckles sooner."
        notes.append(remark(text, "soil"))
    deviations = partial(_elastic_deviations, in_soil=case.soil is not None)
    check = cross_check(case, [lambda: analytic.elastic(case), lambda: fem.elastic(case)], deviations, tolerance, notes)
    bending = check.analytic and check.analytic.second_order
    return against_strengths(check, {"concrete": largest_stress(case, bending)}) if bending else check
