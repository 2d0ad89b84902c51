"""A member in tension, or without axial load: its end sections alone, each along the ray of its forces."""

import math
from typing import Any

import numpy as np

from analytic.codes.resistance import surface_of
from analytic.codes.rules import Rules
from analytic.codes.section_rules import code_states
from cases.results.code import CodeSolution, Step
from cases.units import KN, KNM

_PLACES = ("top", "base")


def solve_end_sections(rules: Rules) -> CodeSolution:
    """There is no imperfection, least moment or second order. The weight is held at the base."""
    case = rules.case
    assert case.design
    states = code_states(case.section, case.concrete, case.steel, case.design)
    surface, stated = surface_of(states), case.end_loads()
    loads, held = np.array([stated[place] for place in _PLACES], float).T, np.zeros((3, 2))
    held[0, 1] = case.weight
    factors = surface.factors(loads, held)
    end = int(factors.argmin())
    factor, load = float(factors[end]), loads[:, end]
    point = factor * load + 0.0 if factor < math.inf else 0 * load
    values: dict[str, Any] = {
        "utilisation": 1 / factor if factor else None,
        "passes": factor >= 1,
        "place": _PLACES[end],
        "first_order_kNm": float(load[1] / KNM),
        "design_kNm": float(load[1] / KNM),
        "design_y_kNm": float(load[2] / KNM),
        "resistance_kNm": float(point[1] / KNM),
        "resistance_y_kNm": float(point[2] / KNM),
        "slenderness": case.slenderness,
        "squash_kN": surface.squash_load / KN,
    }
    if point.any():
        axis = surface.neutral_axes((held[:, end] + point)[:, None])
        values |= {"neutral_axis_mm": float(axis.depth[0])} | states.factor_values(axis)
    steps = [
        Step("", "Axial load", "N", "load.axial", float(load[0] / KN), "kN"),
        *rules.material_steps(surface.squash_load),
    ]
    for place, forces, weight, one in zip(_PLACES, loads.T, held[0], factors.tolist(), strict=True):
        numbers = _listed(forces) + (f", beside a weight of {weight / KN:.6g} kN" if weight else "")
        if one < math.inf:
            numbers += f"; it resists {_listed(one * forces)}"
        formula = "the forces over the resistance along their ray, at most 1"
        steps.append(
            Step(rules.resistance_clause, f"Section at the {place}", formula, numbers, 1 / one if one else None)
        )
    axial, *moments = surface.meridian((load[1], load[2]) if load[1:].any() else (1.0, 0.0), 41)
    nothing = np.full_like(axial, np.nan)
    return CodeSolution.of(
        rules.name,
        "crushing",
        float(point[0]),
        values=values,
        steps=tuple(steps),
        last_moment=math.hypot(*point[1:]),
        last_axial=float(held[0, end] + point[0]),
        diagram=np.array([axial, np.hypot(*moments), nothing, nothing]),
        at_load=(float(held[0, end] + load[0]), math.hypot(*load[1:])),
        utilisation=1 / factor if factor else math.inf,
    )


def _listed(forces: Any) -> str:
    axial, in_y, in_x = forces + 0.0
    return f"N = {axial / KN:.6g} kN, M = {in_y / KNM:.5g} kNm and {in_x / KNM:.5g} kNm"
