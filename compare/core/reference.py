"""A result from elsewhere, which stands beside a case's own. It never changes a verdict."""

import os
import re
from dataclasses import dataclass, field, replace

from cases import Case, CaseError, Solution, units
from cases.beside import Reference
from cases.errors import shown
from cases.files.curve import Curve, read_curve
from cases.notes import Note, remark, warning
from cases.schema.reference import anchored, check_reference
from cases.units import KN
from compare.core.arguments import quantity
from compare.core.verdict import deviation

Against = float | str | os.PathLike[str]  # a capacity, or the path of a curve
FAR_OFF = 10  # times a capacity, or that much less: no model differs so much, but a slip of units does
_SAME_PEAK = 0.01  # a curve whose peak is within this share of the stated capacity is taken to be its curve
_QUANTITY = re.compile(r"\s*[-+]?[.,]?\d[\d.,'\s]*(?:[eE][-+]?\d+)?\s*[A-Za-z]*\s*")


@dataclass(frozen=True)
class OutsideResult:
    """A case's `[reference]`, with its curve read."""

    name: str  # may be empty
    capacity: float  # in N, by size: the stated one, or else the peak of the curve
    curve: Curve | None = field(default=None, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)

    @property
    def label(self) -> str:
        return f"Reference ({self.name})" if self.name else "Reference"

    def deviation_from(self, solution: Solution | None) -> float | None:
        """(reference - solution) / solution in percent. In tension both count by their size."""
        return deviation(abs(solution.capacity), self.capacity) if solution else None

    def notes_beside(self, solution: Solution | None) -> list[str]:
        """Its own, and those on how it suits this solution of the member as stated."""
        notes = list(self.notes)
        if solution and solution.capacity and not 1 / FAR_OFF < self.capacity / abs(solution.capacity) < FAR_OFF:
            sizes = f"{self.capacity / KN:.4g} kN, is nowhere near the capacity, {abs(solution.capacity_kN):.4g} kN"
            cure = "check its unit. Under a lateral load it is H."
            notes.append(warning(f"the reference, {sizes}; {cure}", "reference.capacity"))
        if solution and self.curve and not solution.has_states:
            notes.append(remark("This result has no path, so the reference curve is not drawn.", "reference.curve"))
        return notes


def read_reference(case: Case) -> OutsideResult | None:
    """None if the case has none. Raises `CaseError` for a bad curve."""
    stated = case.reference
    if stated is None or not any(stated):
        return None
    curve = read_curve(case)
    if curve is None:
        if stated.capacity is None:
            raise case.missing("a reference needs it, or a curve", "reference.capacity")
        return OutsideResult(stated.name, stated.capacity)
    notes = [remark(text) for text in curve.notes]
    if stated.capacity is None and curve.loads[-1] == curve.peak:
        notes.append(remark("The reference curve still rises at its end, so its true peak may be higher."))
    if stated.capacity and abs(curve.peak / stated.capacity - 1) > _SAME_PEAK:
        text = f"the reference curve peaks at {curve.peak / KN:.1f} kN. The deviation is that of reference.capacity."
        notes.append(warning(text, "reference.curve"))
    return OutsideResult(stated.name, stated.capacity or curve.peak, curve, tuple(notes))


def reference_from(against: Against, key: str) -> Reference:
    """From an argument that is a capacity in kN or with its unit, or else the path of a curve."""
    if isinstance(against, os.PathLike) or (isinstance(against, str) and not _QUANTITY.fullmatch(against)):
        path = os.fspath(against)
        if not os.path.isfile(os.path.expanduser(path)):
            raise CaseError(f'{shown(path)} is no file, and no capacity like "5620 kN"; check the path', key)
        return anchored(Reference(None, path, os.path.basename(path)), "")
    capacity = quantity(against, units.FORCE, key)
    if capacity <= 0:
        raise CaseError('must be a positive capacity, like "5110.4 kN"', key)
    return Reference(capacity * KN)


def without_reference(case: Case) -> Case:
    """As if none had been given."""
    return replace(case, reference=None, given=frozenset(key for key in case.given if not key.startswith("reference.")))


def with_reference(case: Case, against: Against, key: str) -> Case:
    """The case with this in place of any `[reference]`. Raises `CaseError`, which names `key`."""
    replaced = (
        [Note(f"The case's [reference] plays no part, as {key} replaces it.", "unused")] if case.reference else []
    )
    changed = replace(without_reference(case), reference=reference_from(against, key), notes=(*case.notes, *replaced))
    if changed.given:  # an empty set stands for all
        changed = replace(changed, given=changed.given | {f"reference.{name}" for name in Reference._fields})
    try:
        check_reference(changed)
        read_curve(changed)
    except CaseError as error:
        raise CaseError(error.problem, key) from None
    return changed
