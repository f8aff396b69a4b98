"""A size such as 80x70x27, wherever it stands: a diameter, a length and a bore.

The more a reading is trusted, the less it accepts. `size_in` takes a whole cell whose last number can be a bore.
`sizes_among` finds any three numbers among words. A `FIRST_NUMBER`, a `SECOND_NUMBER` and a `CHAIN` of two or more are
only compared with the row.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from hbgear_cad.formats.tables.cells import to_number

LARGEST_BORE = 0.7
"""Times the diameter."""
NUMBER = r"(\d+(?:[.,]\d+)?)"
_FIGURES = r"([\d.,]+)"
"""A cell may also have .75, with no zero."""
_BY = r" ?[x×] ?"
_CELL = re.compile(rf"[ø⌀]? ?{_FIGURES}{_BY}{_FIGURES}{_BY}[ø⌀]?{_FIGURES}( ?(?:mm|in))?")
_AMONG_WORDS = re.compile(rf"(?<![\d.,]){NUMBER}{_BY}{NUMBER}{_BY}[ø⌀]?{NUMBER}")
FIRST_NUMBER = rf"(?<![\w.,]){NUMBER}{_BY}\d"
SECOND_NUMBER = rf"\d{_BY}{NUMBER}(?:{_BY}[\d.,]+)?"
CHAIN = rf"{NUMBER}(?:{_BY}{NUMBER})+"
_ORDER = re.compile(rf"\w{_BY}\w+{_BY}\w")
_OUR_ORDER = re.compile(rf"(?<!\w)(ø|ø?o?d[a1]?|dia\w*|durchm\w*){_BY}([lbw]\d?|length|width|länge|breite){_BY}")
BORE_SIZE = re.compile(r'[Øø⌀]? ?(\d[\d.,]*)([ -]\d+/\d+|/\d+)?( ?(mm|in\b|"))?')
"""Its tolerance or keyway may follow."""


def size_in(cell: str, *, is_disc: bool = False) -> dict[str, str]:
    """The diameter, length and bore of a size such as 50x32x22. Its last number must be able to be the bore.

    That of a tool which `is_disc` may be larger than its width.
    """
    match = _CELL.fullmatch(cell[:60].lower())
    if match is None:
        return {}
    diameter, length, bore = (to_number(each) or 0 for each in match.groups()[:3])
    unit, is_bore = match[4] or "", diameter / 5 <= bore <= min(length, LARGEST_BORE * diameter)
    is_bore = is_bore or (is_disc and 0 < length < bore < diameter)
    return {"diameter": match[1] + unit, "length": match[2] + unit, "bore": match[3] + unit} if is_bore else {}


def sizes_among(text: str) -> Iterator[tuple[str, list[float]]]:
    """Each size in a text, with its three numbers."""
    for match in _AMONG_WORDS.finditer(text[:200].lower()):
        yield match[0].replace(",", "."), [float(each.replace(",", ".")) for each in match.groups()]


def gives_other_order(heading: str) -> bool:
    """Whether a heading such as "Size (D x d x L)" does not start with the diameter and the length."""
    return bool(_ORDER.search(heading.lower())) and not _OUR_ORDER.search(heading.lower())
