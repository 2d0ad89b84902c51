"""One section of the fibre model: its axial force is held, and its moments grow together to a limiting strain."""

from typing import Any

from fem.engine.description import Sections
from fem.engine.frame import control, define_sections, load_node, start_analysis
from fem.engine.gauges import strain_at

_FIRST_STRAIN, _GROWTH = 1e-4, 0.12  # of a face: the first step, and the others as a share of the curvature so far
_NEAR_THE_PEAK = 0.3  # of that step, beyond half the limiting strain
_SHORTEST = 1e-3  # of a step
_MOST_STEPS = 400


class HeldSection(Sections):
    axial: float
    moments: list[float]  # in each plane, as large as the section's resistance may be


def _step(ops: Any) -> bool:
    for algorithm in ("Newton", "KrylovNewton"):
        ops.algorithm(algorithm)
        if ops.analyze(1) == 0:
            return True
    return False


def _pressed(ops: Any, model: HeldSection) -> bool:
    """Build the section, and put its axial force on."""
    planes = len(model["moments"])
    define_sections(ops, model)
    for node, held in ((1, [1] * 3 * planes), (2, [0, 1, 0] if planes == 1 else [0, 1, 1, 1, 0, 0])):
        ops.node(node, *[0.0] * (1 + planes))
        ops.fix(node, *held)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    start_analysis(ops)
    ops.test("NormUnbalance", 1e-7 * max(map(abs, model["moments"])), 40)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    load_node(ops, 2, [-model["axial"], *[0.0] * 2 * planes])
    ops.integrator("LoadControl", 0.25)
    return all(_step(ops) for _ in range(4))


def run(ops: Any, model: HeldSection) -> float | None:
    """The largest factor of the moments. None if the section stops converging before that is known."""
    if not _pressed(ops, model):
        return None
    section, moments = model["sections"][0], model["moments"]
    planes = len(moments)
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    load_node(ops, 2, [0.0, *(part for moment in moments for part in (0.0, moment))])
    plane = max(range(planes), key=lambda one: abs(moments[one]) / section["half_sizes"][one])

    def strain() -> tuple[float, ...]:
        motion = ops.nodeDisp(2)
        return (-motion[0], motion[2]) if planes == 1 else (-motion[0], motion[5], -motion[4])

    def usage() -> float:
        now = strain()
        return max(strain_at(now, place) / limit for place, limit in section["limits"])

    factors, used, share = [0.0], usage(), 1.0
    for _ in range(_MOST_STEPS):
        size = share * max(_FIRST_STRAIN / section["half_sizes"][plane], _GROWTH * abs(strain()[1 + plane]))
        control(ops, planes, 3 + 2 * planes + 2 * plane, size if moments[plane] > 0 else -size)
        if not _step(ops):
            share /= 4
            if share < _SHORTEST:
                break
            continue
        before, used = used, usage()
        if used >= 1:
            return float(max(*factors, factors[-1] + (ops.getTime() - factors[-1]) * (1 - before) / (used - before)))
        factors.append(ops.getTime())
        if factors[-1] < 0.98 * max(factors):
            break
        share = min(2 * share, _NEAR_THE_PEAK if used > 0.5 else 1.0)
    return max(factors) if factors[-1] < max(factors) else None
