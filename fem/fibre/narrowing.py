"""Another effective length in x, in a model that has only one length.

A member that is r times as long in x behaves like one whose every x is divided by r, at the same fibre areas: the
fibres' places, and the offsets of the loads. The fibres then have the same strains under the same axial load.
"""

from typing import Any

import numpy as np

from cases import Problem
from cases.arrays import Array
from fem.engine.description import Place, SectionData
from fem.engine.stepping import Reading


def ratio_of(problem: Problem) -> float:
    """What every x of the model is divided by."""
    return problem.length_ratio_x if problem.two_planes else 1.0


def narrowed_section(section: SectionData, ratio: float) -> SectionData:
    if ratio == 1:
        return section

    def narrowed(place: Place) -> Place:
        y, x, *rest = place
        return y, x / ratio, *rest

    return {
        "half_sizes": narrowed(section["half_sizes"]),
        "faces": [narrowed(place) for place in section["faces"]],
        "limits": [(narrowed(place), strain) for place, strain in section["limits"]],
        "bar_places": [narrowed(place) for place in section["bar_places"]],
        "fibres": [narrowed(fibre) for fibre in section["fibres"]],
    }


def narrowed_loads(loads: Array, ratio: float) -> Array:
    """The forces and the moments in x all come from offsets in x."""
    return np.hstack([loads[:, :3], loads[:, 3:] / ratio])


def real_result(result: dict[str, Any], ratio: float) -> dict[str, Any]:
    """What OpenSees found, with the deflections, curvatures and moments in x of the real section."""
    if ratio == 1:
        return result
    of_strains, of_forces = np.array([1, 1, 1 / ratio]), np.array([1, 1, 1, ratio, ratio])
    peak = Reading(*result["peak"])
    peak = peak._replace(
        displacements=(np.reshape(peak.displacements, (-1, 5)) * of_forces).ravel().tolist(),
        strains=(np.array(peak.strains) * of_strains).tolist(),
        forces=(np.array(peak.forces) * of_forces).tolist(),
    )
    return result | {
        "sways": result["sways"] * np.array([[1], [ratio]]),
        "strains": result["strains"] * of_strains,
        "forces": result["forces"] * of_forces,
        "peak": peak,
    }
