"""The registry of the analytic methods. Commands, sweeps and figures take a new one from here."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from analytic.codes import aci318, ec2, sp63
from analytic.codes.method import CodeMethod
from analytic.section.response import copies
from analytic.section.strands import released_plane
from analytic.sine import solver as sine
from cases import Case, CaseError, Problem, Section, Solution
from cases.arrays import Array, Mask
from cases.fields import choose
from cases.files.sources import Source, load
from cases.release import with_release
from cases.units import KN


@dataclass(frozen=True)
class Method:
    name: str
    label: str
    solve: Callable[[Case], Solution]
    require_fit: Callable[[Case], None] = lambda case: None  # raises for a case that the method does not cover
    # If it is quicker for many columns at once: their capacities in N, or NaN, and whether crushing governs each.
    solve_many: Callable[[Sequence[Case]], tuple[Array, Mask]] | None = None
    caveat: str = ""  # for whoever takes its answer alone
    code: str = ""  # the design code whose simplified method it is
    peaks_alone: Callable[[Sequence[Case]], list[Solution | None]] | None = None  # as quickly, but without paths

    def covers(self, case: Case) -> bool:
        try:
            self.require_fit(case)
        except CaseError:
            return False
        return True


def _general(case: Case, panels: int | None = None) -> Solution:
    from analytic.general import solver  # it loads SciPy, which the sine method does without

    return solver.solve(case, panels)


def solve_weakest(problems: Sequence[Problem]) -> tuple[Solution, Problem]:
    """The lowest of their solutions by the general method, with its problem."""
    from analytic.general import solver

    return solver.solve_weakest(problems)


def _of_a_code(method: type[CodeMethod]) -> Method:
    return Method(method.name, method.label, lambda case: method(case).solve(), method.require_fit, code=method.code)


_SINE_CAVEAT = "The sine method errs on the unsafe side, by up to about 6 %; `--method general` takes the true shape."
REGISTRY = {
    method.name: method
    for method in (
        Method(
            "sine",
            "Sine method",
            sine.solve,
            sine.require_fit,
            sine.capacities,
            _SINE_CAVEAT,
            peaks_alone=sine.peaks_alone,
        ),
        Method("general", "General method", _general),
        *map(_of_a_code, (ec2.NominalCurvature, ec2.NominalStiffness, aci318.MomentMagnifier, sp63.Eta)),
    )
}
METHODS = tuple(name for name, method in REGISTRY.items() if not method.code)
CODE_METHODS = tuple(name for name, method in REGISTRY.items() if method.code)


def default_method(case: Source) -> str:
    """The analytic method that `compare` takes for a case.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.

    Returns:
        "sine" for the columns that it was derived for, and "general" for all others.
    """
    case = load(case, capacity=False)
    return "sine" if case.suits_sine else "general"


def solve(case: Source, method: str | None = None, *, panels: int | None = None) -> Solution:
    """The capacity of a column by plane sections, with the path that leads to it.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        method: One of `analytic.METHODS` or `analytic.CODE_METHODS`. By default the sine method where it applies.
        panels: The general method's division of the member, from 2 to 400. Giving it chooses that method.

    Returns:
        The capacity as stated, the state at the peak and the path, in N, mm and MPa. This is only the first of the
        checks that `compare.run` makes. In tension it is the resistance of the end sections, with a `utilisation`.

    Raises:
        CaseError: The method does not cover this case.
        Unsolved: No peak was found.
    """
    case = load(case, capacity=False)
    case.require_capacity_inputs()
    name = choose(method or ("general" if panels else default_method(case)), REGISTRY, "method")
    if case.sections_only and not REGISTRY[name].code:
        from analytic.end_sections import in_tension

        solution: Solution = in_tension(case)
    else:
        solution = _general(case, panels) if name == "general" else REGISTRY[name].solve(case)
    return _with_its_release(case, solution) if case.section.prestress else solution


def _with_its_release(case: Case, solution: Solution) -> Solution:
    def forces_of(section: Section, centre: Array, curvature: Array) -> tuple[Array, Array]:
        return copies((section, case.concrete, case.steel), len(centre)).respond(centre, curvature)[:2]

    return with_release(case, solution, lambda one: released_plane((one, case.concrete, case.steel)), forces_of)


def capacities_kN(cases: Iterable[Source]) -> Array:
    """The sine method's capacities of many columns in one call.

    Args:
        cases: Each a bundled name, the path of a file, a dict in the file format, or a `Case`.

    Returns:
        An array in kN, with NaN where there is no answer.

    Raises:
        CaseError: The sine method does not cover one of them.
    """
    sources = [cases] if isinstance(cases, str | Mapping) else cases  # one case, and not its letters or its keys
    return sine.capacities([load(one) for one in sources])[0] / KN
