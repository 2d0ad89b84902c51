"""The scripts in examples/, and the case files and Python in the manual."""

import inspect
import re
import subprocess
import sys
import tomllib

import pytest

import cases
from docs import make_reference
from tests.helpers import ROOT

OUTPUTS = {
    "comparison_figure": "deviation -0.20 %",
    "own_column": "general    2575 kN, stability",
    "parametric_study": "5633.0",
    "jetty_in_a_storm": "8.5 m: utilisation 0.62, pass",
    "code_study": "sp63-eta: 0.95 to 1.41",
    "sine_error": "up to 5.8 %",
}
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [code for page in PAGES for code in re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.S)]


@pytest.mark.parametrize("script", sorted((ROOT / "examples").glob("*.py")), ids=lambda path: path.stem)
def test_example(script, tmp_path):
    finished = subprocess.run([sys.executable, script], capture_output=True, text=True, cwd=tmp_path)
    assert finished.stderr == ""
    assert OUTPUTS[script.stem] in finished.stdout


def test_case_files_in_the_manual_load():
    assert len([cases.load(tomllib.loads(text)) for text in blocks("toml")]) >= 2


def test_the_walk_through_does_what_it_says(cli, tmp_path):
    page = (ROOT / "docs" / "walk-through.md").read_text("utf-8")
    for name, language in (("P4.toml", "toml"), ("loads.csv", "csv")):
        (tmp_path / name).write_text(re.findall(rf"```{language}\n(.*?)```", page, re.S)[0])
    found = cli("run", "P4.toml", "--loads", "loads.csv", "--method", "general", "--json").document
    assert found["governing"] == "Crowd and wind"
    assert [(one["status"], "deflection_x_mm" in one) for one in found["results"]] == [("solved", False)] * 2 + [
        ("solved", True)
    ]


def test_python_in_the_manual_runs(tmp_path):
    finished = subprocess.run([sys.executable, "-c", "\n".join(blocks("python"))], capture_output=True, cwd=tmp_path)
    assert (finished.returncode, finished.stderr) == (0, b"")


def test_links_in_the_manual_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_reference_is_current():
    assert make_reference.PAGE.read_text(encoding="utf-8") == make_reference.page(), "run `make reference`"


@pytest.mark.parametrize("module", make_reference.MODULES)
def test_public_functions_tell_their_arguments_and_their_result(module):
    for name, thing in make_reference.public(module).items():
        assert thing.__doc__, name
        assert not thing.__doc__.startswith(f"{name}("), f"{name} has only the docstring that dataclass makes"
        if inspect.isfunction(thing):
            signature, arguments = (
                inspect.signature(thing),
                inspect.getdoc(thing).split("Raises:")[0].split("Returns:")[0],
            )
            assert set(re.findall(r"^ {4}(\w+):", arguments, re.M)) == set(signature.parameters), name
            assert ("Returns:" in thing.__doc__) == (signature.return_annotation is not None), name
