"""A Dask cluster, whose workers must be there and must run the same software as we do."""

import time
from collections.abc import Callable
from functools import cache
from typing import Any

from cases import CaseError, Unsolved
from compare.core.versions import versions

PATIENCE = 30.0  # seconds without any worker
_LOOK_EVERY = 2.0


@cache
def _own_versions() -> dict[str, str]:
    return versions()


def _differences(ours: dict[str, str], theirs: dict[str, str]) -> str:
    """Python's last digit is no difference."""

    def version(of: dict[str, str], name: str) -> str:
        return of.get(name, "unknown").rpartition(".")[0] if name == "python" else of.get(name, "unknown")

    differing = [name for name in ours if version(ours, name) != version(theirs, name)]
    return ", ".join(f"{name} {theirs.get(name, 'unknown')} in place of {ours[name]}" for name in differing)


def _require_same(ours: dict[str, str], theirs: dict[str, str], worker: str) -> None:
    if differences := _differences(ours, theirs):
        raise CaseError(f"{worker} has {differences}; install the same versions on every machine", "scheduler")


def _checked(ours: dict[str, str], function: Callable[[Any], Any], item: object) -> Any:
    """On a worker, which may have joined after the others were checked."""
    _require_same(ours, _own_versions(), "a worker that joined later")
    return function(item)


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            problem = 'needs Dask; install it with `pip install ".[cluster]"` in the checkout'
            raise CaseError(problem, "scheduler") from None
        try:
            self._client: Any = Client(address, timeout=10, set_as_default=False)
        except Exception as error:  # a bad address fails in many ways
            problem = f"cannot reach {address!r} ({error}); start one with `dask scheduler`"
            raise CaseError(problem, "scheduler") from None
        self._address = address
        try:
            self._require_workers()
        except BaseException:
            self.close()
            raise

    def _require_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=PATIENCE)
        except TimeoutError:
            problem = f"{self._address!r} has no workers; start some with `dask worker {self._address}`"
            raise CaseError(problem, "scheduler") from None
        try:
            found = self._client.run(versions)
        except Exception as error:  # whatever a worker raises for code that it does not have
            problem = (
                f"a worker lacks piercheck, or has another version ({error!r:.200}); install "
                f"{_own_versions()['piercheck']} on every machine"
            )
            raise CaseError(problem, "scheduler") from None
        for worker, theirs in found.items():
            _require_same(_own_versions(), theirs, f"the worker {worker}")

    def threads(self) -> int:
        return int(sum(self._client.nthreads().values()))

    def submit(self, function: Callable[[Any], Any], item: object) -> Any:
        return self._client.submit(_checked, _own_versions(), function, item, pure=False)

    def result(self, future: Any) -> Any:
        """Dask itself would wait for ever on a cluster whose workers have all gone."""
        last_seen = time.monotonic()
        try:
            while time.monotonic() - last_seen < PATIENCE:
                try:
                    return future.result(timeout=_LOOK_EVERY)
                except TimeoutError:
                    if future.status == "error":
                        raise
                    if self.threads():
                        last_seen = time.monotonic()
        except CaseError:
            raise
        except Exception as error:
            problem = f"the cluster failed ({error!r:.200}); check that its workers run this version of piercheck"
            raise Unsolved(problem) from None
        raise Unsolved(
            f"the cluster has had no workers for {PATIENCE:g} s; start some with `dask worker {self._address}`"
        )

    def close(self) -> None:
        self._client.close()
