"""The job that puts given loads on the fibre model: once on the straight, uncracked member, and once in earnest."""

from typing import Any

from fem.engine.description import FibreModel
from fem.engine.follow import Follower
from fem.engine.frame import begin_stage, build, compressions, define_sections
from fem.engine.gauges import PlaneGauges, SpaceGauges
from fem.engine.stepping import NoAnswer, Stepper

_SLIGHT = 1e-6  # of the loads: so small a share has no second-order effect
_STEPS_IN_SOIL = 4
_FIRST_STRAIN = -1e-7  # a compression at which every law still has its first slope


def run(ops: Any, model: FibreModel) -> dict[str, Any]:
    """Every stage has a target. "reading" is None if the member fails before it reaches the last one."""
    try:
        found: dict[str, Any] = {"first_order": _first_order_forces(ops, model), "reading": None}
        stepper = Stepper(ops, model)
        reading = stepper.read()
        for number, stage in enumerate(model["stages"]):
            if stage["target"]:
                follower = Follower(stepper, stepper.next_stage() if number else reading, stage["target"])
                if follower.run() != "target":
                    return found
                reading = follower.path[-1]
    except NoAnswer as error:
        return {"unsolved": str(error)}
    return found | {"reading": tuple(reading._replace(before=None))}


def _first_order_forces(ops: Any, model: FibreModel) -> list[list[float]]:
    define_sections(ops, {"materials": model["materials"], "sections": []})
    elastic = model.copy()
    elastic["materials"] = []
    for tag in range(1, len(model["materials"]) + 1):
        ops.testUniaxialMaterial(tag)
        ops.setStrain(_FIRST_STRAIN)
        elastic["materials"].append(["Elastic", ops.getTangent()])
    in_soil = "springs" in model["supports"]
    # The soil's curves need the full loads. There the second order is left out with the axial forces instead.
    share, steps = (1.0, _STEPS_IN_SOIL) if in_soil else (_SLIGHT, 1)
    if in_soil:
        elastic["stages"] = [
            stage | {"loads": [(0.0, *load[1:]) for load in stage["loads"]]} for stage in model["stages"]
        ]
    build(ops, elastic)
    ops.algorithm("Newton" if in_soil else "Linear")
    ops.test("NormDispIncr", 1e-5, 50)
    axial = [0.0] * len(model["elements"])
    for number, stage in enumerate(model["stages"]):
        if number:
            begin_stage(ops, elastic, number)
        ops.integrator("LoadControl", share * stage["target"] / model["reference_load"] / steps)
        if ops.analyze(steps):
            raise NoAnswer("the uncracked member has no equilibrium to the first order")
        axial = [held + stage["target"] * unit for held, unit in zip(axial, compressions(stage), strict=True)]
    forces = (PlaneGauges if model["planes"] == 1 else SpaceGauges)(ops, elastic).forces()
    return [[-force, *(moment / share for moment in own[1:])] for force, own in zip(axial, forces, strict=True)]
