"""A table in an .xlsx workbook. Only this path loads openpyxl."""

from __future__ import annotations

import io
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import time
from functools import lru_cache, partial
from typing import Any
from xml.etree import ElementTree

import openpyxl
from openpyxl.utils.cell import get_column_letter

from hbgear_cad.formats.tables.cells import ANGLE_WORDS, LENGTH_WORDS, cell_at, is_remark
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tables.sheet import LONGEST_LINE, Row, Sheet, trimmed
from hbgear_cad.formats.tables.survey import MAX_CELLS, MAX_UNPACKED_MEGABYTES, Part, past_limit, survey
from hbgear_cad.model.errors import FileError, HbgearError, shown
from hbgear_cad.model.findings import warning
from hbgear_cad.model.table_source import line_list

_FORMAT_PIECE = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([°µ″])|([0#?]|General)')
"""Text in quotes, escaped or as a currency; colours and padding; bare signs; and the places of digits."""
_BUILT_IN_PERCENT = (9, 10)
"""The numbers of the formats 0% and 0.00%, which a workbook uses without listing them."""


def read_workbook(name: str, choices: Choices, holds_table: Callable[[Sheet], bool], max_lines: int) -> Sheet:
    """The chosen sheet, or else the one visible sheet that holds such a table."""
    with _damage(name):
        archive, parts = survey(name)
        book = openpyxl.load_workbook(archive, read_only=True, data_only=True, keep_links=False)
        pages = {page.title: page for page in book.worksheets}
        surveyed = {title: parts[page._worksheet_path] for title, page in pages.items()}
    sheets = {
        title: Sheet(
            name,
            partial(_rows, name, page, surveyed[title]),
            title=title,
            struck=partial(_struck, name, page, surveyed[title]),
            number=number,
        )
        for number, (title, page) in enumerate(pages.items(), start=1)
    }
    filled = [title for title in pages if surveyed[title].values]
    if choices.sheet is not None:
        title = _named(name, list(pages), choices)
    else:
        visible = [title for title in filled if pages[title].sheet_state == "visible"]
        if not visible:
            hidden = f" Choose a hidden one with {choices.flag('sheet')}: {_listed(filled)}." if filled else ""
            raise FileError(name, f"has no visible sheet with anything on it.{hidden}")
        title, *rivals = [title for title in visible if holds_table(sheets[title])] or visible[:1]
        if rivals:
            raise FileError(
                name,
                f"has such a table on the sheets {_listed([title, *rivals])}. Choose one with {choices.flag('sheet')} "
                "or, if they are parts of one table, copy their rows onto one sheet and delete the others.",
            )

    sheet, part = sheets[title], surveyed[title]
    if part.last_row > max_lines:
        raise FileError(name, f"is over the limit of {max_lines:,} rows. Split it, or thin it out.")
    # Programs that cannot calculate store 0 for every formula, and ask the spreadsheet to calculate on loading.
    unsure = part.zero_formulas if any(each.asks_to_be_calculated for each in parts.values()) else set()
    findings = []
    if others := [other for other in filled if other != title]:
        text = f"Only the sheet {shown(title)} of {name} was read, and not {_listed(others)}."
        findings.append(warning("sheets_unused", None, text))
    if hidden_rows := [row for row in part.hidden_rows if row <= part.last_row]:
        text = (
            f"Hidden rows of {name} were read like the others: {line_list(hidden_rows)}. Delete any that do not count."
        )
        findings.append(warning("hidden_rows_read", None, text))
    return replace(
        sheet,
        rows=partial(_calculated, sheet, part.empty_formulas | unsure),
        findings=tuple(findings),
        others=tuple(sheets[other] for other in others),
        comments=tuple(text.strip() for each in parts.values() for text in each.comments if text.strip()),
    )


def _named(name: str, titles: list[str], choices: Choices) -> str:
    wanted = str(choices.sheet).strip().casefold()
    by_name = {str(number): title for number, title in enumerate(titles, start=1)}
    by_name |= {title.strip().casefold(): title for title in titles}
    if wanted not in by_name:
        way_out = f"Give {choices.flag('sheet')} one of {_listed(titles)}, or its number."
        raise FileError(name, f"has no sheet {shown(choices.sheet)}. {way_out}")
    return by_name[wanted]


def _listed(titles: list[str]) -> str:
    return ", ".join(map(shown, titles))


def _rows(name: str, page: Any, part: Part) -> Iterator[Row]:
    """The size that the sheet claims is not trusted. A cell that is merged over several rows stands in each."""
    tall = [(left - 1, top, min(bottom, part.last_row)) for left, top, _, bottom in part.merged if bottom > top]
    if sum(max(bottom - top, 0) for _, top, bottom in tall) > MAX_CELLS:
        raise past_limit(name, f"over {MAX_CELLS:,} merged cells")
    continued: dict[int, list[int]] = {}
    for column, top, bottom in tall:
        for line in range(top + 1, bottom + 1):
            continued.setdefault(line, []).append(column)
    above: list[str] = []
    characters = 0
    for line, cells in enumerate(_guarded(name, _texts(page, part)), start=1):
        for column in continued.get(line, ()):
            if 0 <= column < len(cells):
                cells[column] = cell_at(above, column)
        above, length = cells, sum(map(len, cells))
        characters += length
        if length > LONGEST_LINE or characters > MAX_UNPACKED_MEGABYTES * 1_000_000:
            raise past_limit(name, f"over {LONGEST_LINE:,} characters in a row, or {MAX_UNPACKED_MEGABYTES} MB of text")
        if cells := trimmed(cells):
            yield line, cells


def _texts(page: Any, part: Part) -> Iterator[list[str]]:
    """A number comes with the unit, or other text, that its format shows."""
    has_texts = any(
        any(_format_texts(each)) or _scaling(each) or _beside_text(each) for each in page.parent._number_formats
    )
    has_texts |= any(style.numFmtId in _BUILT_IN_PERCENT for style in page.parent._cell_styles)
    if not part.values:
        return
    for row in page.iter_rows(max_row=part.last_row, max_col=part.last_column, values_only=not has_texts):
        yield [_as_shown(cell) for cell in row] if has_texts else ["" if each is None else _text(each) for each in row]


def _as_shown(cell: Any) -> str:
    if cell.value is None:
        return ""
    if isinstance(cell.value, str):
        return " ".join(filter(None, [_text(cell.value), _beside_text(cell.number_format)]))
    if type(cell.value) not in (int, float):
        return _text(cell.value)
    if (scaling := _scaling(cell.number_format)) == "%":
        return f"{_text(cell.value * 100.0)} %"
    before, after = _format_texts(cell.number_format)
    return f"{before}{_text(cell.value)} {'shown in thousands' if scaling else after}".strip()


@lru_cache(maxsize=256)
def _beside_text(number_format: str) -> str:
    """What a format such as @" (scrap)" adds to a cell of text."""
    section = number_format.rpartition(";")[2]
    return "".join("".join(piece[:4]) for piece in _FORMAT_PIECE.findall(section)).strip() if "@" in section else ""


@lru_cache(maxsize=256)
def _scaling(number_format: str) -> str:
    """The percent sign, or the comma after the digits, by which a format shows another number than is stored."""
    bare = _FORMAT_PIECE.sub(lambda piece: "0" if piece[5] else "", number_format)
    return "%" if "%" in bare else "," if re.search(r"0,+(?![0,])", bare) else ""


@lru_cache(maxsize=256)
def _format_texts(number_format: str) -> tuple[str, str]:
    """The literal text before and after the digits of a format such as 0.000" rad". A known unit goes after them."""
    texts, has_digits = ["", ""], False
    for *literal, digit in _FORMAT_PIECE.findall(number_format.partition(";")[0]):
        has_digits |= bool(digit)
        texts[has_digits] += "".join(literal)
    before, after = texts[0].lstrip(" .[]()+-±"), texts[1].strip(" .[]()")
    word = (before + after).strip(" .[]()").lower()
    if word in ('"', "″", "''"):
        return "", "in"
    unit = None if before.lower().strip() == "m" else (LENGTH_WORDS | ANGLE_WORDS).get(word)
    return ("", "°" if unit == "deg" else unit) if unit else (before, after)


def _struck(name: str, page: Any, part: Part) -> set[int]:
    with _damage(name):
        in_part = _struck_texts(page)
        if not (in_part or any(font.strike for font in page.parent._fonts)):
            return set()
        rows = enumerate(page.iter_rows(max_row=part.last_row, max_col=part.last_column), start=1)
        return {
            line
            for line, row in rows
            if any(cell.value is not None and (cell.font.strike or cell.value in in_part) for cell in row)
        }


def _struck_texts(page: Any) -> set[str]:
    """The texts of which a part is struck through. The library gives them without their formats."""
    archive, found = page.parent._archive, set()
    for path in archive.namelist():
        is_read = path == page._worksheet_path or "sharedstrings" in path.lower()
        if is_read and b"strike" in (data := archive.read(path)):
            for _, element in ElementTree.iterparse(io.BytesIO(data)):
                if element.tag.endswith(("}si", "}row")):
                    for text in (element, *element.iterfind("{*}c/{*}is")):
                        marks = text.iterfind("{*}r/{*}rPr/{*}strike")
                        if any(mark.get("val") not in ("0", "false") for mark in marks):
                            found.add("".join(run.text or "" for run in text.iterfind("{*}r/{*}t")))
                    element.clear()
    return found


def _text(value: object) -> str:
    """A number has the 15 digits that a spreadsheet shows. A date stays a date, which no reader takes for a number."""
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, time):  # As 0:01:10 it is an angle, and no time of day.
        return re.sub(r"^00:", "0:", str(value))
    text = str(value).replace("_x000D_", "")  # Excel's escape for the first half of a Windows line end.
    return unicodedata.normalize("NFC", text).replace("\u00a0", " ").replace("\u202f", " ")


def _calculated(sheet: Sheet, formulas: set[tuple[int, int]]) -> Iterator[Row]:
    """The sheet's rows, unless one other than a row of totals has a formula with no result."""
    columns = dict(sorted(formulas, reverse=True))
    for line, cells in sheet.rows():
        if is_remark(cells):
            columns.pop(line, None)
        elif line in columns:
            break
        yield line, cells
    if columns:
        line = min(columns)
        raise sheet.error(
            line,
            f"cell {get_column_letter(columns[line])}{line} holds a formula with no stored result. Open the workbook "
            "in a spreadsheet program, let it calculate, and save it.",
        )


def _guarded(name: str, stream: Iterator[Any]) -> Iterator[Any]:
    while True:
        with _damage(name):
            values = next(stream, None)
        if values is None:
            return
        yield values


@contextmanager
def _damage(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and extensions, which are not read.
            yield
    except (HbgearError, MemoryError):
        raise
    except Exception as error:  # The archive, the XML and the library each fail in ways of their own.
        raise FileError(name, "is not an .xlsx workbook, or is damaged. Save it as .xlsx or as CSV.") from error
