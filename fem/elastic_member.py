"""The elastic member by `elasticBeamColumn` and `PDelta`. That sees only the chords, so two meshes are extrapolated."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

import cases
from cases import Problem, Unsolved
from cases.arrays import Array
from cases.files.sources import Source
from cases.results.elastic import Bending, Diagrams, ElasticResponse
from cases.weakest import most_bent
from fem import loading, pool
from fem.engine.description import ElasticMesh, ElasticModel, Spring
from fem.engine.frame import spring_state
from fem.fibre import mesh
from fem.geometry import area_and_inertia
from fem.settings import TIME_LIMIT
from fem.springs import springs

_ELEMENTS = 80


def _mesh(problem: Problem, lateral: float, heights: Array) -> ElasticMesh:
    middles = (heights[1:] + heights[:-1]) / 2
    inertias = {shape: area_and_inertia(shape)[1] for shape in {problem.section_at(height).shape for height in middles}}
    held = loading.weight_loads(problem, heights) + lateral * loading.lateral_loads(problem, heights)
    # Turned over if need be, so that all is positive the way that the lateral load pushes.
    turn = np.array([1, problem.restraints.bow_side, problem.restraints.bow_side])
    found: ElasticMesh = {
        "heights": heights.tolist(),
        "inertias": [inertias[problem.section_at(height).shape] for height in middles],
        "pressing": loading.as_rows(turn * loading.axial_loads(problem, heights)),
        "held": loading.as_rows(turn * held),
    }
    if problem.soil:
        found["springs"] = springs(problem, heights)
    return found


def _elements(problem: Problem, low: float, high: float) -> int:
    """Between two heights of the coarse mesh."""
    count = _ELEMENTS * (high - low) / problem.length
    if problem.soil and low < problem.soil.bed:
        reach = min(reach for _, reach in problem.holding_levels())
        size = max(min(reach / 3, problem.soil.bed / 30), problem.soil.bed / 300)
        count = max(count, (high - low) / size)
    return 1 + int(count)


def _soil_above(lumped: list[Spring], heights: Array, deflection: Array) -> Array:
    """The soil's force above each node. A node's own spring stands for the half elements on both sides of it."""
    forces, halves = np.zeros(len(heights)), np.diff(heights[: len(lumped)])
    forces[: len(lumped)] = [spring_state(spring, deflection[spring["node"]])[0] for spring in lumped]
    share_below = np.zeros(len(heights))
    share_below[1 : len(lumped)] = halves / (halves + np.append(halves[1:], 0.0))
    return np.asarray(np.cumsum(forces[::-1])[::-1] - share_below * forces)


def elastic(case: Source, time_limit: float | None = None) -> ElasticResponse:
    """The elastic member in OpenSees, on its gross concrete section.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        time_limit: In seconds. By default 120.

    Returns:
        The buckling load, and the bending to the first and the second order, in N and mm. The second is None if it
        buckles.

    Raises:
        CaseError: The modulus, or the size of the lateral load, is missing.
        Unsolved: OpenSees failed, or ran out of time.
    """
    case = cases.load(case, capacity=False)
    problems = case.elastic_problems()
    responses = [_elastic(side, case.axial or 0.0, case.applied_lateral(), time_limit) for side in problems]
    standing = [response.second_order for response in responses if response.second_order]
    first_order = most_bent(response.first_order for response in responses)
    return replace(responses[0], first_order=first_order, second_order=most_bent(standing) if standing else None)


def _elastic(problem: Problem, axial: float, lateral: float, time_limit: float | None) -> ElasticResponse:
    modulus = problem.modulus
    stretches = [(low, high, _elements(problem, low, high)) for low, high in pairwise(mesh.fixed_nodes(problem))]
    coarse, fine = (
        np.concatenate([[0.0], *(np.linspace(low, high, split * count + 1)[1:] for low, high, count in stretches)])
        for split in (1, 2)
    )
    meshes = [_mesh(problem, lateral, coarse), _mesh(problem, lateral, fine)]
    euler = np.pi**2 * modulus * np.array(meshes[1]["inertias"]) / problem.effective_length**2
    softened = problem.unit_weight or problem.restraints.has_spring or problem.soil
    highest = modulus * problem.section.gross_area if problem.soil else 1.1 * float(euler.max())
    model: ElasticModel = {
        "supports": loading.supports(problem),
        "modulus": modulus,
        "area": area_and_inertia(problem.section.shape)[0],
        "axial": axial,
        "buckling_bounds": (
            1e-9 * float(euler.min()) if softened else 0.9 * float(euler.min()),
            highest,
        ),
        "meshes": meshes,
    }
    (rough, close), _ = pool.run("elastic_job", model, time_limit or TIME_LIMIT)
    if not (rough["first_order"] and close["first_order"]):
        raise Unsolved("the elastic model found no equilibrium; the soil may give way under these loads")

    def bending(order: str) -> Bending:
        deflection, moment, reaction = (4 * np.array(close[order])[:, ::2] - np.array(rough[order])) / 3
        shear = lateral * loading.forces_above(problem.pattern, coarse) - reaction
        if problem.soil:
            shear -= _soil_above(meshes[1]["springs"], fine, np.array(close[order][0]))[::2]
        largest = float(deflection[np.abs(deflection).argmax()])
        return Bending(
            Diagrams(coarse, deflection, moment, shear),
            largest,
            None if problem.restraints.sways else float(reaction[0]),
        )

    critical = max((4 * close["buckling_load"] - rough["buckling_load"]) / 3, 0.0)
    stands = axial < critical * (1 - 1e-6) and close["second_order"] and rough["second_order"]
    return ElasticResponse("fem", critical, bending("first_order"), bending("second_order") if stands else None)
