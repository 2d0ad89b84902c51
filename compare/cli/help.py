"""The help of a command, with the everyday flags apart from the rest."""

import re
from typing import Any

from typer.core import TyperCommand

from compare.cli import options as o

_EVERYDAY = "Everyday options"
# Any flag that is not listed here is an everyday one, as are a command's own.
_GROUPS = {
    "Reading tables": (*o.READING, "layout", "all_rows"),
    "The solvers": ("tolerance", "analytic", *o.EVERY_MODEL, "solid", *o.WORKERS),
    "More output": ("figure_format", "junit", "strict", "explain"),
}


class Command(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {title: [] for title in ("Arguments", _EVERYDAY, *_GROUPS)}
        for parameter in self.get_params(ctx):
            title = next((title for title, names in _GROUPS.items() if parameter.name in names), _EVERYDAY)
            if record := parameter.get_help_record(ctx):
                sections["Arguments" if parameter.param_type_name == "argument" else title].append(record)
        for title, records in sections.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)

    def get_help(self, ctx: Any) -> str:
        """Without the Python types and the braces that some versions of Typer put on arguments."""
        text = re.sub(r" <[\w\[\]]+>", lambda found: " " * len(found[0]), super().get_help(ctx))
        return re.sub(r"\{([\w.]+)\}(\.\.\.)?", r"\1", text)
