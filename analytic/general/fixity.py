"""The depth at which a clamp would give a pile the capacity that it has in its soil. It is a result, and no model."""

import math
from dataclasses import replace
from functools import cache

from scipy.optimize import brentq

from analytic.general.solver import solve_weakest
from cases import Case, Problem

_DEEPEST = 100  # section depths: a clamp further down stands for nothing


def clamped(pile: Problem, depth: float) -> Problem:
    """Without its soil, and clamped this far below the scoured bed, even below its toe. Its loads stay in place."""
    assert pile.soil
    height = pile.soil.bed - depth
    segments = pile.segments_above(height)
    weight = pile.unit_weight * sum(segment.volume for segment in segments)
    return replace(
        pile,
        segments=segments,
        stages=tuple(stage._replace(size=weight) if stage.load == "weight" else stage for stage in pile.stages),
        lateral=pile.lateral and pile.lateral.raised(-height),
        soil=None,
        foot=max(pile.foot - height, 0.0),
    )


def fixity_depth(case: Case, capacity: float) -> float | None:
    """In mm below the scoured bed, for this capacity of the pile as stated. None if no clamp gives it."""
    assert case.soil
    piles, size = case.problems(), case.section.depth

    @cache
    def excess(depth: float) -> float:
        """Nearly a straight line in the depth, and above 0 where the clamp gives too little."""
        found = solve_weakest([clamped(pile, depth) for pile in piles])[0].capacity
        return math.sqrt(capacity / max(found, 1e-3 * capacity)) - 1

    low, high = max(size / 2 - (case.length - case.soil.bed), 0.0), 5 * size
    while excess(high) < 0:
        if high > _DEEPEST * size:
            return None
        low, high = high, 2 * high
    return None if excess(low) > 0 else float(brentq(excess, low, high, xtol=size / 200))
