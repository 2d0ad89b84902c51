"""What lets a result show in a notebook and become a DataFrame."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from cases.arrays import Array
from cases.notebook import html_table

if TYPE_CHECKING:
    import pandas as pd

Rows = list[dict[str, Any]]
_MOST_ROWS_SHOWN = 60  # as pandas has it
T = TypeVar("T")


def plain_values(data: Mapping[str, Any]) -> dict[str, Any]:
    """Those that fit in one cell."""
    return {key: value for key, value in data.items() if value is None or isinstance(value, str | int | float)}


def rows_of(columns: Mapping[str, Array | list[float]]) -> Rows:
    return [dict(zip(columns, map(float, row), strict=True)) for row in zip(*columns.values(), strict=True)]


class Tabular:
    """A result that has a summary and rows."""

    def _summary(self) -> Mapping[str, Any]:
        to_dict = getattr(self, "to_dict", None)
        return to_dict() if to_dict else {}

    def to_rows(self) -> Rows:
        """The rows of `to_frame`, as dicts."""
        return [plain_values(self._summary())]

    def to_frame(self) -> "pd.DataFrame":
        """The result as a pandas DataFrame, whose headers carry their unit."""
        import pandas as pd

        return pd.DataFrame(self.to_rows())

    def _rows_shown(self) -> Rows:
        rows = self.to_rows()
        return [] if rows == [plain_values(self._summary())] else rows

    def _repr_html_(self) -> str:
        summary = {key: value for key, value in plain_values(self._summary()).items() if value not in (None, "")}
        name, rows, notes = summary.pop("name", ""), self._rows_shown(), getattr(self, "notes", ())
        summary.pop("notes", None)
        tables = [html_table(name, ["Quantity", "Value"], summary.items())] if summary else []
        if rows:
            header, shown = list(dict.fromkeys(key for row in rows for key in row)), rows[:_MOST_ROWS_SHOWN]
            caption = f"The first {len(shown)} of {len(rows)} rows" if len(shown) < len(rows) else ""
            tables.append(html_table(caption, header, ([row.get(key) for key in header] for row in shown)))
        if notes:
            tables.append(html_table("", ["Notes"], ([note] for note in notes)))
        return "".join(tables)


class Results(Tabular, list[T]):
    """A list of results, which shows as one table."""

    def to_rows(self) -> Rows:
        """A row for each result."""
        results: list[Any] = self  # one without an answer has only its `to_dict`
        return [plain_values(one._summary() if isinstance(one, Tabular) else one.to_dict()) for one in results]
