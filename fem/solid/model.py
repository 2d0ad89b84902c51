"""The description of the solid model as plain data: its materials, its mesh and its load."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from cases import ConcreteLaw, Problem, Ring
from cases.arrays import Array
from cases.materials.concrete import Hognestad
from fem.engine.description import SolidModel
from fem.materials.matched import concrete_material, concrete_points
from fem.materials.parameters import Parameters
from fem.materials.realistic import curve_flags, tension_curve
from fem.settings import Settings
from fem.solid.mesh import SectionMesh, mesh_section

# rows across the depth, columns across the half width, layers along the height, and the strain of a step
_MESHES = {"coarse": (10, 2, 8, 5e-5), "standard": (18, 2, 10, 3e-5), "fine": (30, 3, 12, 2e-5)}
_POISSON = 0.2


def _compression_curve(problem: Problem, law: ConcreteLaw, realistic: bool) -> tuple[Array, Array]:
    """The law up to its ultimate strain, and from there a fall to a fifth of the strength."""
    strains = np.unique(np.minimum(concrete_points(law, 40), law.ultimate_strain))
    stresses = law.stress(strains)
    stresses = np.where(strains > strains[stresses.argmax()], np.maximum(stresses, 0.2 * law.strength), stresses)
    if (stresses[2:] / strains[2:] > (1 + 1e-9) * stresses[1] / strains[1]).any():
        raise problem.error(
            "the solid model needs a law that is stiffest at zero strain; use --method fem", "concrete.law"
        )
    end = law.knots()[-1] * 0.8 + law.knots()[1] * 0.2 if realistic else 1.5 * law.ultimate_strain
    return np.append(strains, [max(end, 1.5 * law.ultimate_strain), 1.0]), np.append(stresses, [0.2 * law.strength] * 2)


def _concrete(
    problem: Problem, settings: Settings, layer_height: float
) -> tuple[ConcreteLaw, list[Any], dict[str, Any]]:
    law, report = problem.concrete, {}
    strength, energy = 1e-3 * law.strength, 1e-5 * layer_height
    if realistic := settings.materials == "realistic":
        given = Parameters(
            replace(problem, concrete=replace(law, modulus=None), realistic=replace(problem.realistic, modulus=None))
        )
        if given.peak_strain >= Hognestad.LINE_END:
            raise problem.error(
                "leaves Hognestad's curve no falling line; keep it below 0.0038", "realistic.peak_strain"
            )
        law = Hognestad.build(law.strength, given.peak_strain)
        strength, energy = max(given.tensile_strength, strength), given.fracture_energy
        used = ("peak_strain", "tensile_strength", "fracture_energy")
        report = {"concrete_law": law.name, "parameters": [given.listed[f"realistic.{key}"]._asdict() for key in used]}
    strains, stresses = _compression_curve(problem, law, realistic)
    # ASDConcrete3D moves the first point onto the line of its modulus, so the modulus comes from that point.
    modulus = float(stresses[1] / strains[1])
    tension = curve_flags("T", modulus, *tension_curve(modulus, strength, energy, layer_height))
    return law, [modulus, _POISSON, *tension, *curve_flags("C", modulus, strains, stresses)], report


def _bond(strength: float) -> tuple[list[float], list[float]]:
    """Good bond by fib Model Code 2010: 2.5 √f times the slip to the power 0.4, level from 1 mm."""
    slips = np.array([0.01, 0.03, 0.1, 0.3, 0.6, 1.0, 1000.0])
    stresses = 2.5 * math.sqrt(strength) * np.minimum(slips, 1.0) ** 0.4
    return [*(-slips[::-1]).tolist(), *slips.tolist()], [*(-stresses[::-1]).tolist(), *stresses.tolist()]


def describe(problem: Problem, settings: Settings) -> tuple[SolidModel, SectionMesh, dict[str, Any]]:
    section, height = problem.section, problem.effective_length / 2  # a pinned column is two cantilevers, base to base
    rows, columns, layers, strain_step = _MESHES[settings.mesh]
    if isinstance(section.shape, Ring):
        rows += 2 * (rows // 8)
    if abs(problem.planes[0].eccentricity) > section.depth / 8 or height > 10 * section.depth:  # it cracks deeply
        rows += 2 * (rows // 4)
        layers -= 2 * (settings.mesh != "coarse")
    mesh = mesh_section(section, rows, columns)
    x, y = mesh.nodes.T
    law, concrete, report = _concrete(problem, settings, height / layers)
    steel, perimeter = (mesh.shares.T @ values / 2 for values in (section.bars.area, np.pi * section.bars.diameter))
    # The cap takes a pressure that varies linearly, with its resultant at the eccentricity.
    weight = np.bincount(mesh.quads.ravel(), np.repeat(mesh.quad_areas, 4))
    arm = y - weight @ y / weight.sum()
    shares = weight / weight.sum() + weight * arm * (problem.planes[0].eccentricity - weight @ y / weight.sum()) / (
        weight @ arm**2
    )
    buckling_strain = (np.pi / problem.effective_length) ** 2 * section.shape.inertia / section.gross_area
    first_step = min(2 * strain_step, buckling_strain / 40)
    lever = 1 + 30 * abs(problem.planes[0].eccentricity) / section.depth
    model: SolidModel = {
        "nodes": mesh.nodes.tolist(),
        "quads": mesh.quads.tolist(),
        "levels": [*np.linspace(0, height, layers + 1).tolist(), height + section.depth / 4],
        "axis_node": int(np.lexsort((x, np.abs(y).round(6)))[columns // 2 * isinstance(section.shape, Ring)]),
        "face_nodes": [int(np.lexsort((x, -side * y))[0]) for side in (1, -1)],
        "concrete": concrete,
        "steel": (problem.steel.strength, problem.steel.modulus),
        "displaced": concrete_material(law, 40) if section.net_area else None,
        "bars": [(int(node), float(steel[node]), float(perimeter[node])) for node in np.flatnonzero(steel)],
        "bond": _bond(law.strength) if settings.bond_slip else None,
        "load_shares": shares.tolist(),
        "spine_stiffness": 1e6 * problem.plastic_load,
        "reference_load": 1e3 * problem.plastic_load,  # large, so that no residual disturbs the direction of the load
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
