"""A mesh study of both sides: how far the division of the member moves its capacity."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import cases
import fem
from cases import Case, CaseError, Problem, Solution, Unsolved
from cases.files.sources import Source
from cases.notes import failure, key_of, of_kind, remark, warning
from cases.schema.assemble import WEAK_AXIS
from cases.tabular import Tabular
from compare.checks.catalogue import AS_STATED
from compare.checks.outcomes import run_case
from compare.core import unused_keys
from compare.core.solving import METHODS, TOLERANCE, Options
from compare.core.verdict import Status, deviation, heading
from compare.studies.extrapolation import Trend, trend
from fem.fibre import cracking
from fem.fibre import solver as fibre
from fem.fibre.model import problems_of
from fem.settings import MAX_ELEMENTS

# The share of a capacity within which the solvers find the peak of the path, on any mesh.
NOISE = {"matched": 5e-4, "realistic": 2e-3}
NOTABLE = 1.0  # percent: an error of the mesh, or a fall below the capacity as stated, that is worth a look
_STRIPS = (8, 1000)  # the limits of `fem.Settings`
OnSolve = Callable[[str], None]


class Mesh(NamedTuple):
    refinement: float  # 1 for the usual mesh, and 2 for one that is twice as fine
    size: str  # in words
    capacity_kN: float | None  # None if it was not solved


@dataclass(frozen=True)
class MeshStudy:
    """One method on three meshes, from the coarsest to the finest. One of them is the usual mesh."""

    method: str
    meshes: tuple[Mesh, ...]
    order: float | None = None  # None if the changes are too small or too irregular to show one
    extrapolated_kN: float | None = None  # None if the capacities do not converge

    @property
    def capacities_kN(self) -> list[float | None]:
        return [mesh.capacity_kN for mesh in self.meshes]

    @property
    def usual_kN(self) -> float | None:
        return next(mesh.capacity_kN for mesh in self.meshes if mesh.refinement == 1)

    @property
    def error_percent(self) -> float | None:
        """Of the usual mesh. It is positive if that mesh overrates the column."""
        return deviation(self.extrapolated_kN, self.usual_kN)

    def error_of(self, mesh: Mesh) -> float | None:
        return deviation(self.extrapolated_kN, mesh.capacity_kN)

    @property
    def converges(self) -> bool | None:
        """None if a mesh was not solved."""
        return None if None in self.capacities_kN else self.extrapolated_kN is not None

    def to_dict(self) -> dict[str, Any]:
        keys = ("method", "capacities_kN", "usual_kN", "order", "extrapolated_kN", "error_percent", "converges")
        meshes = {"meshes": [one.size for one in self.meshes], "refinements": [one.refinement for one in self.meshes]}
        return {key: getattr(self, key) for key in keys} | meshes


class StudiedCheck(NamedTuple):
    name: str
    analytic: MeshStudy
    fem: MeshStudy

    @property
    def sides(self) -> tuple[MeshStudy, MeshStudy]:
        return self.analytic, self.fem

    @property
    def deviation_percent(self) -> float | None:
        """Of FE from the general method, with both extrapolated."""
        return deviation(self.analytic.extrapolated_kN, self.fem.extrapolated_kN)

    def to_dict(self) -> dict[str, Any]:
        sides = {"analytic": self.analytic.to_dict(), "fem": self.fem.to_dict()}
        return sides | {"deviation_percent": self.deviation_percent}


@dataclass(frozen=True)
class Convergence(Tabular):
    """The member as stated, and the check that governs if that is another, on three meshes of each side."""

    name: str
    status: Status
    case: Case = field(repr=False)
    checks: tuple[StudiedCheck, ...]  # the first is the member as stated
    notes: tuple[str, ...] = ()
    materials: str = "matched"  # of the FE model

    @property
    def analytic(self) -> MeshStudy:
        return self.checks[0].analytic

    @property
    def fem(self) -> MeshStudy:
        return self.checks[0].fem

    def to_dict(self) -> dict[str, Any]:
        governing = [{"name": one.name} | one.to_dict() for one in self.checks[1:]]
        more = {"materials": self.materials, "governing": governing[0] if governing else None}
        return heading(self) | self.checks[0].to_dict() | more

    def to_rows(self) -> list[dict[str, Any]]:
        return [
            {"check": check.name, "method": side.method}
            | mesh._asdict()
            | {"order": side.order, "extrapolated_kN": side.extrapolated_kN}
            | {"error_percent": side.error_of(mesh)}
            for check in self.checks
            for side in check.sides
            for mesh in side.meshes
        ]


def converge(case: Source, *, on_solve: OnSolve | None = None, **settings: Any) -> Convergence:
    """Solve a case by the general method and by FE, each on three meshes, and extrapolate.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        on_solve: Is told of each mesh in words once it is solved, as for a progress bar.
        settings: Fields of `fem.Settings`, like `materials="realistic"`. They set the usual FE mesh.

    Returns:
        For each side the three capacities, the observed order, the extrapolated capacity and the error of the usual
        mesh. The status is "fail" if a side does not converge, or if the two converge to different capacities.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
        Unsolved: A side found no answer on its usual mesh.
    """
    case, chosen = cases.load(case), fem.Settings(**settings)
    if case.sections_only:
        case.require_compression("without a lateral load there is no mesh along the member, so `converge`")
    study = _Study(on_solve or (lambda _: None))
    checks = [study.of_both(AS_STATED, problems_of(case, chosen), chosen)]
    judged = run_case(case, "general", Options(axial_alone=False))
    study.notes += of_kind(judged.notes, "unsolved")
    if (lowest := judged.governing) and lowest.capacity_kN is not None and lowest.name != AS_STATED:
        notable = (deviation(checks[0].analytic.usual_kN, lowest.capacity_kN) or 0.0) < -NOTABLE
        if notable and lowest.problems:
            checks.append(study.of_both(lowest.name, lowest.problems, replace(chosen, materials="matched")))
        if notable:
            text = f"The check '{lowest.name}' gives only {lowest.capacity_kN:.1f} kN, and so it governs"
            study.notes.append(remark(f"{text}." if lowest.problems else f"{text}. It has no mesh."))
    scopes = [unused_keys.of_capacity(case, one, chosen.materials, len(checks) > 1) for one in ("general", "fem")]
    notes = unused_keys.notes_of(case, *(unused_keys.without_demand(case, scope) for scope in scopes))
    status = "unsolved" if judged.status == "unsolved" else _status(checks, chosen.materials)
    notes = [*study.notes, *(note for note in notes if key_of(note) != WEAK_AXIS)]  # the checks have tried that
    return Convergence(case.name, status, case, tuple(checks), tuple(dict.fromkeys(notes)), chosen.materials)


def _status(checks: Sequence[StudiedCheck], materials: str) -> Status:
    found = {side.converges for check in checks for side in check.sides}
    if None in found:
        return "unsolved"
    if any(side.usual_kN == 0 for check in checks for side in check.sides):
        return "overloaded"
    apart = any(abs(check.deviation_percent or 0.0) > TOLERANCE for check in checks)
    return "fail" if False in found or (apart and materials == "matched") else "pass"


def _refinements(usual: int, most: int) -> tuple[float, ...]:
    """The usual mesh is the coarsest of the three, unless the finest would then be beyond the solver's limit."""
    coarsest = 1.0 if 4 * usual <= most else 0.5 if 2 * usual <= most else 0.25
    return coarsest, 2 * coarsest, 4 * coarsest


def _size(solution: Solution) -> str:
    used = solution.settings
    if solution.method == "fem":
        return f"{used['elements']} elements, {used['strips']} strips"
    return f"{used['stations']} stations"


class _Study:
    """Each side refines its own usual mesh, and sees nothing of the other."""

    def __init__(self, on_solve: OnSolve) -> None:
        self.on_solve, self.notes = on_solve, list[str]()

    def of_both(self, name: str, problems: Sequence[Problem], settings: fem.Settings) -> StudiedCheck:
        found = StudiedCheck(name, self._analytic(problems), self._fem(problems, settings))
        for side in found.sides:
            self.notes += _in_words(side, "" if name == AS_STATED else f" in the check '{name}'")
        return found

    def _analytic(self, problems: Sequence[Problem]) -> MeshStudy:
        from analytic.general import solver, stations  # they load SciPy

        usual, problem = solver.solve_weakest(problems)
        panels = stations.usual_panels(problem)
        # The method takes more panels by itself where it needs them.
        panels = round(panels * usual.settings["stations"] / len(stations.lay_out(problem, panels).height))

        def solve(refinement: float) -> Solution:
            return solver.solve_weakest(problems, round(refinement * panels))[0]

        return self._on_three_meshes(usual, solve, _refinements(panels, stations.MAX_PANELS), NOISE["matched"])

    def _fem(self, problems: Sequence[Problem], settings: fem.Settings) -> MeshStudy:
        usual, problem = fibre.solve_weakest(problems, settings)
        elements, strips = usual.settings["elements"], usual.settings["strips"]
        self.notes += [note for note in usual.notes if key_of(note) != cracking.KEY]
        if cracking.cracking_notes(problem, usual):
            self.notes.append(warning("the FE peak comes while the concrete cracks, so it depends on the mesh."))
        if settings.materials == "realistic":
            text = "Each hinge stays one element of its own length, so this study does not vary realistic.hinge_length."
            self.notes.append(remark(text))

        def solve(refinement: float) -> Solution:
            across = min(max(round(refinement * strips), _STRIPS[0]), _STRIPS[1])
            finer = replace(settings, elements=round(refinement * elements), strips=across)
            return fibre.solve_weakest(problems, finer)[0]

        return self._on_three_meshes(usual, solve, _refinements(elements, MAX_ELEMENTS), NOISE[settings.materials])

    def _on_three_meshes(
        self, usual: Solution, solve: Callable[[float], Solution], refinements: Sequence[float], noise: float
    ) -> MeshStudy:
        meshes, label = [], METHODS[usual.method].label
        for refinement in refinements:
            try:
                solution = usual if refinement == 1 else solve(refinement)
                meshes.append(Mesh(refinement, _size(solution), solution.capacity_kN))
            except (Unsolved, CaseError) as error:  # a fine mesh may also have too many fibres
                meshes.append(Mesh(refinement, "not solved", None))
                self.notes.append(failure(Unsolved(f"{label}, on a mesh {refinement:g} times as fine: {error}")))
            self.on_solve(f"{label}, {meshes[-1].size}")
        solved = [mesh.capacity_kN for mesh in meshes if mesh.capacity_kN is not None]
        found = trend(solved[0], solved[1], solved[2], noise) if len(solved) == 3 else Trend()
        return MeshStudy(usual.method, tuple(meshes), *found)


def _in_words(side: MeshStudy, where: str) -> list[str]:
    who = f"the {'FE model' if side.method == 'fem' else 'general method'}{where}"
    solved = [one for one in side.capacities_kN if one is not None]
    if side.usual_kN == 0:
        return [warning(f"by {who}, the member falls before its load grows.")]
    if side.converges is False:
        text = (
            f"{who} does not converge. Its three meshes give {min(solved):.5g} kN to {max(solved):.5g} kN, and a "
            "finer one may give less. Rely on no more than the lowest."
        )
        return [warning(text)]
    if (error := side.error_percent) is not None and abs(error) > NOTABLE:
        does = "overrates" if error > 0 else "underrates"
        return [warning(f"the usual mesh of {who} {does} the capacity by {abs(error):.1f} %.")]
    if side.converges and side.order is None:
        return [remark(f"The two finest meshes of {who} agree so closely that no order shows. The finest is taken.")]
    return []
