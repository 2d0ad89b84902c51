"""A section of no-tension concrete and elastic bars under axial load and biaxial bending, in OpenSees."""

from typing import Any

from fem.engine.description import CrackedModel
from fem.engine.frame import start_analysis


def run(ops: Any, model: CrackedModel) -> list[float] | None:
    """The strain at the centre and its slopes along x and y, compression positive."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    # ENT has no stiffness at all once the section is in tension, so the concrete keeps a trace.
    ops.uniaxialMaterial("Elastic", 1, 1e-10 * model["concrete_modulus"], 0.0, model["concrete_modulus"])
    ops.uniaxialMaterial("Elastic", 2, model["steel_modulus"])
    ops.section("Fiber", 1, "-noCentroid", "-GJ", 1e12)
    for x, y, area, material in model["fibres"]:
        ops.fiber(x, y, area, int(material))  # the section's y and z are our x and y
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, 0.0)
    ops.fix(1, 1, 1, 1, 1, 1, 1)
    ops.fix(2, 0, 1, 1, 1, 0, 0)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    axial, moment_x, moment_y = model["load"]
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -axial, 0.0, 0.0, 0.0, -moment_x, moment_y)
    start_analysis(ops)
    ops.test("NormUnbalance", model["tolerance"], 100)
    for algorithm in (("Newton",), ("NewtonLineSearch",), ("KrylovNewton",)):
        ops.algorithm(*algorithm)
        if ops.analyze(1) == 0:
            return [-ops.nodeDisp(2, 1), ops.nodeDisp(2, 6), -ops.nodeDisp(2, 5)]
    return None
