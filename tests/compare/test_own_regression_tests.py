"""An expected capacity, and baselines, from a user's own tests."""

import pytest

import cases
from compare.testing import assert_capacities_agree, assert_matches_baseline, write_baseline
from tests.helpers import pier, toml_file


def test_an_expected_capacity():
    assert assert_capacities_agree("pier-3m", expected="5.62 MN").passed
    assert assert_capacities_agree("pier-3m", expected=5500, within=3).passed
    with pytest.raises(AssertionError, match=r"is 562\d.* kN, and 5500 kN was expected within 1 %"):
        assert_capacities_agree("pier-3m", expected=5500)


def test_a_baseline_is_written_and_checked(cli):
    with pytest.raises(cases.CaseError, match="cannot be read"):
        assert_matches_baseline(pier(), "b.json")
    write_baseline([pier(), "pier-3m"], "b.json", jobs=1)
    assert cli("baseline", toml_file(pier()), "pier-3m", "--check", "b.json", "-j", 1).status == 0
    same = assert_matches_baseline([pier(reference={"capacity": 5000}), "pier-3m"], "b.json", jobs=1)
    assert [(one.change, one.changed_inputs) for one in same] == [("unchanged", ())] * 2
    with pytest.raises(AssertionError, match=r"(?s)pier: moved. Input changed: column.length.*pier-3m: missing"):
        assert_matches_baseline(pier(length=3200), "b.json", jobs=1)
