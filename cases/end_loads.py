"""The eccentricities and moments at the ends as they were stated, before defaults, sway or clamps change them."""

from typing import NamedTuple

from cases.supports import Restraints

ENDS = ("base", "top")


class StatedPlane(NamedTuple):
    """In one plane, in mm from the member's axis and in N mm. None was left out."""

    eccentricity: float | None = None
    base_eccentricity: float | None = None
    moment: float | None = None
    base_moment: float | None = None
    centre: float = 0.0  # the centroid of the section at the top

    @property
    def has_moments(self) -> bool:
        return self.moment is not None or self.base_moment is not None

    def eccentricities(self, ends: Restraints) -> tuple[float, float]:
        """At the base and at the top, without the moments. One that was left out is that of its own end's centroid."""
        top = self.centre if self.eccentricity is None else self.eccentricity
        if self.base_eccentricity is not None:
            return self.base_eccentricity, top
        return 0.0 if ends.propped or (ends.hinged_base and self.eccentricity is None) else top, top

    def moments(self, ends: Restraints) -> tuple[float, float]:
        """At the base and at the top."""
        top = self.moment or 0.0
        return (0.0 if ends.propped else top) if self.base_moment is None else self.base_moment, top

    def bends_a_clamp(self, ends: Restraints) -> bool:
        """Whether a stated value other than 0 stands at an end that is clamped, or on a spring."""
        at_the_top = self.moment or self.eccentricity not in (None, self.centre)
        return bool((ends.clamped_top and at_the_top) or (not ends.hinged_base and self.base_moment))


class StatedEnds(NamedTuple):
    """Both planes: y, and then x."""

    planes: tuple[StatedPlane, StatedPlane]
    axial: float | None  # that the moments act with
    totals: tuple[float | None, ...] = ()  # the case's four eccentricities, to tell if they were replaced since

    @property
    def has_moments(self) -> bool:
        return self.planes[0].has_moments or self.planes[1].has_moments

    @property
    def any_eccentricity(self) -> bool:
        """Whether one was stated anywhere, even as 0."""
        return any(one.eccentricity is not None or one.base_eccentricity is not None for one in self.planes)

    @property
    def in_tension(self) -> bool:
        """Whether the axial load pulls, or is 0 beside a moment. Moments then cannot be taken as eccentricities."""
        if self.axial is None or self.axial > 0:
            return False
        return self.axial < 0 or any(one.moment or one.base_moment for one in self.planes)

    def eccentricities(self, plane: int, ends: Restraints) -> tuple[float, float]:
        """At the base and at the top. Under compression, each has its end's moment in it."""
        (base, top), stated = self.planes[plane].eccentricities(ends), self.planes[plane]
        if not (stated.has_moments and self.axial and self.axial > 0):
            return base, top
        base_moment, moment = stated.moments(ends)
        return base + base_moment / self.axial, top + moment / self.axial

    def under(self, axial: float | None) -> "StatedEnds":
        """At another axial load, with which the moments grow. Without one, they stay at their own."""
        if not (self.has_moments and self.axial):
            return self._replace(axial=axial)
        share = 1.0 if axial is None else axial / self.axial
        in_y, in_x = (
            one._replace(
                moment=one.moment and share * one.moment, base_moment=one.base_moment and share * one.base_moment
            )
            for one in self.planes
        )
        return StatedEnds((in_y, in_x), share * self.axial)

    def without_moments(self) -> "StatedEnds":
        in_y, in_x = (one._replace(moment=None, base_moment=None) for one in self.planes)
        return StatedEnds((in_y, in_x), self.axial)
