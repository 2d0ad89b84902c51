"""Lateral loads that act together, each in its own plane and with its own sign. They grow by one factor."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from cases.loads.distribution import LoadPattern, summed
from cases.loads.lateral import LateralLoad
from cases.loads.member import Member, Turned
from cases.loads.morison import Wave
from cases.notes import remark, warning
from cases.units import KN

DIRECTIONS = ("y", "x")


class Directed(NamedTuple):
    """One lateral load, with the plane in which it acts."""

    load: LateralLoad
    plane: int = 0  # 0 for y, and 1 for x

    def facing(self, member: Member) -> Member:
        return Turned(member) if self.plane else member


@dataclass(frozen=True)
class Several(LateralLoad):
    """H is the sum of their sizes without sign. One load that is negative, or acts in x, is held here too."""

    parts: tuple[Directed, ...]

    def _sized(self, member: Member) -> list[tuple[float, LoadPattern]]:
        patterns = [part.load.pattern(part.facing(member)) for part in self.parts]
        return [(one.applied or 0.0, one) for one in patterns]

    def pattern(self, case: Member) -> LoadPattern:
        sized = self._sized(case)
        total = sum(abs(size) for size, _ in sized)
        planes: tuple[list[tuple[float, LoadPattern]], ...] = [], []
        for part, (size, one) in zip(self.parts, sized, strict=True):
            planes[part.plane].append((size / total if total else 1 / len(sized), one))
        in_y, in_x = (summed(case.length, parts) for parts in planes)
        stated = all(one.applied is not None for _, one in sized)
        return replace(in_y, applied=total if stated else None, in_x=in_x if planes[1] else None)

    def notes(self, case: Member) -> list[str]:
        notes = [note for part in self.parts for note in part.load.notes(part.facing(case))]
        if len(self.parts) > 1:
            sizes = ", ".join(
                f"{size / KN:.4g} kN in {DIRECTIONS[part.plane]} ({part.load.name})"
                for part, (size, _) in zip(self.parts, self._sized(case), strict=True)
            )
            text = f"The lateral loads grow by one factor, and H is the sum of their sizes without sign: {sizes}."
            notes.append(remark(text, "load.lateral.together"))
        waves = {part.plane for part in self.parts if isinstance(part.load, Wave)}
        if any(part.load.negative and part.plane in waves for part in self.parts):
            text = (
                "a load pushes against the wave, so the two relieve each other. A wave pushes both ways in turn: "
                "check the case with that load positive too."
            )
            notes.append(warning(text, "load.lateral.together"))
        return notes


def together(parts: tuple[Directed, ...]) -> LateralLoad:
    """One positive load in y stands for itself."""
    first, *others = parts
    return Several(parts) if others or first.plane or first.load.negative else first.load


def parts_of(lateral: LateralLoad | None) -> tuple[Directed, ...]:
    if isinstance(lateral, Several):
        return lateral.parts
    return (Directed(lateral),) if lateral else ()
