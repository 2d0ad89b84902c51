"""A case's wave load by itself."""

import math
from dataclasses import dataclass, field
from typing import Any

import cases
from cases import Case, WaveLoad
from cases.files.sources import Source
from cases.tabular import Rows, Tabular, rows_of
from cases.units import KN, KNM
from compare.core import unused_keys
from compare.core.verdict import Status, heading


@dataclass(frozen=True)
class WaveReport(Tabular):
    name: str
    status: Status
    case: Case = field(repr=False)
    load: WaveLoad
    notes: tuple[str, ...]

    def profile(self) -> dict[str, list[float]]:
        """The line load that grows in a capacity analysis, at its full size."""
        forces = self.load.forces
        return {"height_m": (forces.line_heights / 1000).tolist(), "force_kN_per_m": forces.line_loads.tolist()}

    def to_rows(self) -> Rows:
        """A row for each height of the profile."""
        return rows_of(self.profile())

    def to_dict(self) -> dict[str, Any]:
        load = self.load
        return heading(self) | {
            "theory": load.kinematics.theory,
            "ursell_number": load.kinematics.ursell,
            "wavelength_m": load.kinematics.wavelength,
            "crest_m": load.crest / 1000,
            "base_shear_kN": load.base_shear / KN,
            "base_shear_phase_deg": math.degrees(load.shear_phase),
            "base_moment_kNm": load.base_moment / KNM,
            "base_moment_phase_deg": math.degrees(load.moment_phase),
            "profile_phase_deg": math.degrees(load.phase),
            "profile_shear_kN": float(load.forces.shear(0.0)) / KN,
            "profile": self.profile(),
        }


def wave(case: Source) -> WaveReport:
    """The wave load of a case, which needs neither bars nor strengths.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.

    Returns:
        The load in N and mm, with its notes.

    Raises:
        CaseError: The input is wrong, the lateral load is no wave, or the wave breaks.
    """
    case = cases.load(case, capacity=False)
    load = cases.wave_load(case)
    own = next(one for one in case.lateral_loads if one.load is case.wave)
    notes = [*own.load.notes(own.facing(case.exposed)), *unused_keys.notes_of(case, unused_keys.of_wave(case))]
    return WaveReport(case.name, "solved", case, load, tuple(dict.fromkeys(notes)))
