"""OpenSees cannot disturb the caller, whatever happens to it."""

import math
import os
import signal
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import pytest
from pytest import approx

import cases
import fem
from fem import pool
from fem.fibre.model import describe
from tests.helpers import PIERCHECK, wait_until

PIER = cases.load("pier-3m")


def only_worker():
    pool.shut_down()
    fem.solve(PIER)
    (process_id,) = pool.process_ids()
    return process_id


def test_a_worker_is_used_again():
    process_id = only_worker()
    fem.solve(PIER)
    assert pool.process_ids() == [process_id]


def test_a_crash_costs_one_case():
    process_id = only_worker()
    os.kill(process_id, signal.SIGSTOP)
    with ThreadPoolExecutor(1) as thread:
        doomed = thread.submit(fem.solve, PIER)
        wait_until(lambda: pool._pool.busy)
        os.kill(process_id, signal.SIGKILL)
        with pytest.raises(cases.Unsolved, match="crashed or was killed"):
            doomed.result()
    assert fem.solve(PIER).capacity_kN == approx(5621.8, abs=0.5)


def test_a_hang_costs_one_case():
    os.kill(only_worker(), signal.SIGSTOP)
    with pytest.raises(cases.Unsolved, match="time limit"):
        fem.solve(PIER, time_limit=0.3)
    assert fem.solve(PIER).capacity_kN == approx(5621.8, abs=0.5)


def test_a_path_that_stops_converging_is_no_capacity():
    model = describe(PIER.problems()[0], fem.Settings(elements=4, strips=8))
    # Steel with no stress to give beyond a strain of 0.001, where the load is still rising.
    broken = ["ElasticMultiLinear", 0.0, "-strain", -1, -0.001, 1, "-stress", math.nan, -200.0, 2e5]
    result, log = pool.run("fibre_job", model.data | {"materials": [broken, model.data["materials"][1]]}, 60)
    assert set(result) == {"unsolved", "carried"}
    assert "stopped converging" in result["unsolved"]
    assert log


def test_threads_get_their_own_answers():
    columns = [cases.load(name) for name in cases.names()[:8]]
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(fem.solve, columns)) == [fem.solve(case) for case in columns]


def test_a_plain_script_keeps_its_own_model(tmp_path):
    script = """
        import cases, compare
        from fem.engine.opensees import import_opensees
        ops = import_opensees()
        ops.model("basic", "-ndm", 2)
        ops.node(77, 0.0, 0.0)
        print(compare.run(cases.load("pier-3m")).passed, ops.getNodeTags())
    """
    (tmp_path / "script.py").write_text(textwrap.dedent(script))
    finished = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, cwd=tmp_path)
    assert finished.stdout == "True [77]\n"


def test_without_opensees_the_analytic_side_still_runs(tmp_path):
    (tmp_path / "openseespy.py").write_text("raise ImportError('no binary for this platform')")
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    finished = subprocess.run([*PIERCHECK, "compare", "pier-3m"], capture_output=True, text=True, env=environment)
    assert finished.returncode == 3
    assert "5633.0 kN" in finished.stdout
    assert "Python 3.12 has a matching binary" in finished.stdout
    assert "Traceback" not in finished.stderr
