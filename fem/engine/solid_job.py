"""The half model in bricks, as a cantilever along z that bends in y.

The bricks are geometrically linear. A leaning spine of corotational bars, tied to them at every level and carrying a
second copy of the load, adds the second-order effects.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from fem.engine.description import SolidModel

CONCRETE, CAP, STEEL, SPINE, DISPLACED, BOND = 1, 2, 3, 4, 5, 6
MAX_STEPS = 1500
FALL = 0.02  # of the peak, for several steps, before the peak counts as passed


class Solid:
    def __init__(self, ops: Any, model: SolidModel) -> None:
        self.ops, self.model = ops, model
        self.per_level, self.layers = len(model["nodes"]), len(model["levels"]) - 2  # the last layer is the cap
        self.last_node, self.last_element = self.per_level * (self.layers + 2), 0
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 3)
        self.bricks = self._bricks()
        self.trusses = self._bars()
        self._loads(self._spine())
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system("SparseGeneral")
        ops.test("NormDispIncr", 1.0, 1)
        ops.algorithm("Linear")  # IMPL-EX makes each step linear
        ops.integrator("LoadControl", 0.0)
        ops.analysis("Static")

    def node(self, level: int, index: int) -> int:
        return level * self.per_level + index + 1

    def _new_node(self, *place: float) -> int:
        self.last_node += 1
        self.ops.node(self.last_node, *place)
        return self.last_node

    def _element(self, kind: str, *arguments: Any) -> int:
        self.last_element += 1
        self.ops.element(kind, self.last_element, *arguments)
        return self.last_element

    def _bricks(self) -> list[int]:
        ops, model = self.ops, self.model
        # -autoRegularization is left out: with it, an earlier model's curve survives wipe().
        ops.nDMaterial("ASDConcrete3D", CONCRETE, *model["concrete"], "-Kc", 2 / 3, "-implex")
        ops.nDMaterial("ElasticIsotropic", CAP, 100 * model["concrete"][0], 0.2)
        for level, z in enumerate(model["levels"]):
            for index, (x, y) in enumerate(model["nodes"]):
                ops.node(self.node(level, index), x, y, z)
                held = int(x == 0), int(level == 0 and index == model["axis_node"]), int(level == 0)
                if any(held):
                    ops.fix(self.node(level, index), *held)
        bricks = [
            self._element(
                "SSPbrick",
                *(self.node(layer + up, n) for up in (0, 1) for n in quad),
                CONCRETE if layer < self.layers else CAP,
            )
            for layer in range(self.layers + 1)
            for quad in model["quads"]
        ]
        return bricks[: -len(model["quads"])]

    def _bars(self) -> list[list[int]]:
        """For each node that has steel, its trusses from the base up."""
        ops, model, trusses = self.ops, self.model, []
        ops.uniaxialMaterial("Steel01", STEEL, *model["steel"], 0.0)
        if model["displaced"]:
            ops.uniaxialMaterial(model["displaced"][0], DISPLACED, *model["displaced"][1:])
        for index, area, perimeter in model["bars"]:
            nodes = [self.node(level, index) for level in range(self.layers + 1)]
            if model["displaced"]:
                for lower, upper in pairwise(nodes):
                    self._element("Truss", lower, upper, -area, DISPLACED)
            if model["bond"]:  # the ends stay anchored in the base and in the cap
                nodes[1:-1] = [self._slipping_node(level, index, perimeter) for level in range(1, self.layers)]
            trusses.append([self._element("Truss", a, b, area, STEEL) for a, b in pairwise(nodes)])
        return trusses

    def _slipping_node(self, level: int, index: int, perimeter: float) -> int:
        ops, levels = self.ops, self.model["levels"]
        assert self.model["bond"]
        slips, stresses = self.model["bond"]
        surface = perimeter * (levels[level + 1] - levels[level - 1]) / 2
        node = self._new_node(*self.model["nodes"][index], levels[level])
        ops.fix(node, 1, 1, 0)
        ops.uniaxialMaterial(
            "ElasticMultiLinear", BOND + node, 0.0, "-strain", *slips, "-stress", *(surface * s for s in stresses)
        )
        self._element("zeroLength", self.node(level, index), node, "-mat", BOND + node, "-dir", 3)
        return node

    def _spine(self) -> int:
        ops, axis = self.ops, self.model["axis_node"]
        ops.uniaxialMaterial("Elastic", SPINE, self.model["spine_stiffness"])
        below = 0
        for level, z in enumerate(self.model["levels"][:-1]):
            node = self._new_node(0.0, 0.0, z)
            ops.fix(node, 1, int(level == 0), int(level == 0))
            if level:
                ops.equalDOF(self.node(level, axis), node, 2)
                self._element("corotTruss", below, node, 1.0, SPINE)
            below = node
        return below

    def _loads(self, spine_top: int) -> None:
        ops, half = self.ops, self.model["reference_load"] / 2
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for index, share in enumerate(self.model["load_shares"]):
            ops.load(self.node(self.layers + 1, index), 0.0, 0.0, -half * share)
        ops.load(spine_top, 0.0, 0.0, -half)

    def step(self, pace: float, *integrator: Any) -> bool:
        """IMPL-EX extrapolates by the ratio of the time steps, so those must follow the steps, not the load factor."""
        ops = self.ops
        for name in ("dTime", "dTimeCommit", "dTimeInitial") if integrator[0] == "LoadControl" else ("dTime",):
            ops.setParameter("-val", pace, "-ele", *self.bricks, name)
        ops.integrator(*integrator)
        ops.system("SparseGeneral")  # anew: this solver corrupts memory when a new integrator resizes it
        return bool(ops.analyze(1) == 0)

    def read(self) -> dict[str, Any]:
        ops, model, levels = self.ops, self.model, self.model["levels"]
        faces = []
        for index in model["face_nodes"]:
            w = [ops.nodeDisp(self.node(level, index), 3) for level in range(self.layers + 1)]
            faces.append([(w[i] - w[i + 1]) / (levels[i + 1] - levels[i]) for i in range(self.layers)])
        return {
            "load": ops.getTime() * model["reference_load"],
            "sways": [ops.nodeDisp(self.node(level, model["axis_node"]), 2) for level in range(self.layers + 1)],
            "faces": faces,
            "bar_forces": [[-ops.basicForce(truss)[0] for truss in column] for column in self.trusses],
        }

    def fields(self) -> dict[str, Any]:
        ops = self.ops
        return {
            "displacements": [ops.nodeDisp(node) for node in range(1, self.node(self.layers + 1, 0))],
            "strains": [-ops.eleResponse(brick, "strain")[2] for brick in self.bricks],
            "damage": [ops.eleResponse(brick, "damage")[:2] for brick in self.bricks],
        }


def _changes(before: dict[str, Any], after: dict[str, Any]) -> list[float]:
    return [
        b - a for old, new in zip(before["faces"], after["faces"], strict=True) for a, b in zip(old, new, strict=True)
    ]


def _trustworthy(loads: list[float], peak: int) -> bool:
    """An explicit step can oscillate, and a spike is no capacity."""
    falls = [before - after for before, after in pairwise(loads[: peak + 1])]
    return peak >= 15 and max(falls) < FALL * loads[peak] and loads[peak] - loads[peak - 1] < FALL * loads[peak]


def run(ops: Any, model: SolidModel, report: Callable[[tuple[int, float]], None]) -> dict[str, Any]:
    solid = Solid(ops, model)
    path = [solid.read()]
    pace, peak, fields, below = 1.0, 0, {}, 0
    converged = solid.step(pace, "LoadControl", model["first_load"] / model["reference_load"])
    while converged and len(path) < MAX_STEPS:
        before, now = path[-1], solid.read()
        path.append(now)
        report((len(path) - 1, now["load"]))
        if now["load"] > path[peak]["load"]:
            peak, fields = len(path) - 1, solid.fields()
        below = below + 1 if now["load"] < (1 - FALL) * path[peak]["load"] else 0
        strain = max(map(max, now["faces"]))
        if below >= 3 and peak >= 15:
            if not _trustworthy([step["load"] for step in path], peak):
                return {"unsolved": f"its load oscillates near {path[peak]['load'] / 1000:.4g} kN; try a finer mesh"}
            return {"path": path[:-2], "top": peak, "fields": fields}

        # Control the shortening of the more compressed face, which grows whether the column squashes or bends.
        # Size the step by the strain that it will cause, and change the size slowly.
        side = int(sum(now["faces"][1]) > sum(now["faces"][0]))
        changes = _changes(before, now)
        wanted = min(
            model["strain_step"] * (2 if strain < model["linear_strain"] else 1),
            max(0.04 * strain, model["first_step"]),
        )
        ratio = min(max(wanted / max(max(changes), -min(changes) / 4, 1e-30), 0.7), 1.3)
        move = (sum(before["faces"][side]) - sum(now["faces"][side])) * model["levels"][1]
        pace *= ratio
        converged = solid.step(
            pace, "DisplacementControl", solid.node(solid.layers, model["face_nodes"][side]), 3, ratio * move
        )
    stop = "stopped converging" if not converged else f"took {MAX_STEPS} steps"
    return {"unsolved": f"it {stop}, at {path[-1]['load'] / 1000:.6g} kN, without passing a peak"}
