"""The job that a worker runs for `fem.solve`."""

from typing import Any

from fem.engine.description import FibreModel
from fem.engine.follow import follow
from fem.engine.frame import define_sections
from fem.engine.stepping import NoAnswer, Reading


def run(ops: Any, model: FibreModel) -> dict[str, Any]:
    """Follow the path, and keep of it the critical section and the member at its peak."""
    try:
        path, end, stage, cuts = follow(ops, model)
    except NoAnswer as error:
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
        "stage": model["stages"][stage]["name"],
        "cuts": cuts,
        "top": top,
        "point": point,
        "loads": [reading.load for reading in path],
        "sways": [reading.displacements[3 * node + 1] for reading in path],
        "strains": strains,
        "forces": [reading.forces[element] for reading in path],
        "level_stresses": [bar_stresses(ops, model, path, point, y) for y in section["bar_levels"]],
        "peak": tuple(peak._replace(before=None)),
    }


def bar_stresses(ops: Any, model: FibreModel, path: list[Reading], point: int, y: float) -> list[float]:
    """Along the path, of the bars at one level: OpenSees' steel is taken through every strain that it has seen."""
    stresses = []
    last: Reading | None = None
    for reading in path:
        unseen, earlier = [reading], reading.before
        while earlier is not None and earlier is not last:
            unseen.append(earlier)
            earlier = earlier.before
        if last is None or (earlier is None and not model["rules"]["reversible"]):
            # testUniaxialMaterial drives the material itself and not a copy, so only a new one is free of history.
            define_sections(ops, {"materials": model["materials"][:1], "sections": []})
            ops.testUniaxialMaterial(1)
        for state in reversed(unseen):
            centre, curvature = state.strains[point]
            ops.setStrain(-centre - curvature * y)
        stresses.append(-ops.getStress())
        last = reading
    return stresses
