"""What a report needs to know of the work behind its results."""

from collections.abc import Callable
from dataclasses import dataclass, field

from cases import Case
from compare.core.comparison import Outcome
from compare.reporting.answers import Answer
from compare.reporting.tables import Table
from compare.studies.causes import Explanation

Explain = Callable[[Case], Explanation] | None


@dataclass(frozen=True)
class Job:
    flags: str = ""  # that repeat the work
    explain: Explain = None
    column: str | None = None  # its name, if the results are the combinations of one column
    combinations_of: Callable[[Outcome], list[Outcome]] | None = None  # of a column of a schedule, the worst first
    every_figure: bool = False  # also those that follow the critical section along the path
    heading: str = ""  # the command, if it is neither `compare` nor `run`
    answers: list[Answer] = field(default_factory=list)  # that command's own, which replace those of the results
    tables: list[Table] = field(default_factory=list)  # and its own tables
