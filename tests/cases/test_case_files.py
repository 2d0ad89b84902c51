"""The case format: what it means, and what it refuses."""

import dataclasses
import math
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import analytic
import cases
import compare
from cases.schema import dotted_keys
from tests.helpers import CIRCLE, RECTANGLE, RING, changed, pier, solve, toml_file


@pytest.mark.parametrize(
    ("concrete", "strain", "stress"),
    [
        ({"law": "bilinear"}, 0.00075, 15),
        ({"law": "trilinear"}, 0.00175, 24),
        ({"law": "trilinear", "modulus": 30_000}, 0.0006, 18),
        ({"law": "sargin", "modulus": 45_000}, 0.001, 30 * 1.25 / 1.5),
        ({"law": "sargin", "modulus": 18_000}, 0.003, 0),
        ({"law": "parabola-rectangle"}, 0.001, 22.5),
        ({"law": "parabola-rectangle"}, 0.003, 30),
        ({"law": "hognestad"}, 0.0038, 25.5),
        ({"law": "popovics-collins", "strength": 80}, 0.00267126, 80),
        ({"law": "table", "strains": [0.001, 0.0035], "stresses": [20, 30]}, 0.00225, 25),
    ],
)
def test_laws(concrete, strain, stress):
    law = cases.load(pier(concrete={"strength": 30} | concrete)).concrete
    assert law.stress([strain, -0.001]) == approx([stress, 0], rel=1e-5)


def test_classes_fill_in_what_is_left_out_and_say_so():
    russian, european = (cases.load(pier(concrete={"class": name})) for name in ("B30", "C30/37"))
    assert (russian.concrete.name, russian.concrete.strength, russian.concrete.modulus) == ("bilinear", 17, 32_500)
    assert (european.concrete.name, european.concrete.strength) == ("parabola-rectangle", 20)
    assert "modulus 27500 MPa" in european.notes[0]
    assert cases.load(pier(concrete={"class": "B30", "strength": 20})).concrete.strength == 20


def test_units_and_numpy_numbers():
    case = cases.load(pier(diameter="24 in", fc="4 ksi", length="10 ft", axial="100 kip", bar_count=np.int64(12)))
    found = case.section.depth, case.concrete.strength, case.length, case.axial
    assert found == approx((609.6, 27.579, 3048, 444_822), rel=1e-5)
    assert cases.load(pier(diameter=np.float32(600), length=np.int32(3000))) == cases.load(pier())


def test_bars_lie_where_the_format_says():
    group = {"count": 4, "area": 100 * math.pi, "cover": 20, "angle": 30}
    bars = cases.load(pier(section=CIRCLE | {"bars": [group]})).section.bars
    assert bars.y == approx(270 * np.sin(np.radians([30, 120, 210, 300])))


def test_omitted_and_zero_eccentricity_get_a_note():
    omitted = cases.load(pier(load={}))
    assert omitted.eccentricity == 10
    assert "accidental" in omitted.notes[0]
    assert "limit as it vanishes" in cases.load(pier(eccentricity=0)).notes[0]


def test_cases_and_results_are_frozen():
    case = cases.load("pier-3m")
    with pytest.raises(dataclasses.FrozenInstanceError):
        case.eccentricity = 0
    with pytest.raises(ValueError, match="read-only"):
        analytic.solve(case).path.load[0] = 1


MISTAKES = [
    ({"column.lenght": 3000}, "column.lenght", "did you mean 'length'"),
    ({"column.support": None}, "column.support", "missing"),
    ({"steel.strength": None}, "steel.strength", "missing"),
    ({"concrete.law": "bilinaer"}, "concrete.law", "did you mean 'bilinear'"),
    ({"column.length": "3 MPa"}, "column.length", "length"),
    ({"section.diameter": math.nan}, "section.diameter", "number"),
    ({"load.eccentricity": math.inf}, "load.eccentricity", "number"),
    ({"section.diameter": True}, "section.diameter", "number"),
    ({"section.bars.radius": 295}, "section.bars[0]", "outside"),
    ({"section.bars.count": 120}, "section.bars[0]", "overlap"),
    ({"section.bars.count": 5001}, "section.bars[0].count", "from 1 to 5,000"),
    ({"section": RING | {"inner_diameter": 900}}, "section.inner_diameter", "diameter"),
    ({"concrete.ultimate_strain": 3.5}, "concrete.ultimate_strain", "did you mean 0.0035"),
    ({"column.length": 3}, "column.length", 'did you mean "3 m"'),
    ({"section.diameter": 0.6}, "section.diameter", 'did you mean "0.6 m"'),
    ({"concrete.strength": 17e6}, "concrete.strength", "did you mean"),
    ({"steel.modulus": 200}, "steel.modulus", 'did you mean "200 GPa"'),
    ({"load.axial": 4e6}, "load.axial", "did you mean"),
    ({"load.base_eccentricity": 5}, "load.base_eccentricity", "pinned"),
    ({"load.lateral": {"shape": "tip"}}, "load.axial", "missing"),
    ({"section": RECTANGLE | {"top_diameter": 300}}, "section.top_diameter", "circle"),
    ({"concrete.law": "sargin"}, "concrete.modulus", "missing"),
]


@pytest.mark.parametrize(("changes", "key", "words"), MISTAKES, ids=[str(mistake[0])[:45] for mistake in MISTAKES])
def test_mistake_names_the_file_the_key_and_the_cure(cli, changes, key, words):
    finished = cli("compare", toml_file(changed(pier(), changes)))
    assert finished.status == 2
    for expected in ("case.toml", key, words):
        assert expected in finished.err


@pytest.mark.parametrize(
    "changes",
    [
        {"fc": 150, "law": "popovics-collins"},
        {"fy": 2000},
        {"diameter": 100, "bar_count": 6, "bar_diameter": 6, "bar_radius": 35, "length": 900},
        {"diameter": "10 m", "bar_count": 400, "bar_diameter": 50, "bar_radius": 4800, "length": "80 m"},
    ],
    ids=str,
)
def test_real_extremes_pass(changes):
    assert abs(compare.run(pier(**changes), analytic="general").deviation_percent) < 0.5


def test_oversized_and_broken_files(cli):
    Path("large.toml").write_text("#" * (2**20 + 1))
    Path("broken.toml").write_text("[column]\nlength = 3 m\n")
    Path("binary.toml").write_bytes(bytes(range(256)))
    for name, words in (("large", "1 MB"), ("broken", "line 2"), ("binary", "text"), ("absent", "no such file")):
        finished = cli("compare", f"{name}.toml")
        assert finished.status == 2
        assert words in finished.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
def test_files_from_windows_editors(tmp_path, encoding):
    case = cases.load(pier(name="Опора причала"))
    (tmp_path / "case.toml").write_bytes(cases.to_toml(case).replace("\n", "\r\n").encode(encoding))
    assert cases.load(tmp_path / "case.toml") == case


junk = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8) | st.sampled_from(["3 m", "1e999"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=4,
)
tables = ["section", "concrete", "steel", "column", "load", "load.lateral", "section.hoops", "segments", "realistic"]


@given(st.sampled_from([*dotted_keys.known_keys(), *tables]), junk)
@settings(max_examples=600)
def test_any_value_gives_a_capacity_or_a_case_error(key, value):
    try:
        solution = solve(changed(pier(), {key: value}), "sine")
    except cases.CaseError as error:
        refused = error
    else:
        assert solution.capacity > 0
        return
    # A size may be refused for what it leaves no room for, and a table for what it lacks or doubles.
    table, blamed = key.split(".")[0], re.split(r"[.\[]", refused.key)[0]
    assert blamed == table or (table in ("section", "segments") and blamed in ("section", "column"))
