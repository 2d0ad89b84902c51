"""`piercheck wave`: the wave load by itself."""

from compare.cli import options as o
from compare.cli.questions import Question, answer
from compare.core.safe_files import csv_of_columns
from compare.reporting import sheets
from compare.reporting.artefacts import Output, Picture
from compare.studies import wave_report

_ASSUMPTIONS = (
    "The force is Morison's, from the sea bed up to the moving surface, with no current and no load on a deck.",
)


def _save(report: wave_report.WaveReport, output: Output, stem: str) -> list[Picture]:
    from compare import plots

    output.write(f"{stem}-wave.csv", csv_of_columns(report.profile()))
    return [output.figure(f"{stem}-wave", plots.wave(report))]


@o.takes(*o.WRITING, *o.READING)
def wave(source: o.OneCase, flags: o.Flags) -> None:
    """The wave load of a case, by itself."""
    answer([source], flags, Question("wave", wave_report.wave, sheets.of_wave, _save, _ASSUMPTIONS))
