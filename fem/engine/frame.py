"""The fibre model in OpenSees. The member lies along global X, and the sections' y is global Y."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from fem.engine.description import FibreModel, Sections, Spring, Stage, Supports

STEERING = 1  # the tag of its load pattern; those of the stages follow
SPRING = 1_000_000  # the tag of the material and the element at the base; the next is for the top, and the soil follows


def define_sections(ops: Any, model: Sections) -> None:
    """Start a new model, with the materials and the fibre sections."""
    in_space = model.get("planes") == 2
    ops.wipe()
    ops.model("basic", "-ndm", 3 if in_space else 2, "-ndf", 6 if in_space else 3)
    for tag, (kind, *parameters) in enumerate(model["materials"], 1):
        ops.uniaxialMaterial(kind, tag, *parameters)
    for tag, section in enumerate(model["sections"], 1):
        # Without -noCentroid the axis would move to the centroid of the fibres, and the eccentricity with it.
        # Under PDelta nothing twists, so the value of GJ plays no part.
        ops.section("Fiber", tag, *(["-GJ", 1e12] if in_space else []), "-noCentroid")
        for fibre in section["fibres"]:
            ops.fiber(fibre[0], fibre[1] if in_space else 0.0, fibre[-2], fibre[-1])


def place_nodes(ops: Any, heights: list[float], supports: Supports, planes: int = 1) -> None:
    def place(node: int, height: float, along: bool = False, sway: bool = False, turn: bool = False) -> None:
        ops.node(node, height, *[0.0] * planes)
        held = [along, sway, turn] if planes == 1 else [along, sway, sway, True, turn, turn]
        if any(held):
            ops.fix(node, *map(int, held))

    place(1, 0.0, True, "springs" not in supports, supports["base_rotation"] == math.inf)
    for node, height in enumerate(heights[1:-1], 2):
        place(node, height)
    place(len(heights), heights[-1], False, not supports["top_sways"], supports["top_rotation"] == math.inf)
    for end, (node, stiffness) in enumerate(((1, supports["base_rotation"]), (len(heights), supports["top_rotation"]))):
        if 0 < stiffness < math.inf:
            ground, tag = len(heights) + 1 + end, SPRING + end
            place(ground, heights[node - 1], True, True, True)
            ops.uniaxialMaterial("Elastic", tag, stiffness)
            ops.element("zeroLength", tag, ground, node, "-mat", *[tag] * planes, "-dir", *([3], [5, 6])[planes - 1])
    for number, spring in enumerate(supports.get("springs", []), 2):
        ground, tag = len(heights) + 1 + number, SPRING + number
        place(ground, heights[spring["node"]], True, True, True)
        strains, stresses = (
            [*(-one for one in reversed(side)), *side] for side in (spring["deflections"], spring["forces"])
        )
        ops.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, "-strain", *strains, "-stress", *stresses)
        ops.element("zeroLength", tag, ground, spring["node"] + 1, "-mat", tag, "-dir", 2)


def spring_state(spring: Spring, sway: float) -> tuple[float, float]:
    """The force with which it resists, and its tangent stiffness."""
    deflections, forces = spring["deflections"], spring["forces"]
    piece = min(bisect_right(deflections, abs(sway)), len(deflections) - 1)
    start, force = (deflections[piece - 1], forces[piece - 1]) if piece else (0.0, 0.0)
    slope = (forces[piece] - force) / (deflections[piece] - start)
    return math.copysign(force + slope * (abs(sway) - start), sway), slope


def load_node(ops: Any, node: int, load: Sequence[float]) -> None:
    if len(load) == 3:
        ops.load(node, *load)
    else:
        ops.load(node, load[0], load[1], load[3], 0.0, -load[4], load[2])


def control(ops: Any, planes: int, freedom: int, size: float) -> None:
    """Prescribe the step of one freedom, counted through all the nodes."""
    node, kind = divmod(freedom, 1 + 2 * planes)
    number = kind + 1 if planes == 1 else (1, 2, 6, 3, 5)[kind]
    ops.integrator("DisplacementControl", node + 1, number, -size if kind == 4 else size)


def build(ops: Any, model: FibreModel) -> None:
    """The member and its supports, with the first stage's load ready to grow."""
    define_sections(ops, model)
    place_nodes(ops, model["heights"], model["supports"], model["planes"])
    ops.geomTransf("PDelta", 1, *([0.0, 0.0, 1.0] if model["planes"] == 2 else []))
    for tag, sections in enumerate(model["elements"], 1):
        places, weights = model["integration"][model["element_rules"][tag - 1]]
        ops.beamIntegration("UserDefined", tag, len(sections), *sections, *places, *weights)
        # With this tolerance an element iterates together with the structure. By itself it fails ten times as slowly.
        ops.element("forceBeamColumn", tag, tag, tag + 1, 1, tag, "-iter", 10, 1e30)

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


def steer(ops: Any, model: FibreModel, forces: list[float], displacements: list[float]) -> None:
    """Tell DisplacementControl that a larger axial load also pushes harder on the deflected member.

    The PDelta tangent leaves that out, so Newton's method diverges once the deflection exceeds the eccentricity. The
    integrator samples its load direction at the load factor plus one. This pattern acts only from a factor of 1,
    which the column never reaches: it steers the iterations, and is no part of any equilibrium. `forces` are
    the compressions of the elements under a unit of the load that grows.
    """
    heights, width = model["heights"], 1 + 2 * model["planes"]
    loads = [[0.0] * width for _ in heights]
    for kind in range(1, width, 2):
        sways = displacements[kind::width]
        for node, force in enumerate(forces):
            push = (
                model["reference_load"] * force * (sways[node + 1] - sways[node]) / (heights[node + 1] - heights[node])
            )
            loads[node][kind] -= push
            loads[node + 1][kind] += push
    ops.remove("loadPattern", STEERING)
    ops.pattern("Plain", STEERING, STEERING)
    for node, load in enumerate(loads, 1):
        load_node(ops, node, load)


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
            load_node(ops, node, [model["reference_load"] * part for part in load])


def compressions(stage: Stage) -> list[float]:
    """In each element, under a unit of this stage's load."""
    return list(accumulate(-load[0] for load in stage["loads"][:0:-1]))[::-1]
