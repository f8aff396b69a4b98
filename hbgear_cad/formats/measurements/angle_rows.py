"""Which rows of a table hold angle differences, and what their cells say."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any

from hbgear_cad.analysis.symmetry.readings import MAX_ANGLE_ROWS
from hbgear_cad.formats.measurements.angle_columns import (
    READINGS,
    SIDES,
    angle_score,
)
from hbgear_cad.formats.measurements.columns import SPLIT_DECIMALS
from hbgear_cad.formats.measurements.harmless_words import FIGURE, LIMIT, NAMED, PERSON, SIZE
from hbgear_cad.formats.measurements.signs import LEAST_SECONDS
from hbgear_cad.formats.measurements.unread import Unread
from hbgear_cad.formats.measurements.vocabulary import (
    Role,
    role_of_row,
)
from hbgear_cad.formats.tables.cells import (
    ANGLE_WORDS,
    DEGREES_IN,
    MM_IN,
    angle_unit,
    cell_at,
    coordinate,
    is_remark,
    length_unit,
    numbers_in,
    unmarked,
    words,
)
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tables.headings import Heading, joined
from hbgear_cad.formats.tables.sheet import SPACES, Row, Sheet
from hbgear_cad.formats.tables.titles import without_wheels
from hbgear_cad.model.errors import FileError, InputError
from hbgear_cad.model.quantities import read_quantity

_LABEL = re.compile(rf"\b({FIGURE}|{LIMIT}|{NAMED}|{PERSON}|{SIZE}|date|datum|time|zeit|symmetr\w*)\b", re.IGNORECASE)
_PART = r"(\d{1,9}(?:\.\d{1,9})?)"
_MINUTES_AND_SECONDS = re.compile(rf"([+\-−–]?) ?(?:{_PART} ?['′’´] ?)?(?:{_PART} ?(?:[\"″”]|['′’´]{{2}}))?")


def reading_rows(
    sheet: Sheet, heading: Heading, columns: dict[str, int], units: dict[str, str], unread: Unread
) -> tuple[list[Row], list[int], int]:
    """The rows that hold a reading, the lines that hold none, and how many readings are wanting."""
    readings = [index for name, index in columns.items() if name in READINGS]
    table: list[Row] = []
    skipped, missing, unit_line = [], 0, 0
    own_units = {unit for name, unit in units.items() if name in READINGS}
    for line, cells in sheet.rows():
        if joined(sheet, cells) in heading.rows:
            continue
        if line <= heading.line:
            unread.row(line, cells)
            continue
        if angle_score(joined(sheet, cells)):
            raise sheet.error(line, "has other headings or units than the first block. Give every block the same.")
        if not re.search(r"\d", "".join(cells)) and (unit := angle_unit(without_wheels(" ".join(cells)))):
            if own_units != {unit}:
                problem = f"speaks of {unit}, but the angles are read in {' and '.join(sorted(own_units))}"
                raise sheet.error(line, f"{problem}. State one unit, in their heading.")
            unit_line = line if table else 0
        empty = sum(not cell_at(cells, index) for index in readings)
        is_named = re.fullmatch(r"[^\W\d]*\W?\d[\d.,]*", cells[0]) or cells[0].lower() in SIDES
        is_labelled = not is_named and _LABEL.search(cells[0]) is not None
        is_footer = is_remark(cells) or (is_labelled and (not _has_place(cells, columns) or unread.is_label(cells)))
        if not re.search(r"\d", "".join(cells)) or is_footer or role_of_row(cells) == Role.NOMINAL:
            skipped.append(line)
            is_planned = role_of_row(cells) == Role.NOMINAL
            places = [index for index in columns.values() if is_planned and index not in readings]
            unread.row(
                line,
                ["" if index in places and coordinate(cell) is not None else cell for index, cell in enumerate(cells)],
            )
            missing += cells[0].lower() in SIDES
            continue
        missing += empty if is_named else 0
        if empty == len(readings):
            if not cells[0] and any(number % 1 for number in numbers_in(cells)):  # A longer table beside this one.
                unread.readings.add(line)
            unread.row(line, cells)
            skipped.append(line)
            continue
        if unit_line:
            raise sheet.error(unit_line, "states a unit between the readings. State it once, in their heading.")
        width = len(heading.cells) or len(table[0][1] if table else cells)
        if len(cells) > width or (sheet.separator == SPACES and len(cells) < width):
            problem = "does not line up with the headings. Give every column one heading, and every row its cells."
            raise sheet.error(line, SPLIT_DECIMALS if sheet.separator == "," else problem)
        if len(table) == MAX_ANGLE_ROWS:
            raise FileError(
                sheet.name, f"is over the limit of {MAX_ANGLE_ROWS:,} angle differences. Give X Y Z points."
            )
        table.append((line, cells))
        unread.beside(line, cells)
    if not table:
        raise FileError(sheet.name, "has headings but no angle differences under them. Check the export.")
    return table, skipped, missing


def _has_place(cells: list[str], columns: dict[str, int]) -> bool:
    """Whether a row names a tooth or a flank, and so is a reading, whatever remark it starts with."""
    tooth, flank = (cell_at(cells, columns[name]) if name in columns else "" for name in ("tooth", "flank"))
    is_numbered = re.search(r"(?i)(?<![\d.,])\d{1,3}(?![.,]?\d| ?(sigma|σ|°))", tooth or cells[0])
    return is_numbered is not None or (flank.lower() in SIDES and 0 not in columns.values())


def last_place(cell: str, unit: str) -> float:
    """What the last digit of an angle counts, in degrees. `unit` is its column's."""
    numbers = list(re.finditer(r"(?=[.,]?\d)\d*(?:[.,](\d*))?(?:[eE]([+-]?\d{1,2}))?", cell))
    if not numbers:
        return 0.0
    decimals, exponent = numbers[-1].groups("")
    after = cell[numbers[-1].end() :].strip()
    if re.match(r"[\"″”]|['′’´]{2}", after):
        unit = "arcsec"
    elif re.match(r"['′’´]", after):
        unit = "arcmin"
    elif numbers[1:]:  # As in 0:04:51 or 4'51.
        unit = "arcmin" if len(numbers) == 2 and not re.search(r"['′’´]", cell) else "arcsec"
    return 10.0 ** (int(exponent or 0) - len(decimals)) * DEGREES_IN[angle_unit(after) or unit]


def cell_value(name: str, cell: str, units: dict[str, str], choices: Choices) -> Any:
    """A cell as AngleDifference takes it. Text that is no number is passed on, for its rule to explain."""
    if name == "flank":
        return SIDES.get(" ".join(word for word in words(cell) if word not in ("flank", "flanke")), cell)
    if name == "tooth":
        return re.sub(r"^(tooth|zahn|[tz#])\s*", "", cell, flags=re.IGNORECASE)
    if name in READINGS:
        if re.match(r"\(\s*[\d.,]", cell):  # Brackets may stand for a minus.
            return cell
        cell = unmarked(cell)
        if (marked := _MINUTES_AND_SECONDS.fullmatch(cell.replace(",", "."))) and any(marked.groups()[1:]):
            minutes, seconds = float(marked[2] or 0), float(marked[3] or 0)
            if (seconds < 60) if marked[2] else (seconds >= LEAST_SECONDS or not seconds):  # Less may be inches.
                return (minutes / 60 + seconds / 3600) * (1 if marked[1] in ("", "+") else -1)
        if signed := re.fullmatch(r"([+\-−–]?)\s*(\d+\s*[°º:]\s*\d.*)", cell):  # Degrees, minutes and seconds.
            with suppress(InputError):
                if (size := read_quantity(name, signed[2], "degrees")) is not None:
                    return float(size) if signed[1] in ("", "+") else -size
        own = re.fullmatch(r"(.*\d)\s*([^\W\d_]+|°)", cell)
        text, unit = (own[1], ANGLE_WORDS.get(own[2].lower())) if own else (cell, units[name])
        number = coordinate(text)
        return cell if number is None or unit is None else number * DEGREES_IN[unit]
    number = coordinate(cell)
    return cell if number is None else number * MM_IN[choices.unit() or length_unit(cell) or units[name]]
