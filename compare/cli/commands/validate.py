"""`piercheck validate`: every published result, recomputed."""

from compare.cli import options as o
from compare.cli.console import collect, finish, progress, show, show_answers, tell
from compare.cli.runner import write_junit
from compare.execution.executor import Workforce
from compare.reporting import tables
from compare.reporting.html import validation_answers, write_validation
from compare.verification import published


@o.takes("out", "figure_format", "as_json", "junit", "jobs")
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
        show_answers(validation_answers(findings))
        for table in tables.validation(findings):
            show(table)

    finish(findings, flags.as_json, describe)
