"""The isolated member of the design codes: a pinned column that stands for any uniform one."""

from typing import NamedTuple

from cases.case import Case


class IsolatedPlane(NamedTuple):
    """Lengths are in mm."""

    effective_length: float
    sways: bool
    base: float  # the eccentricity of the load on the top at this end, with its moment and without the imperfection
    top: float
    imperfection: float  # as an eccentricity


class Isolated(NamedTuple):
    planes: tuple[IsolatedPlane, IsolatedPlane]  # y and x, also of a member in one plane
    weight: float  # in N. It is held, and adds to the axial load.


def isolated_member(case: Case) -> Isolated:
    """Of a uniform member, on any supports."""
    return Isolated((_plane(case, 0), _plane(case, 1)), case.weight)


def _plane(case: Case, plane: int) -> IsolatedPlane:
    ends, shape = case.restraints, case.section.shape
    length = case.effective_length_x if plane else case.effective_length
    if ends.has_spring:
        stiffness = case.initial_modulus * (shape.inertia_about_y if plane else shape.inertia)
        length = ends.buckling_length(case.length, stiffness)
    if case.bow or case.tilt:
        imperfection = case.bow * length / case.length + case.tilt * length / 2
    else:
        imperfection = case.code_imperfection(plane, length)
    return IsolatedPlane(length, case.sways(plane), *case.stated_ends.eccentricities(plane, ends), imperfection)
