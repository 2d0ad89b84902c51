"""The shapes of `[load.lateral]`. A positive size pushes the way in which a positive eccentricity bends the span."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, ClassVar, Self

import numpy as np

from cases import units
from cases.declaration import Key, Use
from cases.errors import CaseError
from cases.fields import ListOf, Quantity
from cases.loads.distribution import LoadPattern
from cases.loads.member import Member
from cases.units import KN

LATERAL_SHAPES: dict[str, type["LateralLoad"]] = {}
SignedForce = Annotated[float, Quantity(units.FORCE, -1e12, 1e12)]
TotalForce = Annotated[SignedForce, Key("force", Use.LATERAL_SIZE)]
LineLoad = Annotated[float, Quantity(units.LINE_LOAD, -1e7, 1e7)]


class LateralLoad:
    """A lateral load as the case file gives it, in N and mm."""

    name: ClassVar[str] = ""
    build: ClassVar[Callable[..., "LateralLoad"]]

    def __init_subclass__(cls) -> None:
        if vars(cls).get("name"):  # a name that is only inherited stays the parent's
            LATERAL_SHAPES[cls.name] = cls

    def pattern(self, case: Member) -> LoadPattern:
        """The forces for H = 1 on this member."""
        raise NotImplementedError

    @property
    def negative(self) -> bool:
        """Whether its stated size is below 0."""
        return (getattr(self, "force", None) or 0.0) < 0

    def notes(self, case: Member) -> list[str]:
        """What a user should know about this load on this member."""
        return []


@dataclass(frozen=True)
class _Total(LateralLoad):
    force: float | None = None

    @classmethod
    def build(cls, force: TotalForce | None = None) -> Self:
        return cls(None if force is None else force * KN)


def _straight_line(length: float, base: float, top: float, tip: float, applied: float | None) -> LoadPattern:
    total = (base + top) / 2 * length + tip
    ends = np.array([0.0, length])
    return LoadPattern(length, ends[1:], np.array([tip / total]), ends, np.array([base, top]) / total, applied)


@dataclass(frozen=True)
class Tip(_Total):
    """One force H at the top."""

    name = "tip"

    def pattern(self, case: Member) -> LoadPattern:
        return _straight_line(case.length, 0, 0, 1, self.force)


@dataclass(frozen=True)
class Uniform(_Total):
    """A total force H, spread evenly."""

    name = "uniform"

    def pattern(self, case: Member) -> LoadPattern:
        return _straight_line(case.length, 1, 1, 0, self.force)


@dataclass(frozen=True)
class Triangular(_Total):
    """A total force H, whose intensity rises from nothing at the base."""

    name = "triangular"

    def pattern(self, case: Member) -> LoadPattern:
        return _straight_line(case.length, 0, 1, 0, self.force)


@dataclass(frozen=True)
class Trapezoid(LateralLoad):
    """A line load from `base` to `top` (N/mm, which is kN/m) and a force at the top. H is their total."""

    base: float
    top: float
    tip: float = 0.0

    name = "trapezoid"

    @classmethod
    def build(cls, base: LineLoad, top: LineLoad, tip: SignedForce = 0.0) -> Self:
        if min(base, top, tip) < 0 < max(base, top, tip):
            problem = "has parts of both signs; give those that push the other way as a second [[load.lateral]]"
            raise CaseError(problem, "base" if base < 0 else "top" if top < 0 else "tip")
        if base + top + tip == 0:
            raise CaseError("is zero, like base and tip; give a load, or leave the lateral load out", "top")
        return cls(base, top, tip * KN)

    @property
    def negative(self) -> bool:
        return min(self.base, self.top, self.tip) < 0

    def pattern(self, case: Member) -> LoadPattern:
        total = (self.base + self.top) / 2 * case.length + self.tip
        return _straight_line(case.length, self.base, self.top, self.tip, total)


@dataclass(frozen=True)
class Points(LateralLoad):
    """Forces `coefficients` times H, at `heights` times the length. H is not their total."""

    heights: tuple[float, ...]
    coefficients: tuple[float, ...]
    force: float | None = None

    name = "points"

    @classmethod
    def build(
        cls,
        heights: Annotated[tuple[float, ...], ListOf(Quantity(units.RATIO, 0, 1))],
        coefficients: Annotated[tuple[float, ...], ListOf(Quantity(units.RATIO, 0, 1e6))],
        force: TotalForce | None = None,
    ) -> Self:
        if len(heights) != len(coefficients):
            problem = f"has {len(coefficients)} values for {len(heights)} heights; give one for each"
            raise CaseError(problem, "coefficients")
        if not any(coefficients):
            raise CaseError("are all zero; give at least one force", "coefficients")
        return cls(heights, coefficients, None if force is None else force * KN)

    def pattern(self, case: Member) -> LoadPattern:
        heights = np.array(self.heights) * case.length
        return LoadPattern(case.length, heights, np.array(self.coefficients), applied=self.force)
