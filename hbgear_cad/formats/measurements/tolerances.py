"""The tolerances that a file states, as widths in mm. They decide nothing, but show up a slip in the one given."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from hbgear_cad.formats.measurements.harmless import LONGEST
from hbgear_cad.formats.tables.cells import LENGTH_WORDS, MM_IN, angle_unit, cell_at, coordinate, length_unit
from hbgear_cad.formats.tables.headings import Heading
from hbgear_cad.formats.tables.read import quoted

_LABEL = re.compile(r"(?i)toleran[cz]|(?<![^\W_])(?:upper|lower|[uo])?tol(?![^\W_])")
_VALUE = re.compile(r"(?P<tie>[^\d]{0,20}?)(?P<number>\d{0,9}[.,]?\d{1,9})\s?(?P<unit>[^\W\d]*|[°'\"%])(?P<rest>.*)")
_ONE_SIDED = re.compile(r"(?i)[±+]|upper|lower|ober|unter|\b[uo]tol")


def tolerances_in_lines(texts: Iterable[tuple[int, str]], unit: str) -> Iterator[tuple[float, str]]:
    """`unit` is the file's own. A limit to one side, or to each, is half the width."""
    for line, text in texts:
        label = _LABEL.search(text[:LONGEST])
        if label and (value := _VALUE.match(text, label.end())):
            own = LENGTH_WORDS.get(value["unit"].lower()) or length_unit(value["tie"])
            if own or not (value["unit"] or angle_unit(value["tie"]) or re.match(r"[°'′\"%]", value["rest"])):
                width = float(value["number"].replace(",", ".")) * (2 if _ONE_SIDED.search(text) else 1)
                if width:
                    yield width * MM_IN[own or unit], f"Line {line}"


def tolerances_in_columns(heading: Heading, cells: list[str], unit: str) -> Iterator[tuple[float, str]]:
    """By the `cells` of one reading. Such a column has the limit to one side."""
    for index, name in enumerate(heading.cells):
        cell = cell_at(cells, index).lstrip("±")
        if _LABEL.search(name) and not angle_unit(name) and "out" not in name.lower() and (limit := coordinate(cell)):
            own = length_unit(cell) or length_unit(name) or unit
            yield 2 * abs(limit) * MM_IN[own], f"The column {quoted(name)}"
