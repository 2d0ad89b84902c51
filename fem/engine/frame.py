"""The fibre model in OpenSees. The member lies along global X, and the sections' y is global Y."""

from typing import Any

Model = dict[str, Any]
AXIAL, LATERAL, STEERING = 1, 2, 3  # load patterns


def define_sections(ops: Any, model: Model) -> None:
    """Start a new model, with the materials and the fibre sections."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for tag, (kind, *parameters) in enumerate(model["materials"], 1):
        ops.uniaxialMaterial(kind, tag, *parameters)
    for tag, section in enumerate(model["sections"], 1):
        # Without -noCentroid the axis would move to the centroid of the fibres, and the eccentricity with it.
        ops.section("Fiber", tag, "-noCentroid")
        for y, area, material in section["fibres"]:
            ops.fiber(y, 0.0, area, material)


def place_nodes(ops: Any, heights: list[float], support: str) -> None:
    for node, height in enumerate(heights, 1):
        ops.node(node, height, 0.0)
    ops.fix(1, 1, 1, int(support != "pinned"))
    if support != "cantilever":
        ops.fix(len(heights), 0, 1, 0)


def build(ops: Any, model: Model) -> None:
    """The member, its supports, and the reference axial load with its end moments."""
    define_sections(ops, model)
    place_nodes(ops, model["heights"], model["support"])
    ops.geomTransf("PDelta", 1)
    for tag, sections in enumerate(model["elements"], 1):
        places, weights = model["lobatto"][len(sections)]
        ops.beamIntegration("UserDefined", tag, len(sections), *sections, *places, *weights)
        ops.element("forceBeamColumn", tag, tag, tag + 1, 1, tag, "-iter", 10, model["element_tolerance"])

    load = model["reference_load"]
    base_eccentricity, top_eccentricity = model["eccentricities"]
    ops.timeSeries("Linear", AXIAL)
    ops.pattern("Plain", AXIAL, AXIAL)
    ops.load(len(model["heights"]), -load, 0.0, load * top_eccentricity)
    if model["support"] == "pinned":
        ops.load(1, 0.0, 0.0, -load * base_eccentricity)
    ops.timeSeries("Rectangular", STEERING, 1.0, 1e30)
    start_analysis(ops)


def start_analysis(ops: Any, system: str = "BandGeneral") -> None:
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system(system)
    ops.test("NormDispIncr", 1e-8, 25)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")


def steer(ops: Any, model: Model, sways: list[float]) -> None:
    """Tell DisplacementControl that a larger axial load also pushes harder on the deflected member.

    The PDelta tangent leaves that out, so Newton's method diverges once the deflection exceeds the eccentricity. The
    integrator samples its load direction at the load factor plus one. This pattern acts only from a factor of 1,
    which the column never reaches: it steers the iterations, and is no part of any equilibrium.
    """
    heights = model["heights"]
    tilts = [(sways[i + 1] - sways[i]) / (heights[i + 1] - heights[i]) for i in range(len(heights) - 1)]
    ops.remove("loadPattern", STEERING)
    ops.pattern("Plain", STEERING, STEERING)
    for node, (below, above) in enumerate(zip([0.0, *tilts], [*tilts, 0.0], strict=True), 1):
        ops.load(node, 0.0, model["reference_load"] * (below - above), 0.0)


def hold_axial_load(ops: Any, model: Model) -> None:
    """Keep the axial load as it is. From here on the load factor scales H."""
    ops.remove("loadPattern", STEERING)
    ops.loadConst("-time", 0.0)
    ops.timeSeries("Linear", LATERAL)
    ops.pattern("Plain", LATERAL, LATERAL)
    for node, force in enumerate(model["lateral_forces"], 1):
        ops.load(node, 0.0, force * model["reference_load"], 0.0)
