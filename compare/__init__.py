"""Comparison of the two sides, batches, reports and the command line. The figures are in `compare.plots`."""

from typing import TYPE_CHECKING

from cases.moved import forward
from compare import testing
from compare.checks.outcomes import run
from compare.core.comparison import Comparison, Run
from compare.execution.tables import run_many, run_table
from compare.reporting.html import write_report
from compare.scripting import baseline, codes_many, export, new, solve
from compare.studies.causes import explain
from compare.studies.code_check import codes
from compare.studies.convergence import Convergence, converge
from compare.studies.cross_check import CrossCheck
from compare.studies.elastic_check import elastic
from compare.studies.interaction_diagram import interaction
from compare.studies.least_bars import reinforce, reinforce_table
from compare.studies.reinforcement import Reinforcement
from compare.studies.sizing import size
from compare.studies.stress_check import stresses
from compare.studies.uncertain_inputs import uncertainty
from compare.studies.uncertainty_results import Uncertainty
from compare.studies.wave_report import wave
from compare.sweeps.runner import sweep
from compare.verification.laboratory import lab
from compare.verification.published import validate

__all__ = [
    "Comparison",
    "Convergence",
    "CrossCheck",
    "Reinforcement",
    "Run",
    "Uncertainty",
    "baseline",
    "codes",
    "codes_many",
    "converge",
    "elastic",
    "explain",
    "export",
    "interaction",
    "lab",
    "new",
    "reinforce",
    "reinforce_table",
    "run",
    "run_many",
    "run_table",
    "size",
    "solve",
    "stresses",
    "sweep",
    "testing",
    "uncertainty",
    "validate",
    "wave",
    "write_report",
]

if not TYPE_CHECKING:  # a type checker would then accept any name
    __getattr__ = forward(__name__)
