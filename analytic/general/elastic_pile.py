"""An elastic pile in soil, on the stations and the statics of the general method.

Transfer matrices do not suit it: the springs are not linear, and along a long pile their products lose every digit.
"""

import numpy as np
from scipy.linalg import eigh, lapack

from analytic.general.statics import Action, Statics
from analytic.general.stations import lay_out, usual_panels
from cases import Problem
from cases.arrays import Array
from cases.problem import AXIAL_LOAD_GROWS
from cases.results.elastic import Bending, Diagrams

_FINENESS = 3  # times the usual panels: the largest moment is then missed by under 0.1 %


class ElasticPile:
    """Of one of `Case.elastic_problems`."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.stations = problem, lay_out(problem, _FINENESS * usual_panels(problem))
        inertias = {shape: shape.inertia for shape in {section.shape for section in self.stations.sections}}
        self.stiffness = problem.modulus * np.array([inertias[section.shape] for section in self.stations.sections])
        self.statics = Statics(problem, self.stations, float(self.stiffness.max()))
        assert self.statics.ground
        self.ground = self.statics.ground
        self.weight = Action(*(problem.weight * part for part in self.statics.weight()))
        self.pressing = self.statics.action(AXIAL_LOAD_GROWS)

    def _energy(self, shape: Array) -> Array:
        """Its second variation about this shape, without any axial load."""
        allowed = self.statics.allowed
        curvatures = allowed[: self.statics.count]
        bending = curvatures.T @ (curvatures * (self.stations.weight * self.stiffness)[:, None])
        soil = self.ground.energy(self.ground.stiffnesses(shape), allowed)
        return np.asarray(bending + self.statics.spring_energy + soil)

    def buckling_load(self) -> float:
        """On the first slopes of the soil's curves. It is 0 if the pile's own weight buckles it."""
        energy = self._energy(np.zeros(self.statics.size)) - self.weight.work
        if lapack.dpotrf(energy)[1]:
            return 0.0
        return float(1 / eigh(self.pressing.work, energy, eigvals_only=True)[-1])

    def bending(self, axial: float, lateral: float, second_order: bool) -> Bending | None:
        """None if the soil cannot hold the pile under these loads."""
        statics, ground, count = self.statics, self.ground, self.statics.count
        loads = Action(*(weight + axial * unit for weight, unit in zip(self.weight, self.pressing, strict=True)))
        matrix = -statics.supports - loads.by_shape if second_order else -statics.supports
        matrix[range(count), range(count)] += self.stiffness
        shape = ground.equilibrium(matrix, loads.constant + lateral * statics.lateral().constant)
        if shape is None or lapack.dpotrf(self._energy(shape) - (loads.work if second_order else 0.0))[1]:
            return None
        height, ends = self.stations.height, self.problem.restraints
        deflection, side = statics.deflection @ shape, ends.bow_side
        prop = -side * float(self.stiffness.max() * shape[count + 1]) / self.problem.length
        soil_above = (ground.heights > height[:, None]) @ (ground.lengths * ground.resistances(shape))
        shear = lateral * self.problem.pattern.shear(height) - side * soil_above - prop
        diagrams = Diagrams(height, deflection, side * self.stiffness * shape[:count], shear)
        return Bending(diagrams, float(deflection[np.abs(deflection).argmax()]), None if ends.sways else prop)
