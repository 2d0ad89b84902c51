"""The fibre model in OpenSees. The member lies along global X, and the sections' y is global Y."""

import math
from itertools import accumulate
from typing import Any

from fem.engine.description import FibreModel, Sections, Stage, Supports

STEERING = 1  # the tag of its load pattern; those of the stages follow
SPRING = 1_000_000  # the tag of its material and its element


def define_sections(ops: Any, model: Sections) -> None:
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


def place_nodes(ops: Any, heights: list[float], supports: Supports) -> None:
    for node, height in enumerate(heights, 1):
        ops.node(node, height, 0.0)
    ops.fix(1, 1, 1, int(supports["base_rotation"] == math.inf))
    if 0 < supports["base_rotation"] < math.inf:
        ground = len(heights) + 1
        ops.node(ground, 0.0, 0.0)
        ops.fix(ground, 1, 1, 1)
        ops.uniaxialMaterial("Elastic", SPRING, supports["base_rotation"])
        ops.element("zeroLength", SPRING, ground, 1, "-mat", SPRING, "-dir", 3)
    if not (supports["top_sways"] and supports["top_turns"]):
        ops.fix(len(heights), 0, int(not supports["top_sways"]), int(not supports["top_turns"]))


def build(ops: Any, model: FibreModel) -> None:
    """The member and its supports, with the first stage's load ready to grow."""
    define_sections(ops, model)
    place_nodes(ops, model["heights"], model["supports"])
    ops.geomTransf("PDelta", 1)
    for tag, sections in enumerate(model["elements"], 1):
        places, weights = model["lobatto"][len(sections)]
        ops.beamIntegration("UserDefined", tag, len(sections), *sections, *places, *weights)
        ops.element("forceBeamColumn", tag, tag, tag + 1, 1, tag, "-iter", 10, model["element_tolerance"])

    _add_load(ops, model, 0)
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


def steer(ops: Any, model: FibreModel, forces: list[float], sways: list[float]) -> None:
    """Tell DisplacementControl that a larger axial load also pushes harder on the deflected member.

    The PDelta tangent leaves that out, so Newton's method diverges once the deflection exceeds the eccentricity. The
    integrator samples its load direction at the load factor plus one. This pattern acts only from a factor of 1,
    which the column never reaches: it steers the iterations, and is no part of any equilibrium. `forces` are
    the compressions of the elements under a unit of the load that grows.
    """
    heights = model["heights"]
    pushes = [force * (sways[i + 1] - sways[i]) / (heights[i + 1] - heights[i]) for i, force in enumerate(forces)]
    ops.remove("loadPattern", STEERING)
    ops.pattern("Plain", STEERING, STEERING)
    for node, (below, above) in enumerate(zip([0.0, *pushes], [*pushes, 0.0], strict=True), 1):
        ops.load(node, 0.0, model["reference_load"] * (below - above), 0.0)


def begin_stage(ops: Any, model: FibreModel, stage: int) -> None:
    """Keep the loads as they are. From here on the load factor scales that of this stage."""
    ops.remove("loadPattern", STEERING)
    ops.loadConst("-time", 0.0)
    _add_load(ops, model, stage)


def _add_load(ops: Any, model: FibreModel, stage: int) -> None:
    tag = STEERING + 1 + stage
    ops.timeSeries("Linear", tag)
    ops.pattern("Plain", tag, tag)
    for node, load in enumerate(model["stages"][stage]["loads"], 1):
        if any(load):
            ops.load(node, *(model["reference_load"] * part for part in load))


def compressions(stage: Stage) -> list[float]:
    """In each element, under a unit of this stage's load."""
    return list(accumulate(-along for along, _, _ in stage["loads"][:0:-1]))[::-1]
