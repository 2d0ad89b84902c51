"""What a key says of itself, beside its check: its label, its headers in tables, and what it is used for.

    creep: Annotated[float, Quantity(units.RATIO, 0, 10), Key("effective creep ratio", Use.STIFFNESS)] = 0.0

A key without a `Key` goes by its own name, and bears on whatever its table bears on.
"""

from collections.abc import Iterable
from enum import StrEnum


class Use(StrEnum):
    """What a key is for, where its table does not tell. It decides on which questions the key has a bearing."""

    VOID = "the geometry inside a section"
    REINFORCEMENT = "how the bars count"
    ACROSS = "bending in x only"
    MODULUS = "the modulus of the concrete"
    STIFFNESS = "the stiffness of the concrete, in another way"
    STRENGTH = "the strength of the concrete"
    LAW_SHAPE = "the shape of the stress-strain law, which realistic materials replace"
    STEEL = "the strength or the stiffness of the bars"
    WEIGHT = "the member's own weight"
    MOMENT = "a moment at an end"
    AT_THE_TOP = "bending that a clamped top takes itself"
    LATERAL_SIZE = "the size of the lateral load, and not its shape"
    CODE_IMPERFECTION = "a code's own imperfection"
    CODE_METHOD = "a code's method only"
    REALISTIC = "realistic materials only"
    SOLID = "realistic materials in the solid model too"


class Key:
    """The declaration of one key, as the second annotation of a builder's parameter.

    Args:
        label: In an engineer's words, for the report. By default the key's own name.
        uses: What it is for.
        headers: Its short names in tables and sweeps, in lower case. Messages advise the first.
        later_headers: Short names that tables may have used for columns of their own before this was a key. Such a
            header is carried through if its cells are not values of the key. A new key's names belong here.
        idle_in: The methods of design codes that do without it, although its uses would include them.
    """

    def __init__(
        self,
        label: str = "",
        *uses: Use,
        headers: Iterable[str] = (),
        later_headers: Iterable[str] = (),
        idle_in: Iterable[str] = (),
    ) -> None:
        self.label, self.uses = label, frozenset(uses)
        self.headers, self.later_headers, self.idle_in = tuple(headers), tuple(later_headers), tuple(idle_in)


UNDECLARED = Key()
