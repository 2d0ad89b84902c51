"""A method's calculation at one load: its values for the JSON output, and its steps for a checker to follow."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from analytic.codes.check import Check, Pair
from analytic.codes.member import LateralLoading, Plane
from analytic.codes.rules import Found
from analytic.codes.section_rules import CodeStates
from cases.results.code import Step
from cases.units import KN, KNM

_WITHOUT_A_LOAD = ("slenderness", "squash_kN", "imperfection_mm")  # values that are the same at every load


class Calculation:
    """`load` is the one that grows: the axial load on the top, or H."""

    def __init__(self, check: Check, load: float) -> None:
        self.check, self.rules, self.case, self.load = check, check.rules, check.rules.case, load
        self.trial = check.trial(np.array([max(load, 1e-9)]))
        factors = check.factors(self.trial)[:, 0].tolist()
        self.pairs = [(pair, factor) for pair, factor in zip(self.trial.pairs, factors, strict=True) if pair.applies[0]]
        self.worst, self.factor = min(self.pairs, key=_worst_first)
        self.passes = self.factor >= 1 and not self.trial.forbidden[0]
        self.compressed = bool(self.trial.demands)

    @cached_property
    def planes(self) -> list[Found]:
        """Each plane by itself, with the imperfection. Empty if the member is not compressed."""
        found = []
        for plane, bending, demand in zip(self.check.planes, self.trial.bendings, self.trial.demands, strict=False):
            axial, slender = float(bending.axial[0]), bool(demand.slender[0])
            end = float(self.rules.imperfect_end(plane, bending.e2)[0])
            values = {
                "first_order_kNm": axial * demand.first_order / KNM,
                "design_kNm": axial * (max(demand.span[0], end) if slender else end) / KNM,
                **self._resistance_alone(plane, axial),
                "slenderness": plane.slenderness,
                **demand.values,
            }
            numbers = {key: float(np.ravel(value)[0]) for key, value in values.items()}
            e1, e2, perfect = float(bending.e1[0]), float(bending.e2[0]), float(demand.span_if_perfect[0])
            found.append(Found(plane, axial, e1, e2, slender, numbers, perfect))
        return found

    def _resistance_alone(self, plane: Plane, axial: float) -> dict[str, float]:
        point = np.array([axial, 0.0, 0.0])
        point[1 + plane.number] = 1.0
        point[1:] *= self.check.surface.moment_factors(point[:, None])[0]
        if not point[1:].any():
            return {"resistance_kNm": math.nan, "neutral_axis_mm": math.nan}
        depth = self.check.surface.neutral_axes(point[:, None]).depth[0]
        return {"resistance_kNm": point[1 + plane.number] / KNM, "neutral_axis_mm": depth}

    @cached_property
    def _of_the_worst_pair(self) -> dict[str, Any]:
        axial, *moments = self.worst.forces[:, 0].tolist()
        values = {"design_kNm": moments[0] / KNM, "design_y_kNm": moments[1] / KNM}
        states = self.check.surface.states
        assert isinstance(states, CodeStates)
        if not 0 < self.factor < math.inf:
            values |= dict.fromkeys(("resistance_kNm", "resistance_y_kNm", *states.factor_names), math.nan)
            return values if self.factor else values | {"neutral_axis_mm": math.nan}
        point = np.array([axial, self.factor * moments[0], self.factor * moments[1]])
        axis = self.check.surface.neutral_axes(point[:, None])
        values |= {"resistance_kNm": point[1] / KNM, "resistance_y_kNm": point[2] / KNM}
        return values | {"neutral_axis_mm": float(axis.depth[0])} | states.factor_values(axis)

    def values(self, stated: bool) -> dict[str, Any]:
        """Under the keys of the JSON output. If the load is not the `stated` one, all that depend on it are None."""
        first, two_planes = self.check.planes[0], len(self.check.planes) == 2
        values: dict[str, Any] = {"slenderness": first.slenderness}
        if self.compressed:
            values = dict(self.planes[0].values)
        values |= {"squash_kN": self.check.surface.squash_load / KN, "passes": bool(self.passes)}
        if two_planes:
            values |= self._of_the_worst_pair | {"place": self.worst.place, "imperfection_in": self.worst.imperfect}
            values["pairs"] = [
                [pair.place, pair.imperfect, *(pair.forces[1:, 0] / KNM).tolist(), _ratio(factor)]
                for pair, factor in self.pairs
            ]
            values["planes"] = {found.plane.name: dict(found.values) for found in self.planes}
            values |= self.rules.for_information(self.planes, [pair.forces[1:, 0] for pair, _ in self.pairs])
        elif self.worst.imperfect is None:
            axial, moment = self.worst.forces[0, 0], self.worst.forces[1 + first.number, 0]
            values |= {"design_kNm": moment / KNM, "place": self.worst.place} | self._resistance_alone(first, axial)
            values.setdefault("first_order_kNm", moment / KNM)
        return _fit_for_json(values, stated)  # type: ignore[no-any-return]

    def steps(self, stated: bool) -> tuple[Step, ...]:
        two_planes = len(self.check.planes) == 2
        steps = [*self._load_steps(stated), *self.rules.material_steps(self.check.surface.squash_load)]
        for found in self.planes:
            own = [*self._geometry_steps(found.plane), *self.rules.steps(found), self._resistance_step(found)]
            if two_planes:
                own.append(self._perfect_span_step(found))
                own = [step._replace(name=f"Plane {found.plane.name}: {_lower(step.name)}") for step in own]
            steps += own
        steps += [self._pair_step(pair, factor) for pair, factor in self.pairs if two_planes or pair.imperfect is None]
        return tuple(step._replace(value=_fit_for_json(step.value, True)) for step in steps)

    def _load_steps(self, stated: bool) -> list[Step]:
        loading, top = self.check.loading, self.load
        if isinstance(loading, LateralLoading):
            top = loading.axial
            how = "elastic, with the stated end moments" + (
                "" if self.compressed else "; no second order without compression"
            )
            steps = [
                Step("", "Lateral load", "H", "load.lateral" if stated else "the capacity", self.load / KN, "kN"),
                Step("", "Axial load", "N", "load.axial", top / KN, "kN"),
            ]
            for plane, first_order in loading.first_orders.items():
                name = "Largest moment in x along the member" if plane else "Largest moment along the member"
                largest = float(first_order.sizes(np.array([self.load])).max())
                steps.append(Step("", name, "M, taken at both ends", how, largest / KNM, "kNm"))
        else:
            source = "load.axial" if stated or self.case.lateral else "the capacity"
            steps = [Step("", "Axial load", "N", source, top / KN, "kN")]
        if weight := self.case.weight:
            numbers = f"{top / KN:.6g} kN + {weight / KN:.6g} kN"
            steps.append(
                Step("", "With the whole weight", "N + W, which is N below", numbers, (top + weight) / KN, "kN")
            )
        return steps

    def _geometry_steps(self, plane: Plane) -> list[Step]:
        length, rules = self.case.real_length, self.rules
        return [
            Step(
                "",
                "Effective length, with sway" if plane.sways else "Effective length",
                "l0 = K L",
                f"{plane.length / length:.5g} * {length:g} mm",
                plane.length,
                "mm",
            ),
            Step(
                "",
                "Radius of gyration",
                "i = sqrt(Ic / Ac)",
                f"sqrt({plane.inertia:.5g} mm4 / {rules.area:.6g} mm2)",
                plane.radius,
                "mm",
            ),
            Step(
                "", "Slenderness", "lambda = l0 / i", f"{plane.length:g} mm / {plane.radius:.5g} mm", plane.slenderness
            ),
            Step(
                "",
                "Second moment of the bars",
                f"Is = sum(A {plane.name}^2)",
                f"As = {rules.steel_area:.5g} mm2",
                plane.steel_inertia,
                "mm4",
            ),
        ]

    def _resistance_step(self, found: Found) -> Step:
        moment, rules = found.values["resistance_kNm"], self.rules
        where = f"N = {found.axial / KN:.6g} kN, neutral axis at {found.values['neutral_axis_mm']:.1f} mm"
        numbers = where if moment > 0 else "N is not below the greatest load"
        return Step(rules.resistance_clause, "Resistance at this load", rules.resistance_rule, numbers, moment, "kNm")

    def _perfect_span_step(self, found: Found) -> Step:
        numbers = f"{found.axial / KN:.6g} kN * {found.span_if_perfect:.5g} mm"
        return Step(
            "",
            "Span moment while the other plane is imperfect",
            self.rules.perfect_span_rule,
            numbers if math.isfinite(found.span_if_perfect) else "it has buckled",
            found.axial * found.span_if_perfect / KNM,
            "kNm",
        )

    def _pair_step(self, pair: Pair, factor: float) -> Step:
        axial, *moments = pair.forces[:, 0].tolist()
        name = pair.place.capitalize() + (f", imperfect in {pair.imperfect}" if pair.imperfect else "")
        shown = [moments[plane.number] / KNM for plane in self.check.planes]
        numbers = f"N = {axial / KN:.6g} kN"
        if all(map(math.isfinite, shown)):
            numbers += f", M = {_listed(shown)}"
        if 0 < factor < math.inf:
            numbers += f", resistance {_listed([factor * moment for moment in shown])}"
        formula = "M over the resistance in its direction, at most 1"
        return Step(self.rules.resistance_clause, name, formula, numbers, _ratio(factor))


def _worst_first(checked: tuple[Pair, float]) -> tuple[float, float, bool]:
    """Of pairs that all fail outright, the largest leads. The span stands for any end that only repeats it."""
    pair, factor = checked
    return round(factor, 9), -math.hypot(*pair.forces[1:, 0]), pair.place != "span"


def _ratio(factor: float) -> float:
    return 1 / factor if factor else math.inf


def _listed(moments: list[float]) -> str:
    return " and ".join(f"{moment:.5g} kNm" for moment in moments)


def _lower(name: str) -> str:
    return name[0].lower() + name[1:]


def _fit_for_json(value: Any, stated: bool) -> Any:
    """Numbers that are not finite become None, and so does all that needs a stated load if there is none."""
    if isinstance(value, dict):
        return {key: _fit_for_json(one, stated or key in _WITHOUT_A_LOAD) for key, one in value.items()}
    if not stated:
        return None
    if isinstance(value, list):
        return [_fit_for_json(one, stated) for one in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value
