"""Whether a row of another sheet, read under its own headings, says anything new of a tool."""

from __future__ import annotations

import re

from hbgear_cad.formats.tables.cells import BLANKS, numbers_in
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.formats.tool_list.columns import Column, column_of
from hbgear_cad.formats.tool_list.facts import rack_in, same
from hbgear_cad.formats.tool_list.headings import is_harmless_heading
from hbgear_cad.formats.tool_list.labels import is_plain_name
from hbgear_cad.formats.tool_list.notes import agrees, is_harmless_cell, is_understood
from hbgear_cad.formats.tool_list.values import RULES, CellReader
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.shop_hob import Listed
from hbgear_cad.model.units import MM_PER_INCH

_PLAIN_TITLE = re.compile(r"(?i)details?|copy|kopie|backup|preise|lagerorte")


def columns_of(sheet: Sheet) -> list[Column]:
    """Those of its first row of several words, if one of them is for names."""
    cells = next((cells for _, cells in sheet.head if cells[1:]), [])
    columns = [column_of(index, cell) for index, cell in enumerate(cells)]
    return columns if not numbers_in(cells) and any(each.key == "name" for each in columns) else []


def adds_nothing(listed: Listed, title: str, columns: list[Column], cells: list[str]) -> bool:
    """Whether the sheet's name and each cell are harmless, or agree with the tool's own row."""
    is_plain = is_understood(title) or _PLAIN_TITLE.fullmatch(title) or is_harmless_heading(title.removesuffix("s"))
    if not (is_plain and agrees(listed, title)) or len(cells) > len(columns):
        return False
    filled = ((column, cell) for column, cell in zip(columns, cells, strict=False) if cell)
    return all(_is_known(listed, column, cell) for column, cell in filled)


def _is_known(listed: Listed, column: Column, cell: str) -> bool:
    if rack_in(cell) not in (None, listed.basic_rack):
        return False
    if column.key == "name":
        return is_plain_name(cell) and agrees(listed, cell, but="module")
    if cell.lower() in BLANKS and (column.key or column.is_harmless):
        return True
    if column.key not in RULES:
        return is_harmless_cell(listed, column, cell)
    key = column.key.removeprefix("normal_")
    own = getattr(listed, key, getattr(listed.tool, key, None))
    if key == "diametral_pitch":
        own = listed.module and MM_PER_INCH / listed.module
    try:
        values = [CellReader(";").value(column.key, column, cell, unit) for unit in ("mm", "inch")]
    except InputError:
        return False
    return own is not None and any(value is not None and same(value, own) for value in values)
