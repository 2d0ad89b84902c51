"""A reinforced cross-section."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Self

import numpy as np

from cases import units
from cases.arrays import Array
from cases.errors import CaseError
from cases.fields import BarSize, Cover, Quantity, SteelStrength, Whole
from cases.sections.bars import BarGroup, Bars, place
from cases.sections.shapes import Shape


@dataclass(frozen=True)
class Hoops:
    """Transverse steel, used by realistic materials only. `cover` is clear, to the outside of the hoop."""

    diameter: float
    spacing: float
    strength: float
    cover: float
    legs: int = 2  # each way, in a rectangle

    @classmethod
    def build(
        cls,
        diameter: BarSize,
        spacing: Annotated[float, Quantity(units.LENGTH, 2, 5000, (20, 600))],
        strength: SteelStrength,
        cover: Cover,
        legs: Annotated[int, Whole(2, 100)] = 2,
    ) -> Self:
        if spacing < diameter:
            raise CaseError(f"{spacing:g} mm makes {diameter:g} mm hoops overlap; give it centre to centre", "spacing")
        if 0 < cover < 0.5:
            raise CaseError(f'{cover:g} mm looks like metres; did you mean "{cover:g} m"?', "cover")
        return cls(diameter, spacing, strength, cover, legs)


@dataclass(frozen=True)
class Section:
    """An outline with bars. Concrete fills the gross area unless `net_area` deducts the bars."""

    shape: Shape
    groups: tuple[BarGroup, ...] = ()
    net_area: bool = False
    hoops: Hoops | None = None

    @cached_property
    def bars(self) -> Bars:
        return place(self.groups, self.shape)

    @cached_property
    def levels(self) -> tuple[Array, Array]:
        """The distinct heights of the bars, rising, and the steel area at each: all that plane bending needs."""
        order = np.argsort(self.bars.y)
        y = self.bars.y[order]
        starts = np.flatnonzero(np.diff(y, prepend=-np.inf) > 1e-11 * self.depth)
        return y[starts], np.add.reduceat(self.bars.area[order], starts)

    @cached_property
    def symmetric(self) -> bool:
        """Whether the section is the same upside down."""
        y, area = self.levels
        return bool(np.abs(y + y[::-1]).max() < 1e-10 * self.depth and np.abs(area / area[::-1] - 1).max() < 1e-10)

    @property
    def depth(self) -> float:
        return self.shape.depth

    @cached_property
    def steel_area(self) -> float:
        return sum(group.count * np.pi / 4 * group.diameter**2 for group in self.groups)

    @cached_property
    def gross_area(self) -> float:
        return self.shape.area

    @property
    def steel_ratio(self) -> float:
        return self.steel_area / self.gross_area

    def grown(self, margin: float) -> Self:
        """The section with its outer face moved out by `margin`, at constant cover and wall thickness."""
        return replace(self, shape=self.shape.grown(margin), groups=tuple(g.moved(margin) for g in self.groups))
