"""Running the models, and printing their paths and the capacity."""

import atexit
import os
import sys

from fem.engine.description import FibreModel
from fem.engine.follow import follow
from fem.engine.opensees import import_opensees
from fem.engine.stepping import NoAnswer


def main(models: list[FibreModel]) -> None:
    ops = import_opensees()
    ops.logFile(os.devnull, "-noEcho")  # remove this line to see the warnings of the steps that are cut
    capacities = []
    for model in models:
        try:
            path, end, stage, _ = follow(ops, model)
        except NoAnswer as error:
            print(f"unsolved: {error}")
            sys.exit(3)
        name = model["stages"][stage]["name"]
        planes, width = "yx"[: model["planes"]], 1 + 2 * model["planes"]
        print(f"{name + ', kN':>12}", *(f"{'sway ' + plane + ', mm':>12}" for plane in planes), f"{'strain':>10}")
        for step in path:
            sways = (max(step.displacements[kind::width], key=abs) for kind in range(1, width, 2))
            print(f"{step.load / 1000:12.2f}", *(f"{sway:12.2f}" for sway in sways), f"{max(step.faces):10.6f}")
        peak = max(step.load for step in path) / 1000
        print(f"end of the path: {end}")
        if stage < len(model["stages"]) - 1:
            print(f"The column falls before its last load. Of the {name} load it could carry {peak:.1f} kN.")
            peak = 0.0
        capacities.append(peak)
    capacity = min(capacities)
    print(f"{capacity:.1f} kN" if capacity >= 100 or capacity == 0 else f"{capacity:.5g} kN", flush=True)
    atexit.register(os._exit, 0)  # before OpenSees prints a farewell of its own
