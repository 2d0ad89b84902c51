"""`piercheck cases`: the bundled cases."""

import cases
from cases.catalogue.entries import PAPERS
from compare.cli import options as o
from compare.cli.console import say, show
from compare.core.formatter import force
from compare.core.safe_files import to_json
from compare.core.verdict import FORMAT
from compare.reporting.tables import Table


@o.takes("as_json")
def list_cases(flags: o.Flags) -> None:
    """List the bundled cases."""
    entries = [cases.entry(name) for name in cases.names()]
    if flags.as_json:
        results = [
            {
                "name": e.name,
                "source": e.citation,
                "inputs": e.data,
                "printed": e.printed,
                "inferred": e.inferred,
                "misprints": e.misprints,
            }
            for e in entries
        ]
        print(to_json({"format": FORMAT, "results": results}))
        return
    rows = []
    for entry in entries:
        case = cases.load(entry.name)
        shape = case.section.shape.name if case.uniform else "stepped"
        column = f"{shape} {case.section.depth:g}, {case.support} {case.length / 1000:g} m"
        rows.append(
            [entry.name, column, force(entry.printed.get("capacity_kN")), f"{entry.paper}, {entry.place}".lstrip(", ")]
        )
    show(Table("", ["Case", "Column", "Printed", "Source"], rows, ("Case", "Column", "Source")))
    say()
    for paper in dict.fromkeys(entry.paper for entry in entries if entry.paper):
        say(f"{paper}: {PAPERS[paper]}")
    say("Every paper leaves some inputs out. `piercheck new NAME` prints a case with its inferred inputs marked.")
