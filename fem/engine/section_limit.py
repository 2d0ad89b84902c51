"""Whether a section has anything left to give.

A force-based element cannot always converge at its section's own peak. Such a stop counts as a capacity only if this
check, on the section's fibres alone, shows that no state up to the ultimate strain carries a little more.
"""

import math
import operator
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from fem.engine.description import SectionData
from fem.engine.gauges import Strain, strain_at

MARGIN = 1e-3
_AS_GOOD_AS_STRAIGHT = 5e-3  # of the curvature: over so little, the moment is linear in the force


def _forces(ops: Any, section: SectionData, centre: float, curvature: float) -> tuple[float, float]:
    force = moment = 0.0
    current = None
    for y, area, material in section["fibres"]:
        if material != current:
            ops.testUniaxialMaterial(current := material)
        ops.setStrain(-centre - curvature * y)
        carried = -ops.getStress() * area
        force, moment = force + carried, moment + carried * y
    return force, moment


def _with_force(
    bent: Callable[[float], tuple[float, float]], force: float, low: float, high: float
) -> tuple[float, float]:
    """The force and the moment at the curvature that gives this force, which falls from `low` to `high`."""
    above = below = None
    for _ in range(22):
        middle = (low + high) / 2
        found = bent(middle)
        if found[0] >= force:
            low, above = middle, found
        else:
            high, below = middle, found
        if above and below and high - low < _AS_GOOD_AS_STRAIGHT * low:
            return force, above[1] + (below[1] - above[1]) * (above[0] - force) / (above[0] - below[0])
    return found


def exhausted(ops: Any, section: SectionData, strain: Strain, axial_held: bool) -> bool:
    """For materials without a memory, at the given strains."""
    if len(strain) > 2:
        return _exhausted_in_space(ops, section, strain, axial_held)
    centre, curvature = strain
    force, moment = _forces(ops, section, centre, curvature)
    force *= 1 if axial_held else 1 + MARGIN
    moment += MARGIN * (abs(moment) if curvature >= 0 else -abs(moment)) if axial_held else MARGIN * moment
    side = 1 if curvature >= 0 else -1
    reach = max(side * y for (y,) in section["faces"])  # to the more compressed face
    now, ultimate = centre + abs(curvature) * reach, section["limits"][0][1]

    def bent(face: float, size: float) -> tuple[float, float]:
        return _forces(ops, section, face - size * reach, side * size)

    for share in (0.0, *(0.7**power for power in range(24, -1, -1))):
        face = now + share * (ultimate - now)
        low, high = 0.0, 4 * abs(curvature) + 2 * abs(face) / reach
        if force < 0:  # in tension, the curvature at which the force is reached may be far larger
            high = max(high, 1 / reach)
        if bent(face, 0.0)[0] < force:
            low = abs(curvature)  # on a falling branch the force may rise with the curvature at first
            if bent(face, low)[0] < force:
                continue
        found = _with_force(partial(bent, face), force, low, high)
        if not side * found[1] < side * moment:  # a NaN proves nothing
            return False
    return True


def _respond(ops: Any, section: SectionData, strain: Strain) -> tuple[list[float], list[list[float]]]:
    """The force and both moments, and their stiffness with every slope taken as rising."""
    forces, stiffness, current = [0.0] * 3, [[0.0] * 3 for _ in range(3)], None
    for y, x, area, material in section["fibres"]:
        if material != current:
            ops.testUniaxialMaterial(current := material)
        ops.setStrain(-strain_at(strain, (y, x)))
        carried, slope = -ops.getStress() * area, abs(ops.getTangent()) * abs(area)
        for index, arm in enumerate((1.0, y, x)):
            forces[index] += carried * arm
            row, moment = stiffness[index], slope * arm
            row[:] = row[0] + moment, row[1] + moment * y, row[2] + moment * x
    return forces, stiffness


def _solve(matrix: list[list[float]], side: list[float]) -> list[float]:
    rows = [[*row, value] for row, value in zip(matrix, side, strict=True)]
    for index in range(len(rows)):
        unit = [value / rows[index][index] for value in rows[index]]
        rows = [[one - row[index] * other for one, other in zip(row, unit, strict=True)] for row in rows]
        rows[index] = unit
    return [row[-1] for row in rows]


def _exhausted_in_space(ops: Any, section: SectionData, strain: Strain, axial_held: bool) -> bool:
    """Put a little more on the section, and let it slide down its potential in short steps.

    It either comes to rest, or passes the ultimate strain. Anything else proves nothing.
    """
    forces, stiffness = _respond(ops, section, strain)
    wanted = [force * (1 + MARGIN * (index > 0 or not axial_held)) for index, force in enumerate(forces)]
    levers, ultimate = (1.0, *section["half_sizes"]), section["limits"][0][1]

    def size(values: Iterable[float]) -> float:
        return math.hypot(*(value / lever for value, lever in zip(values, levers, strict=True)))

    at_first, last, longest = size(map(operator.sub, wanted, forces)), [0.0] * 3, 0.03 * ultimate
    for _ in range(400):
        missing = list(map(operator.sub, wanted, forces))
        if not size(missing) > at_first / 10:
            return False
        if sum(map(operator.mul, missing, last)) < 0:  # the last step went over the floor of the valley
            longest *= 0.8
        step = _solve(stiffness, missing)
        share = min(longest / max(abs(strain_at(tuple(step), face)) for face in section["faces"]), 1.0)
        last = [share * part for part in step]
        strain = tuple(map(operator.add, strain, last))
        if max(strain_at(strain, place) for place, _ in section["limits"]) > ultimate:
            return True
        forces, stiffness = _respond(ops, section, strain)
    return False
