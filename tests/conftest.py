import json
import os
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

# The matrices are small, and the tests already run on every core. This must come before NumPy loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from compare.cli import main

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


class Finished(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def document(self):
        return json.loads(self.out)

    @property
    def results(self):
        return self.document["results"]


@pytest.fixture
def cli(capfd, tmp_path, monkeypatch):
    """Runs the command line in an empty directory. An exception that would be a traceback fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        capfd.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Finished(stop.value.code or 0, *capfd.readouterr())

    return run
