"""Laboratory tests of columns under constant axial load: the peak base moment, predicted and measured.

That moment includes the axial load's share, so it is the peak of the base section's moment-curvature curve.
"""

import math
import os
import statistics
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import cases
import fem
from cases import Case, CaseError, units
from cases.errors import Missing, shown
from cases.fields import choose, normal_key
from cases.files.cells import is_empty, parse_layers, plain_number, require_computed
from cases.files.columns import Reading
from cases.files.rows import Origin, read_grid, require_named_headers
from cases.files.spreadsheet import Grid, cell_name, is_blank
from cases.notes import Note, remark
from cases.units import KNM
from compare.core import unused_keys
from compare.core.verdict import Status, heading, status_of
from compare.execution import batch
from compare.execution.executor import Workforce

_OCTAGON = math.sqrt(8 * math.tan(math.pi / 8) / math.pi)  # the circle of equal area, over the width across flats
_HEADERS = {
    "section.diameter": "diameter_mm",
    "section.width": "width_mm",
    "section.depth": "depth_mm",
    "section.bars[0].count": "bar_count",
    "section.bars[0].diameter": "bar_diameter_mm",
    "section.bars[0].radius": "bar_circle_radius_mm",
    "section.hoops.diameter": "hoop_diameter_mm",
    "section.hoops.spacing": "hoop_spacing_mm",
    "section.hoops.strength": "hoop_fy_MPa",
    "section.hoops.cover": "clear_cover_mm",
    "section.hoops.legs": "hoop_legs",
    "concrete.strength": "fc_MPa",
    "steel.strength": "fy_MPa",
    "steel.ultimate_strength": "fu_MPa",
    "load.axial": "axial_kN",
}
_REQUIRED = ("shape", "fc_MPa", "fy_MPa", "axial_kN", "M_test_kNm")
_READ = {normal_key(header): header for header in (*_HEADERS.values(), *_REQUIRED, "id", "specimen", "name", "layers")}
_OF_A_SECTION = unused_keys.Scope(("section*", "concrete*", "steel*"))


@dataclass(frozen=True)
class Prediction:
    name: str
    status: Status
    notes: tuple[str, ...] = ()
    id: str | None = None
    test_kNm: float | None = None
    predicted_kNm: float | None = None

    @property
    def ratio(self) -> float | None:
        """Test over prediction."""
        return self.test_kNm / self.predicted_kNm if self.test_kNm and self.predicted_kNm else None

    def to_dict(self) -> dict[str, Any]:
        return heading(self) | {
            "id": self.id,
            "test_kNm": self.test_kNm,
            "predicted_kNm": self.predicted_kNm,
            "ratio": self.ratio,
        }


@dataclass(frozen=True)
class LabStudy:
    materials: str
    results: tuple[Prediction, ...]
    unused_headers: tuple[str, ...] = ()

    @property
    def ratios(self) -> list[float]:
        return [result.ratio for result in self.results if result.ratio]

    @property
    def mean(self) -> float | None:
        return statistics.fmean(self.ratios) if self.ratios else None

    @property
    def coefficient_of_variation(self) -> float | None:
        return statistics.stdev(self.ratios) / statistics.fmean(self.ratios) if len(self.ratios) > 1 else None

    def summary(self) -> dict[str, Any]:
        return {
            "materials": self.materials,
            "count": len(self.ratios),
            "mean": self.mean,
            "coefficient_of_variation": self.coefficient_of_variation,
        }


class _Specimen:
    """One row of the file."""

    def __init__(self, grid: Grid, number: int, cells: list[Any]) -> None:
        self.source, self.row, self.decimal_comma = f"{grid.source}, row {number}", number, grid.decimal_comma
        pairs = enumerate(zip(grid.headers, cells, strict=False))
        self.cells = {normal_key(header): (column, cell) for column, (header, cell) in pairs if not is_empty(cell)}
        self.spilled = not all(map(is_blank, cells[len(grid.headers) :]))
        self.name = self.text("specimen") or self.text("name") or self.text("id") or f"row {number}"

    def text(self, header: str) -> str | None:
        found = self.cells.get(normal_key(header))
        return str(found[1]).strip() if found else None

    def number(self, header: str) -> float | None:
        if normal_key(header) not in self.cells:
            return None
        column, cell = self.cells[normal_key(header)]
        try:
            require_computed(cell)
            return units.convert(plain_number(cell, self.decimal_comma) if isinstance(cell, str) else cell, units.RATIO)
        except CaseError as error:
            raise error.under(f"{header}, cell {cell_name(column, self.row)}") from None

    def named(self, error: CaseError) -> CaseError:
        """The error under the file's own header."""
        key = "layers" if self.text("layers") and "bars" in error.key else _HEADERS.get(error.key, error.key)
        return CaseError(
            "is empty; fill in its cell" if isinstance(error, Missing) else error.problem, key, self.source
        )

    def _table(self, prefix: str) -> dict[str, float]:
        keys = {
            key.removeprefix(prefix): header
            for key, header in _HEADERS.items()
            if key.rpartition(".")[0] + "." == prefix
        }
        return {key: value for key, header in keys.items() if (value := self.number(header)) is not None}

    def case(self) -> tuple[Case, list[str]]:
        if self.spilled:
            raise CaseError("has more cells than there are headers; quote any text that holds a comma")
        if self.number("axial_kN") is None:
            raise CaseError("is empty; give it, even as 0", "axial_kN")
        shape, notes = choose(self.text("shape"), ("circle", "octagon", "rectangle", "square"), "shape"), []
        sizes, hoops = self._table("section."), self._table("section.hoops.")
        section: dict[str, Any] = {"net_area": True}
        if shape in ("circle", "octagon"):
            diameter = sizes.get("diameter")
            section |= {"shape": "circle", "diameter": diameter and diameter * (_OCTAGON if shape == "octagon" else 1)}
            section["bars"] = [self._table("section.bars[0].")]
            if "cover" in hoops and diameter:  # the hoops stay where they are in the circle of equal area
                hoops["cover"] += (section["diameter"] - diameter) / 2
        else:
            try:
                layers = parse_layers(self.text("layers") or "")
            except CaseError as error:
                raise error.under("layers") from None
            section |= {"shape": "rectangle", "width": sizes.get("width"), "depth": sizes.get("depth"), "bars": layers}
            if hoops.get("diameter"):
                if "legs" not in hoops:
                    notes.append(remark(f"hoop_legs was estimated from the bars as {estimated_legs(layers)}."))
                hoops["legs"] = max(int(hoops.get("legs", estimated_legs(layers))), 2)
        if hoops.get("diameter"):
            section["hoops"] = hoops
        data = {
            "name": self.name,
            "section": section,
            "concrete": self._table("concrete.") | {"law": "parabola-rectangle"},
            "steel": self._table("steel."),
            # A section's moment does not depend on the length, so a squat specimen is no slip of units here.
            "column": {"length": 10 * (section.get("diameter") or section.get("depth") or 1), "support": "cantilever"},
            "load": self._table("load.") | {"eccentricity": 10},
        }
        case = cases.load(data)
        return case, [*notes, *unused_keys.notes_of(replace(case, given=frozenset()), _OF_A_SECTION)]


def estimated_legs(layers: list[dict[str, Any]]) -> int:
    """Codes ask for a leg at every corner bar and at least every second bar between, on the side with fewer bars."""
    outer = max(layers, key=lambda layer: abs(units.convert(layer["y"], units.LENGTH)))
    across: int = sum(layer["count"] for layer in layers if layer["y"] == outer["y"])
    return max(min(across, len({layer["y"] for layer in layers})) // 2 + 1, 2)


def _predict(materials: str, specimen: _Specimen) -> Prediction:
    measured = specimen.number("M_test_kNm")
    if measured is not None and measured <= 0:
        raise CaseError("must be positive; give the size of the peak moment", "M_test_kNm")
    case, notes = specimen.case()
    if (case.axial or 0) > 2 * case.plastic_load:
        raise CaseError("is far above the squash load; check its unit", "axial_kN")
    sides = [1] if case.section.symmetric else [1, -1]  # cyclic loading finds the stronger way
    peaks = [
        abs(fem.moment_curvature(case, case.axial or 0.0, side, materials=materials).peak_moment) for side in sides
    ]
    return Prediction(specimen.name, "solved", tuple(notes), specimen.text("id"), measured, max(peaks) / KNM)


def _unpredicted(specimen: _Specimen, reason: Note) -> Prediction:
    measured = None
    with suppress(CaseError):
        measured = specimen.number("M_test_kNm")
    return Prediction(specimen.name, status_of(reason), (reason,), specimen.text("id"), measured)


def _specimens(path: Path, reading: Reading) -> tuple[Origin, Iterator[_Specimen]]:
    for target in reading.mapped.values():
        if normal_key(target) not in _READ:
            raise CaseError(f"{shown(target)} is not known; use one of: {', '.join(_READ.values())}", "--map")
    known = {*_READ, *map(normal_key, reading.mapped)}
    grid = read_grid(path, lambda cells: len(known.intersection(map(normal_key, cells))), reading)
    choices = [reading.choice_for(text, grid.headers) for text in grid.headers]
    read_as = [
        text if choice is None else reading.mapped.get(choice, "")
        for text, choice in zip(grid.headers, choices, strict=True)
    ]
    unused = [
        text for text, header in zip(grid.headers, read_as, strict=True) if text and normal_key(header) not in _READ
    ]
    origin = Origin(grid.source, tuple(grid.headers), tuple(unused))
    require_named_headers(reading, [origin])
    counts = Counter(map(normal_key, read_as))
    for key, header in _READ.items():
        if counts[key] > 1:
            raise CaseError("stands twice; leave one of the two out with --ignore", header, str(path))
        if not counts[key] and header in _REQUIRED:
            raise CaseError(
                f'is missing; add a column with this header, or give --map "HEADER={header}"', header, str(path)
            )
    grid = replace(grid, headers=read_as)
    return origin, (_Specimen(grid, number, cells) for number, cells in grid.rows())


def lab(
    path: str | os.PathLike[str],
    materials: str = "realistic",
    jobs: int | None = None,
    encoding: str | None = None,
    on_result: Callable[[], None] | None = None,
    *,
    map: Mapping[str, str] | None = None,
    ignore: Sequence[str] = (),
    sheet: str | None = None,
) -> LabStudy:
    """Predictions of laboratory tests, against the measured values.

    Args:
        path: A CSV or XLSX file with a test in each row.
        materials: "realistic", or "matched" for the parabola-rectangle law.
        jobs: Worker processes. By default one for each core.
        encoding: Of a text file, like "cp1250". By default it is detected.
        on_result: Is called after each test, as for a progress bar.
        map: The headers that `lab` reads, by those of the file.
        ignore: Headers to carry through unread.
        sheet: Of a workbook. By default the active one.

    Returns:
        A prediction for each row, and the mean and the scatter of test over prediction.

    Raises:
        CaseError: The whole file is at fault. A bad row has the status "invalid".
    """
    materials = fem.Settings(materials).materials
    origin, specimens = _specimens(Path(path), Reading(encoding, map or {}, ignore, sheet))
    results = []
    with Workforce(jobs) as workforce:
        for result in batch.answers(specimens, partial(_predict, materials), _unpredicted, workforce):
            results.append(result)
            if on_result:
                on_result()
    return LabStudy(materials, tuple(results), origin.unused_headers)
