"""Comparison of the two sides, batches, reports and the command line. The figures are in `compare.plots`."""

from compare import testing
from compare.batch import run_many, run_table
from compare.checks import CrossCheck, elastic, stresses
from compare.comparison import Comparison, run
from compare.diagrams import interaction
from compare.explanation import explain
from compare.laboratory import lab
from compare.report import write_report
from compare.sea import wave
from compare.sizing import size
from compare.sweeps import sweep
from compare.validation import validate

__all__ = [
    "Comparison",
    "CrossCheck",
    "elastic",
    "explain",
    "interaction",
    "lab",
    "run",
    "run_many",
    "run_table",
    "size",
    "stresses",
    "sweep",
    "testing",
    "validate",
    "wave",
    "write_report",
]
