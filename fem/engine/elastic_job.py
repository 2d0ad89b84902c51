"""The elastic member in OpenSees: its buckling load, and its bending to the first and second order."""

from typing import Any

from fem.engine.frame import Model, define_sections, place_nodes, start_analysis


def _analyse(ops: Any, model: Model, mesh: Model, axial: float, transformation: str, loaded: bool) -> bool:
    """False if the stiffness is not positive definite, which the symmetric solver finds out."""
    define_sections(ops, {"materials": [], "sections": []})
    place_nodes(ops, mesh["heights"], model["support"])
    top = len(mesh["heights"])
    ops.geomTransf(transformation, 1)
    for tag, inertia in enumerate(mesh["inertias"], 1):
        ops.element("elasticBeamColumn", tag, tag, tag + 1, model["area"], model["modulus"], inertia, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(top, -axial, 0.0, 0.0)
    if loaded:
        ops.load(1, 0.0, 0.0, model["end_moments"][0])
        ops.load(top, 0.0, 0.0, model["end_moments"][1])
        for node, force in enumerate(mesh["forces"], 1):
            ops.load(node, 0.0, force, 0.0)
    start_analysis(ops, "BandSPD")
    # The first solution brings the axial force in. With it the equations are linear, and the others solve them.
    ops.algorithm("Linear")
    return bool(ops.analyze(4 if loaded else 2) == 0)


def _buckling_load(ops: Any, model: Model, mesh: Model) -> float:
    low, high = model["buckling_bounds"]
    while high > low * (1 + 1e-7):
        middle = (low * high) ** 0.5
        low, high = (middle, high) if _analyse(ops, model, mesh, middle, "PDelta", False) else (low, middle)
    return float(low)


def _bending(ops: Any, model: Model, mesh: Model, transformation: str) -> list[list[float]] | None:
    """The deflection and the moment at each node, and at each the upper support's reaction."""
    if not _analyse(ops, model, mesh, model["axial"], transformation, True):
        return None
    top = len(mesh["heights"])
    ops.reactions()
    moments = [-ops.eleForce(element, 3) for element in range(1, top)] + [ops.eleForce(top - 1, 6)]
    return [[ops.nodeDisp(node, 2) for node in range(1, top + 1)], moments, [-ops.nodeReaction(top, 2)] * top]


def run(ops: Any, model: Model) -> list[dict[str, Any]]:
    return [
        {
            "buckling_load": _buckling_load(ops, model, mesh),
            "first_order": _bending(ops, model, mesh, "Linear"),
            "second_order": _bending(ops, model, mesh, "PDelta"),
        }
        for mesh in model["meshes"]
    ]
