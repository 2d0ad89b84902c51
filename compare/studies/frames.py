"""A study's rows for notebooks."""

from typing import TYPE_CHECKING, Any

from cases.notebook import html_table

if TYPE_CHECKING:
    import pandas as pd


def frame_of(rows: list[dict[str, Any]]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(rows)


def html_of(name: str, summary: dict[str, Any], rows: list[dict[str, Any]], notes: tuple[str, ...] = ()) -> str:
    """The plain values of `summary`, then the rows, then the notes."""
    values = [(key, value) for key, value in summary.items() if isinstance(value, str | int | float) and key != "name"]
    header = list(dict.fromkeys(key for row in rows for key in row))
    tables = [html_table(name, ["Quantity", "Value"], values)]
    tables += [html_table("", header, ([row.get(key) for key in header] for row in rows))] if rows else []
    tables += [html_table("", ["Notes"], ([note] for note in notes))] if notes else []
    return "".join(tables)
