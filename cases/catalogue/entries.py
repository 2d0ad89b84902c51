"""The bundled cases: the columns of the source papers with their printed results, and worked examples."""

import copy
import json
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from typing import Any

from cases.errors import CaseError, shown

PAPERS = {
    "circular-pier": "Hajiyev, Huseynov, Hajiyeva and Bashirzade (2025), doi:10.5510/OGP20250201073",
    "concrete-diagrams": (
        "Hajiyeva, Evaluation of the accuracy of material deformation diagrams for compressed circular reinforced "
        "concrete elements based on a nonlinear deformation model"
    ),
    "ring-column": "Hajiyev and Damirov (2023), doi:10.56318/as/2.2023.35",
    "wave-load": (
        "Jayakumar and Rangan (2014), Wave load resistance of high strength concrete slender column subjected to "
        "eccentric compression"
    ),
    "stepped-pier": "Jawalkar and Shaikh (2021), doi:10.22214/ijraset.2021.39314",
}


@dataclass(frozen=True)
class Entry:
    """A bundled case. `printed` is what its paper prints, misprints and all; `reference` was computed independently."""

    data: dict[str, Any]
    paper: str = ""
    place: str = ""  # the table in the paper, or what an example shows
    printed: dict[str, float] = field(default_factory=dict)
    reference: dict[str, float] = field(default_factory=dict)
    inferred: dict[str, str] = field(default_factory=dict)  # the keys that the paper omits or misstates, and why
    misprints: dict[str, float] = field(default_factory=dict)  # the right value, under the key of the printed one
    outside: dict[str, float] = field(default_factory=dict)  # capacities in kN by other programs

    @property
    def name(self) -> str:
        return str(self.data["name"])

    @property
    def citation(self) -> str:
        return f"{PAPERS[self.paper]}, {self.place}" if self.paper else self.place

    @property
    def notes(self) -> list[str]:
        return [f"Inferred, as the paper omits or misstates them: {', '.join(self.inferred)}."] if self.inferred else []


class UnknownCase(CaseError, KeyError):
    """A name that no bundled case has."""


def read_data(name: str) -> str:
    """The text of a file that ships with the package."""
    return (files("cases.catalogue") / "data" / name).read_text(encoding="utf-8")


@cache
def _entries() -> dict[str, Entry]:
    rows = [row for name in ("sine_papers", "wave_paper", "examples") for row in json.loads(read_data(f"{name}.json"))]
    return {row["data"]["name"]: Entry(**row) for row in rows}


def names() -> list[str]:
    """The bundled cases.

    Returns:
        Their names, which every command and function takes in place of a file.
    """
    return list(_entries())


def entry(name: str) -> Entry:
    """A bundled case, as a copy that the caller may change.

    Args:
        name: One of `cases.names()`.

    Returns:
        The case as a dict in `data`, with what its paper prints and the independent `reference` answers.

    Raises:
        CaseError: No bundled case has this name. It is a `KeyError` too.
    """
    if name not in _entries():
        raise UnknownCase("no such bundled case; `piercheck cases` lists them", source=shown(name))
    return copy.deepcopy(_entries()[name])
