"""The tables of the validation: their sources, their columns, and what is wrong in each paper."""

from dataclasses import dataclass

from cases.catalogue.entries import PAPERS


@dataclass(frozen=True)
class Topic:
    """A table of the validation. `columns` gives each value's key its title and its number format."""

    title: str
    source: str
    columns: dict[str, tuple[str, str]]
    remarks: tuple[str, ...]


TOPICS = {
    "sine": Topic(
        "The sine-curve method",
        "; ".join(PAPERS[paper] for paper in ("circular-pier", "concrete-diagrams", "ring-column")),
        {
            "printed_kN": ("Printed\nkN", ".1f"),
            "at_printed_strain_kN": ("At its strain\nkN", ".1f"),
            "printed_deviation_percent": ("Off by\n%", "+.3f"),
            "analytic_kN": ("True peak\nkN", ".1f"),
            "fem_kN": ("FE\nkN", ".1f"),
            "deviation_percent": ("FE deviation\n%", "+.2f"),
        },
        (
            "The papers step the strain by 0.0002 and print the best step, so they are checked at the printed strain.",
            "Misprints in circular-pier's text: the third height is 5 m, not 4 m, and 6556.5 kN is 6553.5 kN. Its eq. "
            "7 needs J1 in the first term, and eq. 16 defines Ms, not Ns.",
            "Misprints in concrete-diagrams: eq. 14 needs N in its second bracket, and the errors are -0.067 % and "
            "+1.9 %, not -0.0067 % and 0.0019 %.",
            "Misprints in ring-column, table 3: the labels are one row off, and the first row, 2459.24 kN, fits no "
            "stated case.",
        ),
    ),
    "wave": Topic(
        "Lateral load on slender cantilevers",
        f"{PAPERS['wave-load']}, tables 3 to 6",
        {
            "printed_moment_kNm": ("Printed Mu\nkNm", ".0f"),
            "section_moment_kNm": ("Our Mu\nkNm", ".1f"),
            "printed_kN": ("Printed H\nkN", ".2f"),
            "correct_kN": ("Correct H\nkN", ".2f"),
            "analytic_kN": ("General H\nkN", ".2f"),
            "fem_kN": ("FE H\nkN", ".2f"),
        },
        (
            "The printed H is too low for two reasons. The tables give every force the full height as its lever arm "
            "(7.00 H L at the base, where the paper's own eq. 15 gives 4.88 H L), and they let the base curvature act "
            "over a whole segment, not half of one.",
            "wave-100-0.6 buckles under its axial load alone.",
        ),
    ),
    "moments": Topic(
        "First-order moments in stepped, propped piers",
        f"{PAPERS['stepped-pier']}, tables 2 to 7",
        {
            "printed_base_moment_kNm": ("Printed base\nkNm", ".0f"),
            "analytic_base_moment_kNm": ("Ours\nkNm", ".0f"),
            "fem_base_moment_kNm": ("FE\nkNm", ".0f"),
            "worst_misfit_percent": ("Worst of six heights\n% of the base moment", "+.2f"),
        },
        (
            "The side loads and the hole ratio of 0.6 are inferred. Columns C-12 and C-15 break equilibrium, and are "
            "left out.",
        ),
    ),
    "sizes": Topic(
        "Diameters for an allowable stress",
        f"{PAPERS['stepped-pier']}, table 1",
        {
            "printed_solid_mm": ("Printed solid\nmm", ".0f"),
            "solid_mm": ("Ours\nmm", ".0f"),
            "printed_hollow_mm": ("Printed hollow\nmm", ".0f"),
            "hollow_mm": ("Ours\nmm", ".0f"),
        },
        ("6660 kN and 5 MPa are inferred, and the hole ratio is 0.5.",),
    ),
    "savings": Topic(
        "Concrete saved by a hollow top",
        f"{PAPERS['stepped-pier']}, tables 8 to 13",
        {
            "printed_saving_percent": ("Printed\n%", ".1f"),
            "correct_saving_percent": ("Correct, same diameter\n%", ".1f"),
            "equal_stress_saving_percent": ("At equal stress\n%", ".1f"),
        },
        (
            "Above 15 m the printed savings, up to 84 %, are arithmetic errors: they keep the segment lengths of the "
            "15 m pier but divide by the full volume. A hole ratio of 0.7 saves 49 % of the hollow length, at any "
            "height.",
        ),
    ),
}
