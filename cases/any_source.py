"""The public forms of the functions that take one case. They load it first, if it is a name, a path or a dict."""

from typing import Any

from cases import case as stated
from cases.files.sources import Source, load
from cases.loads.morison import WaveLoad
from cases.schema import writer


def to_dict(case: Source, as_entered: bool = False) -> dict[str, Any]:
    """A case in the file format.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        as_entered: Keep the moments as moments, and leave out an eccentricity that was left out. Use this for a case
            that will be checked again: some checks depend on what was stated, and not only on the totals.

    Returns:
        Bare numbers in mm, MPa and kN, with the defaults filled in. `cases.load` gives the same case back.
    """
    return writer.to_dict(load(case, capacity=False), as_entered)


def to_toml(case: Source) -> str:
    """A case as a case file.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.

    Returns:
        The TOML text of `to_dict`, with the loads as they were entered.
    """
    return writer.to_toml(load(case, capacity=False))


def wave_load(case: Source) -> WaveLoad:
    """The load of a case's wave, which depends on neither its materials nor its axial load.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.

    Returns:
        The largest shear and moment with their phases, and the profile that bends the pier most; in N and mm.

    Raises:
        CaseError: The lateral load is no wave, or the wave breaks.
    """
    return stated.wave_load(load(case, capacity=False))
