"""All that 0.1.0 (commit 79d29a9) and 0.2.0 (468077c) offered and wrote keeps working. Never edit what they stored."""

import csv
import importlib
import json
import shutil
from pathlib import Path

import pytest
from pytest import approx

from tests.release import surface

HERE = Path(__file__).parent
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def stored(release, name):
    return json.loads((HERE / release / f"{name}.json").read_text(encoding="utf-8"))


def each(name):
    return [(release, item) for release in surface.RELEASES for item in stored(release, name)]


@pytest.fixture(autouse=True)
def _in_a_copy(cli, tmp_path, release):
    shutil.copytree(HERE / release, tmp_path, dirs_exist_ok=True)


def assert_takes_the_same_calls(old, new, what):
    """Old arguments keep their place and their default, and new ones are optional."""
    by_name = {argument[0]: argument for argument in new}
    for place, (name, kind, *default) in enumerate(old):
        if kind.startswith("VAR"):
            assert kind in [argument[1] for argument in new], what
            continue
        assert name in by_name, f"{what} lost {name}"
        if kind != "KEYWORD_ONLY":
            assert new[place][:2] == [name, kind], f"{what} moved {name}"
        if default:
            assert by_name[name][2:] == default, f"{what} changed the default of {name}"
    for name, kind, *default in new:
        assert default or kind.startswith("VAR") or name in [argument[0] for argument in old], f"{what} needs {name}"


@pytest.mark.parametrize("release", surface.RELEASES)
def test_public_names_take_the_same_calls(release):
    for where, old in stored(release, "names").items():
        path, name = where.split(":")
        thing = getattr(importlib.import_module(path), name)
        new = surface.describe(thing)
        if "arguments" in old:
            assert_takes_the_same_calls(old["arguments"], new["arguments"], where)
        for member, arguments in old.get("members", {}).items():
            assert member in new["members"], f"{where} lost {member}"
            if arguments:
                assert_takes_the_same_calls(arguments, new["members"][member], f"{where}.{member}")


@pytest.mark.parametrize("release", surface.RELEASES)
def test_flags(release):
    now = surface.flags()
    for command, flags in stored(release, "flags").items():
        assert {flag: now[command].get(flag) for flag in flags} == flags, command
        assert not [flag for flag, (_, needed, _) in now[command].items() if needed and flag not in flags]


@pytest.mark.parametrize(("release", "command"), each("keys"))
def test_json_keys(cli, release, command):
    document = cli(*command.split(), "--json").document
    assert document["format"] == 1
    assert set(stored(release, "keys")[command]) - surface.key_paths(document) == set()


@pytest.mark.parametrize(("release", "file"), each("readings"))
def test_case_files_and_tables_mean_the_same(release, file):
    for old, new in zip(stored(release, "readings")[file], surface.readings(file), strict=True):
        assert new["kN"] == approx(old["kN"], rel=1e-3)
        assert new["inputs"] == approx(old["inputs"])
        assert (new["name"], new["status"], new["extra"]) == (old["name"], old["status"], old["extra"])


@pytest.mark.parametrize("release", surface.RELEASES)
def test_baseline(cli, release):
    files = list(stored(release, "readings"))
    in_files = {one["name"] for readings in stored(release, "readings").values() for one in readings}
    bundled = [name for name in stored(release, "baseline-of-files")["cases"] if name not in in_files]
    finished = cli("baseline", *files, *bundled, "--check", "baseline-of-files.json", "--json")
    assert finished.status == 0
    assert [(one["change"], one["changed_inputs"]) for one in finished.results] == [("unchanged", [])] * len(
        stored(release, "baseline-of-files")["cases"]
    )


@pytest.mark.parametrize(
    ("release", "name"), [(release, name) for release, one in surface.RELEASES.items() for name in one.sweeps]
)
def test_half_done_sweep_is_finished(cli, release, name):
    kept = Path(name).read_bytes().rpartition(b"\n")[0]
    assert cli("sweep", *surface.RELEASES[release].sweeps[name], "--out", name, "--resume").status < 2
    assert kept in Path(name).read_bytes()
    ours, whole = (
        list(csv.DictReader(Path(file).read_text(encoding="utf-8-sig").splitlines()))
        for file in (name, f"whole-{name}")
    )
    for row, right in zip(ours, whole, strict=True):
        assert list(row) == list(right)
        for key in right.keys() - {"notes", "deviation_percent"}:
            if key == "utilisation" and right[key]:  # a check that is new since may raise it
                assert float(row[key]) >= 0.999 * float(right[key])
                assert release != "v0_1_0" or float(row[key]) == approx(float(right[key]), rel=1e-3)
            elif key in ("analytic_kN", "fem_kN") and right[key]:
                assert float(row[key]) == approx(float(right[key]), rel=1e-3)
            else:
                assert row[key] == right[key]
