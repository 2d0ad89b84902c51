"""What the codes' methods do not cover, and the way forward in each case."""

import numpy as np

from cases import Case, CaseError, Circle

# So many bars on a circle have one stiffness about every axis, and only their resistance has a weaker side.
_EVENLY_SPREAD = 3


def require_fit(case: Case, method: str, code: str) -> None:
    """Raise unless this is a uniform member under that code, with a section that is symmetric where it must be."""
    if case.design is None or case.design.family != code:
        raise case.error(f'the method {method} needs a [design] table with code = "{code}"', "design.code")
    if case.section.strand_groups:
        cure = "use --method general, as the formulas of the method are for bars"
        raise case.error(f"the method {method} does not cover pretensioned strands; {cure}", case.strands_key)
    if case.damage:
        cure = (
            "remove [[damage]], and give a symmetric section that lies within the weakest one as [section], with the "
            "bars at their remaining area"
        )
        raise _refusal(case, method, "damage", cure, "damage")
    if case.soil:
        cure = (
            "remove [soil], and clamp the member at the depth of fixity that `piercheck compare` finds for each load. "
            "Its length then runs from there to the top"
        )
        raise _refusal(case, method, "a pile in soil", cure, "soil")
    if not case.uniform:
        cure = (
            "check its weakest section over the whole length: give that as [section], without top_diameter, and the "
            "whole length as column.length"
        )
        key = "segments" if len(case.segments) > 1 else "section.top_diameter"
        raise _refusal(case, method, "stepped or tapered members", cure, key)
    case.require_capacity_inputs()
    if case.sections_only:
        return
    section = case.section
    if not all(section.shape.mirrors):
        cure = "check a symmetric section that lies within it, like its largest rectangle with the bars inside that"
        raise _refusal(case, method, "an outline that is not symmetric about both axes", cure, "section.points")
    evenly_spread = is_round(case) and all(group.count >= _EVENLY_SPREAD for group in section.groups)
    if not (evenly_spread or (all(section.mirrors) if case.two_planes else section.symmetric)):
        raise unsymmetric_bars(case, method, "both axes" if case.two_planes else "the axis of bending")


def is_round(case: Case) -> bool:
    """Whether the outline is a circle or a ring, with all its bars on circles."""
    return isinstance(case.section.shape, Circle) and all(group.y is None for group in case.section.groups)


def symmetric_in_x(case: Case) -> bool:
    """Whether as much steel lies at each x as at -x."""
    bars, close = case.section.bars, 1e-6 * case.section.shape.width
    here, opposite = (np.abs(bars.x[:, None] - side * bars.x) < close for side in (1, -1))
    return np.allclose(here @ bars.area, opposite @ bars.area, rtol=1e-9)


def unsymmetric_bars(case: Case, method: str, axes: str) -> CaseError:
    cure = "check it with fewer bars that are: give opposite faces the bars of the lighter one"
    return _refusal(case, method, f"bars that are not symmetric about {axes}", cure, "section.bars")


def _refusal(case: Case, method: str, what: str, cure: str, key: str) -> CaseError:
    assert case.design
    if case.design.has_a_general_method:
        cure = f"`piercheck compare` checks it by the code's general method. Or {cure}"
    return case.error(f"the method {method} does not cover {what}; {cure}", key)
