"""Under `--units us`, an input that was typed in US units is given back as it was typed."""

import math
import re
import tomllib
from contextlib import suppress

import cases
from cases import Case, CaseError
from cases.fields import US_BARS
from cases.schema.writer import flatten, restated
from compare.core import formatter

_US_UNIT = re.compile(r"""['"#]|(?<![a-z])(in|inch(es)?|ft|feet|foot|[kp]si|kips?|lbf?|pcf|[kp]lf)(?![a-z])""", re.I)


def as_typed(case: Case, key: str) -> str | None:
    """The text that was typed for this key, if it is in US units and those are being shown."""
    if formatter.is_si() or case.stated is None:
        return None
    with suppress(CaseError):
        typed = dict(flatten(restated(case))).get(key)
        if isinstance(typed, str) and any(map(str.isdigit, typed)) and _US_UNIT.search(typed):
            return " ".join(typed.split())
    return None


def us_bar(diameter: float) -> str | None:
    """Like "#9", if US units are being shown and this diameter in mm is that of a US bar."""
    sizes = (size for size, inches in US_BARS.items() if math.isclose(25.4 * inches, diameter, rel_tol=1e-6))
    return None if formatter.is_si() else next((f"#{size}" for size in sizes), None)


def case_file(case: Case) -> str:
    """As TOML: with every default in SI units, or in US units as it was typed."""
    if not formatter.is_si():
        import tomli_w

        with suppress(CaseError, TypeError):  # a case that was made in Python may hold what TOML cannot
            text = tomli_w.dumps({key: table for key, table in restated(case).items() if table})
            if cases.load(tomllib.loads(text), capacity=False) == case:
                return text
    return cases.to_toml(case)
