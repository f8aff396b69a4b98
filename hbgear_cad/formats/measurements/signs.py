"""Signs and units in headings that change what the numbers under them mean."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection
from dataclasses import replace

from hbgear_cad.formats.measurements.angle_columns import angle_score
from hbgear_cad.formats.measurements.forms import without_known_statements
from hbgear_cad.formats.measurements.vocabulary import Role, meaning
from hbgear_cad.formats.tables.cells import ANGLE_WORDS, LENGTH_WORDS, cell_at, coordinate, numbers_in, words
from hbgear_cad.formats.tables.headings import Heading, joined
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.model.errors import shown

LEAST_SECONDS = 0.5
"""Readings in seconds of arc reach this, and lengths in inches do not."""
_SECOND_MARK = r"(?:[\"″”“]|['′’´]{2})"
_INCH_MARK = re.compile(rf"\s*(?:[\[(]{_SECOND_MARK}[\])]|{_SECOND_MARK})$")
_PER_UNIT = re.compile(rf"(?i)/ ?(?:{'|'.join([*LENGTH_WORDS, *ANGLE_WORDS])})$")
"""As in X/mm."""
_SIGN = re.compile(r"[^\w\s.,:#()\[\]°∆-]|(?<![\w.])-(?! )|^-|-(?=$|[\])]| [\[(])")
_PARTS_OF_AN_ANGLE = (
    re.compile(r"(?i)°|(?<![^\W_])(deg|degrees?|grad)\b"),
    re.compile(r"(?i)(?<!['′’´])['′’´](?!['′’´])|(?<![^\W_])(arc|winkel|bogen)?min(utes?|uten)?\b"),
    re.compile(rf"(?i){_SECOND_MARK}|(?<![^\W_])(arc|winkel|bogen)?(sec(onds?)?|sek(unden)?)\b"),
)
"""Degrees, minutes and seconds."""


def with_inch_marks_spelled(heading: Heading) -> Heading:
    """The headings of points, with Dev [in] for Dev". A mark on an angle, or beside another unit, is left."""

    def spelled(cell: str) -> str:
        has_unit = any(word in LENGTH_WORDS or word in ANGLE_WORDS for word in words(cell))
        is_kept = has_unit or meaning(cell).quantity == "phi" or re.match(_SECOND_MARK, cell)
        return cell if is_kept else _INCH_MARK.sub(" [in]", cell)

    return replace(heading, cells=[spelled(cell) for cell in heading.cells])


def with_angle_marks_spelled(sheet: Sheet, heading: Heading, readings: Collection[int]) -> Heading:
    """The headings of angles, with xi [arcmin] for xi [']. Over small numbers, ["] may mean inches, and is left."""
    cells, rows = list(heading.cells), [row for line, row in sheet.head if line > heading.line]
    for index, cell in enumerate(cells):
        if index in readings and not any(word in LENGTH_WORDS or word in ANGLE_WORDS for word in words(cell)):
            cells[index] = re.sub(r"[\[(]['′’´][\])]$", "[arcmin]", cell)
            if max(map(abs, _bare_numbers(rows, index)), default=0) >= LEAST_SECONDS:
                cells[index] = re.sub(rf"[\[(]{_SECOND_MARK}[\])]$", "[arcsec]", cells[index])
    return replace(heading, cells=cells)


def has_unread_sign(name: str, *, over_points: bool) -> bool:
    """Whether a used column's heading has a sign that is no part of its name or its unit, as in -xi or Dev %."""
    if re.fullmatch(r"(?i)(flanke?|side|seite) l/r", name):
        return False
    name = without_known_statements(name.lstrip("/ "))
    if sum(word in LENGTH_WORDS or word in ANGLE_WORDS for word in words(name)) == 1:
        name = _PER_UNIT.sub("", name)
    said = meaning(name)
    is_length = over_points and said.quantity != "phi" and (said.quantity is not None or said.role == Role.DEVIATION)
    return _SIGN.search(name) is not None or (is_length and "°" in name)


def check_angles_are_whole(sheet: Sheet) -> None:
    """Refuses angles that are split into columns of degrees, minutes and seconds, of which any one is only a part."""
    for line, row in sheet.head:
        cells = [*joined(sheet, row), ""]
        for index, (first, second) in enumerate(() if numbers_in(row) else itertools.pairwise(cells)):
            if _are_parts(first, second) and (second or len(row) > 1):
                below = [each for number, each in sheet.head if number > line]
                larger, smaller = (_bare_numbers(below, at) for at in (index, index + 1))
                is_split = all(value % 1 == 0 for value in larger) and all(abs(value) <= 60 for value in smaller)
                if larger and smaller and is_split:
                    raise sheet.error(
                        line,
                        f"has each angle split into degrees, minutes or seconds, in columns {index + 1} and "
                        f"{index + 2}. Put the whole angle in one cell, as in -0°04'51\", or as a decimal number.",
                    )


def _bare_numbers(rows: list[list[str]], index: int) -> list[float]:
    """Those of one column, whatever mark or unit follows them."""
    return numbers_in([re.sub(r"(?<=\d)\D+$", "", cell_at(cells, index)) for cells in rows])


def _are_parts(first: str, second: str) -> bool:
    """Whether two headings name one quantity, the second in a smaller unit. It may be the unit alone, or empty."""
    for larger, smaller in itertools.combinations(_PARTS_OF_AN_ANGLE, 2):
        if larger.search(first) and (smaller.search(second) or (not second and angle_score([first]))):
            return words(smaller.sub("", second)) in ([], words(larger.sub("", first)))
    return False


def check_brackets(sheet: Sheet) -> None:
    """Refuses (0.02) in a column with no minus sign, where it is likely an accountant's negative number."""
    if sheet.text and not re.search(r"\( ?\d*[.,]\d", sheet.text):
        return
    bracketed: dict[int, dict[str, int]] = {}
    plain, signed = set(), set()
    for line, cells in sheet.rows():
        for index, cell in enumerate(cells):
            if (number := coordinate(cell)) is None:
                continue
            if number < 0:
                signed.add(index)
            elif re.match(r"\W?\( ?[\d.,]", cell):
                bracketed.setdefault(index, {}).setdefault(cell, line)
            elif number % 1:
                plain.add(index)
    for index, found in bracketed.items():
        if index not in signed and (index in plain or len(found) > 2):
            cell, line = next(iter(found.items()))
            raise sheet.error(
                line,
                f"has {shown(cell)} in a column with no minus sign, so the brackets may stand for one. Write negative "
                "numbers with a minus, and the others with no brackets.",
            )
