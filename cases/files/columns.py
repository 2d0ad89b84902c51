"""What each column of a table means, once its headers, the user's flags and its cells have all been seen."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from cases.design import CODES
from cases.errors import CaseError, shown
from cases.fields import normal_key
from cases.files import symbols
from cases.files.advice import refusal
from cases.files.body import Body
from cases.files.headers import Header, as_key, cures, mapped_header, name_and_unit, read_header
from cases.files.reading import Reading as Reading
from cases.files.restating import RESTATED_KEYS, use_beside, use_of
from cases.files.shorthand import with_shorthand
from cases.files.spreadsheet import cell_name
from cases.schema.dotted_keys import is_known

_CHARACTERISTIC, _DESIGN_VALUES = ("fck", "fyk"), ("fcd", "fyd", "rb", "rs")
# A second header for one of these keys may be another load, or belong to the other plane.
_COMPARED = (
    symbols.AXIAL, symbols.LATERAL, symbols.FACTOR,
    *(f"load.{end}{key}" for end in ("", "base_") for key in ("moment", "moment_y", "eccentricity", "eccentricity_x")),
)  # fmt: skip


def read_headers(texts: Sequence[str], unit_row: Sequence[str], reading: Reading) -> list[Header]:
    """The headers by themselves. A symbol that has one meaning is read, unless the table has its key already."""
    headers = [_read(text, unit, texts, reading) for text, unit in zip(texts, unit_row, strict=False)]
    free = [place for place, text in enumerate(texts) if reading.choice_for(text, texts) is None]
    if not reading.of_loads:
        headers = with_shorthand(headers, [place for place in free if headers[place].way is None], unit_row)
    _find_the_names(headers, free, reading)
    if "design.code" in _keys(headers):  # `strength_refusal` then checks each row's code
        headers = [
            replace(as_key(one), symbol=None) if one.symbol and _word(one) in _CHARACTERISTIC else one
            for one in headers
        ]
    for exact in (True, False):
        present = _keys(headers)
        for place, header in enumerate(headers):
            if header.way is None and header.symbol and not header.symbol.doubt and header.symbol.exact == exact:
                headers[place] = _second(header) if header.symbol.key in present else _as_key(header)
    return _with_numbered_loads(headers)


def _with_numbered_loads(headers: list[Header]) -> list[Header]:
    """Beside a header like load.lateral[1].force, a lateral load without an index is the first."""
    if not any(header.key.startswith("load.lateral[") for header in headers):
        return headers
    return [
        replace(one, way=("load", "lateral", 0, one.way[-1]))
        if one.way and one.key.startswith("load.lateral.")
        else one
        for one in headers
    ]


def _read(text: str, unit: str, texts: Sequence[str], reading: Reading) -> Header:
    choice = reading.choice_for(text, texts)
    try:
        if choice is None:
            return read_header(text, unit, reading.of_loads)
        if choice in reading.ignored:
            return Header(text, unit=unit)
        header = mapped_header(text, reading.mapped[choice], unit)
    except CaseError as error:
        if error.key.startswith("--map"):
            raise
        return Header(text, unit=unit, fault=error)
    # Rows whose support has this very factor keep their support.
    return replace(header, symbol=symbols.Symbol(header.key)) if header.key == symbols.FACTOR else header


def _find_the_names(headers: list[Header], free: Sequence[int], reading: Reading) -> None:
    """Marks the headers of a row's member and of its own name. No flag names those at the `free` places."""

    def first(*words: str) -> int | None:
        return next((place for place in free if normal_key(headers[place].text) in words), None)

    if (reading.by_member or reading.of_loads) and not any(header.role == "member" for header in headers):
        member = first("member")
        if member is None and reading.by_member and reading.of_loads:
            names = [place for place, header in enumerate(headers) if header.key == "name"]
            member = next((place for place in names if not _is_mapped_as_combination(headers[place], reading)), None)
        if member is not None:
            headers[member] = Header(headers[member].text, role="member")
    if (own := first("name")) is not None and any(_is_mapped_as_combination(one, reading) for one in headers):
        headers[own] = Header(headers[own].text, role=headers[own].role)
    if (named := first(*reading.names)) is not None and "name" not in _keys(headers):
        headers[named] = Header(headers[named].text, ("name",))


def _is_mapped_as_combination(header: Header, reading: Reading) -> bool:
    return normal_key(reading.mapped.get(reading.choice_for(header.text, ()) or "")) == "combination"


def _as_key(header: Header) -> Header:
    try:
        return as_key(header)
    except CaseError as error:
        return Header(header.text, unit=header.unit, symbol=header.symbol, fault=error)


def _second(header: Header) -> Header:
    """A symbol whose key the table has already. If it is a load, its cells must show that it adds nothing."""
    assert header.symbol
    if header.symbol.key not in _COMPARED:
        return Header(header.text)
    return replace(header, symbol=header.symbol._replace(doubt=f"means {header.symbol.key}"))


def _word(header: Header) -> str:
    return normal_key(name_and_unit(header.text)[0]).replace("_", "")


def strength_refusal(header: Header, code: object) -> CaseError | None:
    """In a table with codes: for a strength that its row's code would factor twice, or not at all."""
    factored = normal_key(code) in CODES and CODES[normal_key(code)].characteristic
    if _word(header) not in (_DESIGN_VALUES if factored else _CHARACTERISTIC):
        return None
    kind, fate = (
        ("design", f"{code} would factor it again") if factored else ("characteristic", "it would go unfactored")
    )
    return CaseError(f"is a {kind} strength, and {fate}; give the other kind under {header.key}", shown(header.text))


def _keys(headers: Iterable[Header]) -> set[str]:
    keys = {header.key for header in headers if header.way}
    if any(key.startswith("segments") for key in keys):
        keys |= {"column.length", "section.width", "section.depth", "section.diameter"}
    return keys


def settled(
    headers: list[Header], body: Body, plain_data: Callable[[list[Any]], dict[str, Any]], reading: Reading
) -> list[Header]:
    """The headers, with each symbol either read or carried through. Raises once for all that are in doubt.

    `plain_data` gives what a row says without the symbols that depend on it.
    """
    present = _keys(headers)
    headers = [Header(header.text) if _has_no_need_of(header, present) else header for header in headers]
    open_places = [place for place, header in enumerate(headers) if depends_on_its_row(header) and not header.fault]
    doubts = {place: header.fault for place, header in enumerate(headers) if header.fault}
    twins = {place: _twin(headers[place], headers) for place in open_places}
    # Under --loads, a cell that repeats its row still ends the case's own value.
    adding = {place for place in open_places if reading.of_loads and headers[place].key in RESTATED_KEYS}
    comma = body.grid.decimal_comma
    for number, cells in body if open_places else ():
        data, cells = plain_data(cells), cells + [None] * (len(headers) - len(cells))
        for place in (place for place in open_places if place not in doubts):
            header, twin = headers[place], twins[place]
            if twin is None:
                use = use_of(header, cells[place], data, comma, reading.under)
            else:
                use = use_beside(header, cells[place], headers[twin], cells[twin], data, comma)
            if use != "repeats" and twin is not None and header.symbol and header.symbol.key != symbols.LENGTH:
                doubts[place] = _beside_its_twin(header, headers[twin], cell_name(place, number))
            elif use == "clashes" or (use == "adds" and header.way is None):
                doubts[place] = _refusal(header, use == "clashes", cell_name(place, number), headers)
            if use == "adds":
                adding.add(place)
    if doubts:
        raise refusal(doubts, headers, body, reading)
    for place in set(open_places) - adding:
        headers[place] = Header(headers[place].text, unit=headers[place].unit)
    _refuse_doubles(headers)
    return headers


def depends_on_its_row(header: Header) -> bool:
    """Whether a header is a symbol that may only repeat what the rest of its row says."""
    always_read = (symbols.AXIAL, symbols.ECCENTRICITY, symbols.BASE_ECCENTRICITY, symbols.LENGTH)
    return header.symbol is not None and (header.way is None or header.symbol.key not in always_read)


def _has_no_need_of(header: Header, present: set[str]) -> bool:
    if header.symbol is None or not header.symbol.doubt:
        return False
    if header.symbol.key in (*_COMPARED, symbols.LENGTH):
        return False
    return bool(present.intersection([header.symbol.key, *header.symbol.settled_by]))


def _twin(header: Header, headers: list[Header]) -> int | None:
    """The place of the header that is read as the key which this unread one may mean."""
    assert header.symbol
    # An effective length is not the table's own length, which it would replace.
    key = symbols.FACTOR if header.symbol.key == symbols.LENGTH else header.symbol.key
    return None if header.way else next((place for place, one in enumerate(headers) if one.key == key), None)


def _beside_its_twin(header: Header, twin: Header, cell: str) -> CaseError:
    other = {symbols.MOMENT: symbols.MOMENT_Y, symbols.ECCENTRICITY: symbols.ECCENTRICITY_X}
    other |= {in_x: in_y for in_y, in_x in other.items()} | {symbols.FACTOR: f"{symbols.FACTOR}_x"}
    key = other.get(twin.key, "KEY")
    problem = f"stands beside {shown(twin.text)}, which is read as {twin.key}, and cell {cell} may add to that"
    return CaseError(f"{problem}; {cures(header.text, key if is_known(key) else 'KEY')}", shown(header.text))


def _refusal(header: Header, clashes: bool, cell: str, headers: list[Header]) -> CaseError:
    assert header.symbol
    text, key = header.text, header.symbol.key
    ignore = f'carry it through with --ignore "{text}"'
    if clashes:
        others = " ".join(f'--ignore "{one.text}"' for one in headers if one.key.endswith("eccentricity"))
        problem = (
            f"stands beside an eccentricity, and cell {cell} is not the load times that, so it might count twice. "
            f'To add the two, give --map "{text}={key}"; for the moment alone, add {others} too; or {ignore}'
        )
    elif key == symbols.LENGTH:
        lengths = "".join(f' --ignore "{one.text}"' for one in headers if one.key == key)
        problem = (
            f'{header.symbol.doubt}. If it is, and the support is pinned, give --map "{text}={key}"{lengths}; '
            f"for any other support give effective_length_factor; or {ignore}"
        )
    elif header.symbol.in_y:
        problem = (
            f'{header.symbol.doubt}. If it bends the column along its depth, give --map "{text}={header.symbol.in_y}"; '
            f'if across its width, give --map "{text}={key}"; or {ignore}'
        )
    elif not header.symbol.is_the_key:
        problem = f"{header.symbol.doubt}, or {ignore}"
    elif key.endswith(".strength"):
        problem = f'{header.symbol.doubt}. If these are design strengths already, give --map "{text}={key}"'
    else:
        problem = f"{header.symbol.doubt}; {cures(text, key)}"
    return CaseError(problem, shown(text))


def _refuse_doubles(headers: list[Header]) -> None:
    seen: dict[object, str] = {}
    for header in headers:
        meaning = header.text if header.way is None else header.way
        if header.text and meaning in seen:
            cure = "rename one" if seen[meaning] == header.text else "leave one of the two out with --ignore"
            raise CaseError(f"means the same as {shown(seen[meaning])}; {cure}", shown(header.text))
        seen[meaning] = header.text
