"""Pretensioned strands as fibres. This side finds the state after release on fibres of its own."""

from functools import lru_cache
from typing import Any, TypeVar

import numpy as np

from cases import Case, ConcreteLaw, Section, Solution, Steel, Unsolved
from cases.arrays import Array
from cases.materials.prestress import Prestress
from cases.release import with_release
from fem.materials.fibres import cell_fibres, edges_across, fibres

S = TypeVar("S", bound=Solution)
_CELLS = 12  # each way, of four fibres each
_STRIPS = 24
_TRACE = 1e-7  # of the modulus, left where the law is level
_FAR = 10.0  # a strain that is never reached


def released_plane(section: Section, concrete: ConcreteLaw, steel: Steel) -> Array:
    """The strain at the centroid and the curvatures in y and x, at which the undamaged section holds its strands."""
    try:
        return _released_plane(section.sound, concrete, steel)
    except TypeError:  # a law of the user's own may not be hashable
        return _released_plane.__wrapped__(section.sound, concrete, steel)


@lru_cache(maxsize=256)
def _released_plane(section: Section, concrete: ConcreteLaw, steel: Steel) -> Array:
    """Each fibre takes its secant modulus, and the elastic section is solved again until it stays as it is."""
    assert section.prestress
    shape, bars, strands = section.shape, section.bars, section.strands
    cells = cell_fibres(shape, edges_across(shape, 0, _CELLS), edges_across(shape, 1, _CELLS))
    if section.net_area:
        cells = np.vstack([cells, np.column_stack([bars.y, bars.x, -bars.area])])
    y, x, area = np.vstack([cells, np.column_stack([bars.y, bars.x, bars.area])]).T
    sizes = np.array([1, shape.depth, shape.width])
    arms = np.array([np.ones_like(y), y, x]) / sizes[:, None]
    force = section.prestress.stress * strands.area
    load = np.array([force.sum(), force @ strands.y, force @ strands.x]) / sizes
    plane = np.array([1e-9, 0.0, 0.0])
    for _ in range(2000):
        strain = plane @ arms
        strain[np.abs(strain) < 1e-15] = 1e-15
        stress = np.append(concrete.stress(strain[: len(cells)]), steel.stress(strain[len(cells) :]))
        before, plane = plane, np.linalg.solve((arms * area * stress / strain) @ arms.T, load)
        if np.abs(plane - before).max() <= 1e-12:
            return np.asarray(plane.round(12) / sizes)
    raise Unsolved("the fibre section finds no equilibrium under its prestress")


def prestrains(section: Section, concrete: ConcreteLaw, steel: Steel) -> Array:
    """The tensile strain of each strand, where the concrete beside it has none."""
    assert section.prestress
    centre, in_y, in_x = released_plane(section, concrete, steel)
    return np.asarray(section.prestress.strain + centre + in_y * section.strands.y + in_x * section.strands.x).round(10)


class StrandMaterials:
    """Adds the strands' materials to those of a model, whose tags count from 1."""

    def __init__(self, materials: list[list[Any]]) -> None:
        self._materials = materials

    def tag(self, law: Prestress, prestrain: float) -> int:
        """Of a strand with this prestrain."""
        ends = np.append(law.chord_ends(), _FAR)
        carried = law.stress_at(np.minimum(ends, ends[-2])) + _TRACE * law.modulus * ends
        strains, stresses = (np.append(-values[::-1], values).tolist() for values in (ends, carried))
        unstressed = self._added(["ElasticMultiLinear", 0.0, "-strain", *strains, "-stress", *stresses])
        return self._added(["InitStrainMaterial", unstressed, prestrain])

    def _added(self, material: list[Any]) -> int:
        if material not in self._materials:
            self._materials.append(material)
        return self._materials.index(material) + 1


def strand_stresses(section: Section, concrete: ConcreteLaw, steel: Steel, strains: Array) -> Array:
    """For each row of a centre's strain and its curvatures, a row of stresses. Compression is positive."""
    assert section.prestress
    places = np.array([np.ones(len(section.strands)), section.strands.y, section.strands.x])
    return section.prestress.stress_at(strains @ places[: strains.shape[1]] - prestrains(section, concrete, steel))


def with_its_release(case: Case, solution: S) -> S:
    """The solution with this side's state after release, if the case has strands."""
    concrete, steel = case.concrete, case.steel

    def forces_of(section: Section, centre: Array, curvature: Array) -> tuple[Array, Array]:
        def sums(y: Array, area: Array, stresses: Array) -> Array:
            return np.array([stresses @ area, stresses @ (area * y)])

        planes, bars, strands = np.column_stack([centre, curvature]), section.bars, section.strands
        y, area = fibres(edges_across(section.shape, 1, _STRIPS), section.shape)
        at_the_bars = centre[:, None] + curvature[:, None] * bars.y
        in_bars = steel.stress(at_the_bars) - (concrete.stress(at_the_bars) if section.net_area else 0.0)
        force, moment = (
            sums(y, area, concrete.stress(centre[:, None] + curvature[:, None] * y))
            + sums(bars.y, bars.area, in_bars)
            + sums(strands.y, strands.area, strand_stresses(section, concrete, steel, planes))
        )
        return force, moment

    if not case.section.prestress:
        return solution
    return with_release(case, solution, lambda section: released_plane(section, concrete, steel), forces_of)
