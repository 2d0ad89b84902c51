"""What a section has lost to corrosion and spalling. Its steel and its origin stay where they were."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from cases.arrays import Array
from cases.errors import CaseError
from cases.sections import regions
from cases.sections.bars import Bars
from cases.sections.piers import Box, Obround, Octagon
from cases.sections.polygon import Polygon
from cases.sections.shapes import Circle, Rectangle, Ring, Shape

FACES = {"+y": (0, 1), "-y": (0, -1), "+x": (1, 0), "-x": (-1, 0)}  # the x and y of the way that each looks
_ON_THE_AXIS = 0.001  # mm: steel this near the axis belongs to neither face


@dataclass(frozen=True)
class Spalled(Polygon):
    """What is left of an outline. It keeps the centroid of the sound one, so moments are still about that."""

    origin: tuple[float, float] = (0.0, 0.0)

    @property
    def centroid(self) -> tuple[float, float]:
        return self.origin


@dataclass(frozen=True)
class Loss:
    """The losses of one `[[damage]]` table: shares of the steel's area, and a depth of concrete in mm."""

    bar_loss: float = 0.0
    strand_loss: float = 0.0
    concrete_loss: float = 0.0
    face: str | None = None  # a key of `FACES`; None is all round
    number: int = 0  # of its table in the case file

    @property
    def key(self) -> str:
        return f"damage[{self.number}]"

    def turned(self) -> Self:
        """For a section whose x and y have changed places."""
        return replace(self, face=self.face and self.face.translate(str.maketrans("xy", "yx")))

    def thinned(self, steel: Bars, share: float) -> Bars:
        """The bars or the strands, of which those at the damaged face have lost this share of their area."""
        lost = np.full(len(steel), share)
        if self.face:
            along_x, along_y = FACES[self.face]
            lost[along_x * steel.x + along_y * steel.y <= _ON_THE_AXIS] = 0.0
        return replace(steel, diameter=steel.diameter * np.sqrt(1 - lost))

    def left_of(self, shape: Shape) -> Shape:
        """The outline that remains. Holes stay. Raises if the loss reaches one, or cuts the section apart."""
        depth = self.concrete_loss
        if not depth:
            return shape
        if 2 * depth >= min(shape.depth, shape.width):
            raise self._too_deep()
        if self.face is None and type(shape) in (Circle, Rectangle, Obround, Octagon):
            return shape.grown(-depth)
        if self.face is None and type(shape) is Ring and shape.diameter - 2 * depth > shape.inner_diameter:
            return Ring(shape.diameter - 2 * depth, shape.inner_diameter)
        if self.face is None and type(shape) is Box and depth < shape.wall:
            return Box(shape.width - 2 * depth, shape.depth - 2 * depth, shape.wall - depth)
        outer, *holes = shape.outlines()
        rings = [self._outer_face(outer), *holes]
        try:
            regions.require_valid(rings)
        except CaseError:
            raise self._too_deep() from None
        points, *voids = (tuple((x, y) for x, y in (ring + shape.centroid).tolist()) for ring in rings)
        return Spalled(points, tuple(voids) or None, shape.centroid)

    def _outer_face(self, ring: Array) -> Array:
        whole = regions.region([ring])
        if self.face:
            left = whole.intersection(regions.region([ring - self.concrete_loss * np.array(FACES[self.face])]))
        else:
            left = whole.buffer(-self.concrete_loss, join_style="mitre")
        if left.is_empty or left.geom_type != "Polygon":
            raise self._too_deep()
        return np.array(left.exterior.coords)[:-1]

    def _too_deep(self) -> CaseError:
        problem = f"{self.concrete_loss:g} mm goes right through the concrete; check its unit"
        return CaseError(problem, f"{self.key}.concrete_loss")
