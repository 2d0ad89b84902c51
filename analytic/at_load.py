"""The state under the stated loads by this side: of the whole member, of its end sections, or by a code's formula."""

import math
from functools import reduce
from typing import NamedTuple

import numpy as np

from analytic.codes.resistance import design_surface
from analytic.end_sections import forces_at_the_ends
from analytic.section.response import squash_load
from analytic.section.surface import largest_moments
from cases import Case, ConcreteLaw, Problem, Section, Steel
from cases.arrays import Array
from cases.design import Design
from cases.imperfections import never_straight
from cases.results.at_load import (
    LoadedState,
    SectionForces,
    more_used,
    place_of_the_largest,
    places_of_each_zone,
    sizes,
)
from cases.results.code import CodeSolution
from cases.units import KNM

_POINTS = 49  # of a curve
_NARROWINGS = 2  # of the neutral axis's angle, to 6 degrees: the chord then lies within 0.2 % of the contour


class Laws(NamedTuple):
    """What the resistance of a section is worked out by."""

    concrete: ConcreteLaw
    steel: Steel
    design: Design | None = None  # the code's own rules for sections, in place of the laws
    level: bool = False  # the member is held in the plane of y, so its neutral axis stays level

    @classmethod
    def of(cls, problem: Problem) -> "Laws":
        return cls(problem.concrete, problem.steel, None, not problem.two_planes)

    def resistances(self, section: Section, axial: Array, moments: Array) -> Array:
        """The sizes of the largest moments in these directions, each under its axial force. 0 where there is none."""
        units = directions_of(moments)
        if self.level:
            items = [(section, self.concrete, self.steel)] * len(axial)
            found = units[0] * largest_moments(items, axial, units[:1])[0]
        elif self.design is None:
            found = np.array([self._along(section, *one) for one in zip(axial.tolist(), units.T, strict=True)])
        else:
            surface, nothing = design_surface(section, self.concrete, self.steel, self.design), 0 * axial
            found = surface.factors(np.array([nothing, *units]), np.array([axial, nothing, nothing]))
        return np.asarray(np.maximum(np.nan_to_num(found, nan=0.0, posinf=0.0), 0.0))

    def _around(self, section: Section, axial: float, angles: Array) -> Array:
        """The largest moments, for curvatures at these angles."""
        curvatures = np.array([np.cos(angles), np.sin(angles) * section.depth / section.shape.width])
        items = [(section, self.concrete, self.steel)] * len(angles)
        return largest_moments(items, np.full(len(angles), axial), curvatures)

    def _along(self, section: Section, axial: float, unit: Array) -> float:
        """The neutral axis is turned until the moments have this direction. That is quicker than a whole surface."""
        angles, found = np.linspace(0, 2 * np.pi, 9) + 0.1, 0.0
        for _ in range(_NARROWINGS):
            moments = self._around(section, axial, angles)
            along, across = unit @ moments, np.array([unit[1], -unit[0]]) @ moments
            cuts = np.flatnonzero((across[:-1] * across[1:] <= 0) & (across[:-1] != across[1:]))
            if not cuts.size:
                break
            reaches = along[cuts] + np.diff(along)[cuts] * across[cuts] / -np.diff(across)[cuts]
            cut, found = cuts[reaches.argmax()], float(reaches.max())
            angles = np.linspace(angles[cut], angles[cut + 1], 9)
        return found

    def resisted(self, forces: SectionForces) -> SectionForces:
        """With their resistance."""
        found = self.resistances(forces.section, np.array([forces.axial]), np.array([forces.moments]).T)
        return forces._replace(resistance=float(found[0]))

    def curve(self, section: Section, moments: tuple[float, float]) -> Array:
        """Axial forces and the resistances in this direction, from pure tension to pure compression."""
        unit = directions_of(np.array([moments]).T)
        if not self.level:
            surface = design_surface(section, self.concrete, self.steel, self.design)
            points = surface.meridian((unit[0, 0], unit[1, 0]), _POINTS)
            return np.array([points[0], sizes(points[1:])])
        pull, push = -section.steel_strength(self.steel), squash_load((section, self.concrete, self.steel))
        axial = np.linspace(pull, push, _POINTS)
        inner = self.resistances(section, axial[1:-1], np.repeat(unit, _POINTS - 2, axis=1))
        return np.array([axial, [0.0, *inner, 0.0]])

    def contour(self, section: Section, axial: float) -> Array:
        """The moments that compress +y and +x, which the section resists under this force: once around."""
        angle = np.linspace(0, 2 * np.pi, _POINTS)
        if self.design is None:
            moments = self._around(section, axial, np.linspace(0, 2 * np.pi, 2 * _POINTS - 1))
            return moments[:, np.isfinite(moments[0])]
        units = directions_of(np.array([np.cos(angle) * section.depth, np.sin(angle) * section.shape.width]))
        return np.asarray(units * self.resistances(section, np.full(_POINTS, axial), units))


def directions_of(moments: Array) -> Array:
    """Unit vectors, as columns. With no moment at all, it is that of bending in y."""
    size = sizes(moments)
    return np.where(size > 0, moments / np.where(size > 0, size, 1.0), [[1.0], [0.0]])


def severity(state: LoadedState) -> float:
    """It rises as less is left of the member's strength."""
    if not state.in_equilibrium:
        return math.inf
    return state.most_used.moment if state.most_used.resistance is None else state.most_used.share


def of_the_member(problem: Problem, load: float) -> list[LoadedState]:
    """By the general method, when the last load is `load`. A straight member has a state for each way it may bend."""
    return [_member(one.loaded_to(load)) for one in never_straight([problem])]


def first_order_moments(problem: Problem, load: float) -> tuple[float, float]:
    """Mx and My where their resultant is largest, when the last load is `load`."""
    from analytic.general.at_load import under_its_loads

    moments = under_its_loads(problem.loaded_to(load), second_order=False).diagrams.first_order
    in_y, in_x = [*moments[:, place_of_the_largest(sizes(moments))].tolist(), 0.0][:2]
    return in_y, in_x


def _member(problem: Problem) -> LoadedState:
    from analytic.general.at_load import under_its_loads  # it loads SciPy, which the sine method does without

    diagrams, sections, axial, strain = under_its_loads(problem)
    moments = diagrams.first_order if diagrams.moment is None else diagrams.moment

    def forces_at(place: int) -> SectionForces:
        in_y, in_x = [*moments[:, place].tolist(), 0.0][:2]
        forces = SectionForces(sections[place], float(diagrams.height[place]), float(axial[place]), (in_y, in_x))
        forces = Laws.of(problem).resisted(forces)
        # The section is seen to resist this moment, though the search for its peak may fall a hair short of it.
        return forces if strain is None else forces._replace(resistance=max(forces.resistance or 0.0, forces.moment))

    place = place_of_the_largest(sizes(moments))
    largest, strained = forces_at(place), place if strain is None else place_of_the_largest(strain)
    others = {strained, *places_of_each_zone(sections, sizes(moments))} - {place}
    return LoadedState(
        "general",
        float(sizes(diagrams.first_order).max()),
        largest,
        reduce(more_used, map(forces_at, sorted(others)), largest),
        strain is not None,
        None if diagrams.deflection is None else float(sizes(diagrams.deflection).max()),
        diagrams,
        problem.soil.bed if problem.soil else None,
    )


def of_the_end_sections(case: Case, laws: Laws) -> LoadedState:
    """The one that takes most of its resistance. There is no second order."""
    worst = max(map(laws.resisted, forces_at_the_ends(case)), key=lambda forces: forces.share)
    return LoadedState("general", worst.moment, worst, worst)


def by_a_formula(case: Case, solution: CodeSolution, other_axis: bool) -> LoadedState | None:
    """The design moment of a code's method. None if the method was not given the stated load."""
    if solution.at_load is None:
        return None
    values, (axial, design) = solution.values, solution.at_load

    def pair(*keys: str) -> tuple[float, float]:
        in_y, in_x = (KNM * (values.get(key) or 0.0) for key in keys)
        return (in_x, in_y) if other_axis else (in_y, in_x)

    moments, first_order = pair("design_kNm", "design_y_kNm"), pair("first_order_kNm", "")
    if case.sections_only:
        first_order = moments
    elif planes := values.get("planes"):
        # Each plane's value has the imperfection in it, which the worst pair has in one plane only.
        in_y, in_x = (KNM * one["first_order_kNm"] for one in planes.values())
        first_order = (min(in_y, moments[0]), min(in_x, moments[1])) if math.isfinite(design) else (in_y, in_x)
    height = {"base": 0.0, "top": case.real_length}.get(values.get("place", ""))
    forces = SectionForces(case.section, height, axial, moments if math.isfinite(design) else first_order)
    if case.sections_only or not math.isfinite(design):  # in tension, the method's own resistance lies along a ray
        forces = Laws(case.concrete, case.steel, case.design).resisted(forces)
    else:
        forces = forces._replace(resistance=math.hypot(*pair("resistance_kNm", "resistance_y_kNm")))
    return LoadedState(solution.method, math.hypot(*first_order), forces, forces, math.isfinite(design))
