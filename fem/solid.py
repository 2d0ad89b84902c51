"""A third opinion that does not assume plane sections: the column in bricks, with discrete bars."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from cases import Case, ConcreteLaw, Path, Profile, Ring, Section, Solution, Unsolved
from cases.arrays import Array, Indices
from cases.concrete import Hognestad
from cases.notes import remark, warning
from cases.weakest import weakest
from fem import workers
from fem.matched import concrete_material, concrete_points
from fem.parameters import Parameters
from fem.realistic import DISCLAIMER, curve_flags, tension_curve
from fem.settings import Settings
from fem.solid_mesh import SectionMesh, mesh_section

TIME_LIMIT = 1800.0  # seconds
# rows across the depth, columns across the half width, layers along the height, and the strain of a step
_MESHES = {"coarse": (10, 2, 8, 5e-5), "standard": (18, 2, 10, 3e-5), "fine": (30, 3, 12, 2e-5)}
_POISSON = 0.2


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
    fields: SolidFields | None = field(default=None, repr=False, compare=False)


def _mirrored(section: Section) -> bool:
    """Whether every bar has its like across the plane of bending."""
    from scipy.spatial import KDTree

    bars = np.column_stack([section.bars.x, section.bars.y, section.bars.diameter])
    return bool(KDTree(bars).query(bars * [-1, 1, 1])[0].max() < 1e-4 * section.depth)


def require_fit(case: Case) -> None:
    """Raise unless the solid model covers this case."""
    case.require_capacity_inputs()
    refusals = [
        (case.lateral is not None, "load.lateral", "takes no lateral load"),
        (case.support == "propped", "column.support", "covers pinned columns and cantilevers only"),
        (
            not case.uniform,
            "segments" if len(case.segments) > 1 else "section.top_diameter",
            "covers uniform members only",
        ),
        (len(set(case.end_eccentricities)) > 1, "load.base_eccentricity", "needs equal end eccentricities"),
        (
            abs(case.eccentricity) < case.section.depth / 1000,
            "load.eccentricity",
            "needs an eccentricity of at least 1/1000 of the depth",
        ),
        (
            not _mirrored(case.section),
            "section.bars",
            "is a half model, and needs bars that are symmetric about the plane of bending",
        ),
    ]
    for refused, key, reason in refusals:
        if refused:
            raise case.error(f"the solid model {reason}; use --method fem", key)


def _compression_curve(case: Case, law: ConcreteLaw, realistic: bool) -> tuple[Array, Array]:
    """The law up to its ultimate strain, and from there a fall to a fifth of the strength."""
    strains = np.unique(np.minimum(concrete_points(law, 40), law.ultimate_strain))
    stresses = law.stress(strains)
    stresses = np.where(strains > strains[stresses.argmax()], np.maximum(stresses, 0.2 * law.strength), stresses)
    if (stresses[2:] / strains[2:] > (1 + 1e-9) * stresses[1] / strains[1]).any():
        raise case.error(
            "the solid model needs a law that is stiffest at zero strain; use --method fem", "concrete.law"
        )
    end = law.knots()[-1] * 0.8 + law.knots()[1] * 0.2 if realistic else 1.5 * law.ultimate_strain
    return np.append(strains, [max(end, 1.5 * law.ultimate_strain), 1.0]), np.append(stresses, [0.2 * law.strength] * 2)


def _concrete(case: Case, settings: Settings, layer_height: float) -> tuple[ConcreteLaw, list[Any], dict[str, Any]]:
    law, report = case.concrete, {}
    strength, energy = 1e-3 * law.strength, 1e-5 * layer_height
    if realistic := settings.materials == "realistic":
        given = Parameters(
            replace(case, concrete=replace(law, modulus=None), realistic=replace(case.realistic, modulus=None))
        )
        if given.peak_strain >= Hognestad.LINE_END:
            raise case.error("leaves Hognestad's curve no falling line; keep it below 0.0038", "realistic.peak_strain")
        law = Hognestad.build(law.strength, given.peak_strain)
        strength, energy = max(given.tensile_strength, strength), given.fracture_energy
        used = ("peak_strain", "tensile_strength", "fracture_energy")
        report = {"concrete_law": law.name, "parameters": [given.listed[f"realistic.{key}"]._asdict() for key in used]}
    strains, stresses = _compression_curve(case, law, realistic)
    # ASDConcrete3D moves the first point onto the line of its modulus, so the modulus comes from that point.
    modulus = float(stresses[1] / strains[1])
    tension = curve_flags("T", modulus, *tension_curve(modulus, strength, energy, layer_height))
    return law, [modulus, _POISSON, *tension, *curve_flags("C", modulus, strains, stresses)], report


def _bond(strength: float) -> tuple[list[float], list[float]]:
    """Good bond by fib Model Code 2010: 2.5 √f times the slip to the power 0.4, level from 1 mm."""
    slips = np.array([0.01, 0.03, 0.1, 0.3, 0.6, 1.0, 1000.0])
    stresses = 2.5 * math.sqrt(strength) * np.minimum(slips, 1.0) ** 0.4
    return [*(-slips[::-1]).tolist(), *slips.tolist()], [*(-stresses[::-1]).tolist(), *stresses.tolist()]


def _describe(case: Case, settings: Settings) -> tuple[dict[str, Any], SectionMesh, dict[str, Any]]:
    section, height = case.section, case.effective_length / 2  # a pinned column is two cantilevers, base to base
    rows, columns, layers, strain_step = _MESHES[settings.mesh]
    if isinstance(section.shape, Ring):
        rows += 2 * (rows // 8)
    if abs(case.eccentricity) > section.depth / 8 or height > 10 * section.depth:  # it cracks deeply
        rows += 2 * (rows // 4)
        layers -= 2 * (settings.mesh != "coarse")
    mesh = mesh_section(section, rows, columns)
    x, y = mesh.nodes.T
    law, concrete, report = _concrete(case, settings, height / layers)
    steel, perimeter = (mesh.shares.T @ values / 2 for values in (section.bars.area, np.pi * section.bars.diameter))
    # The cap takes a pressure that varies linearly, with its resultant at the eccentricity.
    weight = np.bincount(mesh.quads.ravel(), np.repeat(mesh.quad_areas, 4))
    arm = y - weight @ y / weight.sum()
    shares = weight / weight.sum() + weight * arm * (case.eccentricity - weight @ y / weight.sum()) / (weight @ arm**2)
    buckling_strain = (np.pi / case.effective_length) ** 2 * section.shape.inertia / section.gross_area
    first_step = min(2 * strain_step, buckling_strain / 40)
    lever = 1 + 30 * abs(case.eccentricity) / section.depth
    model = {
        "nodes": mesh.nodes.tolist(),
        "quads": mesh.quads.tolist(),
        "levels": [*np.linspace(0, height, layers + 1).tolist(), height + section.depth / 4],
        "axis_node": int(np.lexsort((x, np.abs(y).round(6)))[columns // 2 * isinstance(section.shape, Ring)]),
        "face_nodes": [int(np.lexsort((x, -side * y))[0]) for side in (1, -1)],
        "concrete": concrete,
        "steel": (case.steel.strength, case.steel.modulus),
        "displaced": concrete_material(law, 40) if section.net_area else None,
        "bars": [(int(node), float(steel[node]), float(perimeter[node])) for node in np.flatnonzero(steel)],
        "bond": _bond(law.strength) if settings.bond_slip else None,
        "load_shares": shares.tolist(),
        "spine_stiffness": 1e6 * case.plastic_load,
        "reference_load": 1e3 * case.plastic_load,  # large, so that no residual disturbs the direction of the load
        "first_load": 0.1 * first_step * concrete[0] * section.gross_area / lever,
        "first_step": first_step,
        "strain_step": strain_step,
        "linear_strain": 0.25 * law.ultimate_strain,
    }
    bricks = {"bricks": len(mesh.quads) * layers, "bricks_in_a_layer": len(mesh.quads), "layers": layers}
    head = {
        "materials": settings.materials,
        "mesh": settings.mesh,
        "element": "SSPbrick",
        "bond_slip": settings.bond_slip,
    }
    return model, mesh, head | bricks | report


def solve_solid(
    case: Case, settings: Settings | None = None, progress: Callable[[int, float], None] | None = None, **options: Any
) -> SolidSolution:
    """The capacity by the solid model. `progress` is told each step's number and load. Raises like `fem.solve`."""
    settings = replace(settings or Settings(), **options)
    require_fit(case)
    return weakest(case, case.sides(), lambda side: _solve(side, settings, progress))


def _solve(case: Case, settings: Settings, progress: Callable[[int, float], None] | None) -> SolidSolution:
    model, mesh, report = _describe(case, settings)
    result, log = workers.run(
        "solid_job", model, settings.time_limit or TIME_LIMIT, lambda step: progress(*step) if progress else None
    )
    if "unsolved" in result:
        raise Unsolved(f"the solid model found no capacity: {result['unsolved']}", log)
    return replace(_solution(case, model, mesh, result, report), log=log)


def _solution(
    case: Case, model: dict[str, Any], mesh: SectionMesh, result: dict[str, Any], report: dict[str, Any]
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
    moment = load[:, None] * (case.eccentricity + sways[:, -1:] - middle_sways)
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
    if case.support == "pinned":
        height += case.length / 2
        half = (sways[top, -1] - middle_sways[top], moment[top], curvature[top])
        along = (
            case.length / 2 + np.append(-middles[::-1], middles),
            *(np.append(values[::-1], values) for values in half),
        )  # type: ignore[assignment]
    share = 100 * height / case.length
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
    crushed = strain[top] >= 0.98 * case.concrete.ultimate_strain
    return SolidSolution(
        "solid", "crushing" if crushed else "stability", path[top], path, Profile(*along), height,
        notes=tuple(notes), settings=report | {"steps": len(path) - 1}, fields=fields,
    )  # fmt: skip
