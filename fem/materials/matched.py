"""The case's own laws as OpenSees materials. Like the analytic laws, they unload along their own curve."""

import math
from typing import Any

import numpy as np

from cases import ConcreteLaw, Problem, Section, Steel
from cases.arrays import Array
from cases.uplift import limits_of
from fem.engine.description import Place, Rules
from fem.materials.fibres import cell_fibres, corners_of, default_strips, edges_across, fibres, grid_counts
from fem.materials.hinges import Hinge

STEEL, CONCRETE = 1, 2  # material tags
_TRACE = 1e-7  # of the first slope, left on every level part so that no section is quite without stiffness
_FAR = 10.0  # a strain that is never reached
# OpenSees gives each fibre its own copy of the law, so a large model in two planes would take gigabytes.
_CHORDS_IN_ALL, _FEWEST_CHORDS = 30_000_000, 48
_USUAL_CHORDS = 80
_WELL_BENT = 0.03  # of the depth, for the largest eccentricity or imperfection


def concrete_points(law: ConcreteLaw, chords: int) -> Array:
    """Strains from zero to beyond the ultimate one, between which the law may be taken as straight."""
    end = 1.1 * law.ultimate_strain
    knots = [0.0, end, *(knot for knot in law.knots() if knot < end)]
    if not law.curved:
        return np.unique(knots)
    # Chords are shortest near zero, where the most slender columns buckle.
    even = end * np.linspace(0, 1, chords + 1) ** 1.5
    clear = np.abs(even[:, None] - np.array(knots)).min(axis=1) > 1e-4 * end
    return np.unique(np.append(even[clear], knots))


def multilinear(strains: Array, stresses: Array) -> list[Any]:
    """From rising strains with compression positive, to OpenSees' signs."""
    return ["ElasticMultiLinear", 0.0, "-strain", *(-strains[::-1]).tolist(), "-stress", *(-stresses[::-1]).tolist()]


def chord_stresses(law: ConcreteLaw, strains: Array) -> Array:
    """At these strains. A few long chords would lose strength, so those lie as much above the law as below it."""
    stresses = law.stress(strains)
    if not law.curved or len(strains) > _USUAL_CHORDS:
        return stresses
    sags = law.stress((strains[1:] + strains[:-1]) / 2) - (stresses[1:] + stresses[:-1]) / 2
    # A parabola's mean is two thirds of its sag. The geometric mean lifts no end of a straight or a very short chord.
    lifts = 2 / 3 * np.sign(sags[1:]) * np.sqrt(np.maximum(sags[1:] * sags[:-1], 0.0))
    return np.asarray(stresses + np.pad(lifts, 1))


def concrete_material(law: ConcreteLaw, chords: int) -> list[Any]:
    strains = concrete_points(law, chords)
    stresses = chord_stresses(law, strains)
    slope = stresses[1] / strains[1]
    # The first chord runs on into a trace of tension, so that unloaded concrete starts with its stiffness.
    strains = np.concatenate([[-_FAR, -1e-12], strains[1:], [_FAR]])
    stresses = np.concatenate([[-1e-12 * slope] * 2, stresses[1:], stresses[-1:]])
    return multilinear(strains, stresses + _TRACE * slope * np.maximum(strains, 0.01 * strains))


def steel_material(steel: Steel) -> list[Any]:
    strains = np.array([-_FAR, -steel.yield_strain, steel.compressive_yield_strain, _FAR])
    return multilinear(strains, steel.stress(strains) + _TRACE * steel.modulus * strains)


class Matched:
    """The materials, the fibres and the rules of the path that go with matched laws."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.chords = 480 if self.nearly_straight else self._chords_if_bent()
        self.materials = [steel_material(problem.steel), concrete_material(problem.concrete, self.chords)]

    @property
    def nearly_straight(self) -> bool:
        """Such a column buckles by its tangent modulus, which the chords of a law follow only in steps."""
        return self.problem.only_pressed and self.problem.largest_offset < 0.01 * self.problem.section.depth

    def _chords_if_bent(self) -> int:
        """The more a member bends, the more chords a section spans, and the less their steps show."""
        problem = self.problem
        if not problem.lateral:
            return _USUAL_CHORDS
        well_bent = problem.only_pressed and problem.largest_offset >= _WELL_BENT * problem.section.depth
        return _FEWEST_CHORDS if well_bent else 2 * _USUAL_CHORDS

    def fit_into_memory(self, fibres_in_all: int) -> None:
        if self.problem.two_planes and self.chords * fibres_in_all > _CHORDS_IN_ALL:
            self.chords = max(_CHORDS_IN_ALL // fibres_in_all, _FEWEST_CHORDS)
            self.materials[CONCRETE - 1] = concrete_material(self.problem.concrete, self.chords)

    def default_strips(self) -> int:
        return default_strips(self.problem)

    def hinges(self) -> list[Hinge]:
        return []

    def concrete_fibres(self, section: Section, strips: int) -> list[tuple[Any, ...]]:
        shape = section.shape
        if self.problem.two_planes:
            edges = (edges_across(shape, axis, count) for axis, count in enumerate(grid_counts(self.problem, strips)))
            return [(*fibre, CONCRETE) for fibre in cell_fibres(shape, *edges).tolist()]
        y, area = fibres(edges_across(shape, 1, strips), shape)
        return [(*fibre, CONCRETE) for fibre in zip(y.tolist(), area.tolist(), strict=True)]

    def displaced_material(self, section: Section) -> int:
        """The concrete that bars take the place of."""
        return CONCRETE

    def limits(self, section: Section) -> list[tuple[Place, float]]:
        """Places in the section, each with the strain there that ends the analysis."""
        return [
            (place, self.problem.concrete.ultimate_strain)
            for place in corners_of(section.shape, self.problem.two_planes)
        ]

    def rules(self) -> Rules:
        law = self.problem.concrete
        strains = concrete_points(law, self.chords)
        falling = np.flatnonzero(np.diff(chord_stresses(law, strains)) < 0)
        rules: Rules = {
            "reversible": True,
            "softening_strain": float(strains[falling[0]]) if falling.size else math.inf,
            "recovery_strain": 0.0,
            "strain_step": law.ultimate_strain / 8,
            "growth": 0.7,
            "peak_tolerance": 3e-4,
            "fall": 0.1,
        }
        if limits := limits_of(self.problem):
            rules["largest_deflection"], rules["largest_stretch"] = limits
        return rules

    def report(self) -> dict[str, Any]:
        return {"concrete_chords": len(concrete_points(self.problem.concrete, self.chords)) - 1}

    def notes(self) -> list[str]:
        return []
