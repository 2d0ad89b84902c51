"""How a member is held at its two ends, and the names that engineers give to that.

A new support is one entry of `SUPPORTS`. The solvers read its two restraints, and never its name.
"""

import math
import re
from dataclasses import dataclass

from cases.errors import CaseError, Missing, shown
from cases.hints import misspelt


@dataclass(frozen=True)
class Restraint:
    """Of one end."""

    sways: bool  # whether it is free to move sideways
    rotation: float  # stiffness against turning, in N mm/rad: 0 for a hinge, and infinite for a clamp


HINGE, CLAMP, FREE = Restraint(False, 0.0), Restraint(False, math.inf), Restraint(True, 0.0)
GUIDE = Restraint(True, math.inf)


@dataclass(frozen=True)
class Restraints:
    """Of both ends. The base never sways, and carries all the axial load."""

    base: Restraint
    top: Restraint
    effective_length_factor: float  # of a uniform elastic member, with any spring taken as a clamp
    description: str
    other_names: tuple[str, ...] = ()

    @property
    def sways(self) -> bool:
        return self.top.sways

    @property
    def hinged_base(self) -> bool:
        return self.base.rotation == 0

    @property
    def clamped_top(self) -> bool:
        """Such a top takes the load's eccentricity itself."""
        return self.top.rotation > 0

    @property
    def redundant(self) -> bool:
        """Whether the member is statically indeterminate, so that it can shed moment from a section that yields."""
        return (not self.hinged_base) + (not self.top.sways) + self.clamped_top > 1

    @property
    def bow_side(self) -> int:
        """The way along y that a positive eccentricity moves the member, and so the way that a lateral load pushes."""
        return 1 if self.sways else -1


SUPPORTS = {
    "pinned": Restraints(HINGE, HINGE, 1.0, "both ends hinged", ("pinned-pinned", "pinned-ended", "simply-supported")),
    "cantilever": Restraints(
        CLAMP, FREE, 2.0, "fixed base, free top", ("fixed-free", "free-fixed", "cantilevered", "flagpole")
    ),
    "propped": Restraints(
        CLAMP, HINGE, 0.699155659643, "fixed base, pinned top", ("fixed-pinned", "pinned-fixed", "propped-cantilever")
    ),
    "fixed": Restraints(CLAMP, CLAMP, 0.5, "both ends clamped, no sway", ("fixed-fixed",)),
    "guided": Restraints(
        CLAMP,
        GUIDE,
        1.0,
        "fixed base; the top sways and does not turn",
        ("fixed-guided", "fixed-sliding", "fixed-sway"),
    ),
}
_END_WORDS = {
    "pin": "pinned", "hinge": "pinned", "hinged": "pinned", "fix": "fixed", "clamped": "fixed", "encastre": "fixed",
}  # fmt: skip


def support_named(value: object) -> str:
    """The key in `SUPPORTS` of the support that `value` names, by its own name or by those of its two ends."""
    if isinstance(value, str) and value in SUPPORTS:
        return value
    listed = ", ".join(f"{name} ({ends.description})" for name, ends in SUPPORTS.items())
    if value is None:
        raise Missing(f"is missing; use one of: {listed}", "column.support")
    word = "-".join(_END_WORDS.get(part, part) for part in re.findall(r"[^\W_]+", str(value)[:100].lower()))
    for name, ends in SUPPORTS.items():
        if word in (name, *ends.other_names):
            return name
    meant = misspelt(word, SUPPORTS)
    cure = f"did you mean '{meant}'?" if meant else f"use one of: {listed}; or give effective_length_factor"
    raise CaseError(f"{shown(value)} is not known; {cure}", "column.support")
