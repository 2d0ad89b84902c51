"""The isolated member as a code's method sees it: its planes of bending, and its forces as the load grows."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analytic.codes.first_order import FirstOrder
from cases import Case, Circle
from cases.arrays import Array
from cases.isolated import Isolated, IsolatedPlane

PLANE_NAMES = ("y", "x")


class Plane(NamedTuple):
    """One plane of bending, in mm."""

    number: int  # 0 for y, and 1 for x
    depth: float  # h, which in the plane of x is the width
    inertia: float  # of the gross concrete
    steel_inertia: float
    radius: float  # of gyration
    length: float  # l0
    sways: bool
    imperfection: float

    @classmethod
    def of(cls, case: Case, number: int, isolated: IsolatedPlane) -> "Plane":
        section, shape = case.section, case.section.shape
        depth, inertia, heights = (
            (shape.width, _inertia_about_y(case), section.bars.x)
            if number
            else (shape.depth, shape.inertia, section.bars.y)
        )
        radius, steel_inertia = math.sqrt(inertia / section.gross_area), float(section.bars.area @ heights**2)
        return cls(
            number,
            depth,
            inertia,
            steel_inertia,
            radius,
            isolated.effective_length,
            isolated.sways,
            isolated.imperfection,
        )

    @property
    def name(self) -> str:
        return PLANE_NAMES[self.number]

    @property
    def slenderness(self) -> float:
        return self.length / self.radius


def _inertia_about_y(case: Case) -> float:
    """A circle's outline is a polygon, which would make its two planes differ a little."""
    shape = case.section.shape
    return shape.inertia if isinstance(shape, Circle) else shape.inertia_about_y


class Forces(NamedTuple):
    """First-order forces without any imperfection, in N and N mm. The last axis runs over sizes of the load."""

    axial: Array  # with the whole weight
    ends: Array  # moments: by plane, then the base and the top
    bare: dict[str, Array]  # (N, moment in y, moment in x) at places that carry less than the whole weight, or a pull


class Loading:
    """How the forces follow from the load whose capacity is sought."""

    def forces(self, loads: Array) -> Forces:
        raise NotImplementedError

    def too_much(self, squash_load: float) -> float:
        """A load beyond which none can pass."""
        raise NotImplementedError


@dataclass(frozen=True)
class AxialLoading(Loading):
    """The load on the top grows with its moments, and the weight is held."""

    eccentricities: Array  # by plane, then the base and the top
    weight: float

    @classmethod
    def of(cls, isolated: Isolated) -> "AxialLoading":
        return cls(np.array([[plane.base, plane.top] for plane in isolated.planes]), isolated.weight)

    def forces(self, loads: Array) -> Forces:
        ends = self.eccentricities[..., None] * loads
        bare = {"top, without the weight": np.array([loads, *ends[:, 1]])} if self.weight else {}
        return Forces(loads + self.weight, ends, bare)

    def too_much(self, squash_load: float) -> float:
        return squash_load - self.weight


class LateralLoading(Loading):
    """H grows, and the axial load is held. A plane that H acts in has its largest moment at both ends."""

    def __init__(self, case: Case, isolated: Isolated) -> None:
        self.case, self.weight, self.axial = case, isolated.weight, case.axial or 0.0
        stated = case.end_loads()
        base, top = stated["base"], stated["top"]
        self.end_moments = np.array([base[1:], top[1:]]).T  # by plane, then the base and the top
        self.first_orders = {
            plane: FirstOrder(case, base[1 + plane], top[1 + plane], plane)
            for plane in sorted({one.plane for one in case.lateral_loads})
        }

    def forces(self, loads: Array) -> Forces:
        ones = np.ones_like(loads)
        ends = self.end_moments[..., None] * ones
        at_the_top, above = ends[:, 1].copy(), {}
        for plane, first_order in self.first_orders.items():
            moments = first_order.sizes(loads)
            ends[plane], at_the_top[plane] = moments.max(axis=0), moments[-1]
            above[plane] = 1 - first_order.heights[moments.argmax(axis=0)] / self.case.length
        bare = {}
        if self.weight or self.axial <= 0:
            largest = np.abs(ends).max(axis=1)
            for plane, share in above.items():
                place = "largest moment in x" if plane else "largest moment"
                bare[place] = np.array([self.axial + share * self.weight, *largest])
        if self.weight:
            bare["top, without the weight"] = np.array([self.axial * ones, *at_the_top])
        return Forces((self.axial + self.weight) * ones, ends, bare)

    def too_much(self, squash_load: float) -> float:
        shape = self.case.section.shape
        beyond_any_resistance = self.case.plastic_load * np.array([shape.depth, shape.width]) / 2
        return min(one.load_beyond(float(beyond_any_resistance[plane])) for plane, one in self.first_orders.items())
