"""A capacity that a small change could upset comes with a warning, even from one method alone."""

from pathlib import Path

import pytest

import cases
from tests.helpers import pier


def notes(cli, data):
    Path("case.toml").write_text(cases.to_toml(cases.load(data)))
    return " ".join(cli("run", "case.toml", "--method", "general", "--json").results[0]["notes"])


@pytest.mark.parametrize(("axial", "warned"), [(5200, False), (5550, True)])
def test_a_held_load_near_the_axial_capacity(cli, axial, warned):
    data = pier() | {"load": {"eccentricity": 10, "axial": axial, "lateral": {"shape": "tip"}}}
    assert ("takes 98.7 % of the axial capacity" in notes(cli, data)) == warned
    assert ("do not rely on H" in notes(cli, data)) == warned


@pytest.mark.parametrize(("unit_weight", "warned"), [(20, False), (29, True)])
def test_a_column_that_its_weight_nearly_buckles(cli, unit_weight, warned):
    """Greenhill's critical unit weight is 30.3 kN/m3."""
    data = pier(length=45_000, eccentricity=0, unit_weight=unit_weight)
    assert ("nearly falls under its own weight" in notes(cli, data)) == warned


@pytest.mark.parametrize(("stresses", "warned"), [([10, 16, 20], False), ([8, 9, 20], True)])
def test_a_table_that_stiffens_again(cli, stresses, warned):
    data = pier() | {"concrete": {"law": "table", "strains": [0.001, 0.002, 0.003], "stresses": stresses}}
    assert ("two equilibria" in notes(cli, data)) == warned
