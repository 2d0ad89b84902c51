"""The baseline: the OpenSeesPy script that an engineer would write for pier-3m, and the same pier in libdenavit.

`python -m benchmarks.plain_script [libdenavit]` prints the CPU seconds of a column, less imports, and its capacity.
"""

import math
import statistics
import sys
import time
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from fem.engine.opensees import import_opensees

RADIUS, LENGTH, ECCENTRICITY = 300.0, 3000.0, 10.0
ELEMENTS, POINTS, STRIPS = 8, 3, 40
STEP = 0.13  # mm of sway at the top: 50 steps to the peak


def _area_and_moment(y: float) -> tuple[float, float]:
    """Of the circle between its centre line and y."""
    half_width = math.sqrt(max(RADIUS**2 - y**2, 0.0))
    return y * half_width + RADIUS**2 * math.asin(y / RADIUS), -2 / 3 * half_width**3


def plain_pier(ops: Any) -> float:
    """The capacity in kN."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("ElasticMultiLinear", 1, 0.0, "-strain", -1, -0.0015, 0, 1, "-stress", -17.0, -17.0, 0.0, 0.0)
    ops.uniaxialMaterial("ElasticPP", 2, 200_000.0, 350 / 200_000)
    ops.section("Fiber", 1, "-noCentroid")
    edges = [_area_and_moment(RADIUS * (2 * edge / STRIPS - 1)) for edge in range(STRIPS + 1)]
    for (area, moment), (next_area, next_moment) in pairwise(edges):
        ops.fiber((next_moment - moment) / (next_area - area), 0.0, next_area - area, 1)
    for bar in range(12):
        ops.fiber(270 * math.sin(math.tau * bar / 12), 0.0, math.pi * 10**2, 2)
    for node in range(ELEMENTS + 1):
        ops.node(node + 1, LENGTH * node / ELEMENTS, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.geomTransf("PDelta", 1)
    ops.beamIntegration("Lobatto", 1, 1, POINTS)
    for element in range(1, ELEMENTS + 1):
        ops.element("forceBeamColumn", element, element, element + 1, 1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(ELEMENTS + 1, -1000.0, 0.0, 1000.0 * ECCENTRICITY)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-8, 50)
    ops.algorithm("KrylovNewton")
    ops.integrator("DisplacementControl", ELEMENTS + 1, 2, STEP)
    ops.analysis("Static")
    peak = 0.0
    while ops.analyze(1) == 0 and ops.getTime() > peak:
        peak = ops.getTime()
    return peak


def libdenavit_pier(_: Any) -> float:
    """The pinned column of twice the height, with that library's defaults and its own unconfined concrete."""
    from libdenavit import NonSwayColumn2d
    from libdenavit.section import RC, Circle, ReinfCirc

    section = RC(Circle(2 * RADIUS), ReinfCirc(270, 12, math.pi * 10**2), 17, 350, "SI", dbt=8, s=150)
    column = NonSwayColumn2d(section, 2 * LENGTH, ECCENTRICITY, ECCENTRICITY, axis="x")
    fibres = [1, "ElasticPP", "Concrete01_no_confinement", STRIPS, STRIPS]
    results = column.run_ops_analysis("proportional_limit_point", section_args=fibres)
    return float(results.applied_axial_load_at_limit_point / 1000)


def cost(solve: Callable[[Any], float], repeats: int) -> tuple[float, float]:
    """The median CPU seconds of a solution, and the capacity."""
    ops, seconds = import_opensees(), []
    for _ in range(repeats):
        start = time.process_time()
        capacity = solve(ops)
        seconds.append(time.process_time() - start)
    return statistics.median(seconds), capacity


if __name__ == "__main__":
    print(*(cost(libdenavit_pier, 5) if sys.argv[1:] == ["libdenavit"] else cost(plain_pier, 41)))
