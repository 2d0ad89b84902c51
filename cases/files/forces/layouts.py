"""How each analysis program lays out its table of forces. A new program is one more entry of `LAYOUTS`."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from cases.files.headers import name_and_unit

# What a header may be for:
#   member, storey, alias    name the member; an alias is a second name that is enough by itself
#   combination              several of these are joined into one name
#   step, kind               Max or Min of an envelope; whether the row is of a combination or of a load case
#   station, node            where along the member the row is
#   address                  member, node and combination in one cell
#   axial, major, minor      the load; `major` bends the column along its depth, and `minor` across its width
#   shear, torsion           not checked
#   length, width, depth, material    of the analysis model, which is compared with the column
#   index                    the program's own bookkeeping
WITH_UNITS = ("station", "axial", "major", "minor", "shear", "torsion", "length", "width", "depth")


@dataclass(frozen=True)
class Layout:
    """`headers` has a pattern for each role, in lower case and without the unit."""

    title: str
    headers: Mapping[str, str]
    compression: int  # its sign
    end_forces: bool = False  # the forces are those of the nodes on the member, so their signs turn from end to end
    names_once: bool = False  # an empty name is that of the row above
    envelope: str = ""  # the ending of a combination's name that marks one side of an envelope

    def role_of(self, text: str) -> tuple[str, str]:
        """The role of a header and its unit. The role is empty for a header that is not the program's."""
        whole = " ".join(text.split())
        for name, unit in ((whole, ""), name_and_unit(whole), whole.rpartition(" ")[::2]):
            for role, pattern in self.headers.items():
                if (not unit or role in WITH_UNITS) and re.fullmatch(pattern, name.lower()):
                    return role, unit
        return "", ""

    def roles_in(self, cells: Sequence[Any]) -> set[str]:
        roles = {self.role_of(cell)[0] for cell in cells if isinstance(cell, str) and 0 < len(cell) < 100}
        return roles | {"member", "node", "combination"} if "address" in roles else roles

    def fits(self, cells: Sequence[Any]) -> bool:
        """Whether these are the headers of this program's table."""
        needed = ({"member", "alias"}, {"combination"}, {"station", "node"}, {"axial"}, {"major", "minor"})
        roles = self.roles_in(cells)
        return all(roles & one for one in needed)


_CSI = {
    "combination": "output ?case|load case/combo|combo|step ?num(ber)?",
    "step": "step ?type",
    "kind": "case ?type",
    "axial": "p",
    "major": "m3",
    "minor": "m2",
    "shear": "v[23]",
    "torsion": "t",
    "index": "element|frameelem|elem ?station",
}
_MAX_OR_MIN = r"\s(max|min)"

LAYOUTS = {
    "etabs": Layout(
        "ETABS",
        {"member": "column|pier", "storey": "story", "alias": "unique ?name", "station": "station|location"} | _CSI,
        compression=-1,
        envelope=_MAX_OR_MIN,
    ),
    "sap2000": Layout("SAP2000", {"member": "frame", "station": "station"} | _CSI, compression=-1),
    "staad": Layout(
        "STAAD",
        {
            "member": "beam|member",
            "combination": "l/c|load",
            "node": "node|jt",
            "axial": "fx|axial( force)?",
            "major": "mz|mom(ent)?-z",
            "minor": "my|mom(ent)?-y",
            "shear": "f[yz]|shear-[yz]",
            "torsion": "mx|torsion",
        },
        compression=1,
        end_forces=True,
        names_once=True,
    ),
    "robot": Layout(
        "Robot",
        {
            "address": r"[^/]+(/[^/]+){2,3}",  # in the user's language
            "axial": "fx",
            "major": "my",
            "minor": "mz",
            "shear": "f[yz]",
            "torsion": "mx",
            "length": "length|comprimento|longueur|longitud|länge|długość",
            "width": "hy",
            "depth": "hz",
            "material": "material|matériau|materiał",
        },
        compression=1,
        envelope=r"(?<=[^\W\d])([+-])",
    ),
    "midas": Layout(
        "MIDAS",
        {
            "member": "elem",
            "combination": "load|stage|step",
            "station": "part",
            "axial": "axial",
            "major": "moment-y",
            "minor": "moment-z",
            "shear": "shear-[yz]",
            "torsion": "torsion",
        },
        compression=-1,
        envelope=r"\s?\((max|min|all)\)",
    ),
    "scia": Layout(
        "SCIA",
        {
            "member": "member( rib)?",
            "combination": "load case|load combination|combination key",
            "kind": "result for",
            "station": "section at",
            "axial": "n",
            "major": "my",
            "minor": "mz",
            "shear": "v[yz]",
            "torsion": "mx",
            "index": "result on|index",
        },
        compression=-1,
    ),
}
# Any other program's table, once --map has named its station. Its headers are read as in every table.
MAPPED = Layout("a table of stations", {}, compression=1, names_once=True)

# The words for the parts of an address, which Robot lets the user put in another order.
ADDRESS_WORDS = {
    "member": "member|bar|barra|barre|stab|pręt|asta|staaf",
    "node": "node|point|nó|noeud|nœud|nudo|nodo|knoten|węzeł|knoop",
    "combination": "case|caso|cas|fall|lastfall|przypadek",
}


def layout_of(cells: Sequence[Any]) -> Layout | None:
    """The program whose headers these are."""
    return next((layout for layout in LAYOUTS.values() if layout.fits(cells)), None)
