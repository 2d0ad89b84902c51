"""Reading the state of the fibre model out of OpenSees, in one plane or in two. Compression is positive."""

from itertools import starmap
from typing import Any

from fem.engine.description import FibreModel
from fem.engine.frame import spring_state
from fem.engine.stability import stable_in_plane, stable_in_space

Strain = tuple[float, ...]  # that of the centre, and the curvature in each plane


def strain_at(strain: Strain, place: tuple[float, ...]) -> float:
    return strain[0] + strain[1] * place[0] + (strain[2] * place[1] if len(place) > 1 else 0.0)


class PlaneGauges:
    """`points` are the element, the number and the section of each integration point."""

    def __init__(self, ops: Any, model: FibreModel) -> None:
        self.ops, self.model = ops, model
        self.points = [
            (element, number, model["sections"][tag - 1])
            for element, tags in enumerate(model["elements"], 1)
            for number, tag in enumerate(tags, 1)
        ]
        self._strands = [
            (point, place, limit)
            for point, (_, _, section) in enumerate(self.points if model.get("pretensioned") else ())
            for place, limit in section["limits"]
            if limit < 0
        ]
        self._tags = [point[:2] for point in self.points]
        self.nodes, self.elements = range(1, len(model["heights"]) + 1), range(1, len(model["heights"]))

    def displacements(self) -> list[float]:
        return [value for node in self.nodes for value in self.ops.nodeDisp(node)]

    def forces(self) -> list[list[float]]:
        """Of each element: its tension, and its moments at the lower and the upper end."""
        return [self.ops.basicForce(element) for element in self.elements]

    def strains(self) -> list[Strain]:
        pairs = starmap(self.ops.sectionDeformation, self._tags)
        return [(-stretch, curvature) for stretch, curvature in pairs]

    def faces(self, strains: list[Strain]) -> list[float]:
        return [
            centre + curvature * y
            for (centre, curvature), (_, _, section) in zip(strains, self.points, strict=True)
            for (y,) in section["faces"]
        ]

    def usage(self, strains: list[Strain], faces: list[float]) -> float:
        """The largest share of a limiting strain."""
        if self.model["rules"]["reversible"]:  # the one limit is that of the faces
            return max(faces) / self.points[0][2]["limits"][0][1]
        return max(
            (centre + curvature * y) / limit
            for (centre, curvature), (_, _, section) in zip(strains, self.points, strict=True)
            for (y,), limit in section["limits"]
        )

    def rupture_share(self, strains: list[Strain]) -> float:
        """The largest share of the stretch that a strand has left."""
        return max(strain_at(strains[point], place) / limit for point, place, limit in self._strands)

    def section_force(self, point: int) -> list[float]:
        """The tension, and the moments."""
        return list(self.ops.sectionForce(*self.points[point][:2]))

    def softened(self, point: int) -> bool:
        axial, coupling, _, flexural = self.ops.sectionStiffness(*self.points[point][:2])
        return bool(axial < 0 or axial * flexural < coupling**2)

    def stable(self, forces: list[list[float]]) -> bool:
        soil = {
            spring["node"]: spring_state(spring, self.ops.nodeDisp(spring["node"] + 1, 2))[1]
            for spring in self.model["supports"].get("springs", [])
        }
        stiffnesses = [self.ops.basicStiffness(element) for element in self.elements]
        return stable_in_plane(self.model, stiffnesses, forces, soil)


class SpaceGauges(PlaneGauges):
    """OpenSees' turns and moments about y run against the sway along Z, so their signs are changed."""

    def displacements(self) -> list[float]:
        motions = map(self.ops.nodeDisp, self.nodes)
        return [value for along, y, z, _, about_y, about_z in motions for value in (along, y, about_z, z, -about_y)]

    def forces(self) -> list[list[float]]:
        return [[*force[:3], -force[3], -force[4]] for force in super().forces()]

    def strains(self) -> list[Strain]:
        found = starmap(self.ops.sectionDeformation, self._tags)
        return [(-strain[0], strain[1], -strain[2]) for strain in found]

    def faces(self, strains: list[Strain]) -> list[float]:
        return [
            centre + in_y * y + in_x * x
            for (centre, in_y, in_x), (_, _, section) in zip(strains, self.points, strict=True)
            for y, x in section["faces"]
        ]

    def usage(self, strains: list[Strain], faces: list[float]) -> float:
        # An outline may have hundreds of corners, and its few faces tell which sections are worth the look.
        count, strained = len(faces) // len(strains), min(0.6 * max(faces), max(faces))
        return max(
            (centre + in_y * y + in_x * x) / limit
            for point, (centre, in_y, in_x) in enumerate(strains)
            if max(faces[count * point : count * (point + 1)]) >= strained
            for (y, x), limit in self.points[point][2]["limits"]
            if limit > 0
        )

    def section_force(self, point: int) -> list[float]:
        tension, about_z, about_y, _ = super().section_force(point)
        return [tension, about_z, -about_y]

    def softened(self, point: int) -> bool:
        k = self.ops.sectionStiffness(*self.points[point][:2])
        in_y, coupled, in_x = k[0] * k[5] - k[1] ** 2, k[0] * k[6] - k[1] * k[2], k[0] * k[10] - k[2] ** 2
        return bool(k[0] < 0 or in_y < 0 or in_y * in_x < coupled**2)

    def stable(self, forces: list[list[float]]) -> bool:
        return stable_in_space(self.model, [self.ops.basicStiffness(element) for element in self.elements], forces)
