"""What a case takes in place of a load that was left out."""

from cases import Case


def accidental_eccentricity(case: Case) -> float | None:
    """The load's y in mm, if neither an eccentricity nor a moment was entered, and it stands off the centroid."""
    stated = case.stated_ends
    in_y = stated.planes[0]
    left_out = in_y.eccentricity is None and not in_y.has_moments and not stated.in_tension
    return case.eccentricity if left_out and case.eccentricity != in_y.centre else None
