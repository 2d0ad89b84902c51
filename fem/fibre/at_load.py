"""The member under its stated loads, by the fibre model."""

import math

import numpy as np

from cases import Problem, Unsolved
from cases.arrays import Array
from cases.imperfections import never_straight
from cases.results.at_load import (
    Diagrams,
    LoadedState,
    SectionForces,
    more_used,
    place_of_the_largest,
    places_of_each_zone,
    sizes,
)
from fem import pool
from fem.engine.resistance_job import HeldSection
from fem.engine.stepping import Reading
from fem.fibre.model import IMPERFECTION, Description, describe
from fem.fibre.narrowing import ratio_of
from fem.settings import TIME_LIMIT, Settings


def of_the_member(problem: Problem, load: float, settings: Settings) -> list[LoadedState]:
    """When the last load is `load`. A straight member has a state for each way in which it may bend."""
    return [_Loaded(one, load, settings).state() for one in never_straight([problem], IMPERFECTION)]


class _Loaded:
    """The stations are the two ends of each element."""

    def __init__(self, problem: Problem, load: float, settings: Settings) -> None:
        self.problem, self.settings = problem, settings
        self.model: Description = describe(problem, settings)
        self.model.data["stages"][-1]["target"] = load
        self.to_real = np.array([[1.0], [ratio_of(problem)]])[: len(problem.planes)]  # see `narrowing`
        self.height = np.repeat(self.model.data["heights"], 2)[1:-1]
        counts = [len(tags) for tags in self.model.data["elements"]]
        last = np.cumsum(counts) - 1
        self.points = np.column_stack([last - counts + 1, last]).ravel()  # the integration point beside each station

    def state(self) -> LoadedState:
        result, log = pool.run("held_job", self.model.data, self.settings.time_limit or TIME_LIMIT)
        if "unsolved" in result:
            raise Unsolved(f"the fibre model did not reach the stated load: {result['unsolved']}", log)
        first_order = self._moments(result["first_order"])
        first_size = float(sizes(first_order).max())
        if result["reading"] is None:
            forces = self._forces_at(place_of_the_largest(sizes(first_order)), result["first_order"])
            return LoadedState("fem", first_size, forces, forces, False, None, Diagrams(self.height, first_order))
        reading = Reading(*result["reading"])
        moments, deflection = self._moments(reading.forces), self._deflections(reading)
        place = place_of_the_largest(sizes(moments))
        strains = np.reshape(reading.faces, (len(self.model.sections), -1)).max(axis=1)[self.points]
        largest = most_used = self._forces_at(place, reading.forces)
        if self.problem.two_planes or not self.problem.uniform:
            zones = places_of_each_zone([self.model.sections[point] for point in self.points], sizes(moments))
            for other in sorted({place_of_the_largest(strains), *zones} - {place}):
                most_used = more_used(most_used, self._forces_at(other, reading.forces))
        diagrams = Diagrams(self.height, first_order, moments, deflection)
        bed = self.problem.soil.bed if self.problem.soil else None
        return LoadedState("fem", first_size, largest, most_used, True, float(sizes(deflection).max()), diagrams, bed)

    def _moments(self, forces: list[list[float]]) -> Array:
        rows = np.array(forces)
        return np.asarray(
            np.stack([-rows[:, 1::2].T, rows[:, 2::2].T], axis=2).reshape(len(self.to_real), -1) * self.to_real
        )

    def _deflections(self, reading: Reading) -> Array:
        sways = np.reshape(reading.displacements, (len(self.model.data["heights"]), -1)).T[1::2]
        return np.asarray(self.problem.restraints.bow_side * self.to_real * np.repeat(sways, 2, axis=1)[:, 1:-1])

    def _forces_at(self, station: int, forces: list[list[float]]) -> SectionForces:
        moments, point = self._moments(forces)[:, station], int(self.points[station])
        in_y, in_x = [*moments.tolist(), 0.0][:2]
        axial = -forces[station // 2][0]
        resistance = self._resistance(point, axial, moments) if self.settings.materials == "matched" else None
        return SectionForces(self.model.sections[point], float(self.height[station]), axial, (in_y, in_x), resistance)

    def _resistance(self, point: int, axial: float, moments: Array) -> float | None:
        data, size = self.model.data, math.hypot(*moments)
        direction = moments / size if size else np.eye(len(moments))[0]
        scale = self.problem.plastic_load * self.problem.section.depth
        tag = [tag for tags in data["elements"] for tag in tags][point]
        section: HeldSection = {
            "planes": data["planes"],
            "materials": data["materials"],
            "sections": [data["sections"][tag - 1]],
            "axial": axial,
            "moments": (scale * direction / self.to_real[:, 0]).tolist(),
        }
        factor, _ = pool.run("resistance_job", section, self.settings.time_limit or TIME_LIMIT)
        return None if factor is None else float(factor * scale)
