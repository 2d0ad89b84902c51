"""The report as one self-contained page, from the sheets of any command."""

import base64
import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from cases.case import Project
from cases.notes import kind_of, of_kind
from compare.core import formatter
from compare.core.safe_files import one_line
from compare.core.typed_inputs import case_file
from compare.core.versions import version_of, versions
from compare.reporting.answers import Answer, in_reading_order
from compare.reporting.artefacts import Output, Picture
from compare.reporting.inputs import assumptions, factor_notes, table_of_inputs
from compare.reporting.loads import table_of_loads
from compare.reporting.notes import beside_the_answers, how_it_was_read, rank
from compare.reporting.sheets import Sheet
from compare.reporting.tables import Table
from compare.studies.derived import derived_values

REPORT = "report.html"
MAX_DETAILED = 5  # cases that get their own pages and figures


@dataclass(frozen=True)
class Overview:
    """What leads a report of several cases."""

    answers: list[Answer]
    tables: list[Table]
    remarks: list[str] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    late_tables: list[Table] = field(default_factory=list)
    reading: tuple[str, ...] = ()  # how a program's table of forces was read


def _embedded(picture: Picture) -> dict[str, Any]:
    source = f"data:{picture.media_type};base64,{base64.b64encode(picture.content).decode()}"
    return {"title": picture.title or "Drawing", "source": source, "width": f"{picture.inches:.2f}in"}


def _css_text(text: str) -> str:
    """For a string in a style sheet, out of which a user's text must not be able to break."""
    plain = (char if char.isalnum() or char in " ,.-_/" else f"\\{ord(char):06x}" for char in one_line(text, 110))
    return "".join(plain).replace(" ", "\\000020")


def _settings(sheet: Sheet) -> list[str]:
    return [
        f"{solution.method}: "
        + ", ".join(
            f"{key.replace('_', ' ')} {value:g}" if isinstance(value, float) else f"{key.replace('_', ' ')} {value}"
            for key, value in solution.settings.items()
            if key != "parameters" and not key.endswith("_mm")
        )
        for solution in sheet.solutions
        if solution.method != "sine"
    ]


def detail(
    sheet: Sheet,
    pictures: Sequence[Picture],
    output: Output,
    stem: str,
    general: Sequence[str] = (),
    leading: Sequence[Picture] = (),
) -> dict[str, Any]:
    """The pages of one case. `general` are the assumptions of work that is no capacity.

    The `leading` figures follow the drawing, and the other `pictures` stand among the results.
    """
    from compare import plots

    case = sheet.case
    assert case
    warnings = of_kind(sheet.notes, "warning", "unsolved", "invalid")
    values, reading = derived_values(case, sheet.governing or case.section), how_it_was_read(sheet.notes)
    told = (*warnings, *reading, *factor_notes(sheet))
    return {
        "name": sheet.name,
        "project": case.project,
        "answers": in_reading_order(sheet.answers),
        "warnings": [
            note if kind_of(note) == "invalid" else formatter.text(note)
            for note in sorted(beside_the_answers(warnings, sheet.answers), key=rank)
        ],
        "loads": table_of_loads(case) if not general else None,
        "combinations": [],
        "drawn_under": "",
        "reading": reading,
        "checks": sheet.checks,
        "at_load": sheet.at_load,
        "drawing": _embedded(output.figure(f"{stem}-drawing", plots.drawing(case, governing=sheet.governing))),
        "leading": [_embedded(picture) for picture in leading],
        "summary": sheet.summary,
        "derived": [(one.name, formatter.quantity(one.value, one.unit)) for one in values],
        "stepped": not case.uniform and ("governing section" if sheet.governing else "section at the base"),
        "inputs": table_of_inputs(case),
        "assumptions": assumptions(sheet, list(general)),
        "notes": [formatter.text(note) for note in sheet.notes if note not in told],
        "tables": [*sheet.details, *sheet.further],
        "pictures": [_embedded(picture) for picture in pictures],
        "settings": _settings(sheet),
        "toml": case_file(case),
    }


def keep_earlier_report(output: Output, command: str) -> None:
    """Another command's report and results in the same folder get that command's name, and are not replaced."""
    with suppress(OSError), (output.path / REPORT).open(encoding="utf-8", errors="replace") as file:
        made_by = re.search(r'<meta name="generator" content="piercheck ([a-z]+)">', file.read(1000))
        names = (REPORT, "results.json", "results.csv", "results.xlsx") if made_by and made_by[1] != command else ()
        file.close()
        for path in (output.path / name for name in names):
            if made_by and path.is_file() and not output.is_input(path):
                path.replace(path.with_stem(f"{path.stem}-{made_by[1]}"))


def write_page(
    output: Output,
    command: str,
    flags: str,
    title: str,
    details: list[dict[str, Any]],
    overview: Overview | None = None,
    column: str = "",
    heading: str = "",
) -> None:
    """`flags` follow the case in the command that repeats the work. `heading` names the job, if that is another.

    The head of every page names its column. If the details are combinations, that is `column`.
    """
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("compare"), autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.filters |= {"line": one_line, "css_text": _css_text, "in_reading_order": in_reading_order}
    html = environment.get_template(REPORT).render(
        command=command,
        heading=heading or command,
        column=column,
        flags=f"{flags} {'' if formatter.is_si() else '--units us'}".strip(),
        title=title,
        project=next((one["project"] for one in details if any(one["project"])), Project()),
        overview=overview,
        overview_pictures=[_embedded(picture) for picture in overview.pictures] if overview else [],
        details=details,
        versions=versions() | {"matplotlib": version_of("matplotlib")},
        date=datetime.date.today().isoformat(),
    )
    output.write(REPORT, html)
