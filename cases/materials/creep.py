"""Creep as a stretching of the concrete's law, which is the simplification of EN 1992-1-1, 5.8.6(4)."""

from dataclasses import dataclass

from cases.arrays import Array
from cases.materials.concrete import ConcreteLaw


@dataclass(frozen=True)
class Crept(ConcreteLaw):
    """Any law with every strain multiplied by 1 + `creep`, and so its modulus divided by that."""

    short_term: ConcreteLaw
    creep: float

    @property
    def name(self) -> str:  # type: ignore[override]
        return self.short_term.name

    @property
    def curved(self) -> bool:  # type: ignore[override]
        return self.short_term.curved

    def respond(self, strain: Array) -> tuple[Array, Array]:
        stress, tangent = self.short_term.respond(strain / (1 + self.creep))
        return stress, tangent / (1 + self.creep)

    def knots(self) -> list[float]:
        return [knot * (1 + self.creep) for knot in self.short_term.knots()]


def with_creep(law: ConcreteLaw, creep: float) -> ConcreteLaw:
    """The short-term law of `law` under this creep ratio, which may be 0."""
    law, stretch = short_term(law), 1 + creep
    return (
        Crept(law.strength, law.ultimate_strain * stretch, law.modulus and law.modulus / stretch, law, creep)
        if creep
        else law
    )


def short_term(law: ConcreteLaw) -> ConcreteLaw:
    return law.short_term if isinstance(law, Crept) else law
