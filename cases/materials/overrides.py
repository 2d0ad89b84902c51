"""The `[realistic]` table: a user's own values for the parameters that `fem` would take from formulas."""

from dataclasses import dataclass
from typing import Annotated, Self

from cases import units
from cases.declaration import Key, Use
from cases.fields import ConcreteModulus, Quantity, Strain

_IN_SOLIDS_TOO = Key("", Use.SOLID)
LargeStrain = Annotated[float, Quantity(units.RATIO, 1e-3, 0.3, (0.003, 0.2))]


@dataclass(frozen=True)
class Overrides:
    """None leaves a parameter to its formula."""

    modulus: float | None = None
    peak_strain: float | None = None
    crushing_strain: float | None = None
    spalling_strain: float | None = None
    tensile_strength: float | None = None
    fracture_energy: float | None = None
    hardening_strain: float | None = None
    steel_ultimate_strain: float | None = None
    confined_strength: float | None = None
    confined_peak_strain: float | None = None
    confined_ultimate_strain: float | None = None
    hinge_length: float | None = None

    @classmethod
    def build(
        cls,
        modulus: ConcreteModulus | None = None,
        peak_strain: Annotated[Strain, _IN_SOLIDS_TOO] | None = None,
        crushing_strain: Strain | None = None,
        spalling_strain: Strain | None = None,
        tensile_strength: Annotated[float, Quantity(units.STRESS, 0, 20, (1, 6)), _IN_SOLIDS_TOO] | None = None,
        fracture_energy: Annotated[float, Quantity(units.LINE_LOAD, 0.005, 5, (0.04, 0.3)), _IN_SOLIDS_TOO]
        | None = None,
        hardening_strain: LargeStrain | None = None,
        steel_ultimate_strain: LargeStrain | None = None,
        confined_strength: Annotated[float, Quantity(units.STRESS, 1, 500, (10, 200))] | None = None,
        confined_peak_strain: Strain | None = None,
        confined_ultimate_strain: LargeStrain | None = None,
        hinge_length: Annotated[float, Quantity(units.LENGTH, 10, 50_000, (100, 6000))] | None = None,
    ) -> Self:
        return cls(
            modulus, peak_strain, crushing_strain, spalling_strain, tensile_strength, fracture_energy, hardening_strain,
            steel_ultimate_strain, confined_strength, confined_peak_strain, confined_ultimate_strain, hinge_length,
        )  # fmt: skip
