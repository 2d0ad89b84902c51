"""From the steps of the solid model to a solution, with its fields at the peak."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cases import Path, Problem, Profile, Solution
from cases.arrays import Array, Indices
from cases.notes import remark, warning
from fem.engine.description import SolidModel
from fem.materials.realistic import DISCLAIMER
from fem.solid.mesh import SectionMesh


@dataclass(frozen=True, eq=False)
class SolidFields:
    """The half model at its peak, without its cap. Points are rows of x, y and the height z."""

    section: SectionMesh
    levels: Array
    points: Array
    bricks: Indices
    displacements: Array
    strain: Array  # along the height, compression positive
    tension_damage: Array
    compression_damage: Array
    bars: Indices  # the two points of each length of steel
    bar_stress: Array


@dataclass(frozen=True)
class SolidSolution(Solution):
    """A `Solution` with the fields of the solid model at its peak."""

    fields: SolidFields | None = field(default=None, repr=False, compare=False)


def solution_of(
    problem: Problem, model: SolidModel, mesh: SectionMesh, result: dict[str, Any], report: dict[str, Any]
) -> SolidSolution:
    top, levels = result["top"], np.array(model["levels"][:-1])
    load, sways, faces, forces = (
        np.array([step[key] for step in result["path"]]) for key in ("load", "sways", "faces", "bar_forces")
    )
    carriers, areas = (np.array([bar[column] for bar in model["bars"]]) for column in (0, 1))
    span = -float(np.diff(mesh.nodes[model["face_nodes"], 1])[0])
    curvature = (faces[:, 0] - faces[:, 1]) / span
    layer = int(faces[-1].max(axis=0).argmax())  # where the strain has gathered after the peak
    middles, middle_sways = (levels[1:] + levels[:-1]) / 2, (sways[:, 1:] + sways[:, :-1]) / 2
    moment = load[:, None] * (problem.planes[0].eccentricity + sways[:, -1:] - middle_sways)
    steel_force, steel_moment = 2 * forces[..., layer].sum(axis=1), 2 * forces[..., layer] @ mesh.nodes[carriers, 1]
    bar_stresses = forces[..., layer] / areas @ mesh.shares[:, carriers].T
    strain = faces[..., layer].max(axis=1)
    path = Path(
        load,
        sways[:, -1],
        strain,
        curvature[:, layer],
        load - steel_force,
        steel_force,
        moment[:, layer] - steel_moment,
        steel_moment,
        bar_stresses,
    )

    height, along = float(middles[layer]), (middles, middle_sways[top], moment[top], curvature[top])
    if not problem.restraints.sways:
        height += problem.length / 2
        half = (sways[top, -1] - middle_sways[top], moment[top], curvature[top])
        along = (
            problem.length / 2 + np.append(-middles[::-1], middles),
            *(np.append(values[::-1], values) for values in half),
        )  # type: ignore[assignment]
    share = 100 * height / problem.length
    notes = [remark(f"The solid model failed {height:.0f} mm above the base, at {share:.0f} % of the height.")]
    if layer == len(middles) - 1:
        notes.append(
            warning("that is at the load entry, so this peak measures the loading cap rather than the column.")
        )
    if report["materials"] == "realistic":
        notes.append(DISCLAIMER)
    per_level = len(mesh.nodes)
    below = per_level * np.arange(len(middles))[:, None, None]
    damage = np.array(result["fields"]["damage"])
    fields = SolidFields(
        mesh,
        levels,
        np.column_stack([np.tile(mesh.nodes, (len(levels), 1)), np.repeat(levels, per_level)]),
        (below + np.hstack([mesh.quads, mesh.quads + per_level])).reshape(-1, 8),
        np.array(result["fields"]["displacements"]),
        np.array(result["fields"]["strains"]),
        damage[:, 0],
        damage[:, 1],
        (below + carriers[:, None] + np.array([0, per_level])).reshape(-1, 2),
        (forces[top].T / areas).ravel(),
    )
    crushed = strain[top] >= 0.98 * problem.concrete.ultimate_strain
    return SolidSolution(
        "solid", "crushing" if crushed else "stability", path[top], path, Profile(*along), height,
        notes=tuple(notes), settings=report | {"steps": len(path) - 1}, fields=fields,
    )  # fmt: skip
