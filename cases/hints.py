"""What to tell someone whose key or word is not known. A hint is given for a slip of the pen, never for a guess."""

from collections.abc import Iterable
from difflib import SequenceMatcher

_UNFACTORED = "is a characteristic strength, and piercheck takes strengths as they are given, without a factor"
CHARACTERISTIC_CONCRETE = f"{_UNFACTORED}; give the class, like C30/37, or the design strength as"
CHARACTERISTIC_STEEL = f"{_UNFACTORED}; give the grade, like B500B, or the design strength as"
_EFFECTIVE_LENGTH = "is no key; give the real length, with the support or with effective_length_factor"

# Usual words that lie close to a key of another meaning.
ADVICE = {
    "concrete.fck": f"{CHARACTERISTIC_CONCRETE} strength",
    "concrete.fcu": f"{CHARACTERISTIC_CONCRETE} strength",
    "concrete.characteristic_strength": f"{CHARACTERISTIC_CONCRETE} strength",
    "concrete.grade": "is no key; did you mean 'class'?",
    "steel.fyk": f"{CHARACTERISTIC_STEEL} strength",
    "steel.characteristic_strength": f"{CHARACTERISTIC_STEEL} strength",
    "steel.class": "is no key; did you mean 'grade'?",
    "section.strands.diameter": "is no key, as a strand has less steel than its diameter suggests; give its area",
    "column.k": "is no key; did you mean 'effective_length_factor'?",
    "column.effective_length": _EFFECTIVE_LENGTH,
    "column.buckling_length": _EFFECTIVE_LENGTH,
}


def _alike(word: str, other: str) -> float:
    """How nearly two words are the same; 0 unless they differ as a typing error does."""
    words, others = (text.replace("-", "_").replace(".", "_").split("_") for text in (word, other))
    if "".join(words) == "".join(others):
        return 1.0
    if len(words) != len(others):
        return 0.0
    for one, known in zip(words, others, strict=True):
        # One letter more or less turns a symbol into another: fck, fc, ecc, ec.
        slipped = min(len(one), len(known)) >= 4 and one[0] == known[0] and abs(len(one) - len(known)) <= 1
        if one != known and not (slipped and _ratio(one, known) >= 0.75):
            return 0.0
    return _ratio(word, other)


def _ratio(word: str, other: str) -> float:
    return SequenceMatcher(None, word, other).ratio()


def misspelt(word: str, known: Iterable[str]) -> str | None:
    """The known word of which `word` is a misspelling, if there is one."""
    likeness, best = max(((_alike(word[:60], other), other) for other in known), default=(0.0, ""))
    return best if likeness else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The word that was misspelt, or else the list of them."""
    known = list(known)
    meant = misspelt(word, known)
    return f"did you mean '{meant}'?" if meant else f"use one of: {', '.join(known)}"
