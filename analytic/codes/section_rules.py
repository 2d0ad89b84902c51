"""Each code's rules for the resistance of a section: its law, its limits of strain, and its factors."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from analytic.section.limit_states import Axis, LimitStates
from cases import ConcreteLaw, Section, Steel
from cases.arrays import Array
from cases.design import Aci318, Aci318Of2025, Design, Eurocode2, Sp63

_RULES: dict[type[Design], type["CodeStates"]] = {}


@dataclass(frozen=True)
class CodeStates(LimitStates):
    """A subclass serves the `design_class` that it names, and any later edition that has no rules of its own."""

    design_class: ClassVar[type[Design]]
    factor_names: ClassVar[tuple[str, ...]] = ()  # the keys of `factor_values`

    def __init_subclass__(cls) -> None:
        if "design_class" in vars(cls):
            _RULES[cls.design_class] = cls

    @classmethod
    def of(cls, section: Section, concrete: ConcreteLaw, steel: Steel, design: Any) -> Self:
        return cls(section, concrete, steel, concrete.ultimate_strain)

    def factor_values(self, axis: Axis) -> dict[str, float]:
        """The code's factors in one state, under the keys of the JSON output."""
        return {}


def code_states(section: Section, concrete: ConcreteLaw, steel: Steel, design: Design) -> CodeStates:
    """The limit states by the rules of this code. A code without any takes its law to the ultimate strain."""
    rules = next((_RULES[kind] for kind in type(design).__mro__ if kind in _RULES), CodeStates)
    return rules.of(section, concrete, steel, design)


@dataclass(frozen=True)
class EurocodeStates(CodeStates):
    """6.1(5) and figure 6.1: a section that is wholly compressed turns about the strain εc2."""

    pivot_strain: float

    design_class = Eurocode2

    @classmethod
    def of(cls, section: Section, concrete: ConcreteLaw, steel: Steel, design: Eurocode2) -> Self:
        law = design.section_law()
        return cls(section, law, steel, law.ultimate_strain, law.peak_strain)

    def strains(self, axis: Axis) -> tuple[Array, Array]:
        pivot = (1 - self.pivot_strain / self.face_strain) * axis.height
        turned = self.pivot_strain / (np.maximum(axis.depth, axis.height) - pivot)
        curvature = np.where(axis.depth <= axis.height, self.face_strain / axis.depth, turned)
        return curvature * axis.depth, curvature


@dataclass(frozen=True)
class Sp63States(CodeStates):
    """8.1.30: the face takes less than 0.0035 where the whole section is compressed."""

    design_class = Sp63
    BAR_STRAIN: ClassVar[float] = 0.025  # 6.2.14

    @property
    def shallowest(self) -> float:
        yielding = min(self.steel.yield_strain, self.BAR_STRAIN / 2)
        return -yielding / (self.BAR_STRAIN - yielding)

    def strains(self, axis: Axis) -> tuple[Array, Array]:
        face = 0.0035 - 0.0015 * (1 - axis.height / np.maximum(axis.depth, axis.height))
        by_the_bar = self.BAR_STRAIN / np.maximum(axis.farthest_bar - axis.depth, 1e-9)
        curvature = np.minimum(face / np.maximum(axis.depth, 1e-9), by_the_bar)
        return curvature * axis.depth, curvature


def block_factor(fc: float) -> float:
    """β1, ACI 318, 22.2.2.4.3."""
    return 0.65 if fc >= 55 else min(0.85 - 0.05 * (fc - 28) / 7, 0.85)


@dataclass(frozen=True)
class StressBlock(ConcreteLaw):
    """No stress up to `edge_strain`, and the whole strength beyond it."""

    edge_strain: float

    curved = False

    def respond(self, strain: Array) -> tuple[Array, Array]:
        return np.where(strain > self.edge_strain, self.strength, 0.0), np.zeros_like(strain)

    def knots(self) -> list[float]:
        return [self.edge_strain]


@dataclass(frozen=True)
class AciStates(CodeStates):
    """22.2, on the net area, times the φ of 21.2.2, and up to the greatest load of 22.4.2."""

    spiral: bool

    design_class = Aci318
    takes_the_lowest, factor_names = True, ("phi",)
    FACE_STRAIN: ClassVar[float] = 0.003  # 22.2.2.1

    @classmethod
    def of(cls, section: Section, concrete: ConcreteLaw, steel: Steel, design: Aci318) -> Self:
        fc, face = design.concrete_strength, cls.FACE_STRAIN
        block = StressBlock(0.85 * fc, face, None, (1 - block_factor(fc)) * face)
        return cls(replace(section, net_area=True), block, steel, face, design.has_spiral(section))

    @property
    def least_phi(self) -> float:
        return 0.75 if self.spiral else 0.65

    @property
    def greatest_load(self) -> float:
        area, bars = self.section.gross_area, self.section.steel_area
        nominal = self.concrete.strength * (area - bars) + min(self.steel.strength, 550) * bars
        return self.least_phi * (0.85 if self.spiral else 0.80) * nominal

    def nominal(self, axis: Axis) -> Array:
        return super().forces(axis)

    def phi(self, axis: Axis, nominal_load: Array) -> Array:
        """By the strain of the bar that is farthest from the neutral axis."""
        stretch, yielding = self.face_strain * (axis.farthest_bar / axis.depth - 1), self.steel.yield_strain
        return np.interp(stretch, [yielding, yielding + 0.003], [self.least_phi, 0.9])

    def forces(self, axis: Axis) -> Array:
        nominal = self.nominal(axis)
        return self.phi(axis, nominal[0]) * nominal

    def factor_values(self, axis: Axis) -> dict[str, float]:
        return {"phi": float(self.phi(axis, self.nominal(axis)[0])[0])}


@dataclass(frozen=True)
class Aci2025States(AciStates):
    """21.2.2.3: from 0.1 f'c Ag up to the balanced load, φ is at most the straight line from 0.9 to its least value."""

    design_class = Aci318Of2025

    def phi(self, axis: Axis, nominal_load: Array) -> Array:
        depth = axis.farthest_bar * self.face_strain / (self.face_strain + self.steel.yield_strain)
        balanced = self.nominal(axis._replace(depth=depth))[0]
        light = 0.1 * self.concrete.strength / 0.85 * self.section.gross_area
        share = np.clip((nominal_load - light) / np.maximum(balanced - light, 1e-9), 0.0, 1.0)
        return np.asarray(np.minimum(super().phi(axis, nominal_load), 0.9 - share * (0.9 - self.least_phi)))
