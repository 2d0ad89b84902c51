"""The further analyses that some of a case's figures need."""

from dataclasses import dataclass, field

import fem
from cases import Case
from cases.arrays import Array
from compare.studies.interaction_diagram import lateral_curves
from compare.studies.wave_report import WaveReport, wave


@dataclass(frozen=True)
class Supplement:
    wave: WaveReport | None = None
    lateral_curves: dict[str, Array] = field(default_factory=dict)
    failures: tuple[str, ...] = ()  # of points that are missing from those curves


def supplement(case: Case, settings: fem.Settings | None = None) -> Supplement:
    """The wave, if there is one; and, given the FE model's `settings`, the lateral capacity at other axial loads."""
    failures: list[str] = []
    curves = lateral_curves(case, failures, settings) if case.lateral and settings else {}
    return Supplement(wave(case) if case.wave else None, curves, tuple(dict.fromkeys(failures)))
