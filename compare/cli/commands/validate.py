"""`piercheck validate`: every published result, recomputed."""

from compare.cli import options as o
from compare.cli.console import collect, finish, progress, say, show, tell
from compare.cli.runner import write_junit
from compare.core.verdict import tally
from compare.execution.executor import Workforce
from compare.reporting import tables
from compare.reporting.html import write_validation
from compare.verification import published


@o.takes(*o.WRITING, "junit", "jobs")
def validate(flags: o.Flags) -> None:
    """Recompute every published result, and fail if one has drifted."""
    output = flags.output([])
    with Workforce(flags.jobs) as workforce:
        findings = collect("Validating", published.findings(workforce), published.count())
    write_junit(flags.junit, "validate", findings)
    if output:
        with progress("Writing the report"):
            write_validation(findings, output)
        tell(f"Wrote {output.path / 'report.html'}")

    def describe() -> None:
        for table in tables.validation(findings):
            show(table)
        say()
        say(f"{len(findings)} published results: {tally(finding.status for finding in findings)}.")

    finish(findings, flags.as_json, describe)
