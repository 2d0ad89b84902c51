"""What a column is: materials, sections, members, loads and results, and how they are read from files."""

from typing import TYPE_CHECKING

from cases.any_source import to_dict, to_toml, wave_load
from cases.case import Case, Segment
from cases.catalogue.entries import entry, names
from cases.changing import change
from cases.errors import CaseError, Unsolved
from cases.files.rows import Row, load_table
from cases.files.sources import load
from cases.loads.morison import Wave, WaveLoad
from cases.materials.concrete import ConcreteLaw
from cases.materials.steel import Steel
from cases.moved import forward
from cases.problem import Problem
from cases.results.capacity import Path, Profile, Solution, State
from cases.sections.bars import BarGroup
from cases.sections.piers import Box, Obround, Octagon
from cases.sections.polygon import Polygon
from cases.sections.section import Hoops, Section
from cases.sections.shapes import Circle, Rectangle, Ring, Shape

__all__ = [
    "BarGroup",
    "Box",
    "Case",
    "CaseError",
    "Circle",
    "ConcreteLaw",
    "Hoops",
    "Obround",
    "Octagon",
    "Path",
    "Polygon",
    "Problem",
    "Profile",
    "Rectangle",
    "Ring",
    "Row",
    "Section",
    "Segment",
    "Shape",
    "Solution",
    "State",
    "Steel",
    "Unsolved",
    "Wave",
    "WaveLoad",
    "change",
    "entry",
    "load",
    "load_table",
    "names",
    "to_dict",
    "to_toml",
    "wave_load",
]

if not TYPE_CHECKING:  # a type checker would then accept any name
    __getattr__ = forward(__name__)
