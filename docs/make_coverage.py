"""Writes coverage.md by trying every command on every kind of case. Run it with `make reference`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest.mock import patch

import analytic
import fem
import piercheck
from cases import Case, CaseError

PAGE = Path(__file__).with_name("coverage.md")
HEAD = """# Which command takes what

A tick means that the command takes a case with this feature. A dash means that it refuses the case, with a message that
says what to do instead. `make reference` writes this page, by trying each command on a round column with that one
feature.

The first column stands for `compare`, `sweep`, `baseline`, and `run` by the general method or by FE. `stresses` takes
the section alone, and `wave` the wave alone.
"""
FOOT = """
A tick does not promise a "Yes". Some [combinations of features](checks.md#not-checked) are "Not checked", and `elastic`
checks no strength. `codes` is tried with Eurocode 2 where a row names no code.
"""
SECTION = {"shape": "circle", "diameter": 600, "bars": [{"count": 12, "diameter": 20, "cover": 50}]}
BASE = {
    "section": SECTION,
    "concrete": {"strength": 30, "law": "bilinear", "modulus": 30000},
    "steel": {"strength": 420},
    "column": {"length": 6000, "support": "cantilever"},
    "load": {"axial": 1000, "eccentricity": 50},
}
STRANDS = [{"count": 8, "area": 98.7, "radius": 180}]
TIP = {"shape": "tip", "force": 20}
WAVE = {"shape": "wave", "height": "1 m", "period": 6, "depth": "4 m", "drag": 1.0, "inertia": 2.0}
SOIL = {"embedment": 3500, "layers": [{"model": "linear", "thickness": 3500, "modulus": 50}]}


def column(support: str, **more: Any) -> dict[str, Any]:
    return {"column": {"length": 6000, "support": support, **more}}


def load(**keys: Any) -> dict[str, Any]:
    return {"load": {"axial": 1000, "eccentricity": 50} | keys}


def under(code: str) -> dict[str, Any]:
    return {"design": {"code": code}, "concrete": {"strength": 30, "modulus": 30000}}


FEATURES: dict[str, dict[str, dict[str, Any]]] = {
    "Support": {
        "Pinned": column("pinned"),
        "Cantilever": {},
        "Propped": column("propped", bow=15),
        "Fixed": column("fixed", bow=15),
        "Guided": column("guided", tilt=0.005),
        "Effective-length factor": column("pinned", effective_length_factor=1.2),
        "Spring at the base": column("cantilever", base_stiffness=200_000, tilt=0.005),
        "Pile in soil": column("cantilever", tilt=0.005) | {"soil": SOIL},
    },
    "Member": {
        "Tapered": column("cantilever", tilt=0.005) | {"section": SECTION | {"top_diameter": 500}},
        "Strands": {"section": SECTION | {"strands": STRANDS}, "prestress": {"stress": 1000, "strength": 1860}},
        "Damage": column("cantilever", tilt=0.005) | {"damage": [{"to": 2000, "bar_loss": 0.1}]},
        "Tilt or bow": column("cantilever", tilt=0.005),
    },
    "Load": {
        "Unequal end moments": column("pinned") | load(base_eccentricity=-20),
        "Two planes": load(eccentricity_x=30),
        "Tension": load(axial=-300),
        "Lateral load": load(lateral=TIP),
        "Lateral load in x": load(lateral=TIP | {"direction": "x"}),
        "Wave": load(lateral=WAVE),
        "Uplift and lateral load": load(axial=-300, lateral=TIP),
    },
    "Code": {"Eurocode 2": under("ec2"), "ACI 318": under("aci318"), "SP 63": under("sp63")},
}
COMMANDS: dict[str, Callable[[Case], object]] = {
    "`compare`": fem.solve,
    "`codes`": piercheck.codes,
    "`reinforce`": piercheck.reinforce,
    "`size`": lambda case: piercheck.size(case, utilisation=0.9),
    "`interaction`": piercheck.interaction,
    "`explain`": piercheck.explain,
    "`converge`": piercheck.converge,
    "`uncertainty`": lambda case: piercheck.uncertainty(case, jobs=1),
    "`elastic`": piercheck.elastic,
    "`export --short`": lambda case: piercheck.export(case, short=True),
    "Sine method": lambda case: analytic.solve(case, "sine"),
    "Realistic materials": lambda case: fem.solve(case, materials="realistic"),
    "Solid model": fem.solve_solid,
}


class _Solving(BaseException):
    """The command has accepted the case, and that is all that is asked."""


def takes(command: str, feature: dict[str, Any]) -> bool:
    data = BASE | (under("ec2") if command == "`codes`" else {}) | feature
    case = piercheck.load(data)
    with (
        patch("analytic.general.equilibrium.Member.__init__", side_effect=_Solving),
        patch("fem.pool._Pool.borrow", side_effect=_Solving),
    ):
        try:
            COMMANDS[command](case)
        except CaseError:
            return False
        except _Solving:
            pass
    return True


def page() -> str:
    lines = [HEAD, f"| | {' | '.join(COMMANDS)} |", "|---|" + ":-:|" * len(COMMANDS)]
    for group, features in FEATURES.items():
        lines.append(f"| **{group}** |" + " |" * len(COMMANDS))
        for name, feature in features.items():
            lines.append(f"| {name} | {' | '.join('✓' if takes(one, feature) else '-' for one in COMMANDS)} |")
    return "\n".join([*lines, FOOT])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
