"""A pretensioned member after its strands were released, before any load."""

from dataclasses import dataclass
from typing import Any

from cases.units import KN, KNM


@dataclass(frozen=True)
class Release:
    """One side's view, in N, mm and MPa. All but the decompression moments are of the undamaged member."""

    force: float  # the tension of all the strands
    concrete_stress: float  # the largest compression
    largest_prestrain: float  # by how much a strand is shorter than the stress-free concrete
    # At mid-height, or at the top if that sways. It is positive if it adds to a positive eccentricity.
    camber: float
    camber_x: float
    # The least moment, either way in y and at any section, at which a face loses its compression: without an axial
    # load, and under the stated one. The second is None if none is stated, or if the concrete crushes first.
    decompression: float | None
    decompression_at_load: float | None

    def to_dict(self) -> dict[str, Any]:
        moments = {"decompression_kNm": self.decompression, "decompression_at_load_kNm": self.decompression_at_load}
        return {
            "force_kN": self.force / KN,
            "concrete_stress_MPa": self.concrete_stress,
            "largest_prestrain": self.largest_prestrain,
            "camber_mm": self.camber,
            "camber_x_mm": self.camber_x,
        } | {key: None if moment is None else moment / KNM for key, moment in moments.items()}
