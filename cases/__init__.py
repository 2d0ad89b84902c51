"""What a column is: materials, sections, members, loads and results, and how they are read from files."""

from cases.bars import BarGroup
from cases.concrete import ConcreteLaw
from cases.describe import to_dict, to_toml
from cases.errors import CaseError, Unsolved
from cases.files import load
from cases.library import entry, names
from cases.member import Case, Segment
from cases.results import Path, Profile, Solution, State
from cases.section import Hoops, Section
from cases.shapes import Circle, Rectangle, Ring, Shape
from cases.steel import Steel
from cases.tables import Row, load_table
from cases.waves import Wave, WaveLoad, wave_load

__all__ = [
    "BarGroup",
    "Case",
    "CaseError",
    "Circle",
    "ConcreteLaw",
    "Hoops",
    "Path",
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
    "entry",
    "load",
    "load_table",
    "names",
    "to_dict",
    "to_toml",
    "wave_load",
]
