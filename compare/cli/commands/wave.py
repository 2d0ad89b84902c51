"""`piercheck wave`: the wave load by itself."""

from compare.cli import options as o
from compare.cli.console import show
from compare.cli.runner import answer
from compare.core.safe_files import csv_of_columns
from compare.reporting.artefacts import Output
from compare.reporting.tables import Table, force
from compare.studies import wave_report


def _describe(report: wave_report.WaveReport) -> None:
    values = report.to_dict()
    forces = {
        "base_shear": ("Largest base shear", force(values["base_shear_kN"])),
        "base_moment": ("Largest moment about the sea bed", f"{values['base_moment_kNm']:.6g} kNm"),
        "profile": ("H of the profile that bends the pier most", force(values["profile_shear_kN"])),
    }
    rows = [
        ["Wavelength", f"{values['wavelength_m']:.3f} m", ""],
        ["Crest above still water", f"{values['crest_m']:.3f} m", ""],
        *([*cells, f"{values[f'{key}_phase_deg']:.1f}"] for key, cells in forces.items()),
    ]
    show(Table(f"{report.name}: {values['theory']} wave", ["", "Value", "Degrees before the crest"], rows))


def _save(report: wave_report.WaveReport, output: Output, stem: str) -> None:
    from compare import plots

    output.figure(f"{stem}-wave", plots.wave(report))
    output.write(f"{stem}-wave.csv", csv_of_columns(report.profile()))


@o.takes(*o.WRITING, *o.READING)
def wave(source: o.OneCase, flags: o.Flags) -> None:
    """The wave load of a case, by itself."""
    answer(source, flags, wave_report.wave, _describe, _save)
