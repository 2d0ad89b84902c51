"""Tables of more rows than a report lists."""

import csv
import json
import signal
from pathlib import Path

import openpyxl
from pytest import approx

import analytic
import cases
from analytic.sine.solver import peaks_alone
from tests import random_cases
from tests.compare.test_sweeps import started, wait_for_rows
from tests.helpers import PIERCHECK, changed, pier

HEAD = "name,shape,diameter,bar_count,bar_diameter,bar_radius,law,fc,fy,length,support,eccentricity,axial,Grid\n"


def table(path, count):
    """pier-3m under a load of ten times each row's number, but for one row that is wrong."""
    rows = (
        f"P{n},circle,{600 - 594 * (n == 7)},12,20,270,bilinear,17,350,3000,cantilever,10,{10 * n},=G{n}\n"
        for n in range(count)
    )
    Path(path).write_text(HEAD + "".join(rows))
    return str(path)


def flat(value, path=()):
    if not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {inner: leaf for key, item in items for inner, leaf in flat(item, (*path, key)).items()}


def test_a_batch_gives_what_one_column_at_a_time_does():
    data = [random_cases.column(seed) for seed in range(21)] + [
        changed(pier(support="pinned"), {"base_eccentricity": -40})
    ]
    columns = [cases.load(one) for one in data]
    for case, quick in zip(columns, peaks_alone(columns), strict=True):
        found, alone = quick.to_dict(), analytic.solve(case, "sine")
        assert quick.notes == alone.notes
        expected = {key: value for key, value in alone.to_dict().items() if key != "profile"}
        leaves = flat(found)
        for path, value in flat(expected).items():
            assert leaves[path] == (approx(value, rel=1e-5, abs=1e-5) if isinstance(value, float) else value), path


def test_every_row_is_printed_and_written_and_the_worst_lead_the_report(cli):
    finished = cli("run", table("t.csv", 600), "--method", "sine", "--out", "out", "--format", "svg")
    assert (finished.status, "row 9" in finished.err) == (2, True)
    assert max(map(len, finished.out.splitlines())) <= 80
    assert "36 overloaded; 563 carrying the load" in finished.out
    assert ["P500", "5633.0", "0.888", "yes"] in [line.split() for line in finished.out.splitlines()]
    with open("out/results.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["name"] for row in rows] == [f"P{n}" for n in range(600)]
    assert (float(rows[500]["utilisation"]), rows[500]["Grid"]) == (approx(5000 / 5633, rel=1e-4), "'=G500")
    results = json.loads(Path("out/results.json").read_text())["results"]
    assert results == cli("run", "t.csv", "--method", "sine", "--json").results
    assert len(list(openpyxl.load_workbook("out/results.xlsx").active.values)) == 601
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert page.index(">P599<") < page.index(">P598<") < page.index(">P200<") < page.index("In detail: P599")
    assert ">P199<" not in page


def test_ctrl_c_leaves_the_finished_rows_in_whole_files(tmp_path):
    file, out = table(tmp_path / "t.csv", 30_000), tmp_path / "out"
    with started(*PIERCHECK, "run", file, "--method", "sine", "--out", out) as process:
        wait_for_rows(out / "results.csv", 100)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
    with (out / "results.csv").open(newline="") as lines:
        names = [row["name"] for row in csv.DictReader(lines) if row["Grid"]]
    document = json.loads((out / "results.json").read_text())
    assert 100 <= len(names) < 30_000
    assert names == [result["name"] for result in document["results"]] == [f"P{n}" for n in range(len(names))]
    assert document["interrupted"]
    assert sorted(path.name for path in out.iterdir()) == ["results.csv", "results.json", "results.xlsx"]
