"""Every load combination of a column beside the resistance of its section, as its verdict has it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from analytic.at_load import directions_of
from cases.arrays import Array
from cases.results.at_load import SectionForces
from compare.core.at_load import AtLoad
from compare.core.comparison import Outcome
from compare.core.many_at_load import prepare_states

_SAME_RESISTANCE = 0.03  # a load whose own resistance is this near the curve is drawn at its own moment
_SKEW = 0.01  # of the resultant: with a larger moment in x, the load bends in two planes


class LoadPoint(NamedTuple):
    """One load. Moments are sizes in N mm, on the scale of the diagram's curve."""

    name: str
    carries: bool | None
    axial: float
    first_order: float
    moment: float  # with the second order; infinite if there is no equilibrium
    resistance: float  # the curve's, at this axial force
    direction: tuple[float, float]  # of its own moments: a unit vector of Mx and My
    scaled: bool  # whether its moments were scaled, because its own resistance is not the curve's


@dataclass(frozen=True, eq=False)
class LoadDiagram:
    """The curves are those of the section that governs under the first load, in the direction of that load."""

    name: str
    curve: Array = field(repr=False)  # axial forces and moments
    points: list[LoadPoint]  # the one that governs comes first
    contour: Array | None = field(repr=False)  # Mx and My under the first load's axial force, if any load is skew
    nominal: bool  # the resistance lacks the code's factor
    left_out: list[str]  # the loads that have no state, as when the soil cannot hold them
    first_governs: bool  # False if the one that governs is among those
    damaged: bool = False  # whether the section lies in a damaged zone


def crossing(along: Array, across: Array) -> float:
    """The largest value of `along` at which a line of points passes through 0 in `across`. 0 if it does not."""
    cuts = (across[:-1] * across[1:] <= 0) & (across[:-1] != across[1:])
    share = across[:-1][cuts] / (across[:-1][cuts] - across[1:][cuts])
    return float((along[:-1][cuts] + share * np.diff(along)[cuts]).max(initial=0.0))


def radius(contour: Array, direction: Sequence[float]) -> float:
    """How far a closed line lies from the origin, along this unit vector."""
    return crossing(np.array(direction) @ contour, np.array([direction[1], -direction[0]]) @ contour)


def _forces(found: AtLoad) -> SectionForces:
    forces = found.leading.most_used
    return found.laws.resisted(forces) if forces.resistance is None else forces


def _point(result: Outcome, found: AtLoad, curve: Array) -> LoadPoint:
    state, forces = found.leading, _forces(found)
    resistance, own = crossing(curve[1], curve[0] - forces.axial), forces.resistance or 0.0
    scale = resistance / own if own and resistance else 1.0
    scaled = abs(scale - 1) > _SAME_RESISTANCE
    if not scaled and (forces.moment < own) == (forces.moment < resistance):
        scale = 1.0
    moment = scale * forces.moment if state.in_equilibrium else math.inf
    first_order = state.first_order
    if state.in_equilibrium and state.diagrams:  # at the same height
        place = int(np.abs(state.diagrams.height - (forces.height or 0.0)).argmin())
        first_order = math.hypot(*state.diagrams.first_order[:, place])
    in_y, in_x = directions_of(np.array([forces.moments]).T)[:, 0].tolist()
    name = result.combination or result.name
    return LoadPoint(name, result.carries, forces.axial, scale * first_order, moment, resistance, (in_y, in_x), scaled)


def load_diagram(name: str, results: Sequence[Outcome]) -> LoadDiagram | None:
    """`results` are of one column, the one that governs first. None if none of them has a state under its load."""
    prepare_states(results)
    loaded = [(result, result.at_load) for result in results if result.at_load]
    if not loaded:
        return None
    case, first = loaded[0][0].case, loaded[0][1]
    assert case
    forces = _forces(first)
    curve = first.laws.curve(forces.section, forces.moments)
    points = [_point(result, found, curve) for result, found in loaded]
    contour = None
    if case.two_planes or any(abs(point.direction[1]) > _SKEW for point in points):
        contour = first.laws.contour(forces.section, forces.axial)
    nominal = bool(case.design and case.design.nominal and first.laws.design is None)
    contour = contour if contour is not None and contour.any() else None
    left_out = [
        f"{one.combination or one.name}{' (FAILS)' if one.carries is False else ''}"
        for one in results
        if not one.at_load
    ]
    return LoadDiagram(
        name, curve, points, contour, nominal, left_out, loaded[0][0] is results[0], bool(forces.section.loss)
    )
