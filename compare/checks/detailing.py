"""Whether the bars keep to the limits of the case's code. That is no part of the verdict."""

from analytic.codes.bar_limits import broken_limits
from cases import Case
from cases.notes import Note, remark, warning

BAR_LIMITS = "section.bars.limits"  # the key of these warnings


def on_the_bars(case: Case) -> list[Note]:
    if case.design is None:
        return []
    if case.section.strand_groups:
        return [remark("The code's limits for bars are not checked, as the member has strands.", BAR_LIMITS)]
    broken = broken_limits(case, max(case.axial or 0.0, 0.0) + case.weight)
    return [warning(f"{'; '.join(broken)}.", BAR_LIMITS)] if broken else []
