"""What a lateral load needs to know of the member that it acts on."""

from typing import Protocol

from cases.sections.section import Section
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
