"""The end sections of a member by themselves, on the code's own surface or else on that of the case's laws."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from analytic.codes.ec2 import least_eccentricity
from analytic.codes.resistance import design_surface
from analytic.section.resistance import Surface
from cases import Case
from cases.arrays import Array
from cases.design import Eurocode2
from cases.end_sections import EndSection, along_the_ray, distinct_loads, end_sections
from cases.results.at_load import SectionForces
from cases.results.resistance import SectionSolution

Arms = tuple[float, float]  # eccentricities in y and in x, in mm


class _Ray(NamedTuple):
    """The load on the top grows at one place, and the weight above the section is held at another."""

    arms: Arms
    weight_arms: Arms


def _surface(case: Case, end: EndSection) -> Surface:
    return design_surface(end.section, case.concrete, case.steel, case.design)


def in_tension(case: Case) -> SectionSolution:
    """Each end's axial load and moments grow together, with no imperfection and no second order."""
    factors = []
    for end in distinct_loads(end_sections(case)):
        held = np.array([[end.weight], [0.0], [0.0]]) if end.weight else None
        factors.append((float(_surface(case, end).factors(np.array([end.load]).T, held)[0]), end))
    return along_the_ray(case, "general", factors)


def in_compression(case: Case) -> SectionSolution:
    """Under each end's first-order moments. Under Eurocode 2 that is 6.1, with the least eccentricity."""
    found = []
    for end, rays in _loaded_ends(case):
        loads, held = _loads_of(end, rays)
        factors = _surface(case, end).factors(loads, held if end.weight else None)
        worst = int(factors.argmin())
        found.append((float(factors[worst]), (held + factors * loads)[1:, worst].tolist(), end))
    capacity, (in_y, in_x), end = min(found, key=lambda one: one[0])
    return SectionSolution.of("general", capacity, (in_y, in_x), end.height, end.below)


def forces_at_the_ends(case: Case) -> Iterator[SectionForces]:
    """Under the stated loads, in each way in which the sections are checked."""
    if case.in_tension:
        for end in end_sections(case):
            yield SectionForces(end.section, end.height, end.load[0] + end.weight, end.load[1:])
        return
    for end, rays in _loaded_ends(case):
        loads, held = _loads_of(end, rays)
        for axial, in_y, in_x in (held + (case.axial or 0.0) * loads).T.tolist():
            yield SectionForces(end.section, end.height, axial, (in_y, in_x))


def _loaded_ends(case: Case) -> Iterator[tuple[EndSection, list[_Ray]]]:
    seen = set()
    for end in end_sections(case):
        rays = list(dict.fromkeys(_rays(case, end)))
        if (key := (end.section, end.weight, *rays)) not in seen:
            seen.add(key)
            yield end, rays


def _loads_of(end: EndSection, rays: Sequence[_Ray]) -> tuple[Array, Array]:
    """For a load of 1 N on the top, and of the weight."""
    loads, weight = (np.array([(1.0, *arms) for arms in lot]).T for lot in zip(*rays, strict=True))
    return loads, end.weight * weight


def _rays(case: Case, end: EndSection) -> Iterator[_Ray]:
    """The imperfection and the least eccentricity act about one axis at a time, each way."""
    shape, lean = end.section.sound_shape, case.tilt * _lever_of_a_tilt(case, end.height)
    for plane, size in enumerate((shape.depth, shape.width)):
        own, other = end.eccentricities[plane], end.eccentricities[1 - plane]
        imperfection = 0.0 if plane and case.braced else case.imperfections[plane] + lean
        least = least_eccentricity(size) if isinstance(case.design, Eurocode2) else 0.0
        for way in (1 if own >= 0 else -1,) if end.section.mirrors[1 - plane] else (1, -1):
            # Against a stated eccentricity the least one fades out, so that the capacity has no jump at 0.
            floor = least - 2 * max(-way * own, 0.0)
            arms = [(own + way * imperfection, way * imperfection)]
            if least and (floor > way * own + imperfection or (end.weight and floor == least)):
                arms.append((way * floor, way * floor))
            for arm, weight_arm in arms:
                yield _Ray((other, arm), (0.0, weight_arm)) if plane else _Ray((arm, other), (weight_arm, 0.0))


def _lever_of_a_tilt(case: Case, height: float) -> float:
    """The distance to the height at which a tilt gives no moment. In the soil, only the whole member can tell."""
    bed = case.soil.bed if case.soil else 0.0
    if height < bed * (1 - 1e-9):
        return 0.0
    return abs(((bed + case.length) / 2 if case.restraints.clamped_top else case.length) - height)
