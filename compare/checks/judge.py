"""The one judge: from the solved checks of a case to a capacity, a utilisation and a status."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cases import Case, Solution
from compare.core.solved_check import SolvedCheck
from compare.core.solved_check import severity as severity
from compare.core.verdict import Status

ALIKE = 5e-7  # capacities this close differ by rounding alone


@dataclass
class Findings:
    """All that was solved of one case."""

    checks: list[SolvedCheck]  # the first is the member as stated
    failures: list[Status] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)  # why a stated load took no part, with the way forward
    nominal: bool = False  # the capacities lack the code's factors, and no method of the code gave one that has them
    out_of_plane: Solution | None = None
    axial_capacity: float | None = None  # under a lateral load: the capacity to use without it
    axial_utilisation: float | None = None
    log: str = ""


class Verdict(NamedTuple):
    status: Status
    governing: SolvedCheck | None = None
    capacity: float | None = None  # to use, in N
    utilisation: float | None = None
    carries: bool | None = None  # None if that is not known, or was not checked


def governing(checks: Sequence[SolvedCheck], in_tension: bool) -> SolvedCheck:
    """The check by which the member carries least. Of two alike, the first."""
    if len(checks) == 1:
        return checks[0]
    severities = [max((severity(one, in_tension) for one in check.solutions), default=-math.inf) for check in checks]
    worst = max(severities)
    return next(check for check, own in zip(checks, severities, strict=True) if math.isclose(own, worst, rel_tol=ALIKE))


def judge(case: Case, found: Findings, tolerance: float) -> Verdict:
    """A "Yes" means that every stated load took part, that every check was solved, and that the methods agree."""
    if found.failures:
        return Verdict("invalid" if "invalid" in found.failures else "unsolved")
    in_tension = case.sections_only
    check = governing(found.checks, in_tension)
    lowest = check.lowest(in_tension)
    assert lowest
    falls = lowest.limit == "axial" or (lowest.capacity <= 0 and not in_tension)
    utilisation = None
    if not falls and case.demand is not None:
        utilisation = lowest.utilisation if in_tension else case.demand / lowest.capacity
    status: Status = "solved" if len(found.checks[0].solutions) == 1 else "pass"
    carries = None if utilisation is None or found.unchecked or found.nominal else True
    if falls or (utilisation or 0.0) > 1:
        status, carries = "overloaded", False
    elif any(abs(deviation) > tolerance for one in found.checks for deviation in one.deviations_percent):
        status, carries = "fail", None
    if found.nominal:
        return Verdict(status, check, None, None, carries)
    return Verdict(status, check, lowest.capacity, utilisation, carries)
