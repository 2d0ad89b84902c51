"""Where a deviation comes from: one change of the model at a time, from the sine method to realistic materials."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import analytic
import cases
import fem
from analytic.methods import REGISTRY
from cases import Case, CaseError, Solution, Unsolved, units
from cases.files.sources import Source
from cases.materials.creep import short_term
from cases.notes import failure, remark
from cases.tabular import Rows, Tabular
from compare.checks.words import weight_warning
from compare.core import unused_keys
from compare.core.comparison import published_entry
from compare.core.reference import FAR_OFF, Against, read_reference, with_reference
from compare.core.verdict import Status, heading
from fem.solid.solver import require_fit

MATCHED_STEP = "the matched FE model"
MATCHES = 0.5  # percent: two programs that solve the same model differ by up to this, through their meshes
_ALIKE = 5e-5  # of a capacity: steps that differ by less look the same as they are printed


class Step(NamedTuple):
    name: str
    capacity_kN: float
    change_percent: float  # from the step before, in percent of the first capacity


@dataclass(frozen=True)
class Explanation(Tabular):
    name: str
    status: Status
    steps: tuple[Step, ...]
    reference_kN: float | None = None
    reference_name: str = "reference"
    notes: tuple[str, ...] = ()

    @property
    def total_percent(self) -> float:
        return sum(step.change_percent for step in self.steps)

    @property
    def unexplained_percent(self) -> float | None:
        """From the last step to the outside value, in percent of the first capacity."""
        if self.reference_kN is None or not self.steps:
            return None
        return 100 * (self.reference_kN - self.steps[-1].capacity_kN) / self.steps[0].capacity_kN

    @property
    def nearest_step(self) -> Step | None:
        """The step whose capacity is nearest to the outside value. Of several that are alike, it is the first."""
        if (outside := self.reference_kN) is None or not self.steps:
            return None
        gaps = [abs(outside - step.capacity_kN) for step in self.steps]
        return next(step for step, gap in zip(self.steps, gaps, strict=True) if gap <= min(gaps) + _ALIKE * outside)

    @property
    def nearest_percent(self) -> float | None:
        """From that step to the outside value, in percent of the first capacity."""
        if self.reference_kN is None or (nearest := self.nearest_step) is None:
            return None
        return 100 * (self.reference_kN - nearest.capacity_kN) / self.steps[0].capacity_kN

    @property
    def summary(self) -> str:
        if len(self.steps) < 2:
            return "There is nothing to explain."
        largest = max(self.steps[1:], key=lambda step: abs(step.change_percent))
        verb, size = "lowers" if largest.change_percent < 0 else "raises", abs(largest.change_percent)
        sentence = f"The largest cause is {largest.name}, which {verb} the capacity by {size:.2f} %"
        return f"{sentence}, of {self.total_percent:+.2f} % in all.{self._on_the_outside_value()}"

    def _on_the_outside_value(self) -> str:
        nearest, gap, outside = self.nearest_step, self.nearest_percent, self.reference_kN
        if nearest is None or gap is None or outside is None:
            return ""
        sentence = f" The step nearest to the {self.reference_name} value is {nearest.name}"
        capacities = [step.capacity_kN for step in self.steps]
        if abs(gap) <= MATCHES or min(capacities) <= outside <= max(capacities):
            return f"{sentence}, from which it differs by {gap:+.2f} %."
        return f"{sentence}, which leaves {gap:+.2f} % unexplained."

    def to_rows(self) -> Rows:
        """A row for each step."""
        return [step._asdict() for step in self.steps]

    def to_dict(self) -> dict[str, Any]:
        return heading(self) | {
            "steps": [step._asdict() for step in self.steps],
            "total_percent": self.total_percent,
            "reference_kN": self.reference_kN,
            "unexplained_percent": self.unexplained_percent,
            "nearest_step": self.nearest_step.name if self.nearest_step else None,
            "nearest_percent": self.nearest_percent,
            "summary": self.summary,
        }


def _with_sections(case: Case, **changes: Any) -> Case:
    return replace(case, segments=tuple(replace(s, section=replace(s.section, **changes)) for s in case.segments))


def _from_the_ideal(case: Case) -> list[tuple[str, Case]]:
    """The ideal column, and then with one of its site conditions more at each step, up to the case itself."""
    conditions: dict[str, dict[str, Any]] = {
        "the spring at the base": {"base_stiffness": None},
        "the spring at the top": {"top_stiffness": None},
        "the tilt": {"tilt": 0.0},
        "the bow": {"bow": 0.0},
        "its own weight": {"unit_weight": 0.0},
        "creep": {"concrete": short_term(case.concrete)},
        "the code's imperfection": {"design": None},
    }
    ideal = "the ideal column, on its true shape"
    if case.soil and case.foot:
        conditions["the soil"] = {"soil": None, "segments": case.sound.segments_above(case.foot)}
        ideal = "the ideal column, clamped at the original bed"
    elif case.soil:
        ideal = "the ideal pile in its soil"
    if case.soil:
        conditions["the scour"] = {"soil": replace(case.soil, scour=0.0)}
    if case.damage:
        conditions["the damage"] = {"segments": case.sound_segments}
    case = case if any(case.imperfections) else replace(case, design=None)
    steps = []
    for name, without in reversed(conditions.items()):
        if (simpler := replace(case, **without)) != case:
            steps.append((name, case))
            case = simpler
    return [(ideal if steps else "the true deflected shape", case), *steps[::-1]]


def _steps(case: Case, solid: fem.Settings | None) -> Iterator[tuple[str, Solution]]:
    ideal, *real = _from_the_ideal(case)
    if REGISTRY["sine"].covers(ideal[1]):
        yield "the sine method", analytic.solve(ideal[1], "sine")
    for name, column in (ideal, *real):
        yield name, analytic.solve(column, "general")
    yield MATCHED_STEP, (matched := fem.solve(case))
    # Twice as fine for a plain column. A mesh that is fine already gains less, as the realistic steps are slow on it.
    elements, strips = matched.settings["elements"], matched.settings["strips"]
    finer = fem.Settings(elements=min(elements + min(elements, 20), 200), strips=max(strips, 32), time_limit=600)
    yield "a finer mesh", fem.solve(case, finer)
    if any(segment.section.groups and not segment.section.net_area for segment in case.segments):
        case = _with_sections(case, net_area=True)
        yield "the net concrete area", fem.solve(case, finer)
    if case.two_planes or case.in_tension or case.soil or case.strands_or_damage():  # beyond realistic materials
        return
    realistic = replace(finer, materials="realistic")
    plain = replace(_with_sections(case, hoops=None), steel=replace(case.steel, ultimate_strength=case.steel.strength))
    yield (
        "the realistic compression law",
        fem.solve(replace(plain, realistic=replace(case.realistic, tensile_strength=0.0)), realistic),
    )
    if case.realistic.tensile_strength != 0:
        yield "tension in the concrete", fem.solve(plain, realistic)
    if plain != case:
        confined = any(segment.section.hoops for segment in case.segments)
        yield "hardening and confinement" if confined else "hardening of the steel", fem.solve(case, realistic)
    if solid:
        yield "the 3D solid model", fem.solve_solid(case, solid)


def explain(
    case: Source,
    reference: Against | None = None,
    solid: bool = False,
    mesh: str = "standard",
    on_step: Callable[[], None] | None = None,
) -> Explanation:
    """The causes of a deviation, by one change of the model at a time.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        reference: An outside capacity, in kN or with its unit, or the path of a load-deflection curve. By default
            the case's `[reference]`. A bundled case brings its published one.
        solid: Add the solid model as a last step.
        mesh: Of the solid model: "coarse", "standard" or "fine".
        on_step: Is called after each step, as for a progress bar.

    Returns:
        The capacity in kN after each step, and the step that comes nearest to the outside one.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
    """
    case = cases.load(case)
    if case.sections_only:
        case.require_compression("`explain`")
    solid_settings = fem.Settings("realistic", mesh=mesh) if solid else None
    if solid:
        require_fit(case)
    outside: tuple[Any, ...] = ()
    if reference is not None:
        case = with_reference(case, reference, "reference")
    if stated := read_reference(case):
        outside = stated.capacity / units.KN, stated.name or "reference"
    elif (entry := published_entry(case)) and entry.outside:
        outside = next((value, program) for program, value in entry.outside.items())
    steps: list[Step] = []
    scopes = [unused_keys.of_capacity(case, "general")]
    beyond = case.strands_or_damage()
    scopes += [] if case.two_planes or case.soil or beyond else [unused_keys.of_capacity(case, "fem", "realistic")]
    scopes += [unused_keys.of_capacity(case, "solid", "realistic")] if solid else []
    scopes = [unused_keys.without_demand(case, scope).with_table("reference") for scope in scopes]
    notes = [*unused_keys.notes_of(case, *scopes), *(stated.notes if stated else ())]
    notes += [remark("Realistic materials take one plane only, so the steps end before them.")] * case.two_planes
    notes += [remark("Realistic materials do not cover soil, so the steps end before them.")] if case.soil else []
    notes += [remark(f"Realistic materials do not cover {beyond[1]}, so the steps end before them.")] if beyond else []
    status: Status = "solved"
    try:
        for name, solution in _steps(case, solid_settings):
            notes += solution.notes
            if steps or solution.limit != "axial":
                change = 100 * (solution.capacity_kN - steps[-1].capacity_kN) / steps[0].capacity_kN if steps else 0.0
                steps.append(Step(name, solution.capacity_kN, change))
            if solution.limit == "axial" and solution.method == "general":
                status = "overloaded"
                cause = f"With {name}, the" if steps else "The"
                notes.append(remark(f"{cause} column cannot stand before any load grows, so the steps end there."))
                break
            if len(steps) == 1 and not case.lateral:
                notes += weight_warning(case, solution.capacity)
            if on_step:
                on_step()
    except Unsolved as error:
        status = "unsolved"
        notes.append(failure(error))
    if outside and steps and not 1 / FAR_OFF < outside[0] / steps[0].capacity_kN < FAR_OFF:
        raise CaseError(
            f"{outside[0]:g} kN is nowhere near the capacity, {steps[0].capacity_kN:.4g} kN; check its unit",
            "reference",
        )
    return Explanation(case.name, status, tuple(steps), *outside, notes=tuple(dict.fromkeys(notes)))  # type: ignore[misc]
