"""The design surface of a section: all the forces that it resists by a code's rules, or by the case's own laws."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from analytic.codes.section_rules import code_states
from analytic.section.limit_states import LimitStates
from analytic.section.resistance import Envelope, StateSurface, Surface
from cases import ConcreteLaw, Section, Steel
from cases.design import Design

_SHEETS = 12  # strains of the face that are tried, between the peak of a law that falls and its end


def design_surface(section: Section, concrete: ConcreteLaw, steel: Steel, design: Design | None) -> Surface:
    """The surface about the centroid of the outline. Equal arguments share one, so ask as often as you like.

    Args:
        section: With its bars, which need no symmetry.
        concrete: As the case has it. A code with a law of its own for sections takes that instead.
        steel: As the case has it, with any factor in it already.
        design: The code, or None for the given laws up to the ultimate strain.
    """
    return (
        _by_the_laws(section, concrete, steel)
        if design is None
        else surface_of(code_states(section, concrete, steel, design))
    )


@lru_cache(maxsize=256)
def surface_of(states: LimitStates) -> StateSurface:
    return StateSurface(states)


@lru_cache(maxsize=32)
def _by_the_laws(section: Section, concrete: ConcreteLaw, steel: Steel) -> Surface:
    states = LimitStates(section, concrete, steel, concrete.ultimate_strain)
    strains = np.union1d(np.linspace(0, states.face_strain, 701), np.minimum(concrete.knots(), states.face_strain))
    falling = np.flatnonzero(np.diff(concrete.stress(strains)) < -1e-9 * concrete.strength)
    if not falling.size:
        return StateSurface(states)
    peak = float(strains[falling[0]])
    faces = {*np.geomspace(peak, states.face_strain, _SHEETS).tolist()}
    if peak < steel.yield_strain < states.face_strain:
        faces.add(steel.yield_strain)  # where the squash load often lies
    return Envelope([StateSurface(replace(states, face_strain=face)) for face in sorted(faces)])
