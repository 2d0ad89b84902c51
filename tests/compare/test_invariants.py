"""What must hold of every verdict, on a few seeds. `make survey-verdicts` runs the same on thousands."""

import json
from pathlib import Path

import pytest
from pytest import approx

import cases
from cases.schema import dotted_keys
from cases.schema.writer import flatten
from tests import invariants
from tests.compare.test_no_key_is_dropped import plain
from tests.helpers import changed, toml_file
from tests.random_entries import entry


@pytest.mark.parametrize("seed", [0, 1, 3, 4, 5, 35])  # 0 has damage, 1 and 3 have strands, and 35 has both
def test_invariants(seed):
    assert [text for invariant in invariants.INVARIANTS for text in invariant(entry(seed))] == []


def test_a_member_in_uplift_has_only_to_stand_under_its_weight():
    """With a moment, the path of that check stops short of its peak, but far beyond the stated moment."""
    bare = entry(3032)
    bent = invariants.verdict(changed(bare, {"load.moment": 1e-3}))
    assert "own weight" in [check.name for check in bent.checks]
    assert bent.utilisation == approx(invariants.verdict(bare).utilisation, rel=1e-4)


def test_the_generator_states_every_key_of_the_member_and_its_loads():
    """A new feature has to be added to it, so that the invariants try it together with the old ones."""
    stated = {plain(key) for seed in range(250) for key, _ in flatten(entry(seed))}
    keys = {
        key
        for key in dotted_keys.known_keys()
        if key.split(".")[0] in ("column", "load", "soil") and key.count(".") == 1
    }
    assert keys - stated == set()


def table_of(data, count):
    cells = {
        key: json.dumps(value) if isinstance(value, list) else value for key, value in flatten(data) if key != "name"
    }
    filler = cells | {"column.support": "no support"}  # an invalid row costs nothing, and makes the table long
    rows = [cells, *[filler] * (count - 1)]
    lines = [["name", *cells], *([f"R{number}", *row.values()] for number, row in enumerate(rows))]
    Path("table.csv").write_text("\n".join(";".join(map(str, line)) for line in lines))
    return "table.csv"


@pytest.mark.parametrize("seed", [100, 101, 102, 103])
def test_every_command_gives_the_same_verdict(cli, seed):
    data = entry(seed)
    file, general = toml_file(data), ("--method", "general", "--json")
    answers = [
        cli("run", file, *general),
        cli("run", table_of(data, 1), *general),
        cli("run", table_of(data, 401), *general),
        cli("sweep", file, "--only", "analytic", "--analytic", "general", "--out", "s.csv", "--json"),
    ]
    keys = ("status", "carries", "governing_check", "utilisation", "capacity_to_use_kN")
    first, *others = ({key: one.results[0][key] for key in keys} for one in answers)
    assert others == [first | {key: approx(first[key], rel=1e-9) for key in keys[3:]}] * 3
    written = invariants.verdict(cases.to_dict(cases.load(data), as_entered=True))
    assert first["utilisation"] == approx(written.utilisation, rel=1e-6)
