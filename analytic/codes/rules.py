"""What a code's method has to say: the moments that one plane of the isolated member must resist."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

import numpy as np

from analytic.codes.member import Plane
from cases import Case
from cases.arrays import Array, Mask
from cases.results.code import Step


class Bending(NamedTuple):
    """One plane at some loads. e2 is the larger end eccentricity, and e1 is negative in double curvature."""

    axial: Array
    e1: Array
    e2: Array


class Demand(NamedTuple):
    """Of one plane, at some loads. Eccentricities are in mm, and infinite where the column has buckled."""

    slender: Mask
    first_order: Array  # the largest eccentricity of the first order, with the imperfection
    span: Array  # the eccentricity in the span, where this plane is the imperfect one
    span_if_perfect: Array
    values: dict[str, Any]  # what lies between, under the keys of the JSON output
    forbidden: Mask | None = None  # where a rule of the code refuses the load, whatever its moment


class Found(NamedTuple):
    """One plane at one load, for the steps of the calculation."""

    plane: Plane
    axial: float
    e1: float
    e2: float
    slender: bool
    values: Mapping[str, Any]
    span_if_perfect: float


class Rules:
    """The formulas of one method for one column, in N, mm and MPa."""

    name: ClassVar[str]
    label: ClassVar[str]
    code: ClassVar[str]  # the `family` of the designs that it serves
    resistance_clause: ClassVar[str]
    resistance_rule: ClassVar[str]
    perfect_span_rule: ClassVar[str]  # in words, for a plane while the other one is imperfect

    def __init__(self, case: Case) -> None:
        self.case, self.area, self.steel_area = case, case.section.gross_area, case.section.steel_area

    def demand(self, plane: Plane, bending: Bending) -> Demand:
        raise NotImplementedError

    def imperfect_end(self, plane: Plane, eccentricity: Array) -> Array:
        """The eccentricity to resist at an end, from the size of the real one."""
        return eccentricity + plane.imperfection

    def material_steps(self, squash_load: float) -> list[Step]:
        """The steps that all planes share."""
        raise NotImplementedError

    def steps(self, found: Found) -> list[Step]:
        """The steps of one plane, up to its design moment."""
        raise NotImplementedError

    def for_information(self, planes: Sequence[Found], pairs: Sequence[Array]) -> dict[str, Any]:
        """More values in two planes, from the moments of each pair."""
        return {}

    def imperfection_step(self, plane: Plane, clause: str, symbol: str, formula: str, numbers: str) -> Step:
        """The code's own formula, unless the case gives another imperfection."""
        case = self.case
        if case.tilt:
            formula, numbers = "tilt l0 / 2", f"{case.tilt:.4g} * {plane.length:g} mm / 2"
        elif case.bow:
            formula, numbers = "bow l0 / L", f"{case.bow:.5g} mm * {plane.length:g} mm / {case.real_length:g} mm"
        elif case.design and case.design.imperfection is not None:
            formula, numbers = "as given", "design.imperfection"
        return Step(clause, "Imperfection", f"{symbol} = {formula}", numbers, plane.imperfection, "mm")


def euler_load(stiffness: Any, length: float) -> Any:
    return math.pi**2 * stiffness / length**2


def amplified(numerator: Any, axial: Array, critical: Any) -> Array:
    """numerator / (1 - axial / critical), and infinite from the critical load on."""
    reserve = 1 - axial / critical
    return np.where(reserve > 0, numerator / np.maximum(reserve, 1e-100), np.inf)


def magnified(magnifier: Array, eccentricity: Array) -> Array:
    """Their product. A column that has buckled fails even with no eccentricity."""
    return np.where(np.isinf(magnifier), np.inf, np.nan_to_num(magnifier, posinf=0.0) * eccentricity)


def end_ratio(e1: Array, e2: Array) -> Array:
    """e1 / e2, and 1 where there is no moment."""
    return np.divide(e1, e2, out=np.ones_like(e2), where=e2 > 0)
