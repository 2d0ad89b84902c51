"""Sweeps, their interruption, and the workers that they run on."""

import csv
import json
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import psutil
import pytest
from distributed import Client, LocalCluster
from pytest import approx

import cases
import compare
from compare.execution import cluster
from tests.helpers import PIERCHECK, pier, solve, wait_until

GRID = ["pier-3m", "--vary", "column.length=2 m:6 m:12", "--vary", "load.eccentricity=10:100:16"]


def rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@contextmanager
def started(*command):
    # A shell has its background jobs ignore Ctrl-C, and only a handler keeps a child from inheriting that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        yield process
    finally:
        if process.poll() is None:
            for member in (*process.children(recursive=True), process):
                member.kill()
        process.wait()


def wait_for_rows(path, count):
    wait_until(lambda: path.exists() and path.read_bytes().count(b"\n") > count)


def alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """The sweep of GRID by one worker, undisturbed."""
    path = tmp_path_factory.mktemp("sweep") / "whole.csv"
    subprocess.run([*PIERCHECK, "sweep", *GRID, "--out", path, "--jobs", "1"], check=True, capture_output=True)
    return path


def test_rows_are_the_single_cases_in_a_fixed_order(cli):
    vary = "--vary", "concrete.law=bilinear,Hognestad", "--vary", "column.length=3 m,400 cm"
    assert cli("sweep", "pier-3m", *vary, "--out", "s.csv", "--plot").status == 0
    found = rows("s.csv")
    assert list(found[0])[:6] == [
        "concrete.law",
        "column.length",
        "analytic_kN",
        "fem_kN",
        "deviation_percent",
        "status",
    ]
    for row, (law, length) in zip(
        found, [(a, b) for a in ("bilinear", "hognestad") for b in (3000, 4000)], strict=True
    ):
        for side, method in (("analytic_kN", "sine"), ("fem_kN", "fem")):
            assert float(row[side]) == approx(solve(pier(law=law, length=length), method).capacity_kN, rel=1e-7)
    assert Path("s.png").exists()
    assert Path("s-deviation.png").exists()


def test_dataframe_of_classes_bad_points_and_lateral_loads():
    classes = compare.sweep("pier-b20", {"concrete.class": ["B20", "B30", "B40"]}, only="analytic")
    assert list(classes["analytic_kN"]) == approx([solve(f"pier-b{n}0", "sine").capacity_kN for n in (2, 3, 4)])
    assert list(compare.sweep("pier-3m", {"diameter": [400, 600]})["status"]) == ["invalid", "pass"]
    storms = compare.sweep("jetty-storm", {"load.lateral.height": ["4 m", "8 m"]}, only="analytic")
    assert storms["utilisation"][0] < storms["utilisation"][1] / 2


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        (["column.lenght=1,2"], "did you mean 'column.length'"),
        (["column.length=2000:6000"], "from:to:count"),
        (["column.length=2 kN"], "length"),
        (["column.length=2000:6000:5000", "fc=10:30:5000"], "limit is 10,000,000"),
    ],
)
def test_refusals_write_nothing(cli, vary, words):
    finished = cli("sweep", "pier-3m", *(f"--vary={one}" for one in vary), "--out", "s.csv")
    assert finished.status == 2
    assert words in finished.err
    assert not list(Path().iterdir())


def test_existing_file_is_kept_and_changed_inputs_are_not_resumed(cli):
    command = "sweep", "pier-3m", "--only", "analytic", "--out", "s.csv", "--vary"
    cli(*command, "fc=11,17")
    before = Path("s.csv").read_bytes()
    assert "exists" in cli(*command, "fc=11,17").err
    assert "inputs have changed" in cli(*command, "fc=11,18", "--resume").err
    assert Path("s.csv").read_bytes() == before
    Path("s.csv").write_bytes(before[:-20])  # the last row is cut short
    assert cli(*command, "fc=11,17", "--resume").status == 0
    assert [float(row["analytic_kN"]) for row in rows("s.csv")][1:] == approx([5633.0], abs=0.05)


@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGKILL])
def test_resume_loses_and_doubles_no_row(cli, tmp_path, whole, interruption):
    path = tmp_path / "s.csv"
    with started(*PIERCHECK, "sweep", *GRID, "--out", path, "--jobs", "2") as sweep:
        wait_for_rows(path, 5)
        family = sweep.children(recursive=True)
        sweep.send_signal(interruption)
        sweep.wait(30)
    assert family
    wait_until(lambda: not any(map(alive, family)))
    assert len(rows(path)) < 12 * 16
    assert cli("sweep", *GRID, "--out", path, "--resume", "--jobs", "3").status == 0
    assert path.read_bytes() == whole.read_bytes()


def test_a_killed_worker_costs_at_most_its_case(tmp_path, whole):
    path = tmp_path / "s.csv"
    with started(*PIERCHECK, "sweep", *GRID, "--out", path, "--jobs", "2") as sweep:
        wait_for_rows(path, 5)
        sweep.children()[0].kill()
        sweep.wait(120)
    lost = [ours for ours, right in zip(rows(path), rows(whole), strict=True) if ours != right]
    assert [row["status"] for row in lost] in ([], ["unsolved"])


def test_dask_cluster_survives_a_killed_worker(tmp_path, whole):
    path, meeting = tmp_path / "s.csv", tmp_path / "scheduler.json"
    dask = sys.executable, "-m", "dask"
    local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", meeting
    with ExitStack() as stack:
        stack.enter_context(started(*dask, "scheduler", "--port", "0", *local))
        address = json.loads(wait_until(lambda: meeting.exists() and meeting.read_text()))["address"]
        worker = *dask, "worker", "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path, *local
        first, _ = (stack.enter_context(started(*worker)) for _ in range(2))
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        sweep = stack.enter_context(started(*PIERCHECK, "sweep", *GRID, "--out", path, "--scheduler", address))
        wait_for_rows(path, 5)
        (engine,) = wait_until(first.children)
        first.kill()
        assert len(rows(path)) < 12 * 16
        assert sweep.wait(180) == 0
        wait_until(lambda: not alive(engine))
    assert path.read_bytes() == whole.read_bytes()


@pytest.fixture
def local_cluster():
    options = {"protocol": "tcp://", "host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as running:
        yield running


def test_a_worker_of_another_version_is_refused(cli, tmp_path, local_cluster):
    (tmp_path / "old" / "piercheck-0.0.9.dist-info").mkdir(parents=True)
    (tmp_path / "old" / "piercheck-0.0.9.dist-info" / "METADATA").write_text("Name: piercheck\nVersion: 0.0.9\n")
    address = local_cluster.scheduler_address
    worker = "env", f"PYTHONPATH={tmp_path / 'old'}", sys.executable, "-m", "dask", "worker", address, "--no-nanny"
    local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--local-directory", tmp_path
    early = cluster.Cluster(address)
    with closing(early), started(*worker, *local):
        wait_until(lambda: len(local_cluster.scheduler.workers) == 2)
        finished = cli("baseline", "pier-3m", "--write", "b.json", "--scheduler", address)
        local_cluster.scale(0)
        wait_until(lambda: len(local_cluster.scheduler.workers) == 1)
        with pytest.raises(cases.CaseError, match=r"joined later has piercheck 0\.0\.9"):
            early.result(early.submit(abs, -1))
    assert (finished.status, "has piercheck 0.0.9 in place of" in finished.err) == (2, True)
    assert not Path("b.json").exists()


def test_a_cluster_that_loses_its_last_worker_ends_the_sweep(cli, local_cluster, monkeypatch):
    monkeypatch.setattr(cluster, "PATIENCE", 1.0)
    command = "sweep", *GRID, "--out", "s.csv", "--scheduler", local_cluster.scheduler_address
    with ThreadPoolExecutor(1) as thread:
        thread.submit(lambda: (wait_for_rows(Path("s.csv"), 1), local_cluster.scale(0)))
        finished = cli(*command)
    assert (finished.status, "--resume" in finished.err, "no workers" in finished.err) == (3, True, True)
    assert "has no workers" in cli(*command, "--resume").err
