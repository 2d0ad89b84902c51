"""The elastic member in OpenSees: its buckling load, and its bending to the first and second order."""

from typing import Any

from fem.engine.description import ElasticMesh, ElasticModel
from fem.engine.frame import define_sections, place_nodes, start_analysis

STEPS_IN_SOIL = 16  # of the load, as the springs yield


def _analyse(ops: Any, model: ElasticModel, mesh: ElasticMesh, axial: float, transformation: str, loaded: bool) -> bool:
    """False if the stiffness is not positive definite, which the symmetric solver finds out."""
    define_sections(ops, {"materials": [], "sections": []})
    supports = model["supports"].copy()
    if "springs" in mesh:
        supports["springs"] = mesh["springs"]
    place_nodes(ops, mesh["heights"], supports)
    ops.geomTransf(transformation, 1)
    for tag, inertia in enumerate(mesh["inertias"], 1):
        ops.element("elasticBeamColumn", tag, tag, tag + 1, model["area"], model["modulus"], inertia, 1)
    in_steps = loaded and "springs" in mesh
    ops.timeSeries("Linear" if in_steps else "Constant", 1)
    ops.pattern("Plain", 1, 1)
    for node, (unit, held) in enumerate(zip(mesh["pressing"], mesh["held"], strict=True), 1):
        along, across, moment = (axial * one + other for one, other in zip(unit, held, strict=True))
        ops.load(node, along, across if loaded else 0.0, moment if loaded else 0.0)
    start_analysis(ops, "BandSPD")
    if in_steps:
        ops.integrator("LoadControl", 1 / STEPS_IN_SOIL)
        ops.test("NormDispIncr", 1e-9 * mesh["heights"][-1], 50)
        return bool(ops.analyze(STEPS_IN_SOIL) == 0)
    # The first solution brings the axial force in. With it the equations are linear, and the others solve them.
    ops.algorithm("Linear")
    return bool(ops.analyze(4 if loaded else 2) == 0)


def _buckling_load(ops: Any, model: ElasticModel, mesh: ElasticMesh) -> float:
    low, high = model["buckling_bounds"]
    if not _analyse(ops, model, mesh, low, "PDelta", False):
        return 0.0  # its own weight buckles it
    while high > low * (1 + 1e-7):
        middle = (low * high) ** 0.5
        low, high = (middle, high) if _analyse(ops, model, mesh, middle, "PDelta", False) else (low, middle)
    return float(low)


def _bending(ops: Any, model: ElasticModel, mesh: ElasticMesh, transformation: str) -> list[list[float]] | None:
    """The deflection and the moment at each node, and at each the upper support's reaction."""
    if not _analyse(ops, model, mesh, model["axial"], transformation, True):
        return None
    top = len(mesh["heights"])
    ops.reactions()
    moments = [-ops.eleForce(element, 3) for element in range(1, top)] + [ops.eleForce(top - 1, 6)]
    return [[ops.nodeDisp(node, 2) for node in range(1, top + 1)], moments, [-ops.nodeReaction(top, 2)] * top]


def run(ops: Any, model: ElasticModel) -> list[dict[str, Any]]:
    return [
        {
            "buckling_load": _buckling_load(ops, model, mesh),
            "first_order": _bending(ops, model, mesh, "Linear"),
            "second_order": _bending(ops, model, mesh, "PDelta"),
        }
        for mesh in model["meshes"]
    ]
