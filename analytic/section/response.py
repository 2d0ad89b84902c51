"""Plane sections: the forces and the stiffness of many cross-sections at once.

The strain at height y is `centre + curvature * y`. The concrete is cut where the strain passes a knot of its law, and
each piece is integrated by a Gauss rule over the true outline.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from analytic.section.strands import Materials as Materials
from analytic.section.strands import Strands
from cases import ConcreteLaw, Shape, State, Steel
from cases.arrays import Array, Indices, stack, take

T = TypeVar("T")


class Response(NamedTuple):
    """Force and moment about the centre, and their derivatives by the centre's strain and by the curvature."""

    force: Array
    moment: Array
    axial_stiffness: Array
    coupling: Array
    bending_stiffness: Array


@dataclass(frozen=True, eq=False)
class Sections:
    """Sections of one shape and one law, side by side along the last axis of every array."""

    shape: Shape
    concrete: ConcreteLaw
    steel: Steel
    net_area: bool
    top: Array
    bottom: Array
    knots: Array
    bar_y: Array
    bar_area: Array
    strands: Strands | None = None

    @classmethod
    def of(cls, items: Sequence[Materials]) -> "Sections":
        """Like sections, as `batches` sorts them."""
        sections, which = distinct_objects([item[0] for item in items])
        bars = np.zeros((2, max(len(section.levels[0]) for section in sections), len(sections)))
        for index, section in enumerate(sections):
            bars[:, : len(section.levels[0]), index] = section.levels
        shape = take(stack([section.shape for section in sections]), which)
        laws, which_law = distinct_objects([item[1] for item in items])
        steels, which_steel = distinct_objects([item[2] for item in items])
        concrete = take(stack(laws), which_law)
        top, bottom = np.full(len(items), shape.top), np.full(len(items), shape.bottom)
        knots = np.array(np.broadcast_arrays(top, *concrete.knots())[1:])
        steel = take(stack(steels), which_steel)
        bar_y, bar_area = np.ascontiguousarray(bars[..., which])
        return cls(shape, concrete, steel, sections[0].net_area, top, bottom, knots, bar_y, bar_area, Strands.of(items))

    def __getitem__(self, index: Indices) -> "Sections":
        parts = take(self.shape, index), take(self.concrete, index), take(self.steel, index)
        top, bottom, knots, bar_y, bar_area = (
            one.take(index, axis=-1) for one in (self.top, self.bottom, self.knots, self.bar_y, self.bar_area)
        )
        strands = self.strands[index] if self.strands else None
        return Sections(*parts, self.net_area, top, bottom, knots, bar_y, bar_area, strands)

    @cached_property
    def half_depth(self) -> Array:
        return (self.top - self.bottom) / 2

    def face(self, curvature: Array) -> Array:
        """The y of the more compressed face."""
        return np.where(np.signbit(curvature), self.bottom, self.top)

    def respond(self, centre: Array, curvature: Array) -> Response:
        """Of the whole section."""
        strain = centre + curvature * self.bar_y
        stress, tangent = self.steel.respond(strain)
        if self.net_area:
            displaced, displaced_tangent = self.concrete.respond(np.maximum(strain, 0.0))
            stress, tangent = stress - displaced, tangent - displaced_tangent * (strain >= 0)
        bars = _resultants(self.bar_y, self.bar_area, stress, tangent)
        if self.strands:
            (force, moment), ((axial, coupling), (_, bending)) = self.strands.respond(centre, curvature[None])
            bars = Response(*(a + b for a, b in zip(bars, (force, moment, axial, coupling, bending), strict=True)))
        return Response(*(a + b for a, b in zip(self._gross_concrete(centre, curvature), bars, strict=True)))

    def _gross_concrete(self, centre: Array, curvature: Array) -> Response:
        # A negative curvature is a positive one of the outline turned over.
        bend, sign = np.abs(curvature) + 1e-100, np.copysign(1.0, curvature)
        reached = max(int((self.knots <= centre + curvature * self.face(curvature)).any(axis=1).sum()), 1)
        cuts = np.empty((reached + 1, len(centre)))
        np.divide(self.knots[:reached] - centre, bend, out=cuts[:-1])
        cuts[-1] = np.inf
        symmetric = self.shape.mirrors[1]
        rule = self.shape.quadrature(cuts if symmetric else np.where(sign > 0, cuts, -cuts[::-1]))
        y, area = (array.reshape(-1, len(centre)) for array in rule)
        y = y if symmetric else y * sign
        strain = y * bend
        strain += centre
        force, moment, axial, coupling, bending = _resultants(
            y, area, *self.concrete.respond(np.abs(strain, out=strain))
        )
        return Response(force, sign * moment, axial, sign * coupling, bending)


def _resultants(y: Array, area: Array, stress: Array, tangent: Array) -> Response:
    first_moment = area * y
    dot = "ij,ij->j"
    return Response(
        np.einsum(dot, stress, area),
        np.einsum(dot, stress, first_moment),
        np.einsum(dot, tangent, area),
        np.einsum(dot, tangent, first_moment),
        np.einsum("ij,ij,ij->j", tangent, first_moment, y),
    )


def distinct_objects(items: Sequence[T]) -> tuple[list[T], Indices]:
    """The distinct objects among `items`, and which of them each item is. A sweep shares them between its cases."""
    _, first, which = np.unique(np.fromiter(map(id, items), np.int64), return_index=True, return_inverse=True)
    return [items[index] for index in first], which


def copies(materials: Materials, count: int) -> Sections:
    """One section, `count` times."""
    return Sections.of([materials])[np.zeros(count, np.intp)]


def squash_load(materials: Materials) -> float:
    """The largest force that a section carries under a uniform strain."""
    section, law, steel = materials
    corners = np.minimum([*law.knots(), steel.compressive_yield_strain], law.ultimate_strain)
    strains = np.append(corners, np.linspace(0, law.ultimate_strain, 1401))
    concrete_area = section.gross_area - section.net_area * section.steel_area
    forces = concrete_area * law.stress(strains) + section.steel_area * steel.stress(strains)
    if strands := Strands.of([materials]):
        forces += (strands.area * strands.stresses(strains, np.zeros((1, 1)))).sum(axis=0)
    return float(forces.max())


def state_of_each(
    items: Sequence[Materials], sections: Sections, deflection: Array, strain: Array, curvature: Array
) -> list[State]:
    """Like sections, each at its own `strain` of the compressed face. The load is their force."""
    centre = strain - curvature * sections.face(curvature)
    whole = sections.respond(centre, curvature)
    forces = sections.steel.stress(centre + curvature * sections.bar_y) * sections.bar_area
    force, moment = forces.sum(axis=0), (forces * sections.bar_y).sum(axis=0)
    columns = (whole.force, deflection, strain, curvature, whole.force - force, force, whole.moment - moment, moment)
    bars = (
        steel.stress(at + slope * section.bars.y)
        for (section, _, steel), at, slope in zip(items, centre, curvature, strict=True)
    )
    return [
        State(*(*row, tuple(stresses.tolist())))
        for row, stresses in zip(np.column_stack(columns).tolist(), bars, strict=True)
    ]


def states(materials: Materials, load: Array | None, deflection: Array, centre: Array, curvature: Array) -> list[State]:
    """One section at many strains, with its concrete and its steel told apart. The load defaults to their force."""
    section, _, steel = materials
    sections = copies(materials, len(centre))
    whole = sections.respond(centre, curvature)
    stresses = steel.stress(centre[:, None] + curvature[:, None] * section.bars.y)
    force, moment = stresses @ section.bars.area, stresses @ (section.bars.area * section.bars.y)
    strain = centre + np.maximum(curvature * section.shape.top, curvature * section.shape.bottom)
    columns = (deflection, strain, curvature, whole.force - force, force, whole.moment - moment, moment)
    rows = np.column_stack([whole.force if load is None else load, *columns]).tolist()
    found = [State(*(*row, tuple(bars))) for row, bars in zip(rows, stresses.tolist(), strict=True)]
    return with_strands(found, sections.strands, centre, curvature[None])


def with_strands(found: list[State], strands: Strands | None, centre: Array, curvature: Array) -> list[State]:
    """From states in which all but the bars counts as concrete, those in which the strands count as steel."""
    if strands is None:
        return found
    forces, stresses = strands.respond(centre, curvature)[0][:2].T, strands.stresses(centre, curvature).T
    return [
        replace(
            state,
            concrete_force=state.concrete_force - force,
            steel_force=state.steel_force + force,
            concrete_moment=state.concrete_moment - moment,
            steel_moment=state.steel_moment + moment,
            strand_stresses=tuple(own),
        )
        for state, (force, moment), own in zip(found, forces.tolist(), stresses.tolist(), strict=True)
    ]
