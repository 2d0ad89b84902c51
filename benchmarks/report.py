"""What a report costs: `compare pier-3m --out` over the same without it, by the CPU time of all its processes."""

import statistics
import sys
import tempfile

from benchmarks.measure import measure

TARGET = 4.0


def report_over_plain(runs: int = 5) -> tuple[float, float, float]:
    """The ratio of the medians, and each median in seconds. The runs alternate, so that both meet the same machine."""
    command = sys.executable, "-m", "compare", "compare", "pier-3m"
    with tempfile.TemporaryDirectory() as scratch:
        pairs = [(measure(*command, "--out", scratch).cpu, measure(*command).cpu) for _ in range(runs)]
    with_a_report, plain = (statistics.median(times) for times in zip(*pairs, strict=True))
    return with_a_report / plain, with_a_report, plain
