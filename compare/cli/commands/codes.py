"""`piercheck codes`: a design code's methods, step by step, beside the rigorous answer."""

from typing import Any

from compare.cli import options as o
from compare.cli.questions import Question, answer
from compare.cli.runner import about_combinations
from compare.reporting import sheets
from compare.reporting.artefacts import Output, Picture
from compare.studies import code_check


def _save(check: code_check.CodeCheck, output: Output, stem: str) -> list[Picture]:
    from compare import plots

    return [
        output.figure(f"{stem}-code-diagram", plots.code_diagram(check)),
        output.figure(f"{stem}-capacity-against-length", plots.capacity_against_length(check)),
    ]


def _best(result: Any) -> Any:
    """A combination is judged by the method that suits it best."""
    return result.best if isinstance(result, code_check.CodeCheck) else result


@o.takes(*o.WRITING, "strict", "loads", "all_rows", *o.READING)
def codes(sources: o.Cases, flags: o.Flags) -> None:
    """Every method of the case's design code, step by step, beside the rigorous answer."""
    question = Question(
        "codes", code_check.codes, sheets.of_code_check, _save, (), ask_of_a_column=code_check.of_a_column
    )
    answer(
        sources,
        flags,
        question,
        lambda results: about_combinations([_best(one) for one in results]),
    )
