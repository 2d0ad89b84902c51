"""The soil as springs at the nodes of a mesh. Each half of an element has the curve of its own middle."""

import numpy as np

from cases import Problem
from cases.arrays import Array
from fem.engine.description import Spring

_FAR = 1e7  # mm: OpenSees carries a curve's last slope on, so a point out here keeps it level
_NEAR = 1.0  # mm: a point near the origin saves the digits of a small deflection
_TRACE = 1e-9  # of the first slope, left on the level part so that no pile is quite loose


def springs(problem: Problem, nodes: Array) -> list[Spring]:
    """One for each node from the toe to the scoured bed, even if the soil there does not resist."""
    assert problem.soil
    buried = nodes[: int(np.abs(nodes - problem.soil.bed).argmin()) + 1]
    middles = (buried[1:] + buried[:-1]) / 2
    # A thin layer may have no node of its own, and then cuts a half in two.
    cuts = np.unique([*buried, *middles, *(one for one in problem.soil.boundaries if one < buried[-1])])
    places, lengths = (cuts[1:] + cuts[:-1]) / 2, np.diff(cuts)
    curves, owners = problem.springs(places), np.searchsorted(middles, places)
    trace = _TRACE * float(curves.stiffness(0 * places).mean())
    found: list[Spring] = []
    for node in range(len(buried)):
        own = np.flatnonzero(owners == node).tolist()
        knots = np.unique(np.concatenate([[_NEAR, _FAR], *map(curves.knots, own)]))
        knots = knots[(knots <= _FAR) & (np.diff(knots, prepend=0.0) > 1e-6 * knots)]
        forces = sum(lengths[piece] * (curves.row(piece).resistance(knots) + trace * knots) for piece in own)
        found.append({"node": node, "deflections": knots.tolist(), "forces": forces.tolist()})
    return found
