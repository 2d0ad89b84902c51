"""The elastic member by `elasticBeamColumn` and `PDelta`. That sees only the chords, so two meshes are extrapolated."""

from itertools import pairwise
from typing import Any

import numpy as np

from cases import Case
from cases.arrays import Array
from cases.responses import Bending, Diagrams, ElasticResponse
from fem import mesh, workers
from fem.settings import TIME_LIMIT

_ELEMENTS = 80


def _mesh(case: Case, heights: Array) -> dict[str, Any]:
    middles = (heights[1:] + heights[:-1]) / 2
    return {
        "heights": heights.tolist(),
        "inertias": [case.section_at(height).shape.inertia for height in middles],
        "forces": (case.applied_lateral() * mesh.nodal_forces(case, heights)).tolist(),
    }


def elastic(case: Case, time_limit: float | None = None) -> ElasticResponse:
    """The gross concrete section under `load.axial` at its eccentricity and the applied lateral load."""
    modulus, axial = case.require_modulus(), case.axial or 0.0
    stretches = [
        (low, high, 1 + int(_ELEMENTS * (high - low) / case.length)) for low, high in pairwise(mesh.fixed_nodes(case))
    ]
    coarse, fine = (
        np.concatenate([[0.0], *(np.linspace(low, high, split * count + 1)[1:] for low, high, count in stretches)])
        for split in (1, 2)
    )
    meshes = [_mesh(case, coarse), _mesh(case, fine)]
    euler = np.pi**2 * modulus * np.array(meshes[1]["inertias"]) / case.effective_length**2
    base, top = case.end_eccentricities
    model = {
        "support": case.support,
        "modulus": modulus,
        "area": case.section.gross_area,
        "axial": axial,
        "end_moments": (
            axial * base * (case.support == "pinned"),
            axial * top * (1 if case.support == "cantilever" else -1),
        ),
        "buckling_bounds": (0.9 * float(euler.min()), 1.1 * float(euler.max())),
        "meshes": meshes,
    }
    (rough, close), _ = workers.run("elastic_job", model, time_limit or TIME_LIMIT)

    def bending(order: str) -> Bending:
        deflection, moment, reaction = (4 * np.array(close[order])[:, ::2] - np.array(rough[order])) / 3
        shear = case.applied_lateral() * case.pattern.shear(np.maximum(coarse, 1e-9)) - reaction
        largest = float(deflection[np.abs(deflection).argmax()])
        return Bending(
            Diagrams(coarse, deflection, moment, shear),
            largest,
            None if case.support == "cantilever" else float(reaction[0]),
        )

    critical = (4 * close["buckling_load"] - rough["buckling_load"]) / 3
    stands = axial < critical * (1 - 1e-6) and close["second_order"] and rough["second_order"]
    return ElasticResponse("fem", critical, bending("first_order"), bending("second_order") if stands else None)
