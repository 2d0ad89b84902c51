"""What a lateral load needs to know of the member that it acts on."""

from typing import NamedTuple, Protocol

from cases.sections.section import Section
from cases.sections.turning import turned_shape
from cases.supports import Restraints


class Member(Protocol):
    """A `Case` is one. Heights run up from the base, in mm."""

    @property
    def length(self) -> float: ...
    @property
    def joints(self) -> list[float]: ...
    @property
    def restraints(self) -> Restraints: ...
    def section_at(self, height: float, below: bool = False) -> Section: ...


class Exposed(NamedTuple):
    """The part of a pile above the original bed. Its heights run up from there."""

    member: Member
    bed: float

    @property
    def length(self) -> float:
        return self.member.length - self.bed

    @property
    def joints(self) -> list[float]:
        return [0.0, *(joint - self.bed for joint in self.member.joints if joint > self.bed)]

    @property
    def restraints(self) -> Restraints:
        return self.member.restraints

    def section_at(self, height: float, below: bool = False) -> Section:
        return self.member.section_at(height + self.bed, below)


class Turned(NamedTuple):
    """A member as a load in x meets it: its depth is the width that faces the load."""

    member: Member

    @property
    def length(self) -> float:
        return self.member.length

    @property
    def joints(self) -> list[float]:
        return self.member.joints

    @property
    def restraints(self) -> Restraints:
        return self.member.restraints

    def section_at(self, height: float, below: bool = False) -> Section:
        return Section(turned_shape(self.member.section_at(height, below).shape))
