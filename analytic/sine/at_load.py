"""Columns under their stated axial load, by the sine method. Many are solved at once."""

import math
from collections.abc import Sequence

import numpy as np

from analytic.section.batching import batches
from analytic.section.response import Sections
from analytic.section.surface import largest_moments
from cases import Case
from cases.arrays import Array
from cases.results.at_load import Diagrams, LoadedState, SectionForces

_ITERATIONS = 40
_TOLERANCE = 1e-9  # of the load
_HEIGHTS = np.linspace(0, 1, 21)  # as shares of the length
_WAVES = {True: np.cos(np.pi * _HEIGHTS / 2), False: np.sin(np.pi * _HEIGHTS)}  # by whether the top sways


def states_at_load(cases: Sequence[Case], eccentricities: Sequence[float]) -> list[LoadedState | None]:
    """Each column has that eccentricity at both ends. None where no stable equilibrium is found."""
    items = [(case.section, case.concrete, case.steel) for case in cases]
    axial, arm = np.array([case.axial for case in cases], float), np.array(eccentricities)
    sway = (np.array([case.effective_length for case in cases]) / math.pi) ** 2
    curvature = np.empty(len(cases))
    for places, sections in batches(items):
        curvature[places] = _curvatures(sections, axial[places], arm[places], sway[places])
    deflection = sway * curvature
    side = np.where(arm + deflection < 0, -1.0, 1.0)
    resistance = side * largest_moments(items, axial, side[None])[0]
    rows = zip(cases, arm.tolist(), deflection.tolist(), resistance.tolist(), strict=True)
    return [_state(*row) if math.isfinite(row[2]) else None for row in rows]


def _curvatures(sections: Sections, axial: Array, arm: Array, sway: Array) -> Array:
    """By Newton's method from the unloaded state, which reaches the rising branch first. NaN where it does not."""
    centre, curvature = np.full(len(axial), 1e-12), np.zeros(len(axial))
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            force, moment, stiffness, coupling, bending = sections.respond(centre, curvature)
            missing_force, missing = axial - force, axial * (arm + sway * curvature) - moment
            bending = bending - axial * sway
            determinant = stiffness * bending - coupling**2
            settled = np.abs(missing_force) + np.abs(missing) / sections.half_depth <= _TOLERANCE * axial + 1e-3
            moving = ~settled & (determinant > 0)
            if not moving.any():
                break
            centre = centre + np.where(moving, (bending * missing_force - coupling * missing) / determinant, 0.0)
            curvature = curvature + np.where(moving, (stiffness * missing - coupling * missing_force) / determinant, 0)
    whole = centre + curvature * sections.face(curvature) <= sections.concrete.ultimate_strain
    return np.where(settled & whole & (determinant > 0) & (stiffness > 0), curvature, np.nan)


def _state(case: Case, arm: float, deflection: float, resistance: float) -> LoadedState:
    axial, sways, length = case.axial or 0.0, case.restraints.sways, case.length
    moment, wave = axial * (arm + deflection), _WAVES[sways][None]
    known = max(resistance, abs(moment)) if math.isfinite(resistance) else None
    forces = SectionForces(case.section, 0.0 if sways else length / 2, axial, (moment, 0.0), known)
    first_order = np.full(wave.shape, axial * arm)
    shape = deflection * (1 - wave if sways else wave)
    diagrams = Diagrams(length * _HEIGHTS, first_order, first_order + axial * deflection * wave, shape)
    return LoadedState("sine", abs(axial * arm), forces, forces, True, abs(deflection), diagrams)
