"""The job that a worker runs for `fem.solve`."""

from typing import Any

from fem.engine.description import FibreModel, Place
from fem.engine.follow import follow
from fem.engine.frame import define_sections
from fem.engine.gauges import strain_at
from fem.engine.stepping import NoAnswer, Reading

ALIKE_ENDS = 0.005  # of the strain: two ends this close differ by the mesh, or by a vanishing imperfection


def critical_point(faces: list[float], count: int) -> int:
    """The most strained integration point, of which each has `count` faces. Of two ends that are alike, the base."""
    point = faces.index(max(faces)) // count
    alike = abs(max(faces) - max(faces[:count])) <= ALIKE_ENDS * abs(max(faces))
    return 0 if point == len(faces) // count - 1 and alike else point


def run(ops: Any, model: FibreModel) -> dict[str, Any]:
    """Follow the path, and keep of it the critical section and the member at its peak."""
    try:
        path, end, stage, cuts = follow(ops, model)
    except NoAnswer as error:
        return {"unsolved": str(error), "carried": error.carried}
    top = max(range(len(path)), key=lambda step: path[step].load)
    peak = path[top]
    points = [model["sections"][tag - 1] for tags in model["elements"] for tag in tags]
    point = critical_point(peak.faces, len(points[0]["faces"]))
    if end == "rupture" and top == len(path) - 1:
        shares = [
            max(strain_at(strain, place) / limit for place, limit in section["limits"] if limit < 0)
            for strain, section in zip(peak.strains, points, strict=True)
        ]
        point = critical_point(shares, 1)
    element = [element for element, tags in enumerate(model["elements"]) for _ in tags][point]
    width, moved = 1 + 2 * model["planes"], [abs(value) for value in peak.displacements]
    largest = [max(range(kind, len(moved), width), key=moved.__getitem__) for kind in range(1, width, 2)]
    return {
        "end": end,
        "stage": model["stages"][stage]["name"],
        "cuts": cuts,
        "top": top,
        "point": point,
        "loads": [reading.load for reading in path],
        "sways": [[reading.displacements[freedom] for reading in path] for freedom in largest],
        "strains": [tuple(reading.strains[point]) for reading in path],
        "forces": [reading.forces[element] for reading in path],
        "bar_stresses": [bar_stresses(ops, model, path, point, place) for place in points[point]["bar_places"]],
        "peak": tuple(peak._replace(before=None)),
    }


def bar_stresses(ops: Any, model: FibreModel, path: list[Reading], point: int, place: Place) -> list[float]:
    """Along the path, of the bars at one place: OpenSees' steel is taken through every strain that it has seen."""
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
            ops.setStrain(-strain_at(state.strains[point], place))
        stresses.append(-ops.getStress())
        last = reading
    return stresses
