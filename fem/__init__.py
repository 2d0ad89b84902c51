"""OpenSeesPy models and the processes that they run in. Nothing here knows about the analytic side."""

from typing import TYPE_CHECKING

from cases.moved import forward
from fem.elastic_member import elastic
from fem.fibre.solver import solve
from fem.section_analysis import moment_curvature, stresses
from fem.settings import Settings
from fem.solid.results import SolidSolution
from fem.solid.solver import solve_solid
from fem.standalone import export, import_opensees

__all__ = [
    "Settings",
    "SolidSolution",
    "elastic",
    "export",
    "import_opensees",
    "moment_curvature",
    "solve",
    "solve_solid",
    "stresses",
]

if not TYPE_CHECKING:  # a type checker would then accept any name
    __getattr__ = forward(__name__)
