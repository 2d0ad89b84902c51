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
from cases.materials.prestress import Prestress
from cases.materials.steel import Steel
from cases.sections.bars import BarGroup, Bars, place
from cases.sections.damage import Loss
from cases.sections.shapes import Shape

_MODULAR_RATIO = 6.0  # near enough to tell whether the bars move the centre of a section
_CENTRAL = 1e-3  # of the depth: strands this near the centre are off it by the rounding of their places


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
    """An outline with bars. Concrete fills the gross area unless `net_area` deducts the bars.

    Strands displace no concrete. In a damaged section, `shape`, `bars` and `strands` are what is left.
    """

    shape: Shape
    groups: tuple[BarGroup, ...] = ()
    net_area: bool = False
    hoops: Hoops | None = None
    strand_groups: tuple[BarGroup, ...] = ()
    prestress: Prestress | None = None  # the law of the strands, and their stress
    loss: Loss | None = None  # see `damaged`
    shape_before_loss: Shape | None = None

    @property
    def sound_shape(self) -> Shape:
        """The outline before any damage, in which the steel was placed."""
        return self.shape_before_loss or self.shape

    @property
    def sound(self) -> Self:
        """The section before any damage."""
        return replace(self, shape=self.sound_shape, loss=None, shape_before_loss=None) if self.loss else self

    def damaged(self, loss: Loss) -> Self:
        """The sound section after this loss. Its steel and its origin stay where they were."""
        return replace(self, shape=loss.left_of(self.sound_shape), loss=loss, shape_before_loss=self.sound_shape)

    @cached_property
    def bars(self) -> Bars:
        bars = place(self.groups, self.sound_shape)
        return self.loss.thinned(bars, self.loss.bar_loss) if self.loss else bars

    @cached_property
    def strands(self) -> Bars:
        """Each with the diameter of a bar of its area."""
        strands = place(self.strand_groups, self.sound_shape)
        return self.loss.thinned(strands, self.loss.strand_loss) if self.loss else strands

    @property
    def has_steel(self) -> bool:
        return bool(self.groups or self.strand_groups)

    @cached_property
    def levels(self) -> tuple[Array, Array]:
        """The distinct heights of the bars, rising, and the steel area at each: all that plane bending needs."""
        return self._levels_of(self.bars)

    def _levels_of(self, steel: Bars) -> tuple[Array, Array]:
        order = np.argsort(steel.y)
        y = steel.y[order]
        starts = np.flatnonzero(np.diff(y, prepend=-np.inf) > 1e-11 * self.depth)
        return y[starts], np.add.reduceat(steel.area[order], starts)

    @cached_property
    def symmetric(self) -> bool:
        """Whether the section is the same upside down, for bending in one plane."""
        if not self.shape.mirrors[1] or (self.loss and self.strand_groups and not self.sound.symmetric):
            return False  # the prestrains are those of the sound section
        kinds = [self.levels] if self.groups else []
        kinds += [self._levels_of(self.strands)] if self.strand_groups else []
        return all(
            np.abs(y + y[::-1]).max() < 1e-10 * self.depth and np.abs(area / area[::-1] - 1).max() < 1e-10
            for y, area in kinds
        )

    def _steel_rows(self) -> Array:
        """The x, y and diameter of each bar and strand. A strand's is negative, so that it is no image of a bar."""
        rows = np.column_stack([self.bars.x, self.bars.y, self.bars.diameter])
        if not self.strand_groups:
            return rows
        return np.vstack([rows, np.column_stack([self.strands.x, self.strands.y, -self.strands.diameter])])

    @cached_property
    def mirrors(self) -> tuple[bool, bool]:
        """Whether the outline and all the steel have an image if x changes its sign, and if y does."""
        steel = self._steel_rows()

        def listed(*signs: int) -> list[list[float]]:
            return sorted(np.floor(steel * signs / (1e-6 * self.depth) + 0.37).tolist())  # 0.37 splits no round number

        in_x, in_y = self.shape.mirrors
        if self.loss and self.strand_groups:
            in_x, in_y = in_x and self.sound.mirrors[0], in_y and self.sound.mirrors[1]
        return in_x and listed(-1, 1, 1) == listed(1, 1, 1), in_y and listed(1, -1, 1) == listed(1, 1, 1)

    @cached_property
    def alike_both_ways(self) -> bool:
        """Whether the corners of the outline and the steel stay as they are if x and y change places."""
        corners = np.vstack(self.shape.outlines())
        places = np.vstack([np.column_stack([corners, 0 * corners[:, 0]]), self._steel_rows()])

        def listed(rows: Array) -> list[list[float]]:
            return sorted(np.floor(rows / (1e-6 * self.depth) + 0.37).tolist())

        return listed(places) == listed(places[:, [1, 0, 2]])

    @cached_property
    def cambers(self) -> bool:
        """Whether the strands lie off the centre of the concrete and its bars, so that they bend the section."""
        if not (self.prestress and self.prestress.stress):
            return False
        bars, strands = self.bars, self.strands
        stiff = (_MODULAR_RATIO - self.net_area) * bars.area
        offsets = [
            strands.area @ of_strands / self.strand_area - stiff @ of_bars / (self.gross_area + stiff.sum())
            for of_strands, of_bars in ((strands.x, bars.x), (strands.y, bars.y))
        ]
        return bool(np.hypot(*offsets) > _CENTRAL * self.depth)

    @cached_property
    def weaker_sideways(self) -> bool:
        """Whether the outline bends more easily about y than about x, or the bars make a square one do so."""
        shape = self.shape
        if shape.weaker_sideways or not self.groups or all(one.on_a_circle(self.sound_shape) for one in self.groups):
            return shape.weaker_sideways
        bars = self.bars
        return bool(bars.area @ bars.x**2 < 0.9 * bars.area @ bars.y**2 and shape.width < 1.1 * shape.depth)

    def assumed_places(self) -> list[str]:
        """Where the bars of each layer without x were put, in the coordinates of the case file."""
        places = []
        numbered = [(self.bars, *one) for one in enumerate(self.groups)]
        numbered += [(self.strands, *one) for one in enumerate(self.strand_groups)]
        for steel, index, group in numbered:
            if group.x_assumed:
                x = [f"{round(x) + 0:d}" for x in (steel.x[steel.group == index] + self.shape.centroid[0]).tolist()]
                listed = ", ".join(x) if len(x) < 7 else f"{x[0]} mm to {x[-1]}"
                places.append(f"x = {listed} mm at y = {group.y:g} mm")
        return places

    @property
    def depth(self) -> float:
        return self.shape.depth

    @cached_property
    def steel_area(self) -> float:
        """Of the bars alone."""
        if self.loss:
            return float(self.bars.area.sum())
        return sum(group.count * np.pi / 4 * group.diameter**2 for group in self.groups)

    @cached_property
    def strand_area(self) -> float:
        return float(self.strands.area.sum())

    def steel_strength(self, steel: Steel) -> float:
        """The force at which all its bars, which are of `steel`, have yielded and all its strands break. In N."""
        of_bars = self.steel_area * steel.strength if self.groups else 0.0
        return of_bars + self.strand_area * self.prestress.breaking_stress if self.prestress else of_bars

    @cached_property
    def gross_area(self) -> float:
        return self.shape.area

    @property
    def steel_ratio(self) -> float:
        return self.steel_area / self.gross_area

    def grown(self, margin: float) -> Self:
        """The section with its outer face moved out by `margin`, at constant cover and wall thickness."""
        if self.loss:
            return self.sound.grown(margin).damaged(self.loss)
        return replace(self, shape=self.shape.grown(margin), groups=tuple(g.moved(margin) for g in self.groups))
