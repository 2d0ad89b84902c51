"""The codes' limits for longitudinal bars: how much steel, how many bars, how thin, and how close."""

import math
from typing import ClassVar

import numpy as np

from cases import Case, Circle, Obround, Section
from cases.design import Aci318, Design
from cases.fields import US_BARS
from cases.isolated import isolated_member

_ROUNDING = 1e-9  # a layout that just meets a limit keeps it
_LIMITS: dict[str, type["BarLimits"]] = {}


class BarLimits:
    """Those of common practice, for a case without a code. Gaps suit an aggregate of 20 mm."""

    code: ClassVar[str] = ""  # the `family` of the designs that a subclass serves
    greatest_ratio: ClassVar[float] = 0.08
    least_diameter: ClassVar[float] = 0.0
    gap_in_diameters: ClassVar[float] = 1.0
    least_gap: ClassVar[float] = 25.0
    diameters: ClassVar[tuple[float, ...]] = (12, 16, 20, 25, 32, 40)

    def __init_subclass__(cls) -> None:
        _LIMITS[cls.code] = cls

    def least_ratio(self, case: Case, section: Section, largest_axial: float) -> float:
        return 0.002

    def least_count(self, case: Case, section: Section) -> int:
        return 1


class _Eurocode2(BarLimits):
    """9.5.2 and 8.2."""

    code, greatest_ratio, least_diameter = "ec2", 0.04, 8.0

    def least_ratio(self, case: Case, section: Section, largest_axial: float) -> float:
        return max(0.1 * largest_axial / case.steel.strength / section.gross_area, 0.002)

    def least_count(self, case: Case, section: Section) -> int:
        """One for each corner that points outwards. An outline with many short sides stands for a round one."""
        if isinstance(section.shape, Circle | Obround):
            return 4
        ring = section.shape.outlines()[0]
        heading = np.arctan2(*(np.roll(ring, -1, axis=0) - ring).T[::-1])
        turns = (heading - np.roll(heading, 1) + np.pi) % (2 * np.pi) - np.pi
        corners = int((turns > math.radians(25)).sum())
        return corners if corners >= 3 else 4


class _Aci318(BarLimits):
    """10.6.1.1, 10.7.3.1 and 25.2.3."""

    code, gap_in_diameters, least_gap = "aci318", 1.5, 40.0
    diameters = tuple(25.4 * US_BARS[size] for size in range(5, 12))

    def least_ratio(self, case: Case, section: Section, largest_axial: float) -> float:
        return 0.01

    def least_count(self, case: Case, section: Section) -> int:
        return Aci318.FEWEST_BARS_IN_A_SPIRAL if isinstance(case.design, Aci318) and case.design.spiral else 4


class _Sp63(BarLimits):
    """The least steel is that for bars all round. The code seems to have no greatest, so 5 % is our choice."""

    code, greatest_ratio, least_diameter, least_gap = "sp63", 0.05, 12.0, 50.0
    diameters = (12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40)

    def least_ratio(self, case: Case, section: Section, largest_axial: float) -> float:
        lengths = [case.effective_length, case.effective_length_x]
        if case.uniform:
            lengths = [plane.effective_length for plane in isolated_member(case).planes]
        radii = np.sqrt(np.array([section.shape.inertia, section.shape.inertia_about_y]) / section.gross_area)
        slenderness = (lengths / radii)[: 1 if case.braced else 2].max()
        return float(np.interp(slenderness, [17, 87], [0.002, 0.005]))

    def least_count(self, case: Case, section: Section) -> int:
        return 4


def _limits(design: Design | None) -> BarLimits:
    return _LIMITS.get(design.family if design else "", BarLimits)()


def usual_diameters(design: Design | None) -> tuple[float, ...]:
    """The sizes of bar that are commonly stocked where this code is used, in mm."""
    return _limits(design).diameters


def broken_limits(case: Case, largest_axial: float) -> list[str]:
    """Each limit that the bars break, as a clause without a capital or a full stop. Empty if they keep all.

    Args:
        case: With bars in every segment.
        largest_axial: The largest compression of all combinations, in N. Eurocode 2's least steel depends on it.
    """
    case, limits, broken = case.sound, _limits(case.design), []  # they are rules for building, and not for what is left
    for number, segment in enumerate(case.segments, 1):
        where = f"in segment {number}, " if len(case.segments) > 1 else ""
        for section in dict.fromkeys((segment.section, segment.section_at(1.0))):
            broken += [where + text for text in _of_a_section(limits, case, section, largest_axial)]
    return list(dict.fromkeys(broken))


def _of_a_section(limits: BarLimits, case: Case, section: Section, largest_axial: float) -> list[str]:
    bars, ratio, broken = section.bars, section.steel_ratio, []
    source = case.design.title if case.design and limits.code else "common practice"
    steel = f"the steel is {100 * ratio:.2f} % of the section, and {source}"
    if ratio < (least := limits.least_ratio(case, section, largest_axial)) - _ROUNDING:
        broken.append(f"{steel} asks for at least {100 * least:.2f} %")
    if ratio > limits.greatest_ratio + _ROUNDING:
        broken.append(f"{steel} allows at most {100 * limits.greatest_ratio:g} %")
    if len(bars) < (count := limits.least_count(case, section)):
        broken.append(f"the count of bars is {len(bars)}, and {source} asks for at least {count}")
    if (thinnest := bars.diameter.min(initial=np.inf)) < limits.least_diameter - _ROUNDING:
        broken.append(f"a bar is {thinnest:.3g} mm thick, and {source} asks for at least {limits.least_diameter:g} mm")
    first, second = np.triu_indices(len(bars), 1)
    sizes = bars.diameter[[first, second]]
    gaps = np.hypot(bars.x[first] - bars.x[second], bars.y[first] - bars.y[second]) - sizes.mean(axis=0)
    needed = np.maximum(limits.gap_in_diameters * sizes.max(axis=0), limits.least_gap)
    if (gaps < needed - _ROUNDING).any():
        worst = int((gaps - needed).argmin())
        broken.append(
            f"the clear gap between two bars is {gaps[worst]:.1f} mm, and {source} asks for {needed[worst]:.3g} mm"
        )
    return broken
