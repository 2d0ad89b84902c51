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
        """Whether the top is clamped or on a spring, so that a moment there goes into the support."""
        return self.top.rotation > 0

    @property
    def top_spring(self) -> bool:
        return 0 < self.top.rotation < math.inf

    @property
    def propped(self) -> bool:
        return not (self.hinged_base or self.sways or self.clamped_top)

    @property
    def has_spring(self) -> bool:
        return 0 < self.base.rotation < math.inf or self.top_spring

    def buckling_length(self, length: float, stiffness: float) -> float:
        """Of a uniform elastic member with this bending stiffness, with the real springs."""
        # Each end's fixity runs from 0 for a hinge to 1 for a clamp.
        a, b = (1 - 1 / (1 + end.rotation * length / stiffness) for end in (self.base, self.top))
        both, one, neither = a * b, a * (1 - b) + b * (1 - a), (1 - a) * (1 - b)

        def stands(u: float) -> bool:
            """By the determinant of the ends' conditions, with u² = N L² / EI."""
            sin, cos = math.sin(u), math.cos(u)
            if self.sways:
                return (u * u * neither - both) * sin < one * u * cos
            return both * (2 - 2 * cos - u * sin) + one * u * (sin - u * cos) + neither * u**3 * sin > 0

        low = 0.0 if self.sways else math.pi
        high = low + math.pi
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (middle, high) if stands(middle) else (low, middle)
        return math.pi * length / high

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
