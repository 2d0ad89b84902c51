"""A design code's factored curves, for the interaction diagrams. Their names start with "code_"."""

from dataclasses import replace

import numpy as np

from analytic.codes.method import CodeMethod
from analytic.codes.registry import METHODS
from analytic.codes.resistance import design_surface
from analytic.section.resistance import Surface
from cases import Case, CaseError
from cases.arrays import Array
from cases.notes import remark
from cases.units import KNM
from compare.studies.other_loads import first_order_arm, with_arms

_ARMS = np.append(0, np.geomspace(0.004, 30, 40))  # of the depth


def _surface(case: Case) -> Surface:
    return design_surface(case.section, case.concrete, case.steel, case.design)


def _methods(case: Case, notes: list[str]) -> list[CodeMethod]:
    """Those of the case's code that cover it."""
    assert case.design
    found = []
    for kind in METHODS.values():
        try:
            found += [kind(case)] if kind.code == case.design.family else []
        except CaseError as error:
            notes.append(remark(f"There is no curve by {kind.name}, as {error.problem}."))
    return found


def _section_curve(critical: Case, side: int, arm_x: float) -> Array:
    """From pure tension to pure compression. With an arm in x, which the curve keeps, it has no tension side."""
    surface = _surface(critical)
    if not arm_x:
        return surface.meridian((side, 0.0), 121)[:2]
    arms = side * np.append(_ARMS, 1000) * critical.section.depth
    rays = np.array([np.ones_like(arms), arms, np.full_like(arms, arm_x)])
    return np.asarray(rays[:2] * surface.factors(rays))


def _member_curve(case: Case, method: type[CodeMethod], side: int) -> Array:
    arms = side * _ARMS * case.section.depth
    loads = np.array([method(replace(with_arms(case, arm), design=case.design)).capacity() for arm in arms.tolist()])
    return np.array([loads, loads * arms])


def axial_and_moment(stated: Case, case: Case, critical: Case, side: int, notes: list[str]) -> dict[str, Array]:
    """The section's design strength, each method's curve of the member, and its design forces under the stated load.

    `case` is the `stated` one without any tension, and `critical` has the governing section.
    """
    arm_x = first_order_arm(case, 1) if case.two_planes else 0.0
    curves = {
        "code_section": _section_curve(critical, side, arm_x),
        "code_section_opposite": _section_curve(critical, -side, arm_x),
    }
    for method in _methods(case, notes):
        if not case.restraints.clamped_top:  # there the member's curve is of a growing tilt or bow
            curves[f"code_{method.name}"] = _member_curve(case, type(method), side)
        at_load = None if case.two_planes or stated.sections_only else type(method)(stated).solve().at_load
        if at_load and np.isfinite(at_load).all():
            curves[f"code_{method.name}_load"] = np.array([[at_load[0]], [side * at_load[1]]])
    return curves


def both_moments(case: Case, critical: Case, axial: float) -> dict[str, Array]:
    """The contour of the section's design strength, and each method's worst pair if `axial` is the stated load."""
    angle, shape = np.linspace(0, 2 * np.pi, 97), critical.section.shape
    rays = np.array([0 * angle, np.cos(angle) * shape.depth, np.sin(angle) * shape.width])
    factors = _surface(critical).factors(rays, np.array([[axial], [0.0], [0.0]]))
    contours = {"code_section": rays[1:] * factors} if factors.any() else {}
    signs = [[-1 if first_order_arm(case, plane) < 0 else 1] for plane in (0, 1)]
    for method in _methods(case, []) if axial == case.axial else ():
        values = method.solve().values
        if None not in (moments := [values["design_kNm"], values["design_y_kNm"]]):
            contours[f"code_{method.name}_load"] = KNM * np.array(moments)[:, None] * signs
    return contours
