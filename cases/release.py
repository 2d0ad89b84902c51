"""What is reported of a pretensioned member, from one side's own state after release and its own section forces."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

import numpy as np

from cases.arrays import Array
from cases.case import Case
from cases.results.capacity import Solution
from cases.results.release import Release
from cases.sections.section import Section

S = TypeVar("S", bound=Solution)
Planes = Callable[[Section], Array]  # after release: the strain at the centroid, and the curvatures in y and in x
Forces = Callable[[Section, Array, Array], tuple[Array, Array]]  # force and moment, at strains and curvatures in y
_FACE_STRAINS = np.linspace(0, 1, 81) ** 2  # of the ultimate one


def with_release(case: Case, solution: S, plane_of: Planes, forces_of: Forces) -> S:
    """The solution of a case with strands, with its `release`."""
    sound, prestress = case.sound, case.section.prestress
    assert prestress
    planes = [(segment.section, plane_of(segment.section)) for segment in sound.segments]
    at_the_faces = [plane[0] + section.shape.reach(plane[2], plane[1]) for section, plane in planes]
    at_the_strands = [(plane[0] + plane[1] * one.strands.y + plane[2] * one.strands.x).max() for one, plane in planes]
    in_y, in_x = _cambers(sound, np.array([plane[1:] for _, plane in planes]))
    unloaded, loaded = _decompression_moments(case, forces_of)
    release = Release(
        force=prestress.stress * sound.section.strand_area,
        concrete_stress=float(case.concrete.stress(max(at_the_faces))),
        largest_prestrain=prestress.strain + float(max(at_the_strands)),
        camber=in_y,
        camber_x=in_x,
        decompression=unloaded,
        decompression_at_load=None if case.axial is None else loaded,
    )
    return replace(solution, release=release)


def _cambers(case: Case, curvatures: Array) -> list[float]:
    """Each segment's curvature times the area of its part of the moment diagram of a unit load."""
    length = case.length

    def area_below(height: float) -> float:
        if case.restraints.sways:
            return length * height - height**2 / 2
        return height**2 / 4 if 2 * height < length else length**2 / 8 - (length - height) ** 2 / 4

    areas = np.array([area_below(top) - area_below(bottom) for bottom, top in pairwise(case.joints)])
    cambers = areas @ curvatures * (case.real_length / length) ** 2
    return [round(camber, 6) + 0.0 for camber in cambers.tolist()]


def _decompression_moments(case: Case, forces_of: Forces) -> list[float | None]:
    """One face is held at zero strain while the other is pressed, until the force is 0, and the stated one."""
    found: list[list[float]] = [[], []]
    strains = case.concrete.ultimate_strain * _FACE_STRAINS
    for section in dict.fromkeys(segment.section for segment in case.segments):
        for side, unstrained in ((1, section.shape.bottom), (-1, section.shape.top)):
            curvature = side * strains / section.depth
            force, moment = forces_of(section, -curvature * unstrained, curvature)
            rising = slice(int(force.argmax()) + 1)
            for moments, axial in zip(found, (0.0, case.axial or 0.0), strict=True):
                if axial < force[0]:  # the pull alone opens the section
                    moments.append(0.0)
                elif axial <= force.max():
                    moments.append(max(side * float(np.interp(axial, force[rising], moment[rising])), 0.0))
    return [min(moments, default=None) for moments in found]
