"""The scatter and the reliability index of a case with `[[random]]` tables. This loads SciPy's statistics."""

from collections.abc import Sequence

import numpy as np

from cases import Case, CaseError, Unsolved
from cases.beside import MODEL_ERROR
from cases.fields import Quantity
from cases.notes import failure, of_kind, remark, warning
from cases.schema import dotted_keys
from compare.checks.outcomes import compare_case
from compare.checks.words import CLOSE
from compare.core.solving import Options
from compare.studies.random_space import Variable, normal_points, sobol_points, values_at
from compare.studies.reliability import Index, LimitState, beta_of, reliability_index
from compare.studies.uncertainty_results import Reliability, Scatter, Swing
from compare.studies.varied_case import METHOD, Sample, Sampler, Values

FRACTILE = 0.05
FEW_SAMPLES = 128  # with fewer, the fractile rests on a handful of them
FAR_FROM_FORM = 0.3  # of beta: the limit state is then so curved that the sampling may miss a part of it
NOTIONAL = remark(
    "The reliability index is notional. It holds for the stated distributions, which are taken as independent, and "
    "for the period that the load's distribution covers. It leaves out shear, deterioration and human error."
)


class RandomStudy:
    """`notes` gathers what there is to say."""

    def __init__(self, case: Case, sampler: Sampler, means: Values, seed: int) -> None:
        self.variables = {one.key: Variable(one) for one in case.random}
        self.sampler, self.means, self.notes = sampler, means, list[str]()
        self._for_the_scatter, self._for_the_index = np.random.default_rng(seed).spawn(2)

    def _solve(self, purpose: str, sets: list[Values]) -> list[Sample]:
        return self.sampler(purpose, [{**self.means, **values} for values in sets])

    def scatter(self, swings: Sequence[Swing], capacity_kN: float, count: int) -> Scatter:
        """Over the inputs that have `swings`."""
        slopes = np.array([one.slope(capacity_kN) or 0.0 for one in swings])
        points = normal_points(sobol_points(count, len(swings), self._for_the_scatter), slopes)
        samples = self._solve("Scatter", [*values_at([self.variables[one.key] for one in swings], points)])
        capacities = tuple(one.capacity_kN for one in samples)
        solved = [one for one in capacities if one is not None]
        if count < FEW_SAMPLES:
            self.notes.append(warning(f"{count} samples are few, so the deviation and the fractile are rough."))
        if len(solved) < count:
            failed = f"{count - len(solved)} of the {count} samples of the scatter have no capacity ({_first(samples)})"
            if count - len(solved) >= FRACTILE * (count - 1):
                cure = "Narrow that input, or make it lognormal, which stays positive"
                self.notes.append(failure(Unsolved(f"{failed}. That is too many for any statistics. {cure}")))
                return Scatter(capacities)
            text = (
                f"{failed}. The mean and the deviation leave them out, and the fractile counts them as the weakest. "
                f"If such columns fail, their {1 - len(solved) / count:.1%} is a probability of failure by itself."
            )
            self.notes.append(warning(text, "random"))
        fractile = np.quantile([one or 0.0 for one in capacities], FRACTILE, method="hazen")
        return Scatter(capacities, float(np.mean(solved)), float(np.std(solved, ddof=1)), float(fractile))

    def reliability(self, free_load: str | None) -> Reliability | None:
        """`free_load` is the key of the load, if its size leaves the capacity as it is."""
        solved = [one for key, one in self.variables.items() if key not in (MODEL_ERROR, free_load)]
        state = LimitState(self._solve, solved, self.variables.get(MODEL_ERROR), self.variables.get(free_load or ""))
        try:
            index = reliability_index(state, [one.key for one in solved if _has_a_sign(one.key)], self._for_the_index)
        except Unsolved as error:
            self.notes.append(failure(error))
            return None
        design, keys = index.design, [one.key for one in state.variables]
        values = values_at(state.variables, design.point[None])[0]
        self.notes += [*_on_the_index(index), NOTIONAL]
        return Reliability(
            beta_of(index.probability),
            design.beta if design.settled else None,
            index.probability,
            {key: float(alpha) + 0.0 for key, alpha in zip(keys, design.alpha, strict=True)},
            values,
            state.solves + 2,
            sum(bool(one.failure) for one in index.samples),
            *self._by_both_sides({key: value for key, value in values.items() if key != MODEL_ERROR}),
        )

    def _by_both_sides(self, values: Values) -> tuple[float | None, float | None]:
        """Of the check that governs, or if that has no FE model, of the member as stated."""
        try:
            result = compare_case(self.sampler.varied.at(values), Options(analytic=METHOD))
        except CaseError as error:
            self.notes.append(failure(Unsolved(f"the design point could not be checked by FE ({error})")))
            return None, None
        self.sampler.on_solve("FE at the design point")
        if result.governing is None:
            reasons = " ".join(of_kind(result.notes, "unsolved", "invalid"))
            self.notes.append(failure(Unsolved(f"the design point could not be checked by FE ({reasons})")))
            return None, None
        check = result.governing if result.governing.fem else result.checks[0]
        if apart := [one for one in check.deviations_percent if abs(one) > CLOSE]:
            text = f"at the design point FE deviates by {apart[0]:+.1f} %, and the index rests on the general method."
            self.notes.append(warning(text))
        return check.capacity_kN, check.fem_kN


def _has_a_sign(key: str) -> bool:
    check = dotted_keys.check_for(key)
    return isinstance(check, Quantity) and check.low < 0


def _first(samples: Sequence[Sample]) -> str:
    return next(f"the first: {one.failure}" for one in samples if one.failure)


def _on_the_index(index: Index) -> list[str]:
    notes, beta = list[str](), beta_of(index.probability)
    if failed := sum(bool(one.failure) for one in index.samples):
        without = beta_of(index.probability_of_the_solved)
        text = (
            f"{failed} of the {len(index.samples)} samples of the index have no capacity ({_first(index.samples)}). "
            f"They count as failures. If none were one, the index would be {without:.2f}."
        )
        notes.append(warning(text, "random"))
    if not index.design.settled:
        notes.append(warning("FORM did not settle, so the design point is only the nearest point that it found."))
    elif abs(beta - index.design.beta) > FAR_FROM_FORM and not failed:
        notes.append(
            warning("FORM and the sampling differ, so the index is rough. Try other seeds, and take the lowest.")
        )
    if index.design_points > 1:
        notes.append(remark("An input may do harm either way. The sampling covers both, and FORM only the nearer."))
    return notes
