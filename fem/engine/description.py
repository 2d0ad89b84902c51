"""The models as plain data, in N, mm and MPa. The member lies along global X, and the sections' y is global Y.

In two planes, the sections' x is global Z. Whatever is listed for the plane of y is then followed by the same for x,
with its signs turned so that it reads alike: a place in a section is (y, x), and a node has five freedoms, not three.
"""

from typing import Any, NotRequired, TypedDict

Material = list[Any]  # the name of an OpenSees material, and its arguments after the tag


Place = tuple[float, ...]  # in a section


class SectionData(TypedDict):
    half_sizes: Place
    faces: list[Place]  # whose strains size the steps: as many in every section
    limits: list[tuple[Place, float]]  # each with the strain there that ends the analysis; a strand's is negative
    bar_places: list[Place]
    fibres: list[tuple[Any, ...]]  # a place, then the area and the material


class Sections(TypedDict):
    planes: NotRequired[int]
    materials: list[Material]  # tags count from 1, and the first is the steel
    sections: list[SectionData]


class Spring(TypedDict):
    """The soil at one node: straight lines from the origin through these points, and the same the other way."""

    node: int  # from 0
    deflections: list[float]
    forces: list[float]


class Supports(TypedDict):
    base_rotation: float  # stiffness, in N mm/rad: 0 for a hinge, and infinite for a clamp
    top_rotation: float  # likewise
    top_sways: bool
    springs: NotRequired[list[Spring]]  # with these, the base is held only along the member
    soil_limit: NotRequired[float]  # the path ends once a node with a spring has moved this far


class Stage(TypedDict):
    """One load. It grows to its target and is held there, and then the next one grows."""

    name: str
    loads: list[tuple[float, ...]]  # at each node, for a unit of this load: along the member, across it, and the moment
    first_load: float
    target: float  # infinite for the last stage, whose peak is the capacity


class Rules(TypedDict):
    """How the path is followed, which depends on the materials."""

    reversible: bool  # whether the materials unload along their own curve, so that a step can be taken back
    softening_strain: float  # from here on, a section may pass its own peak
    recovery_strain: float  # below this, a fall of the load may be only the dip that follows cracking
    strain_step: float  # the most that a step adds to the largest strain
    growth: float  # the most that it adds to any strain, as a share of the largest
    peak_tolerance: float  # of the load: what a step over an event may hide
    fall: float  # of the peak: the path ends once the load has fallen by this
    cracking_strain: NotRequired[float]
    viscosity: NotRequired[float]
    largest_deflection: NotRequired[float]  # in uplift, the path ends here
    largest_stretch: NotRequired[float]  # or at this tensile strain of a face


class FibreModel(Sections):
    supports: Supports
    heights: list[float]  # of the nodes
    elements: list[list[int]]  # the section at each integration point
    integration: list[tuple[list[float], list[float]]]  # rules of places and weights
    element_rules: list[int]  # which of them each element takes
    stages: list[Stage]
    effective_length: float
    reference_load: float  # large: the load factor stays below 1, and no residual disturbs its direction
    first_strain: float
    rules: Rules
    pretensioned: NotRequired[bool]  # its strands are then released first, in a step without load


class BentSection(Sections):
    axial: float
    side: int  # the sign of the curvature
    reference_moment: float
    tolerance: float


class CrackedModel(TypedDict):
    fibres: list[list[float]]  # x, y, area and material
    concrete_modulus: float
    steel_modulus: float
    load: tuple[float, float, float]  # compression, and the moments about x and about y
    tolerance: float


class ElasticMesh(TypedDict):
    heights: list[float]
    inertias: list[float]
    pressing: list[tuple[float, ...]]  # the nodal loads of a unit of the load on the top
    held: list[tuple[float, ...]]  # all others, at their full size
    springs: NotRequired[list[Spring]]


class ElasticModel(TypedDict):
    supports: Supports
    modulus: float
    area: float
    axial: float
    buckling_bounds: tuple[float, float]
    meshes: list[ElasticMesh]


class SolidModel(TypedDict):
    """Half of a cantilever along z, in layers of bricks."""

    nodes: list[list[float]]  # x and y, the same at every level
    quads: list[list[int]]
    levels: list[float]  # the last layer is the loading cap
    axis_node: int
    face_nodes: list[int]  # on +y and on -y
    concrete: list[Any]
    steel: tuple[float, float]
    displaced: Material | None  # the concrete that the bars take the place of
    bars: list[tuple[int, float, float]]  # node, area and perimeter
    bond: tuple[list[float], list[float]] | None  # slips and stresses
    load_shares: list[float]
    spine_stiffness: float
    reference_load: float
    first_load: float
    first_step: float
    strain_step: float
    linear_strain: float  # below it, steps may be twice as long
