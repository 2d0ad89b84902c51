"""OpenSeesPy models and the processes that they run in. Nothing here knows about the analytic side."""

from fem.beam_column import elastic
from fem.fibre import solve
from fem.script import export
from fem.sections import moment_curvature, stresses
from fem.settings import Settings
from fem.solid import SolidSolution, solve_solid

__all__ = ["Settings", "SolidSolution", "elastic", "export", "moment_curvature", "solve", "solve_solid", "stresses"]
