"""The one refusal of a table whose headers are in doubt, with a command line that would read it.

A line is advised only if it leaves out no load, as a table that loses one could pass where it should fail.
"""

import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from cases import units
from cases.errors import CaseError, shown
from cases.fields import dimension_of
from cases.files import symbols
from cases.files.body import Body
from cases.files.cells import label
from cases.files.headers import Header, meant_by, name_and_unit
from cases.files.reading import Reading
from cases.schema.dotted_keys import check_for, is_known

_ROWS_SAMPLED = 5000
_METRIC = "the tons are metric"
_PLANES = {
    symbols.MOMENT: symbols.MOMENT_Y,
    symbols.BASE_MOMENT: "load.base_moment_y",
    symbols.ECCENTRICITY: symbols.ECCENTRICITY_X,
    symbols.BASE_ECCENTRICITY: "load.base_eccentricity_x",
}
# Of two moments or eccentricities, the one that is earlier here is taken to bend the column along its depth.
_AXES_OF_MOMENTS, _AXES_OF_OFFSETS = (
    ("major|strong|3|x", "y", "z|2|minor|weak"),
    ("major|strong|y", "z", "x|minor|weak"),
)
# In their plain form, in which the numero sign is "no".
_ROLES = {
    "member": r"(member|frame|element|elem|bar|beam|column|stab)( no\.?| id)?|no элем\w*",
    "combination": r"l/c|load ?case.*|load combination.*|no (загруж|рсн)\w*",
    "station": r"station|x|dx|dist(ance)?|location|position|section at|no сечен\w*",
}


def with_command(text: str, reading: Reading, mapped: Mapping[str, str], ignored: Sequence[str]) -> str:
    """`text`, and then the command that adds these flags to the user's own. For a DataFrame, the flags alone."""
    words = ["piercheck", "compare", *reading.command] if reading.command else []
    own = {
        "--from": reading.layout,
        "--member": reading.member,
        "--sheet": reading.sheet,
        "--encoding": reading.encoding,
    }
    words += [word for flag, value in own.items() if value is not None for word in (flag, value)]
    texts = [*mapped, *ignored]
    replaced = {reading.choice_for(text, texts) for text in texts}
    for header, key in [*(pair for pair in reading.mapped.items() if pair[0] not in replaced), *mapped.items()]:
        words += ["--map", f"{' '.join(header.split())}={key}"]
    for header in (*reading.ignored, *ignored):
        words += ["--ignore", " ".join(header.split())]
    return f"{text}, this reads the table: {' '.join(map(_quoted, words))}"


def _quoted(word: str) -> str:
    if re.fullmatch(r"[\w./:+-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`!]|\\[\\"]', word) else f'"{word}"'


def refusal(doubts: Mapping[int, CaseError], headers: Sequence[Header], body: Body, reading: Reading) -> CaseError:
    """One error for all the `doubts`, which stand by the places of their headers."""
    guess = _Guess(headers, [cells for _, cells in islice(body, _ROWS_SAMPLED)], reading)
    guess.settle(sorted(doubts))
    if len(doubts) == 1:
        (error,) = doubts.values()
        text, key = error.problem.rstrip("."), error.key
        if any(target.startswith("-") for target in guess.mapped.values()):
            text = text.replace(f"={symbols.AXIAL}", f"=-{symbols.AXIAL}")
    else:
        reasons: dict[str, list[str]] = {}
        for place, error in sorted(doubts.items()):
            symbol = headers[place].symbol
            reason = symbol.doubt if symbol and symbol.doubt and place in guess.settled else error.problem
            reasons.setdefault(reason, []).append(shown(" ".join(headers[place].text.split())))
        listed = " ".join(f"{', '.join(texts)}: {reason.rstrip('.')}." for reason, texts in reasons.items())
        text, key = f"{len(doubts)} headers are in doubt. {listed.rstrip('.')}", ""
    if guess.settled < doubts.keys():
        return CaseError(text, key)
    *others, last = guess.assumed or ["that is what the headers mean"]
    checks = f"{', '.join(others)}, and {last}" if others else last
    return CaseError(with_command(f"{text}. If {checks}", reading, guess.mapped, guess.ignored), key)


@dataclass
class _Guess:
    """What the doubtful headers most likely mean."""

    headers: Sequence[Header]
    rows: list[list[object]]
    reading: Reading
    mapped: dict[str, str] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)  # what the user should check
    settled: set[int] = field(default_factory=set)

    def settle(self, places: list[int]) -> None:
        self._taken = {header.key for place, header in enumerate(self.headers) if place not in places}
        keys = {place: self._key(place) for place in places}
        self._forces([place for place in places if keys[place] == symbols.AXIAL])
        self._factors([place for place in places if keys[place] == symbols.FACTOR])
        for in_y, in_x in _PLANES.items():
            self._planes([place for place in places if keys[place] in (in_y, in_x)], in_y, in_x)
        has_shape = "load.lateral.shape" in self._taken | self.reading.under
        for place, key in keys.items():
            symbol = self.headers[place].symbol
            # A characteristic strength, an effective length or one factor of several is not the key's own value.
            if symbol is None or key in ("concrete.creep", "design.code") or (key == symbols.LATERAL and has_shape):
                self._map(place, key)
        if self.reading.of_loads:
            self._roles()

    def _key(self, place: int) -> str:
        header = self.headers[place]
        target = self.reading.mapped.get(self.reading.choice_for(header.text, ()) or "")
        return header.symbol.key if header.symbol else meant_by(header.text, target)

    def _name(self, place: int) -> str:
        return name_and_unit(self.headers[place].text)[0]

    def _values(self, place: int) -> list[float]:
        texts = (label(cells[place]) if place < len(cells) else "" for cells in self.rows)
        found = (re.match(r"-?\d+(\.\d+)?", text.replace(",", ".").replace("\N{MINUS SIGN}", "-")) for text in texts)
        return [float(number[0]) if number else 0.0 for number in found]

    def _map(self, place: int, key: str) -> bool:
        header, plain = self.headers[place], key.removeprefix("-")
        if place in self.settled or plain in self._taken or not is_known(plain):
            return False
        unit, dimension = header.unit or name_and_unit(header.text)[1], dimension_of(check_for(plain))
        if unit and dimension:
            try:
                units.unit_factor(units.as_weight(unit), dimension)
            except CaseError:
                return False
            if units.as_weight(unit) != unit:
                key += f" ({units.as_weight(unit)})"
                self.assumed += [] if _METRIC in self.assumed else [_METRIC]
        self.mapped[header.text] = key
        self._taken.add(plain)
        self.settled.add(place)
        return True

    def _ignore(self, place: int, what: str) -> None:
        self.ignored.append(self.headers[place].text)
        self.assumed.append(f"{self._name(place)} is {what}")
        self.settled.add(place)

    def _forces(self, places: list[int]) -> None:
        """Of Fx, Fy and Fz, the largest is the axial force. Any other second force may be a load of its own."""
        if places and symbols.AXIAL not in self._taken:
            largest = max(places, key=lambda place: sum(map(abs, self._values(place))))
            values = self._values(largest)
            negative = sum(value < 0 for value in values) > sum(value > 0 for value in values)
            if self._map(largest, f"-{symbols.AXIAL}" if negative else symbols.AXIAL):
                self.assumed.append(f"compression is {'negative' if negative else 'positive'} in {self._name(largest)}")
        for place in places:
            if place not in self.settled and re.fullmatch(r"f[xyz123]|v\w*", self._name(place).lower()):
                self._ignore(place, "a shear")

    def _factors(self, places: list[int]) -> None:
        """Programs name the axes differently, so the larger of two factors is taken for both planes."""
        for place in places:
            pairs = (pair for other in places for pair in zip(self._values(place), self._values(other), strict=True))
            if all(own >= other for own, other in pairs) and self._map(place, symbols.FACTOR):
                for other in set(places) - {place}:
                    self._ignore(other, f"covered by {self._name(place)} in both planes")
        if len(places) == 1 and self._map(places[0], f"{symbols.FACTOR}_x"):
            self.assumed.append(f"{self._name(places[0])} is for bending across the width")

    def _planes(self, places: list[int], in_y: str, in_x: str) -> None:
        names = {re.sub(r"[\W_]", "", self._name(place).lower()) for place in range(len(self.headers))}
        words = {place: re.sub(r"[\W_]|eccentricity|max|axis", "", self._name(place).lower()) for place in places}
        if names & {"m1", "m01", "e1", "e01"}:
            return  # those are of the two ends, and codes differ in their signs
        for place, word in words.items():
            if word in ("mx", "mk") and {"my", "mz"} <= names:
                self._ignore(place, "the torsion")
        axes = _AXES_OF_MOMENTS if "moment" in in_y else _AXES_OF_OFFSETS

        def rank(place: int) -> int:
            return next((rank for rank, axis in enumerate(axes) if re.search(axis, words[place])), -1)

        for place in sorted(set(places) - self.settled, key=rank):
            if self._map(place, in_y):
                self.assumed.append(f"{self._name(place)} bends the column along its depth")
            elif rank(place) >= 0 and self._map(place, in_x):
                self.assumed.append(f"{self._name(place)} bends it across its width")

    def _roles(self) -> None:
        """The headers that tell which rows belong together. Those of a station count only if a member has several."""
        found = {header.role: place for place, header in enumerate(self.headers) if header.role}
        keys = [header.key for header in self.headers]
        if "name" in keys:
            found["combination"] = keys.index("name")
        known = set(found)
        for place, header in enumerate(self.headers):
            for role, pattern in _ROLES.items():
                is_free = header.way is None and not header.role and self.reading.choice_for(header.text, ()) is None
                if is_free and re.fullmatch(pattern, self._name(place).lower()):
                    found.setdefault(role, place)
        names = [
            tuple(
                label(cells[found[role]])
                for role in ("member", "combination")
                if found.get(role, len(cells)) < len(cells)
            )
            for cells in self.rows
        ]
        only_forces = not {key for key in self._taken if key.startswith("load.")} - {
            symbols.AXIAL,
            symbols.MOMENT,
            symbols.MOMENT_Y,
        }
        if not (only_forces and "member" in found and (len(set(names)) < len(names) or ("",) in names)):
            found.pop("station", None)
        self.mapped |= {self.headers[place].text: role for role, place in found.items() if role not in known}
