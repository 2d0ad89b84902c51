"""Reading `[[damage]]`, and cutting the member into its sound and its damaged lengths."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Annotated

import numpy as np

from cases import units
from cases.body import Segment, Zone
from cases.case import Case
from cases.declaration import Key, Use
from cases.errors import CaseError, Missing, shown
from cases.fields import Quantity, Word, list_of_tables, read
from cases.notes import remark, warning
from cases.sections.damage import Loss
from cases.sections.section import Section
from cases.soil.checks import NamesItsUnit

MAX_ZONES = 20
BRITTLE_FROM = 0.1  # of a bar's area: Almusallam (2001) saw brittle failures above 0.12
_SHORTEST = 1 / 20  # of the section's depth, as for a segment
_SAME_HEIGHT = 1 / 200  # of the depth: an end this near a joint is moved onto it, which leaves no sliver to mesh
LOSSES = ("bar_loss", "strand_loss", "concrete_loss")


class _Share(Quantity):
    def _hint(self, number: float) -> str:
        if 1 < number <= 100 * self.high:
            return f'; it is a share of the area, so did you mean "{number:g} %"?'
        return f"; give the share of the area that is lost, which for steel that is gone is {self.high:g}"


class _Face(Word):
    def __call__(self, value: object) -> str:
        face = str(value).replace("\N{MINUS SIGN}", "-").replace(" ", "").lower()  # a word would lose the sign
        if face not in self.options:
            cure = 'write "+y" or "-y", or leave it out for a loss all round'
            raise CaseError(f"{shown(value)} is not known; {cure}")
        return face


Height = Annotated[float, NamesItsUnit(units.LENGTH, 0, 1e8, (100, 100_000), (0, 100), "m")]
Share = Annotated[float, _Share(units.RATIO, 0, 0.99)]
Depth = Annotated[float, NamesItsUnit(units.LENGTH, 0, 5000, (5, 150), (0, 0.5), "m")]


def zone_values(
    from_: Annotated[Height, Key("from the height", later_headers=["damage_from"])] = 0.0,
    to: Annotated[Height, Key("up to the height", later_headers=["damage_to"])] = math.inf,
    bar_loss: Annotated[Share, Key("share of the bars lost", Use.REINFORCEMENT, later_headers=["bar_loss"])] = 0.0,
    strand_loss: Annotated[
        Share, Key("share of the strands lost", Use.REINFORCEMENT, later_headers=["strand_loss"])
    ] = 0.0,
    concrete_loss: Annotated[Depth, Key("depth of concrete lost", later_headers=["concrete_loss"])] = 0.0,
    face: Annotated[str, _Face(("+y", "-y")), Key("damaged face", later_headers=["damage_face"])] | None = None,
) -> Zone:
    if to <= from_:
        raise CaseError(f"{to:g} mm is not above `from`, {from_:g} mm; heights run up from the base", "to")
    return Zone(from_, to, Loss(bar_loss, strand_loss, concrete_loss, face))


def zones_of(value: object) -> tuple[Zone, ...]:
    """In the order of the file. A row of a table leaves the entries that it does not need empty."""
    zones: list[Zone] = []
    for number, (where, table) in enumerate(list_of_tables(value, "damage")):
        if not table:
            continue
        if len(zones) == MAX_ZONES:
            raise CaseError(f"has more than {MAX_ZONES} zones; merge some, with the larger losses", "damage")
        zone = read(zone_values, table, where)
        if not table.keys() & set(LOSSES):
            raise Missing(f"is missing; give at least one of {', '.join(LOSSES)}", f"{where}.bar_loss")
        zones.append(zone._replace(loss=replace(zone.loss, number=number)))
    return tuple(zones)


def damaged(segments: tuple[Segment, ...], zones: Sequence[Zone]) -> tuple[Segment, ...]:
    """The segments, cut at the ends of the zones, with each zone's loss on its sections."""
    joints = list(accumulate((segment.length for segment in segments), initial=0.0))
    zones = _placed(zones, joints, segments[0].section.depth)
    pieces = []
    for segment, (bottom, top) in zip(segments, pairwise(joints), strict=True):
        cuts = sorted({bottom, top, *(end for zone in zones for end in zone[:2] if bottom < end < top)})
        for low, high in pairwise(cuts):
            section, upper = (segment.section_at((height - bottom) / segment.length) for height in (low, high))
            if loss := next((zone.loss for zone in zones if zone.bottom <= low < zone.top), None):
                for one in dict.fromkeys((section, upper)):
                    _require_covered_steel(one, loss)
                section = section.damaged(loss)
            top_diameter = segment.top_diameter if high == top else segment.top_diameter and upper.depth
            pieces.append(Segment(high - low, section, top_diameter, continues=low > bottom))
    for zone in zones:
        _require_steel_to_lose(zone.loss, [one.section for one in pieces if one.section.loss == zone.loss])
    return tuple(pieces)


def _placed(zones: Sequence[Zone], joints: list[float], depth: float) -> list[Zone]:
    """From the base up, within the member. Raises for zones that overlap."""
    length, slack, known = joints[-1], _SAME_HEIGHT * depth, list(joints)
    placed: list[Zone] = []
    for zone in sorted(zones, key=lambda one: one.bottom):
        key = zone.loss.key
        for name, height in (("from", zone.bottom + 2 * slack), ("to", zone.top)):
            if length + slack < height < math.inf:
                cure = "heights run up from the base" if name == "from" else "leave it out to reach the top"
                raise CaseError(f"is not below the top of the member, at {length:g} mm; {cure}", f"{key}.{name}")
        bottom, top = (
            next((joint for joint in known if abs(joint - height) <= slack), height)
            for height in (zone.bottom, min(zone.top, length))
        )
        if top - bottom < _SHORTEST * depth:
            problem = f"makes the zone {top - bottom:g} mm long; give it at least {math.ceil(_SHORTEST * depth)} mm"
            raise CaseError(problem, f"{key}.to")
        if placed and bottom < placed[-1].top:
            problem = (
                f"overlaps {placed[-1].loss.key}; give the length that they share as one zone, with all its losses"
            )
            raise CaseError(problem, f"{key}.from")
        known += [bottom, top]
        placed.append(Zone(bottom, top, zone.loss))
    return placed


def _covers_its_steel(section: Section, loss: Loss) -> bool:
    shape = loss.left_of(section.shape)
    return all(
        np.all(shape.holds(steel.x, steel.y, steel.diameter / 2)) for steel in (section.bars, section.strands) if steel
    )


def _require_covered_steel(section: Section, loss: Loss) -> None:
    if not loss.concrete_loss or _covers_its_steel(section, loss):
        return
    low, high = 0.0, loss.concrete_loss
    while high - low > 0.05:
        middle = (low + high) / 2
        low, high = (middle, high) if _covers_its_steel(section, replace(loss, concrete_loss=middle)) else (low, middle)
    problem = (
        f"{loss.concrete_loss:g} mm lays steel bare, whose bond and buckling are not modelled. Up to "
        f"{math.floor(10 * low) / 10:g} mm can be checked; beyond that, give what is left as a segment without "
        "that steel"
    )
    raise CaseError(problem, f"{loss.key}.concrete_loss")


def _require_steel_to_lose(loss: Loss, sections: Sequence[Section]) -> None:
    """A loss of the wrong kind of steel would change nothing."""
    bars, strands = any(one.groups for one in sections), any(one.strand_groups for one in sections)
    if loss.bar_loss and strands and not bars:
        raise CaseError("has no bars to act on; for strands, give strand_loss", f"{loss.key}.bar_loss")
    if loss.strand_loss and not strands:
        raise CaseError("has no strands to act on; for bars, give bar_loss", f"{loss.key}.strand_loss")


def damage_notes(case: Case) -> list[str]:
    """Where each zone lies, and what lost area alone leaves out."""
    notes: list[str] = []
    for bottom, top, loss in case.damage:
        where = f"on the {loss.face} face" if loss.face else "all round"
        base = f"the toe, and the original bed is at {case.soil.embedment:g} mm" if case.soil else "the base"
        text = f"{loss.key} acts {where}, from {bottom:g} to {top:g} mm above {base}."
        if case.uniform:
            text = f"{loss.key} acts {where}, over the whole length."
        notes.append(remark(text, f"{loss.key}.to"))
    losses = [zone.loss for zone in case.damage]
    if worst := max(losses, key=lambda loss: loss.bar_loss + loss.strand_loss, default=None):
        key = f"{worst.key}.{'bar_loss' if worst.bar_loss else 'strand_loss'}"
        text = (
            "only the lost area of the steel is taken off, which has overrated tests: corroded beams carried 0.84 of "
            "what their mean loss predicts. Give the loss at the thinnest place. Lost bond and lost hoops are left out."
        )
        notes += [warning(text, key)] if worst.bar_loss or worst.strand_loss else []
    if brittle := next((loss for loss in losses if loss.bar_loss > BRITTLE_FROM), None):
        text = (
            f"bars that have lost more than {100 * BRITTLE_FROM:g} % may break without yielding far. Here they keep "
            "their strength and all their ductility."
        )
        notes.append(warning(text, f"{brittle.key}.bar_loss"))
    if brittle := next((loss for loss in losses if loss.strand_loss), None):
        text = (
            "corroded strands may break without warning, at any loss. Here they keep their strength and their "
            "prestress.ultimate_strain."
        )
        notes.append(warning(text, f"{brittle.key}.strand_loss"))
    return notes
