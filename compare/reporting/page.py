"""The report as one self-contained page, from the sheets of any command."""

import base64
import datetime
import io
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import cases
from cases.case import Project
from cases.notes import kind_of, of_kind
from compare.core import formatter
from compare.core.safe_files import one_line
from compare.core.versions import version_of, versions
from compare.reporting.answers import Answer
from compare.reporting.artefacts import Output, Picture
from compare.reporting.inputs import assumptions, factor_notes, table_of_inputs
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


def _embedded(picture: Picture) -> dict[str, Any]:
    """A copy of a figure for the page. Few colours make a line drawing a third of the size."""
    from PIL import Image

    from compare.plots.style import for_the_page, render

    image = Image.open(io.BytesIO(render(for_the_page(picture.axes), dpi=170))).convert("RGB")
    buffer = io.BytesIO()
    image = image.quantize(64, Image.Quantize.FASTOCTREE)
    image.putpalette([255 if value > 250 else value for value in image.getpalette() or []])  # keep the paper white
    image.save(buffer, "png")
    data = base64.b64encode(buffer.getvalue()).decode()
    return {"title": picture.title or "Drawing", "data": data, "width": f"{image.width / 170:.2f}in"}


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
    sheet: Sheet, pictures: Sequence[Picture], output: Output, stem: str, general: Sequence[str] = ()
) -> dict[str, Any]:
    """The pages of one case. `general` are the assumptions of work that is no capacity."""
    from compare import plots

    case = sheet.case
    assert case
    warnings = of_kind(sheet.notes, "warning", "unsolved", "invalid")
    values = derived_values(case, sheet.governing or case.section, sheet.solutions[0] if sheet.solutions else None)
    return {
        "name": sheet.name,
        "project": case.project,
        "answers": sheet.answers,
        "warnings": [note if kind_of(note) == "invalid" else formatter.text(note) for note in warnings],
        "drawing": _embedded(output.figure(f"{stem}-drawing", plots.drawing(case, governing=sheet.governing))),
        "summary": sheet.summary,
        "derived": [(one.name, formatter.quantity(one.value, one.unit)) for one in values],
        "stepped": not case.uniform and ("governing section" if sheet.governing else "section at the base"),
        "inputs": table_of_inputs(case),
        "assumptions": assumptions(sheet, list(general)),
        "notes": [formatter.text(note) for note in sheet.notes if note not in (*warnings, *factor_notes(sheet))],
        "tables": sheet.details,
        "pictures": [_embedded(picture) for picture in pictures],
        "settings": _settings(sheet),
        "toml": cases.to_toml(case),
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
) -> None:
    """`flags` follow the case in the command that repeats the work."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("compare"), autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["line"] = one_line
    html = environment.get_template(REPORT).render(
        command=command,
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
