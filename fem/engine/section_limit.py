"""Whether a section has anything left to give.

A force-based element cannot always converge at its section's own peak. Such a stop counts as a capacity only if this
check, on the section's fibres alone, shows that no state up to the ultimate strain carries a little more.
"""

from typing import Any

from fem.engine.description import SectionData

MARGIN = 1e-3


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


def exhausted(ops: Any, section: SectionData, centre: float, curvature: float, axial_held: bool) -> bool:
    """For materials without a memory, at the given strains."""
    force, moment = _forces(ops, section, centre, curvature)
    force *= 1 if axial_held else 1 + MARGIN
    moment += MARGIN * (abs(moment) if curvature >= 0 else -abs(moment)) if axial_held else MARGIN * moment
    half_depth, side = section["half_depth"], 1 if curvature >= 0 else -1
    now, ultimate = centre + abs(curvature) * half_depth, section["limits"][0][1]
    for share in (0.0, *(0.7**power for power in range(24, -1, -1))):
        face = now + share * (ultimate - now)
        low, high = 0.0, 4 * abs(curvature) + 2 * face / half_depth
        if _forces(ops, section, face, 0.0)[0] < force:
            low = abs(curvature)  # on a falling branch the force may rise with the curvature at first
            if _forces(ops, section, face - low * half_depth, side * low)[0] < force:
                continue
        for _ in range(22):
            middle = (low + high) / 2
            found = _forces(ops, section, face - middle * half_depth, side * middle)
            low, high = (middle, high) if found[0] >= force else (low, middle)
        if not side * found[1] < side * moment:  # a NaN proves nothing
            return False
    return True
