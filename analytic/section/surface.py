"""The largest moments of a section under a given axial force: in tension, and about every axis."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from analytic.section.batching import PlaneSections
from analytic.section.curves import base_materials
from analytic.section.response import Materials, copies, distinct_objects
from analytic.section.skew import SkewSections
from analytic.section.strands import Strands
from cases import Case, ConcreteLaw
from cases.arrays import Array

_FACE_STRAINS = np.array([1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4])  # of the ultimate one: a law that falls peaks sooner
_LEAVES_THE_SECTION = 1000  # depths over that of the neutral axis: long before this, a strand has broken


def _falls(law: ConcreteLaw) -> bool:
    return bool((np.diff(law.stress(np.linspace(0, law.ultimate_strain, 50))) < 0).any())


def largest_moments(items: Sequence[Materials], axial: Array, directions: Array) -> Array:
    """For each section, force and direction of curvature, the moments of the state that resists most. NaN if none."""
    falls = any(map(_falls, distinct_objects([law for _, law, _ in items])[0]))
    shares, count = _FACE_STRAINS if falls else _FACE_STRAINS[:1], len(axial)
    ultimate, depth = np.tile(np.array([(law.ultimate_strain, one.depth) for one, law, _ in items]).T, len(shares))
    face, axial, directions = (
        np.repeat(shares, count) * ultimate,
        np.tile(axial, len(shares)),
        np.tile(directions, len(shares)),
    )
    sections = (PlaneSections if len(directions) == 1 else SkewSections)([*items] * len(shares))
    reach = (directions[:, None] * sections.corners).sum(axis=0).max(axis=0)
    strands = Strands.of([*items] * len(shares))

    def plane(slope: Array) -> tuple[Array, Array]:
        """With strands, the steepest slopes stand for an axis beyond the face, and no state goes past their rupture."""
        centre, curvature = face - slope * reach, slope * directions
        if strands is None:
            return centre, curvature
        centre -= slope * depth * np.maximum(slope * depth / ultimate / _LEAVES_THE_SECTION - 1, 0.0)
        excess = np.maximum(strands.rupture_share(centre, curvature), 1.0)
        return centre / excess, curvature / excess

    low, high = np.zeros(len(face)), np.zeros(len(face))
    grid = np.outer(np.append(0, np.geomspace(0.02, 1e5, 24)), ultimate / depth)
    for less, more in pairwise(grid):  # the force may rise with the curvature before it falls
        carries = sections.respond(*plane(less)).force >= axial
        low, high = np.where(carries, less, low), np.where(carries, more, high)
    for _ in range(24):
        middle = (low + high) / 2
        state = sections.respond(*plane(middle))
        low, high = np.where(state.force >= axial, middle, low), np.where(state.force >= axial, high, middle)
    moments = np.where(high > 0, state.moment, np.nan).reshape(len(directions), -1, count)
    best = np.nan_to_num((moments * directions[:, None, :count]).sum(axis=0), nan=-np.inf).argmax(axis=0)
    return np.asarray(moments[:, best, np.arange(count)])


def pure_tension(materials: Materials) -> Array:
    """The force and the moment when all the bars have yielded in tension, and all the strands are about to break."""
    section, _, steel = materials
    pull = steel.strength * section.bars.area
    found = -np.array([pull.sum(), pull @ section.bars.y])
    if section.prestress:
        found -= section.prestress.breaking_stress * np.array(
            [section.strand_area, section.strands.area @ section.strands.y]
        )
    return found


def compression_curve(materials: Materials, side: int) -> tuple[Array, Array]:
    """Axial forces and the largest moments to one side, from the squash load down to no force."""
    strains = np.linspace(0, materials[1].ultimate_strain, 351)
    uniform = copies(materials, len(strains)).respond(strains, 0 * strains)
    top = int(uniform.force.argmax())
    axial = uniform.force[top] * np.linspace(1, 0, 91)[1:]
    moment = largest_moments([materials] * len(axial), axial, np.full((1, len(axial)), float(side)))[0]
    found = np.isfinite(moment)
    return np.append(uniform.force[top], axial[found]), np.append(uniform.moment[top], moment[found])


def tension_curve(case: Case) -> Array:
    """Axial forces and moments of the section at the base: from bending that compresses +y, through pure tension."""
    materials = base_materials(case)
    pull = pure_tension(materials)
    axial = pull[0] * np.linspace(0, 0.99, 20)
    axial = np.append(axial, axial[::-1])
    curve = np.array([axial, *largest_moments([materials] * len(axial), axial, np.repeat([[1.0, -1.0]], 20, axis=1))])
    return np.insert(curve, 20, pull, axis=1)


def moment_contour(case: Case, axial: float) -> Array:
    """The moments about x and about y that the section at the base resists under `axial`, once around."""
    angle, shape = np.linspace(0, 2 * np.pi, 73), case.section.shape
    directions = np.array([np.cos(angle), np.sin(angle) * shape.depth / shape.width])
    moments = largest_moments([base_materials(case)] * len(angle), np.full(len(angle), axial), directions)
    return moments[:, np.isfinite(moments[0])]
