"""Reading `[prestress]`, putting it on the strands, and what does not go with them."""

from dataclasses import replace

import numpy as np

from cases.arrays import Array
from cases.body import Segment
from cases.case import Case
from cases.declaration import Key
from cases.design import Design, Eurocode2
from cases.errors import CaseError, Missing
from cases.fields import choose, keys_of, read, refuse_unknown, table_of
from cases.materials.prestress import STRAND_LAWS, Prestress
from cases.materials.steel import Steel
from cases.notes import remark, warning
from cases.sections.section import Section

WORDS = {"prestress.law": Key("stress-strain law")}
DEFAULT_LAW = "bilinear"
EUROCODE_STRAIN_LIMIT = 0.02  # 3.3.6(7), where no better value is known
LOW_STRESS = 300.0  # MPa: far below what any strand is left with
HEAVIEST = 0.8  # of the concrete's strength: a prestress beyond it leaves nothing for a load
TRANSFER_LENGTH = warning(
    "the strands are taken as fully bonded and stressed up to both ends. Within their transfer length they hold less, "
    "so check a moment or a pull at an end, and any splice, separately.",
    "prestress.stress",
)


def prestress_of(value: object) -> tuple[Prestress, list[str]]:
    """The table with its notes."""
    table = table_of(value, "prestress")
    known = dict.fromkeys(key for law in STRAND_LAWS.values() for key in keys_of(law.build))
    refuse_unknown(table, ["law", *known], "prestress")
    law = STRAND_LAWS[choose(table.get("law", DEFAULT_LAW), STRAND_LAWS, "prestress.law")]
    for key in table.keys() - {"law", *keys_of(law.build)}:
        raise CaseError(f"does not belong to the {law.name} law; remove it, or change the law", f"prestress.{key}")
    prestress = read(law.build, table, "prestress", ["law"])
    notes: list[str] = [TRANSFER_LENGTH]
    if "law" not in table:
        notes.append(remark(f"prestress.law is not given, so the {DEFAULT_LAW} one is used.", "prestress.law"))
    if 0 < prestress.stress < LOW_STRESS:
        text = f"prestress.stress is only {prestress.stress:g} MPa. It is that of the strands, and not of the concrete."
        notes.append(warning(text, "prestress.stress"))
    return prestress, notes


def prestressed(
    segments: tuple[Segment, ...], prestress: Prestress | None, design: Design | None
) -> tuple[Segment, ...]:
    """The segments with the prestress on their strands, as the code takes it. Raises unless both are given."""
    if prestress is None:
        raise Missing(
            "is missing; strands need a [prestress] table, with their stress and strength", "prestress.stress"
        )
    if not any(segment.section.strand_groups for segment in segments):
        raise Missing("is missing; [prestress] needs [[section.strands]], so add them or remove it", "section.strands")
    _require_the_same_strands(segments)
    if design and not isinstance(design, Eurocode2):
        cure = 'use code = "ec2", or remove [design] and give design strengths'
        raise CaseError(
            f"is not covered under {design.name}, whose rules for strands are left out; {cure}", "prestress"
        )
    try:
        factored = (
            replace(prestress, partial_factor=design.gamma_s).checked() if isinstance(design, Eurocode2) else prestress
        )
    except CaseError as error:
        raise error.under("prestress") from None
    return tuple(replace(one, section=replace(one.section, prestress=factored)) for one in segments)


def _require_the_same_strands(segments: tuple[Segment, ...]) -> None:
    def listed(section: Section) -> Array:
        strands, (x, y) = section.strands, section.shape.centroid
        return np.array(sorted(np.column_stack([strands.x + x, strands.y + y, strands.area]).round(3).tolist()))

    first = listed(segments[0].section)
    for index, segment in enumerate(segments):
        own = listed(segment.section)
        if own.shape != first.shape or not np.allclose(own, first, atol=0.01):
            problem = "differ from those at the base; give every segment the same strands, by their radius or y and x"
            raise CaseError(problem, f"segments[{index}].section.strands")


def steel_without_bars(prestress: Prestress) -> Steel:
    """For a member that has strands alone. It gives scales their size, and no bar is made of it."""
    return Steel(prestress.yield_stress, prestress.modulus)


def check_strands(case: Case) -> list[str]:
    """Raise if the prestress does not suit the member. Gives the notes on it."""
    if case.cambers and (case.restraints.redundant or case.soil):
        held = "the soil" if case.soil else f"the supports of a {case.support} member"
        problem = f"lie off the centre of the concrete and its bars, and {held} would restrain that camber"
        cure = "give strands and bars that are symmetric, or check it as pinned with an effective_length_factor"
        raise CaseError(f"{problem}, which is not covered; {cure}", case.strands_key)
    notes: list[str] = []
    for section in dict.fromkeys(segment.section for segment in (*case.sound.segments, *case.segments)):
        least, most = _rough_stresses(section)
        if most > HEAVIEST * case.concrete.strength:
            where = f" in {section.loss.key}" if section.loss else ""
            problem = (
                f"puts about {most:.3g} MPa on the concrete{where}, whose strength is {case.concrete.strength:.3g}"
            )
            raise CaseError(f"{problem} MPa; check it, and the area of one strand", "prestress.stress")
        if least < 0 and not section.loss:
            text = (
                "the prestress alone pulls one face open. The concrete takes no tension here, so the camber is that "
                "of a cracked member, and may be too large."
            )
            notes.append(warning(text, case.strands_key))
    if isinstance(case.design, Eurocode2):
        notes += _on_the_code(case, case.design)
    return list(dict.fromkeys(notes))


def _rough_stresses(section: Section) -> tuple[float, float]:
    """The least and the largest, by P/A + M/Z on the gross section. They only tell a slip from a real member."""
    assert section.prestress
    shape, strands, forces = section.shape, section.strands, section.prestress.stress * section.strands.area
    slopes = float(forces @ strands.x) / shape.inertia_about_y, float(forces @ strands.y) / shape.inertia
    mean = float(forces.sum()) / section.gross_area
    return mean - shape.reach(-slopes[0], -slopes[1]), mean + shape.reach(*slopes)


def _on_the_code(case: Case, design: Eurocode2) -> list[str]:
    prestress = case.section.prestress
    assert prestress
    text = (
        f"The strands' strengths are divided by gamma_s {design.gamma_s:g}, so they break at "
        f"{prestress.breaking_stress:.4g} MPa. Their stress is taken as given, with no factor."
    )
    notes: list[str] = [remark(text, "prestress.strength")]
    if "prestress.ultimate_strain" not in case.given:
        text = (
            f"the strands are followed to a strain of {prestress.ultimate_strain:g}. Where no better value is known, "
            f"EN 1992-1-1, 3.3.6(7) recommends {EUROCODE_STRAIN_LIMIT:g}. Give prestress.ultimate_strain."
        )
        notes.append(warning(text, "prestress.ultimate_strain"))
    return notes
