"""`size --loads`: each pier holds under every combination."""

import math
from pathlib import Path

import pytest
from pytest import approx

import compare
from cases import CaseError
from tests.helpers import pier, toml_file

pytestmark = pytest.mark.usefixtures("cli")  # for its folder
ROWS = {"light": (300, 100), "heavy": (2500, 20), "bent": (400, 900)}  # kN and mm


def table(rows=ROWS):
    lines = [f"{name},{axial},{offset}" for name, (axial, offset) in rows.items()]
    Path("loads.csv").write_text("\n".join(["combination,axial [kN],eccentricity [mm]", *lines]), encoding="utf-8")
    return "loads.csv"


def test_the_size_is_the_largest_that_any_row_needs_by_itself():
    together = compare.size(pier(modulus=33000), allowable=15, loads=table())
    alone = {
        name: compare.size(pier(modulus=33000, axial=P, eccentricity=e), allowable=15) for name, (P, e) in ROWS.items()
    }
    for kind in ("solid", "hollow"):
        worst = max(alone, key=lambda name: alone[name].piers[kind].diameter)
        assert together.piers[kind].combination == worst == "bent"
        assert together.piers[kind].diameter == approx(alone[worst].piers[kind].diameter, rel=1e-5)
    diameter = together.piers["solid"].diameter
    first_order = 400e3 / (math.pi * diameter**2 / 4) + 400e3 * 900 / (math.pi * diameter**3 / 32)
    assert 0.95 * 15 < first_order < 15
    assert (together.name, together.status) == ("pier", "pass")


def test_a_pier_sized_on_its_utilisation_passes_the_same_table(cli):
    rows = {"light": (300, 100), "heavy": (2500, 20), "uplift": (-2500, 0)}
    result = cli("size", toml_file(pier()), "--utilisation", "0.9", "--loads", table(rows), "--json").results[0]
    assert result["solid"]["governing"] == "uplift"
    for kind in ("solid", "hollow", "combined"):
        checked = compare.run_many(result[kind]["inputs"], method="general", loads="loads.csv")
        assert max(one.utilisation for one in checked) == approx(0.9, abs=0.002)


def test_a_row_that_cannot_be_read_or_changes_the_column_stops_the_sizing():
    with pytest.raises(CaseError, match="row 3"):
        compare.size(pier(modulus=33000), allowable=15, loads=table({"a": (300, 100), "b": ("much", 100)}))
    Path("loads.csv").write_text("combination,axial,length\na,300,3000\nb,300,4000\n", encoding="utf-8")
    with pytest.raises(CaseError, match="changes the column itself"):
        compare.size(pier(modulus=33000), allowable=15, loads="loads.csv")
