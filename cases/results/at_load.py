"""The state of a member under its stated loads, in N and mm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from cases.arrays import Array
from cases.sections.section import Section
from cases.units import KN, KNM

_ALIKE_ENDS = 0.998  # of a moment or a strain: the two ends of a member differ by its mesh alone
_LEVEL = 0.9999  # and all along a member, by rounding or a vanishing imperfection


class SectionForces(NamedTuple):
    """What acts on one section, and what it resists."""

    section: Section
    height: float | None  # None where a code's formula names no place
    axial: float
    moments: tuple[float, float]  # that compress +y and +x
    resistance: float | None = None  # the largest moment of this direction, under this axial force

    @property
    def moment(self) -> float:
        """The size of the resultant."""
        return math.hypot(*self.moments)

    @property
    def share(self) -> float:
        """The moment over the resistance. It is infinite if the section resists no moment."""
        return self.moment / self.resistance if self.resistance else math.inf


class Diagrams(NamedTuple):
    """Along the member, from the base up. Moments and deflections have a row for each plane."""

    height: Array
    first_order: Array
    moment: Array | None = None  # with the second order; None if there is no equilibrium
    deflection: Array | None = None


@dataclass(frozen=True, eq=False)
class LoadedState:
    """One method's view of the stated loads. If it finds no equilibrium, its forces are those of the first order."""

    method: str
    first_order: float  # the largest moment without the second order, but with the imperfection
    largest: SectionForces  # where the moment is largest
    most_used: SectionForces  # which is another section if the member is stepped, or bends in two planes
    in_equilibrium: bool = True
    deflection: float | None = None  # the largest; None for a formula or a section alone
    diagrams: Diagrams | None = field(default=None, repr=False)
    bed: float | None = None  # of a pile, the height of the scoured bed

    @property
    def bed_deflection(self) -> float | None:
        if self.bed is None or self.diagrams is None or self.diagrams.deflection is None:
            return None
        return float(abs(np.interp(self.bed, self.diagrams.height, self.diagrams.deflection[0])))

    def to_dict(self) -> dict[str, Any]:
        """By size. In two planes, moments and deflections are resultants."""
        forces = self.largest
        return {
            "method": self.method,
            "first_order_kNm": self.first_order / KNM,
            "moment_kNm": forces.moment / KNM,
            "resistance_kNm": None if forces.resistance is None else forces.resistance / KNM,
            "height_mm": forces.height,
            "deflection_mm": self.deflection,
            "axial_kN": forces.axial / KN,
            "moment_x_kNm": abs(forces.moments[0]) / KNM,
            "moment_y_kNm": abs(forces.moments[1]) / KNM,
        } | ({} if self.bed is None else {"bed_deflection_mm": self.bed_deflection})


def sizes(rows: Array) -> Array:
    """The resultants of a quantity that has a row for each plane."""
    return np.asarray(np.linalg.norm(rows, axis=0))


def place_of_the_largest(values: Array) -> int:
    """Among stations from the base up. Of two ends that are alike it is the base, so that every method names that."""
    place = int(values.argmax())
    return 0 if values[0] >= (_ALIKE_ENDS if place == len(values) - 1 else _LEVEL) * values[place] else place


def places_of_each_zone(sections: Sequence[Section], moments: Array) -> list[int]:
    """Of a damaged member: where the moment is largest in each zone, and in all that is sound.

    Lost steel lowers a section's resistance long before its concrete is the most strained.
    """
    losses = [section.loss for section in sections]
    if not any(losses):
        return []
    return [int(np.where([one == loss for one in losses], moments, -1.0).argmax()) for loss in dict.fromkeys(losses)]


def more_used(largest: SectionForces, other: SectionForces) -> SectionForces:
    """The other section counts only if it takes clearly more of its resistance."""
    known = largest.resistance is not None and other.resistance is not None
    return other if known and other.share > 1.01 * largest.share else largest
