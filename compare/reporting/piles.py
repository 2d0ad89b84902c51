"""What the soil adds to the results of a pile, and to its assumptions."""

from collections.abc import Callable

import numpy as np

from cases import Case, Solution
from cases.arrays import Array
from cases.units import KNM
from compare.core.comparison import Outcome
from compare.core.formatter import heading, number, quantity
from compare.core.solving import METHODS
from compare.reporting.tables import Table


def in_the_soil(outcome: Outcome) -> list[Table]:
    """The pile as stated, at its peak, with its depth of fixity. There is no table without soil."""
    case = outcome.case
    solutions = [one for one in outcome.solutions if one.has_states and one.capacity > 0]
    if case is None or case.soil is None or not solutions:
        return []
    bed = case.soil.bed

    def buried(solution: Solution, values: Array | None) -> Array:
        assert values is not None
        return np.abs(values[solution.profile.height <= bed * (1 + 1e-9)])

    def depth_of_the_moment(one: Solution) -> float:
        return float(bed - one.profile.height[buried(one, one.profile.moment).argmax()])

    quantities: list[tuple[str, str, str, Callable[[Solution], float]]] = [
        ("Largest deflection in the soil", "mm", ".1f", lambda one: buried(one, one.profile.deflection).max()),
        ("Largest soil reaction", "kN/m", ".1f", lambda one: buried(one, one.profile.soil_reaction).max()),
        ("Largest moment in the soil", "kNm", ".1f", lambda one: buried(one, one.profile.moment).max() / KNM),
        ("Its depth below the scoured bed", "m", ".1f", lambda one: depth_of_the_moment(one) / 1000),
    ]
    rows = [[heading(name, si), *(number(of(one), form, si) for one in solutions)] for name, si, form, of in quantities]
    remarks = [_on_the_fixity(outcome.fixity_depth_mm, bed)]
    if any(one.limit == "soil" for one in solutions):
        limit = quantity(case.soil_deflection_limit, "mm")
        remarks.append(f"The capacity ends by the soil: the pile has moved {limit} in it (soil.deflection_limit).")
    header = ["", *(METHODS[one.method].label for one in solutions)]
    return [Table("In the soil: as stated, at the peak", header, rows, remarks=tuple(remarks))]


def _on_the_fixity(depth: float | None, bed: float) -> str:
    if depth is None:
        return "Depth of fixity: none was found at which a clamp gives this capacity."
    beyond = ", which is below the toe" if depth > bed else ""
    return (
        f"Depth of fixity: {quantity(depth / 1000, 'm', '.1f')} below the scoured bed{beyond}. A clamp there gives "
        "the same capacity, under this load alone."
    )


def assumptions_of_the_soil(case: Case) -> list[str]:
    if case.soil is None:
        return []
    found = [
        "The soil is a row of independent springs (p-y curves), which hold the pile sideways alone. The toe slides "
        "and turns freely, and the axial force does not fall with depth. The soil gets no partial factor."
    ]
    if any(layer.model.empirical for layer in case.soil.layers):
        found.append(
            f"Sand and soft clay follow the {case.soil.loading} curves of API RP 2GEO. Depth and effective stress "
            "start at the scoured bed."
        )
    if all(layer.multiplier == 1 for layer in case.soil.layers):
        found.append("The pile stands alone: no multiplier lowers the soil's resistance for a group.")
    return found
