"""What the text above the numbers says: which column is which, and in what unit."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

from hbgear_cad.formats.sheet import SPACES, Sheet, to_number
from hbgear_cad.model.gear import MM_PER_INCH

Row: TypeAlias = tuple[int, list[str]]

LENGTH_UNITS = {"mm": 1.0, "in": MM_PER_INCH, "inch": MM_PER_INCH, "inches": MM_PER_INCH, "zoll": MM_PER_INCH}
LENGTH_UNITS |= {"metric": 1.0, "µm": 1e-3, "μm": 1e-3, "um": 1e-3, "cm": 10.0, "m": 1000.0}
_MEASURED = {"actual", "act", "measured", "meas", "ist", "real"}
_NOMINAL = {"nominal", "nom", "theo", "theoretical", "soll", "target"}
_NEUTRAL = {"coord", "coordinate", "koordinate", "pos", "position", "point", "value", "wert", "axis", *LENGTH_UNITS}
_DECORATED = re.compile(r"(?:[XYZIJKxyzijk]\s*[=:]\s*|[XYZIJK]\s*(?=[^.,]*[.,]))?(.*?)\s*(mm|in|inch)?", re.DOTALL)
_NO_READING = re.compile(r"#( |$)|(total|sum|mean|average|min|minimum|max|maximum|range|std ?dev)\W*$", re.IGNORECASE)
_STATED_UNIT = re.compile(r"\b(?:units?|einheit)\W+(?:in\W+)?(\w+)|\b(inch|inches|zoll)\W*$|\bin (inches|mm)\b")


@dataclass(frozen=True)
class Heading:
    """The row that names the columns. `columns` maps each name that is needed to its index."""

    line: int
    cells: list[str]
    columns: dict[str, int]


def words(cell: str) -> list[str]:
    """The words of a heading, in lower case: "MeasX [mm]" has meas, x and mm."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\b[XYZ])(?=[A-Z]?[a-z]{3})", " ", cell)
    return re.findall(r"[^\W_]+|°", spaced.lower())


def is_remark(cells: list[str]) -> bool:
    """Whether the row is a comment or a spreadsheet's summary, whose numbers are no readings."""
    return _NO_READING.match(cells[0]) is not None


def joined(sheet: Sheet, cells: list[str]) -> list[str]:
    """A heading's cells, with the blanks inside "X [mm]" not taken for separators."""
    return re.findall(r"\S+(?: [\[(]\S*)?", " ".join(cells).lstrip("#/ ")) if sheet.separator == SPACES else cells


def point_heading(sheet: Sheet, line: int, cells: list[str]) -> Heading | None:
    """The row as a heading of X, Y and Z, if it is one. Measured columns win over nominal ones."""
    cells = joined(sheet, cells)
    if any(coordinate(cell) is not None for cell in cells):
        return None
    ranked: dict[str, list[tuple[int, int]]] = {axis: [] for axis in "xyz"}
    for index, cell in enumerate(cells):
        named = set(words(cell))
        rest = named - _MEASURED - _NOMINAL - _NEUTRAL
        if len(rest) == 1 and (axis := rest.pop()) in ranked:
            ranked[axis].append((2 if named & _NOMINAL else 0 if named & _MEASURED else 1, index))
    if not all(ranked.values()):
        return None
    for axis, found in ranked.items():
        found.sort()
        if found[0][0] == 2 or (len(found) > 1 and found[0][0] == found[1][0]):
            problem = "only a nominal column" if found[0][0] == 2 else "several columns"
            raise sheet.error(line, f'has {problem} for {axis.upper()}. Head the measured one "{axis.upper()} actual".')
    return Heading(line, cells, {axis: found[0][1] for axis, found in ranked.items()})


def coordinate(cell: str) -> float | None:
    """The number in a cell such as 1,25 or X=1.25 mm."""
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        bare = _DECORATED.fullmatch(cell) if len(cell) < 60 else None
        return to_number(bare[1]) if bare else None


def unit_in(cell: str) -> float | None:
    """The mm in the unit of length that a heading or a number carries."""
    return next((LENGTH_UNITS[word] for word in words(re.sub(r"\d", " ", cell))[::-1] if word in LENGTH_UNITS), None)


def unit_of_titles(titles: Iterable[Row]) -> float | None:
    """The mm in the unit that the title rows state. PC-DMIS's XYZIJK line means inches unless it says METRIC."""
    for _, cells in titles:
        text = " ".join(cells).lower()
        if text.startswith("xyzijk"):
            return 1.0 if "metric" in text else MM_PER_INCH
        named = words(text)
        if named and len(set(named)) == 1 and named[0] in LENGTH_UNITS:
            return LENGTH_UNITS[named[0]]
        for match in _STATED_UNIT.finditer(text):
            if (word := match[1] or match[2] or match[3]) in LENGTH_UNITS:
                return LENGTH_UNITS[word]
    return None
