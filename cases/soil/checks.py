"""What the keys of the soil may hold. Slips of units are easy here, so each likely one is refused with its cure."""

from dataclasses import dataclass

from cases import units
from cases.errors import CaseError, shown
from cases.fields import ListOf, Quantity


@dataclass(frozen=True)
class NamesItsUnit(Quantity):
    """A bare number within `doubtful` was most likely meant in the unit `meant`, so it has to name its unit."""

    doubtful: tuple[float, float] = (0.0, 0.0)
    meant: str = ""

    def is_doubtful(self, number: float) -> bool:
        return self.doubtful[0] < number < self.doubtful[1]

    def __call__(self, value: object) -> float:
        number, unit = super().__call__(value), self.dimension.unit
        if self.is_doubtful(number) and not (isinstance(value, str) and units.split_quantity(value)[1]):
            cure = f'did you mean "{number:g} {self.meant}"? If not, write "{number:g} {unit}"'
            raise CaseError(f"a bare {number:g} is in {unit}; {cure}")
        return number


class Gradient(Quantity):
    """In kN/m³, and 0 for none."""

    def __call__(self, value: object) -> float:
        number = self.number(value)
        if 0 < number < self.low:
            cure = f'did you mean "{number:g} MN/m3", or "{number:g} lbf/in3"?'
            raise CaseError(f"{number:g} kN/m3 is below {self.low:g} kN/m3, which no soil is; {cure}")
        return super().__call__(value) if number else 0.0


class BuoyantWeight(Quantity):
    def _hint(self, number: float) -> str:
        if self.high < number < 160:
            return f'; did you mean "{number:g} pcf"?'
        return "; give the weight under water in kN/m3, which is about 6 for soft clay and 10 for sand"


class _Strength(Quantity):
    def _hint(self, number: float) -> str:
        return f'; did you mean "{number:g} kPa"? A bare number is in MPa' if number > 0 else "; give its size"


class TopAndBottom(ListOf):
    """One value for the whole layer, or those at its top and at its bottom."""

    def __call__(self, value: object) -> tuple[float, ...]:
        is_a_list = isinstance(value, list | tuple) or bool(getattr(value, "ndim", 0))
        values = super().__call__(value if is_a_list else [value])
        if len(values) > 2:
            raise CaseError(f"{shown(value)} has too many values; give one, or the layer's top and bottom")
        return values


UNDRAINED_STRENGTH = TopAndBottom(_Strength(units.STRESS, 0, 1))
