"""Tables for notebooks."""

from collections.abc import Iterable
from functools import singledispatch
from html import escape


def html_table(caption: str, header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """A plain HTML table in which every value stays text."""

    def cell(value: object) -> str:
        return escape(f"{value:.6g}" if isinstance(value, float) else "" if value is None else str(value))

    head = "".join(f"<th>{cell(title)}</th>" for title in header)
    body = "".join("<tr>" + "".join(f"<td>{cell(value)}</td>" for value in row) + "</tr>" for row in rows)
    return f"<table><caption>{cell(caption)}</caption><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


@singledispatch
def as_html(value: object) -> str:
    """Of an object that cannot describe itself. The module that can registers how."""
    return escape(repr(value))
