"""Pretensioned strands: their prestrains, and their share of a section's forces.

Every strand holds the stated stress in the unloaded, undamaged member. The concrete and the bars are then shortened by
the force of the strands. A strand's prestrain is its own strain at that stress, plus that shortening at its place.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analytic.section.skew_concrete import SkewConcrete
from cases import ConcreteLaw, Section, Steel, Unsolved
from cases.arrays import Array, Indices
from cases.materials.prestress import Prestress
from cases.sections.bars import Bars

Materials = tuple[Section, ConcreteLaw, Steel]
_ITERATIONS = 80
_TOLERANCE = 1e-11  # of the force of the strands


def _places(steel: Bars) -> Array:
    """Rows of 1, y and x."""
    return np.array([np.ones(len(steel)), steel.y, steel.x])


def released_plane(materials: Materials) -> Array:
    """Of the undamaged section after release: the strain at its centroid, and its curvatures in y and in x."""
    sound = materials[0].sound, *materials[1:]
    try:
        return _released_plane(sound)
    except TypeError:  # a law of the user's own may not be hashable
        return _released_plane.__wrapped__(sound)


@lru_cache(maxsize=256)
def _released_plane(materials: Materials) -> Array:
    section, law, steel = materials
    assert section.prestress
    wanted = section.prestress.stress * _places(section.strands) @ section.strands.area
    if not wanted[0]:
        return np.zeros(3)
    concrete, bars = SkewConcrete([section.shape], np.zeros(1, np.intp), law), _places(section.bars)
    levers = np.array([1, section.depth / 2, section.shape.width / 2])
    plane = np.array([1e-6 * law.ultimate_strain, 0.0, 0.0])
    for _ in range(_ITERATIONS):
        forces, stiffness = (one[..., 0] for one in concrete.gross_concrete(plane[:1], plane[1:, None]))
        strain = plane @ bars
        stress, tangent = steel.respond(strain)
        if section.net_area:
            displaced, displaced_tangent = law.respond(np.maximum(strain, 0.0))
            stress, tangent = stress - displaced, tangent - displaced_tangent * (strain >= 0)
        missing = wanted - forces - bars @ (section.bars.area * stress)
        if np.abs(missing / levers).max() <= _TOLERANCE * wanted[0]:
            return np.where(np.abs(plane * levers) > 1e-9 * plane[0], plane, 0.0)  # no camber from rounding
        step = np.linalg.lstsq(
            (stiffness + (bars * section.bars.area * tangent) @ bars.T) / np.outer(levers, levers), missing / levers
        )[0]
        plane = plane + step / levers * min(0.1 * law.ultimate_strain / np.abs(step).sum(), 1.0)
    raise Unsolved("the section finds no equilibrium under its prestress")


@dataclass(frozen=True, eq=False)
class Strands:
    """Those of many sections, side by side along the last axis. One section may also stand for many states."""

    law: Prestress
    places: Array  # 1, y and x of each strand
    area: Array
    released: Array  # the `released_plane` of each section
    prestrain: Array

    @classmethod
    def of(cls, items: Sequence[Materials]) -> "Strands | None":
        """Of sections with the same law and number of strands. None if they have no strands."""
        law = items[0][0].prestress
        if law is None:
            return None
        distinct = {tuple(map(id, item)): item for item in items}
        planes = {key: released_plane(item) for key, item in distinct.items()}
        released = np.array([planes[tuple(map(id, item))] for item in items]).T
        places = np.stack([_places(section.strands) for section, _, _ in items], axis=-1)
        area = np.stack([section.strands.area for section, _, _ in items], axis=-1)
        return cls(law, places, area, released, law.strain + (places * released[:, None]).sum(axis=0))

    def __getitem__(self, index: Indices) -> "Strands":
        arrays = (self.places, self.area, self.released, self.prestrain)
        return Strands(self.law, *(one.take(index, axis=-1) for one in arrays))

    def _beside(self, centre: Array, curvature: Array) -> Array:
        """The strain of the concrete at each strand. `curvature` has a row for each plane."""
        return np.asarray(centre + (curvature[:, None] * self.places[1 : 1 + len(curvature)]).sum(axis=0))

    def stresses(self, centre: Array, curvature: Array) -> Array:
        """A row for each strand. Compression is positive."""
        return self.law.stress_at(self._beside(centre, curvature) - self.prestrain)

    def respond(self, centre: Array, curvature: Array) -> tuple[Array, Array]:
        """The force and the moment in each plane, and their stiffness."""
        stress, tangent = self.law.respond(self._beside(centre, curvature) - self.prestrain)
        places = self.places[: 1 + len(curvature)]
        moments = places * self.area
        return (moments * stress).sum(axis=1), np.einsum("abs,cbs->acs", moments * tangent, places)

    def rupture_share(self, centre: Array, curvature: Array) -> Array:
        """How much each section has used of the stretch that its strands have left: 1 when the first one breaks."""
        return np.asarray((self._beside(centre, curvature) / (self.prestrain - self.law.ultimate_strain)).max(axis=0))
