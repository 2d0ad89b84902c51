"""The scripts in examples/, and the case files and Python in the manual."""

import inspect
import json
import re
import shlex
import subprocess
import sys
import tomllib

import pytest

import cases
from docs import make_coverage, make_reference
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


def words_and_numbers(text):
    """Without the rules of tables, whose length follows the numbers."""
    pieces = re.split(r"([-+]?\d+\.\d+)", " ".join(re.sub(r"-{3,}", "", text).split()))
    return pieces[::2], [float(number) for number in pieces[1::2]]


@pytest.mark.parametrize(("name", "commands"), [("walk-through", 2), ("worked-jobs", 4)])
def test_a_worked_job_prints_what_the_manual_shows(name, commands, cli, tmp_path):
    page = (ROOT / "docs" / f"{name}.md").read_text("utf-8")
    for file, text in re.findall(r"Save this as\s`(.*?)`\.\n\n```\w+\n(.*?)```", page, re.S):
        (tmp_path / file).write_text(text, encoding="utf-8")
    jobs = re.findall(r"```sh\npiercheck ([^\n]*)\n```\n\n```text\n(.*?)```", page, re.S)
    assert len(jobs) == commands
    for command, shown in jobs:
        printed = " ".join(re.sub(r"-{3,}", "", cli(*shlex.split(command.removesuffix(" --out out"))).out).split())
        for paragraph in shown.split("\n\n"):
            words, numbers = words_and_numbers(paragraph)
            found = re.search(r"([-+]?\d+\.\d+)".join(map(re.escape, words)), printed)
            assert found, paragraph
            assert [float(one) for one in found.groups()] == pytest.approx(numbers, rel=5e-4, abs=0.011), paragraph


def test_the_notebook_reproduces_the_paper_s_table():
    names = {}
    for cell in json.loads((ROOT / "examples" / "pier_heights.ipynb").read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    table = names["table"]
    assert table["printed_kN"].tolist() == [5750.8, 5632.5, 5138.2]
    assert table["at_its_strain_kN"].tolist() == pytest.approx(table["printed_kN"].tolist(), rel=1e-3)
    assert table["fem_kN"].tolist() == pytest.approx(table["peak_kN"].tolist(), rel=0.01)


def test_python_in_the_manual_runs(tmp_path):
    finished = subprocess.run([sys.executable, "-c", "\n".join(blocks("python"))], capture_output=True, cwd=tmp_path)
    assert (finished.returncode, finished.stderr) == (0, b"")


def test_links_in_the_manual_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_reference_is_current():
    assert make_reference.PAGE.read_text(encoding="utf-8") == make_reference.page(), "run `make reference`"


def test_the_table_of_what_each_command_takes_is_current():
    page = make_coverage.page()
    assert make_coverage.PAGE.read_text(encoding="utf-8") == page, "run `make reference`"
    assert "| Two planes | ✓ | ✓ | ✓ | ✓ | ✓ | ✓ | ✓ | ✓ | - | - | - | - | - |" in page


@pytest.mark.parametrize("module", make_reference.MODULES)
def test_public_functions_tell_their_arguments_and_their_result(module):
    for name, thing in make_reference.public(module).items():
        assert thing.__doc__, name
        assert not thing.__doc__.startswith(f"{name}("), f"{name} has only the docstring that dataclass makes"
        if inspect.isclass(thing):
            lacking = [member for member, meaning in make_reference.members(thing).items() if not meaning]
            assert not lacking, f"give {name}'s {lacking} a meaning in docs/fields.toml"
        if inspect.isfunction(thing):
            signature, arguments = (
                inspect.signature(thing),
                inspect.getdoc(thing).split("Raises:")[0].split("Returns:")[0],
            )
            assert set(re.findall(r"^ {4}(\w+):", arguments, re.M)) == set(signature.parameters), name
            assert ("Returns:" in thing.__doc__) == (signature.return_annotation is not None), name
