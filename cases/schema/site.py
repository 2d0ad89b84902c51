"""The keys that make a column less than ideal, and the slips that people make in them."""

import math
import re
from typing import Annotated

from cases import units
from cases.case import Case
from cases.errors import CaseError, shown
from cases.fields import Quantity
from cases.notes import remark, warning
from cases.units import KNM

MOST_CROOKED = 1 / 20  # a tilt, or a bow over the length: small rotations end here
VERY_CROOKED = 1 / 50  # several times what any code asks for
# A base spring, in bending stiffnesses of the member over its length.
AS_A_HINGE, VERY_SOFT, AS_A_CLAMP = 0.01, 0.2, 1e4
_RATIO = re.compile(r"(1|l|h)\s*(?:/|:|in)\s*(\d+(?:\.\d+)?)", re.IGNORECASE)


class OfLength(float):
    """A share of the member's length."""


class _Crookedness(Quantity):
    """A size, which may be written as a ratio: "1/200", "L/500"."""

    def is_shorthand(self, text: str) -> bool:
        return _RATIO.fullmatch(text.strip()) is not None

    def number(self, value: object) -> float:
        if not (isinstance(value, str) and (ratio := _RATIO.fullmatch(value.strip()))):
            return super().number(value)
        if float(ratio[2]) * MOST_CROOKED < 1:
            raise CaseError(f"{shown(value)} is beyond small rotations; give at most {ratio[1]}/{1 / MOST_CROOKED:g}")
        return OfLength(1 / float(ratio[2]))

    def __call__(self, value: object) -> float:
        number = self.number(value)
        if number < 0:
            raise CaseError(f"{number:g} is negative; give its size, which is taken to the side that carries less")
        if self.dimension is units.TILT and number > MOST_CROOKED:
            cure = f'did you mean "1/{number:g}"?'
            if number < 1 / MOST_CROOKED:
                cure = f"write {math.radians(number):.3g} if degrees were meant, or {number / 100:g} if percent"
            raise CaseError(
                f'{number:g} rad is outside the range 0 to {MOST_CROOKED:g}; {cure}. A ratio is written like "1/200"'
            )
        return number


class _UnitWeight(Quantity):
    def __call__(self, value: object) -> float:
        unit = units.split_quantity(value)[1] if isinstance(value, str) else ""
        is_density = units.dimension_named(unit) is units.DENSITY
        number = units.convert(value, units.DENSITY if is_density else self.dimension)
        if not is_density and (number == 0 or self.low <= number <= self.high):
            return number
        density = number if is_density or number > 500 else 1000 * number if 0 < number < self.low else None
        if density and density < 10_000:
            raise CaseError(f"{shown(value)} is a density; give the unit weight in kN/m3, like {density * 9.81e-3:.3g}")
        cure = f'did you mean "{number:g} pcf"?' if self.high < number < 200 else "reinforced concrete has 25"
        raise CaseError(f"{number:g} kN/m3 is outside the range {self.low:g} to {self.high:g} kN/m3; {cure}")


class _Creep(Quantity):
    def __call__(self, value: object) -> float:
        if (number := self.number(value)) < 0:
            raise CaseError(f"{number:g} is negative; give the creep ratio, like 2, or 0 for a short-term load")
        return super().__call__(value)


class _Spring(Quantity):
    def __call__(self, value: object) -> float:
        if self.number(value) <= 0:
            raise CaseError(
                'is no spring; give it in kNm/rad, or leave it out for a clamp. A hinge is support = "pinned"'
            )
        return super().__call__(value)


Tilt = Annotated[float, _Crookedness(units.TILT, 0, MOST_CROOKED, (0.001, 0.01))]
Bow = Annotated[float, _Crookedness(units.LENGTH, 0, 1e7, (5, 50))]
UnitWeight = Annotated[float, _UnitWeight(units.UNIT_WEIGHT, 5, 100, (20, 26))]
Creep = Annotated[float, _Creep(units.RATIO, 0, 10)]
Spring = Annotated[float, _Spring(units.SPRING, 0, 1e30)]


def site_notes(case: Case) -> list[str]:
    """Raises for a key that does not go with the support, and for a slip of units."""
    ends = case.restraints
    notes = []
    if case.base_stiffness is not None:
        hinged = None if ends.sways or ends.clamped_top else "pinned"
        notes += _spring_notes(case, "column.base_stiffness", case.base_stiffness, 0.0, hinged)
    if case.top_stiffness is not None:
        hinged = "cantilever" if ends.sways else "propped"
        notes += _spring_notes(case, "column.top_stiffness", case.top_stiffness, case.length, hinged)
    if case.tilt and not ends.sways:
        raise CaseError(
            f"is for a member that sways, and a {case.support} one does not; give a bow instead", "column.tilt"
        )
    if case.bow and ends.sways:
        raise CaseError(
            f"is for a member that is held at the top, and a {case.support} one sways; give a tilt instead",
            "column.bow",
        )
    span = case.length - case.foot
    if case.bow > MOST_CROOKED * span:
        problem = f'{case.bow:g} mm is over 1/{1 / MOST_CROOKED:g} of the length; give it in mm, or like "L/500"'
        raise CaseError(problem, "column.bow")
    if 0 < case.bow < 1:
        text = (
            f'column.bow is {case.bow:g} mm; if metres or a ratio were meant, write "{case.bow:g} m", or like "L/500".'
        )
        notes.append(warning(text, "column.bow"))
    if (share := case.tilt or case.bow / span) > VERY_CROOKED:
        key = "column.tilt" if case.tilt else "column.bow"
        notes.append(warning(f"{key} is 1/{1 / share:.0f} of the length; check its unit.", key))
    if ends.clamped_top:
        held = "held by a spring" if ends.top_spring else "clamped"
        text = f"top is {held}, so an eccentricity or a moment there goes into the support."
        if case.tilt or case.bow:
            notes.append(remark(f"The {text}", "column.support"))
        else:
            key = "column.tilt" if ends.sways else "column.bow"
            notes.append(
                warning(f"the {text} Give {key}: without it the member is perfectly straight.", "column.support")
            )
    return notes


def _spring_notes(case: Case, key: str, stiffness: float, height: float, hinged: str | None) -> list[str]:
    """`hinged` names the support that has a hinge in place of this spring, if there is one."""
    law, section = case.concrete, case.section_at(height, below=height > 0)
    modulus = law.modulus or float(law.stress(1e-3 * law.ultimate_strain)) / (1e-3 * law.ultimate_strain)
    member = modulus * (1 + case.creep) * section.shape.inertia / case.length
    ratio, stated = stiffness / member, f"{stiffness / KNM:g} kNm/rad"
    beside = f"the member's own EI/L of {member / KNM:.3g} kNm/rad"
    if ratio < AS_A_HINGE:
        cure = f'did you mean "{stiffness / KNM:g} MNm/rad"?'
        if hinged:
            cure += f' For a hinge, write support = "{hinged}"'
        raise CaseError(f"{stated} is as good as a hinge beside {beside}; {cure}", key)
    if not VERY_SOFT <= ratio <= AS_A_CLAMP:
        like = "nearly a hinge" if ratio < 1 else "as good as a clamp"
        return [warning(f"{key}, {stated}, is {like} beside {beside}; check its unit.", key)]
    return []
