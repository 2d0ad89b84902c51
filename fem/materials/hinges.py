"""Where softening gathers."""

from typing import NamedTuple


class Hinge(NamedTuple):
    """An element that keeps its length whatever the mesh, because softening gathers in it."""

    bottom: float
    top: float
    points: int
