"""What a user may set of the FE model, within limits that keep OpenSees right."""

from dataclasses import dataclass

from cases import CaseError, units
from cases.fields import Quantity, Whole, choose

MATERIALS = ("matched", "realistic")
SOLID_MESHES = ("coarse", "standard", "fine")
TIME_LIMIT = 120.0  # seconds for one case, unless the user sets another
MAX_ELEMENTS = 200

# PDelta ignores the bow inside an element, so too few elements overrate a column. Too many fibres go silently wrong.
_LIMITS = {
    "elements": Whole(4, MAX_ELEMENTS),
    "points": Whole(3, 7),
    "strips": Whole(8, 1000),
    "time_limit": Quantity(units.TIME, 0.001, 1e6),
}


@dataclass(frozen=True)
class Settings:
    """None leaves a choice to the model."""

    materials: str = "matched"
    elements: int | None = None  # over the whole member
    points: int | None = None  # Lobatto points in an element
    strips: int | None = None  # across the depth, each of two fibres
    time_limit: float | None = None  # seconds for one case
    mesh: str = "standard"  # of the solid model
    bond_slip: bool = False  # in the solid model

    def __post_init__(self) -> None:
        object.__setattr__(self, "materials", choose(self.materials, MATERIALS, "materials"))
        object.__setattr__(self, "mesh", choose(self.mesh, SOLID_MESHES, "mesh"))
        for key, check in _LIMITS.items():
            if getattr(self, key) is not None:
                try:
                    object.__setattr__(self, key, check(getattr(self, key)))
                except CaseError as error:
                    raise error.under(key) from None
