"""Sorting sections into lots that are alike enough to be integrated side by side."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from analytic.section.response import Materials, Response, Sections, distinct_objects
from cases.arrays import Array, Indices, likeness

_CACHE_POINTS = 48_000  # integration points in one batch: its arrays then stay in the processor's cache


def _likenesses(items: Sequence[object]) -> list[int]:
    """A number for each item, the same for those that may be stacked."""
    distinct, which = distinct_objects(items)
    numbers: dict[Hashable, int] = {}
    found: list[int] = np.array([numbers.setdefault(likeness(item), len(numbers)) for item in distinct])[which].tolist()
    return found


def batches(items: Sequence[Materials]) -> Iterator[tuple[Indices, Sections]]:
    """The items sorted into like sections, each lot with its places among the items."""
    kinds: defaultdict[object, list[int]] = defaultdict(list)
    shapes, laws = _likenesses([item[0].shape for item in items]), _likenesses([item[1] for item in items])
    for index, (section, _, _) in enumerate(items):
        strands = section.prestress and (section.prestress, len(section.strands))
        kinds[shapes[index], laws[index], section.net_area, len(section.levels[0]) // 32, strands].append(index)
    for indices in kinds.values():
        section, concrete, _ = items[indices[0]]
        size = max(_CACHE_POINTS // (10 * len(concrete.knots()) + len(section.levels[0])), 256)
        for start in range(0, len(indices), size):
            lot = indices[start : start + size]
            yield np.array(lot), Sections.of([items[index] for index in lot])


class PlaneSections:
    """Any sections, bent in the plane of y. They answer as `SkewSections` do, with an axis for that one plane."""

    def __init__(self, items: Sequence[Materials]) -> None:
        self._lots = list(batches(items))
        self.corners = np.empty((1, 2, len(items)))
        for places, sections in self._lots:
            self.corners[0][:, places] = sections.top, sections.bottom

    def respond(self, centre: Array, curvature: Array) -> Response:
        if len(self._lots) == 1:
            force, moment, axial, coupling, bending = self._lots[0][1].respond(centre, curvature[0])
        else:
            force, moment, axial, coupling, bending = whole = np.empty((5, len(centre)))
            for places, sections in self._lots:
                whole[:, places] = sections.respond(centre[places], curvature[0, places])
        return Response(force, moment[None], axial, coupling[None], bending[None, None])
