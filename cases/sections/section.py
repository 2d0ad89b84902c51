"""A reinforced cross-section."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Self

import numpy as np

from cases import units
from cases.arrays import Array
from cases.declaration import Key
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
        cover: Annotated[Cover, Key("clear cover")],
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
        """Whether the section is the same upside down, for bending in one plane."""
        if not (self.groups and self.shape.mirrors[1]):
            return self.shape.mirrors[1]
        y, area = self.levels
        return bool(np.abs(y + y[::-1]).max() < 1e-10 * self.depth and np.abs(area / area[::-1] - 1).max() < 1e-10)

    @cached_property
    def mirrors(self) -> tuple[bool, bool]:
        """Whether the outline and each bar have an image if x changes its sign, and if y does."""
        bars = np.array([self.bars.x, self.bars.y, self.bars.diameter])

        def listed(*signs: int) -> list[list[float]]:
            return sorted(np.floor(bars.T * signs / (1e-6 * self.depth) + 0.37).tolist())  # 0.37 splits no round number

        in_x, in_y = self.shape.mirrors
        return in_x and listed(-1, 1, 1) == listed(1, 1, 1), in_y and listed(1, -1, 1) == listed(1, 1, 1)

    @cached_property
    def alike_both_ways(self) -> bool:
        """Whether the corners of the outline and the bars stay as they are if x and y change places."""
        corners = np.vstack(self.shape.outlines())
        places = np.vstack(
            [
                np.column_stack([corners, 0 * corners[:, 0]]),
                np.column_stack([self.bars.x, self.bars.y, self.bars.diameter]),
            ]
        )

        def listed(rows: Array) -> list[list[float]]:
            return sorted(np.floor(rows / (1e-6 * self.depth) + 0.37).tolist())

        return listed(places) == listed(places[:, [1, 0, 2]])

    @cached_property
    def weaker_sideways(self) -> bool:
        """Whether the outline bends more easily about y than about x, or the bars make a square one do so."""
        shape = self.shape
        if shape.weaker_sideways or not self.groups or all(group.on_a_circle(shape) for group in self.groups):
            return shape.weaker_sideways
        bars = self.bars
        return bool(bars.area @ bars.x**2 < 0.9 * bars.area @ bars.y**2 and shape.width < 1.1 * shape.depth)

    def assumed_places(self) -> list[str]:
        """Where the bars of each layer without x were put, in the coordinates of the case file."""
        places = []
        for index, group in enumerate(self.groups):
            if group.x_assumed:
                x = [
                    f"{round(x) + 0:d}"
                    for x in (self.bars.x[self.bars.group == index] + self.shape.centroid[0]).tolist()
                ]
                listed = ", ".join(x) if len(x) < 7 else f"{x[0]} mm to {x[-1]}"
                places.append(f"x = {listed} mm at y = {group.y:g} mm")
        return places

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
