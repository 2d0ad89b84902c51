"""The sections at the ends of a member and of its segments, with their loads to the first order."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from cases.case import Case
from cases.results.resistance import SectionSolution
from cases.sections.section import Section


class EndSection(NamedTuple):
    """In N and mm. Eccentricities and moments are in y and in x, from the section's own centroid."""

    section: Section
    height: float
    below: bool  # whether it is the top of its segment
    eccentricities: tuple[float, float]  # of the axial load, with the end moments unless it is in tension
    load: tuple[float, float, float]  # the stated axial load, and its two moments
    weight: float  # above it, which is held


def end_sections(case: Case) -> list[EndSection]:
    """From the base up. Between the two ends of the member, the moments follow a straight line.

    In a pile that line ends at the scoured bed. Below it the soil takes the moments, as only the whole member can tell.
    """
    bed = case.soil.bed if case.soil else 0.0
    loads, found, above = case.end_loads(), [], case.weight
    arms = [case.stated_ends.eccentricities(plane, case.restraints) for plane in (0, 1)]
    for segment, heights in zip(case.segments, pairwise(case.joints), strict=True):
        weights = above, max(above - case.unit_weight * segment.volume, 0.0)
        places = [(heights[0], weights[0], False), (heights[1], weights[1], True)]
        if heights[0] < bed < heights[1]:
            places.insert(1, (bed, case.unit_weight * sum(one.volume for one in case.segments_above(bed)), False))
        for height, weight, at_its_top in places:
            section = segment.section_at(1 if at_its_top else (height - heights[0]) / segment.length)
            if height < bed * (1 - 1e-9):
                found.append(EndSection(section, height, at_its_top, (0.0, 0.0), (case.axial or 0.0, 0.0, 0.0), weight))
                continue
            share = (height - bed) / (case.length - bed) if case.length > bed else 1.0
            offsets = case.offset_of(section)
            in_y, in_x = (
                base + share * (top - base) - offset for (base, top), offset in zip(arms, offsets, strict=True)
            )
            axial, *moments = (
                base + share * (top - base) for base, top in zip(loads["base"], loads["top"], strict=True)
            )
            load = axial, moments[0] - axial * offsets[0], moments[1] - axial * offsets[1]
            found.append(EndSection(section, height, at_its_top, (in_y, in_x), load, weight))
        above = weights[1]
    return found


def along_the_ray(case: Case, method: str, factors: Iterable[tuple[float, EndSection]]) -> SectionSolution:
    """From the factor on its load that each section resists, the solution of the one that resists least."""
    factor, end = min(factors, key=lambda pair: pair[0])
    moments = factor * end.load[1], factor * end.load[2]
    solution = SectionSolution.of(
        method, factor * (case.axial or 0.0), moments, end.height, end.below, 1 / factor if factor else None
    )
    return solution if factor else solution.failing_under_its_weight(case.weight)


def distinct_loads(ends: Iterable[EndSection]) -> list[EndSection]:
    """Without those that carry nothing, or the same as a like section."""
    return list({(end.section, end.load, end.weight): end for end in ends if any(end.load)}.values())
