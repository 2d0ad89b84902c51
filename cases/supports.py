"""How a member is held at its ends, and the names that engineers give to that."""

import re
from typing import Literal

from cases.errors import CaseError, Missing, shown
from cases.hints import misspelt

Support = Literal["pinned", "cantilever", "propped"]
EFFECTIVE_LENGTH: dict[Support, float] = {"pinned": 1.0, "cantilever": 2.0, "propped": 0.699155659643}
ENDS: dict[Support, str] = {
    "pinned": "both ends hinged",
    "cantilever": "fixed base, free top",
    "propped": "fixed base, pinned top",
}
_END_WORDS = {
    "pin": "pinned", "hinge": "pinned", "hinged": "pinned", "fix": "fixed", "clamped": "fixed", "encastre": "fixed",
}  # fmt: skip
_OTHER_NAMES: dict[str, Support] = {
    "pinned-pinned": "pinned",
    "pinned-ended": "pinned",
    "simply-supported": "pinned",
    "fixed-free": "cantilever",
    "free-fixed": "cantilever",
    "cantilevered": "cantilever",
    "flagpole": "cantilever",
    "fixed-pinned": "propped",
    "pinned-fixed": "propped",
    "propped-cantilever": "propped",
}


def support_named(value: object) -> Support:
    """The support that `value` names, by its own name or by those of its two ends."""
    listed = ", ".join(f"{name} ({ends})" for name, ends in ENDS.items())
    if value is None:
        raise Missing(f"is missing; use one of: {listed}", "column.support")
    word = "-".join(_END_WORDS.get(part, part) for part in re.findall(r"[^\W_]+", str(value)[:100].lower()))
    names = _OTHER_NAMES | {name: name for name in ENDS}
    if word in names:
        return names[word]
    meant = misspelt(word, ENDS)
    cure = f"did you mean '{meant}'?" if meant else f"use one of: {listed}; or give effective_length_factor"
    raise CaseError(f"{shown(value)} is not known; {cure}", "column.support")
