"""`piercheck codes`: a design code's methods, step by step, beside the rigorous answer."""

from dataclasses import replace

from compare.cli import options as o
from compare.cli.questions import Question, answer
from compare.reporting import sheets
from compare.reporting.artefacts import Output, Picture
from compare.studies import code_check


def _save(check: code_check.CodeCheck, output: Output, stem: str) -> list[Picture]:
    from compare import plots

    return [
        output.page_figure(f"{stem}-code-diagram", plots.code_diagram(check)),
        output.page_figure(f"{stem}-capacity-against-length", plots.capacity_against_length(check)),
    ]


@o.takes(*o.WRITING, "strict", "loads", "all_rows", *o.READING)
def codes(sources: o.Cases, flags: o.Flags) -> None:
    """Every method of the case's design code, step by step, beside the rigorous answer."""
    question = Question(
        "codes",
        code_check.codes,
        sheets.of_code_check,
        _save,
        (),
        ask_of_a_column=code_check.of_a_column,
        verdict=lambda check: check.column or replace(check.best, name=check.name),
        compared=lambda check: check.rigorous,
    )
    answer(sources, flags, question)
