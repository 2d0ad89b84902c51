"""Whether a peak with realistic materials comes while the concrete cracks. Such a peak depends on the mesh."""

import numpy as np

from cases import Problem, Solution
from cases.notes import Note, warning
from fem.geometry import area_and_inertia
from fem.materials.parameters import Parameters

# With less of the peak moment in the concrete's tensile strength, halving the mesh moved trial peaks by 0.3 % at most.
TENSILE_SHARE = 1 / 3
# Each section that cracks makes the load dip. A dip this deep, from this near the peak, may decide where the peak is.
DIP, NEAR_THE_PEAK = 0.01, 0.8
KEY = "cracking"


def cracking_notes(problem: Problem, solution: Solution) -> tuple[Note, ...]:
    """The warning, or nothing."""
    if solution.settings.get("materials") != "realistic" or not peaks_during_cracking(problem, solution):
        return ()
    text = (
        "the peak comes while the concrete cracks. Such a peak depends on the mesh, and can move by 3 %; "
        "`piercheck converge --materials realistic` shows how far."
    )
    return (warning(text, KEY),)


def peaks_during_cracking(problem: Problem, solution: Solution) -> bool:
    given, peak = Parameters(problem), solution.peak
    if not given.tensile_strength or solution.capacity <= 0:
        return False
    section = problem.section_at(solution.critical_height, solution.critical_below)
    stretch = abs(peak.curvature) * section.depth - peak.strain  # of the face in tension
    cracked = stretch > given.tensile_strength / given.modulus * (1 + problem.creep)
    cracking_moment = given.tensile_strength * area_and_inertia(section.shape)[1] / (section.depth / 2)
    if not cracked or cracking_moment < TENSILE_SHARE * abs(peak.concrete_moment + peak.steel_moment):
        return False
    rising = solution.path.load[: int(solution.path.load.argmax()) + 1] / solution.capacity
    highest = np.maximum.accumulate(rising)
    dips = bool(((highest - rising > DIP) & (highest > NEAR_THE_PEAK)).any())
    bars_are_elastic = min(peak.bar_stresses) > -0.9 * problem.steel.strength
    return dips or bars_are_elastic
