"""The job that a worker runs for `fem.solve`."""

from typing import Any

from fem.engine.follow import follow
from fem.engine.frame import Model, define_sections
from fem.engine.stepping import NoAnswer


def run(ops: Any, model: Model) -> dict[str, Any]:
    """Follow the path, and keep of it the critical section and the member at its peak."""
    try:
        path, end, held, cuts = follow(ops, model)
    except (NoAnswer, ArithmeticError) as error:
        return {"unsolved": str(error)}
    top = max(range(len(path)), key=lambda step: path[step].load)
    peak = path[top]
    point = peak.faces.index(max(peak.faces)) // 2
    element, number = [(e, n) for e, tags in enumerate(model["elements"]) for n in range(len(tags))][point]
    sways = [abs(sway) for sway in peak.displacements[1::3]]
    node = sways.index(max(sways))
    strains = [tuple(reading.strains[point]) for reading in path]
    section = model["sections"][model["elements"][element][number] - 1]
    return {
        "end": end,
        "held": held,
        "cuts": cuts,
        "top": top,
        "point": point,
        "loads": [reading.load for reading in path],
        "sways": [reading.displacements[3 * node + 1] for reading in path],
        "strains": strains,
        "forces": [reading.forces[element] for reading in path],
        "level_stresses": level_stresses(ops, model, section["bar_levels"], strains),
        "peak": tuple(peak),
    }


def level_stresses(ops: Any, model: Model, levels: list[float], strains: list[Any]) -> list[list[float]]:
    """The stress history of the bars at each level, by taking OpenSees' steel through their strains."""
    define_sections(ops, {"materials": model["materials"][:1], "sections": []})
    histories = []
    for y in levels:
        ops.testUniaxialMaterial(1)  # a fresh copy
        history = []
        for centre, curvature in strains:
            ops.setStrain(-centre - curvature * y)
            history.append(-ops.getStress())
        histories.append(history)
    return histories
