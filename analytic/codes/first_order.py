"""First-order moments of a uniform elastic member under a lateral load, by the method of least work."""

import numpy as np

from cases import Case
from cases.arrays import Array

_STATIONS = 401  # the largest moment between two of them is then missed by under 0.001 %


class FirstOrder:
    """Moments in N mm, positive the way that a positive eccentricity bends the member. The end moments are held."""

    def __init__(self, case: Case, base_moment: float, top_moment: float, plane: int = 0) -> None:
        ends, pattern = case.restraints, case.pattern.in_plane(plane)
        self.heights = np.union1d(
            np.linspace(0, case.length, _STATIONS), np.clip(pattern.point_heights, 0, case.length)
        )
        share = self.heights / case.length
        from_the_base, from_the_top = 1 - share, np.ones_like(share) if ends.sways else share
        # A moment that is stated at a clamp is no load on the member. Its size is added wherever the moment is largest.
        self.at_a_clamp = abs(top_moment) if ends.clamped_top else 0.0
        held = (0.0 if ends.clamped_top else top_moment) * from_the_top
        held += (base_moment if ends.hinged_base else 0.0) * from_the_base
        pushed = pattern.moment(self.heights) if ends.sways else pattern.span_moment(self.heights)
        redundant = [from_the_top] if ends.clamped_top else []
        if not (ends.sways or ends.hinged_base):
            redundant.append(from_the_base)
        moments = np.array([pushed, held])
        if redundant:
            shapes, flexibility = np.array(redundant), self._flexibility(case, plane)
            moments -= np.linalg.solve(shapes * flexibility @ shapes.T, shapes * flexibility @ moments.T).T @ shapes
        self.per_unit_load, self.held = moments

    def _flexibility(self, case: Case, plane: int) -> Array:
        """The length that each station stands for. A spring counts as the length of member that is as flexible."""
        steps = np.diff(self.heights)
        lengths = (np.append(steps, 0.0) + np.append(0.0, steps)) / 2
        inertia = case.section.shape.inertia_about_y if plane else case.section.shape.inertia
        for place, end in ((0, case.restraints.base), (-1, case.restraints.top)):
            if 0 < end.rotation < np.inf:
                lengths[place] += case.initial_modulus * inertia / end.rotation
        return np.asarray(lengths)

    def sizes(self, loads: Array) -> Array:
        """The size of the moment, by height and by size of H."""
        return np.asarray(np.abs(np.outer(self.per_unit_load, loads) + self.held[:, None]) + self.at_a_clamp)

    def load_beyond(self, moment: float) -> float:
        """An H under which the largest moment is surely above this one."""
        largest = float(np.abs(self.per_unit_load).max())
        return (moment + float(np.abs(self.held).max())) / largest if largest else np.inf
