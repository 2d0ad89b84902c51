"""Solving the checks of a case. The general method solves all but the first, and FE the one that governs too."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from analytic import end_sections
from analytic.codes.other_axis import other_axis
from cases import Case, CaseError, Solution
from cases.design import Design
from cases.notes import of_kind, warning
from cases.results.resistance import SectionSolution
from compare.checks import bounds, catalogue, words
from compare.checks.catalogue import Check
from compare.checks.judge import Findings, governing, severity
from compare.core.solved_check import SolvedCheck
from compare.core.solving import METHODS, Attempt, Options, Solver

NOMINAL_SHARE = 0.9  # ACI's largest strength-reduction factor
Reader = Callable[[Solution], Solution | None]  # from the solution of a check to what it means for the stated load


def solve_checks(case: Case, as_stated: Mapping[str, Attempt], options: Options, solver: Solver) -> Findings:
    """`as_stated` has what each method gave for the first check, the analytic one first."""
    trial = _Trial(case, as_stated, options, solver)
    if trial.found.failures:
        return trial.found
    if any(METHODS[method].code for method in as_stated):
        trial.by_the_code_alone(next(iter(as_stated)))
        return trial.found
    if options.checks:
        trial.member()
        trial.by_the_code_too()
    if case.lateral and options.axial_alone:
        trial.without_the_lateral_load()
    if options.checks and len(as_stated) > 1:
        trial.governing_by_fem()
    return trial.found


def needs_solves(case: Case) -> bool:
    """Whether more than the member as stated may have to be solved."""
    return bool(case.creep or case.design or case.lateral or case.in_tension or catalogue.member_checks(case))


class _Trial:
    """One case on its way through the checks."""

    def __init__(
        self, case: Case, as_stated: Mapping[str, Attempt], options: Options, solver: Solver, isolated: bool = True
    ) -> None:
        self.case, self.options, self.solver, self.isolated = case, options, solver, isolated
        self.methods = list(as_stated)
        self._readers: dict[str, Reader] = {}
        self.stated = SolvedCheck(
            catalogue.AS_STATED, tuple(one.solution for one in as_stated.values() if one.solution)
        )
        self.found = Findings([self.stated], [one.failure for one in as_stated.values() if one.failure])
        by_a_code = any(METHODS[method].code for method in as_stated)
        self.found.nominal = bool(case.design and case.design.nominal and not (by_a_code or case.sections_only))

    def _add(self, name: str, *solutions: Solution) -> None:
        self.found.checks.append(SolvedCheck(name, solutions))

    def _solve(self, check: Check, reader: Reader | None = None, enough: float = math.inf) -> Solution | None:
        """A check whose path has passed the load `enough` needs no peak, and then sets no limit."""
        if check.leaves_h_out and self.case.lateral:
            reader = self._under_a_lateral_load
        if reader:
            self._readers[check.name] = reader
        attempt = self._read(check.name, self.solver(check.problems, "general", self.options.settings))
        if attempt.carried > enough:
            self._add(check.name)
            return None
        solutions = (attempt.solution,) if attempt.solution else ()
        self.found.checks.append(SolvedCheck(check.name, solutions, check.problems, attempt.problem))
        self._tell_of(attempt, check.name)
        return attempt.solution

    def _read(self, name: str, attempt: Attempt) -> Attempt:
        if attempt.solution and name in self._readers:
            return replace(attempt, solution=self._readers[name](attempt.solution))
        return attempt

    def _under_a_lateral_load(self, solution: Solution) -> Solution | None:
        """A check without H gives a capacity of 0 if it fails, and otherwise sets no limit."""
        if solution.limit == "axial":
            return solution
        return solution.failing_axially() if solution.capacity < (self.case.axial or 0.0) else None

    def _tell_of(self, attempt: Attempt, name: str) -> None:
        if attempt.failure:
            self.found.failures.append(attempt.failure)
            self.found.notes += [*attempt.notes, words.unsolved(name)]
        else:
            self.found.notes += of_kind(attempt.notes, "warning")

    def member(self) -> None:
        """Every check by the rigorous analysis."""
        case = self.case
        if case.sections_only:
            self._in_tension()
            return
        # The short-term twin of the member as stated stands for its sideways check too.
        twins: dict[tuple[str, ...], list[Solution]] = {(): list(self.stated.solutions[:1])}
        sideways = list(self.stated.solutions[:1]) if case.two_planes and case.open_imperfection.in_use else []
        for check in catalogue.member_checks(case, self.isolated):
            if solution := self._solve(check):
                twins.setdefault(() if check.steps == (catalogue.SIDEWAYS,) else check.steps, []).append(solution)
                sideways += [solution] if check.is_sideways else []
        self.found.out_of_plane = min(sideways, key=lambda one: one.capacity, default=None)
        for check in catalogue.short_term_checks(case, self.isolated) if case.creep else ():
            # Without creep a spring is softer beside the member, which makes the isolated member longer.
            longer = catalogue.ISOLATED in check.steps and case.restraints.has_spring
            if longer or not bounds.creep_governs(case, twins.get(check.steps[:-1], []), len(check.problems)):
                self._solve(check)
        if name := catalogue.section_check(case, self.isolated):
            self._sections(name)
        if catalogue.bends_a_clamp(case) and not catalogue.can_be_isolated(case):
            self.found.unchecked.append(words.moment_at_a_clamp(case))

    def _sections(self, name: str) -> None:
        case = self.case
        solve = end_sections.in_tension if case.in_tension else end_sections.in_compression
        variants = [case, catalogue.without_creep(case)] if case.creep and not case.design else [case]
        solution = max(map(solve, variants), key=lambda one: severity(one, case.in_tension))
        if case.lateral is None:
            self._add(name, solution)
        elif (solution.utilisation or 0.0) > 1 if case.in_tension else solution.capacity < (case.axial or 0.0):
            self._add(name, solution.failing_axially())
        else:
            self._add(name)  # it leaves H out, so it sets no limit on that

    def _in_tension(self) -> None:
        case = self.case
        if case.creep and not case.design:
            self._add(catalogue.SHORT_TERM, end_sections.in_tension(catalogue.without_creep(case)))
        if case.soil:
            self._in_the_soil()
        check = catalogue.under_its_weight(case)
        if check is None:
            return
        # The sections give the utilisation. The member only has to stand, unless it cannot.
        moments = 0.0 if case.soil else catalogue.moments_on_the_member(case)
        if (solution := self._solve(check, enough=moments)) is None:
            return
        self.found.checks.pop()
        if solution.limit == "axial":
            self._add(check.name, solution)
        elif solution.capacity < moments:
            self._add(check.name, _along_the_ray(case, moments, solution))
        else:
            self._add(check.name)

    def _in_the_soil(self) -> None:
        """The sections cannot tell whether the soil holds the moment at the top of a pile in tension."""
        case, checks = self.case, catalogue.in_the_soil(self.case)
        overloaded = any((one.utilisation or 0.0) > 1 for one in self.stated.solutions)

        def read(size: float, solution: Solution) -> Solution | None:
            if solution.limit == "axial":  # a pile that the uplift alone breaks has its utilisation from its sections
                return None if overloaded else solution
            return _along_the_ray(case, size, solution)

        for check, size in checks:
            self._solve(check, partial(read, size))
        if catalogue.bends_a_clamp(case):
            self.found.unchecked.append(words.moment_at_a_clamp(case))
        elif checks and case.design and case.design.nominal and not case.uniform:
            self.found.unchecked.append(words.BURIED_SECTIONS)

    def by_the_code_alone(self, method: str) -> None:
        """About both axes."""
        solution = self.stated.solutions[0]
        solutions = [solution]
        if self.options.checks and (other := self._other_axis(method, catalogue.OTHER_AXIS, required=True)):
            self.found.out_of_plane = other
            solutions.append(other)
        self._take_axial_capacities(solutions)

    def _other_axis(self, method: str, name: str, required: bool) -> Solution | None:
        try:
            solution = other_axis(self.case, method)
        except CaseError as error:
            self.found.unchecked += [words.not_covered(error)] if required else []
            return None
        if solution:
            self._add(name, solution)
            self.found.notes += self.case.assumed_bars()
        return solution

    def _take_axial_capacities(self, solutions: list[Solution]) -> None:
        case, known = self.case, [one.axial_capacity for one in solutions if one.axial_capacity]
        if case.lateral and known:
            capacity = min(*known, self.found.axial_capacity or known[0], key=abs)
            self.found.axial_capacity, self.found.axial_utilisation = capacity, (case.axial or 0.0) / capacity

    def by_the_code_too(self) -> None:
        """For a code whose rules the rigorous analysis does not stand in for."""
        case, design = self.case, self.case.design
        if design is None or design.has_a_general_method or case.sections_only:
            return
        rigorous = governing(self.found.checks, False)
        self._code_method(design)
        if design.nominal:
            reduced = [_scaled(one, NOMINAL_SHARE) for one in rigorous.solutions]
            limit, lowest = min(one.capacity for one in reduced), governing(self.found.checks, False).lowest(False)
            if self.found.nominal or (case.demand or 0.0) > limit:
                self._add(catalogue.REDUCED_NOMINAL, *reduced)
            elif lowest and limit < lowest.capacity:
                self.found.notes.append(words.above_the_reduced_nominal(limit))

    def _code_method(self, design: Design) -> None:
        case = self.case
        method = next(name for name, one in METHODS.items() if one.code == design.family)
        # The rigorous analysis has neither ACI's factors, nor any share of the load that lasts.
        required = design.nominal or bool(getattr(design, "sustained", 0.0))
        attempt = self.solver(case, method, self.options.settings)
        if attempt.solution is None:
            refusals = [note.cause for note in of_kind(attempt.notes, "invalid") if isinstance(note.cause, CaseError)]
            if not refusals:
                self._tell_of(attempt, catalogue.CODE_METHOD)
            elif required:
                self.found.unchecked.append(words.not_covered(refusals[0]))
            else:
                self.found.notes.append(words.method_left_out(refusals[0]))
            if case.damage:
                self._code_method_without_damage(method)
            return
        self.found.nominal = False
        self._add(catalogue.CODE_METHOD, attempt.solution)
        self.found.notes += attempt.notes
        other = self._other_axis(method, f"{catalogue.CODE_METHOD}, {catalogue.OTHER_AXIS}", required)
        self._take_axial_capacities([one for one in (attempt.solution, other) if one])

    def _code_method_without_damage(self, method: str) -> None:
        """The method refuses damage, which must not lift the limit that it sets for the sound member."""
        sound = self.case.sound
        if (first := self.solver(sound, method, self.options.settings).solution) is None:
            return
        found = {catalogue.CODE_METHOD: first}
        with suppress(CaseError):
            if other := other_axis(sound, method):
                found[f"{catalogue.CODE_METHOD}, {catalogue.OTHER_AXIS}"] = other
        for name, solution in found.items():
            # Beside nominal strengths, a factored one can only tell that the load is too much.
            if not self.found.nominal or solution.capacity < (sound.demand or 0.0):
                self._add(f"{catalogue.SOUND}, {name}", solution)

    def without_the_lateral_load(self) -> None:
        """The capacity to use under the axial load alone."""
        case, found = replace(self.case, lateral=None), self.found
        attempts = {method: self.solver(case, method, self.options.settings) for method in self.methods}
        alone = _Trial(case, attempts, self.options, self.solver, isolated=False)
        if self.options.checks and not alone.found.failures:
            alone.member()
        solution = governing(alone.found.checks, case.in_tension).lowest(case.in_tension)
        if alone.found.failures or solution is None:
            found.notes.append(
                warning("no capacity was found without the lateral load, so there is no axial utilisation.")
            )
            return
        if case.in_tension:
            used = math.inf if solution.limit == "axial" else solution.utilisation or 0.0
        else:
            used = (case.axial or 0.0) / solution.capacity if solution.capacity else math.inf
        if used >= (found.axial_utilisation or 0.0):
            found.axial_capacity, found.axial_utilisation = solution.capacity, used
        if used > 1 and not any(one.limit == "axial" for check in found.checks for one in check.solutions):
            self._add(catalogue.AXIAL_LOAD_ALONE, solution.failing_axially())

    def governing_by_fem(self) -> None:
        """FE gets the problems of the check with the lowest analytic capacity, and nothing of its answer."""
        case, checks = self.case, self.found.checks
        if self.found.failures:
            return
        analytic = [
            replace(one, solutions=one.solutions[:1]) for one in checks if one.name != catalogue.REDUCED_NOMINAL
        ]
        place = [one.name for one in checks].index(governing(analytic, case.sections_only).name)
        check, settings = checks[place], replace(self.options.settings, materials="matched")
        if check.problems:
            attempt = self._read(check.name, self.solver(check.problems, "fem", settings))
        elif case.sections_only and check.name == catalogue.SHORT_TERM:
            attempt = self.solver(catalogue.without_creep(case), "fem", settings)
        else:
            return
        self._tell_of(attempt, check.name)
        self.found.log = attempt.log
        if attempt.solution:
            checks[place] = replace(check, solutions=(*check.solutions, attempt.solution))


def _along_the_ray(case: Case, size: float, solution: Solution) -> Solution:
    """From the solution under moments that grow, and whose stated size is this, that of a case in tension."""
    factor, peak = solution.capacity / size, solution.peak
    resisted = peak.concrete_moment + peak.steel_moment, peak.moment_y or 0.0
    load = factor * (case.axial or 0.0)
    found = SectionSolution.of(solution.method, load, resisted, solution.critical_height, False, 1 / factor)
    return replace(found, limit=solution.limit) if case.soil else found


def _scaled(solution: Solution, share: float) -> Solution:
    if solution.limit == "axial":
        return solution
    moment = solution.peak.concrete_moment + solution.peak.steel_moment, solution.peak.moment_y or 0.0
    return SectionSolution.of(solution.method, share * solution.capacity, moment, solution.critical_height, False)
