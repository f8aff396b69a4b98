"""The cells of one tool's row, under their columns."""

from __future__ import annotations

import re
from typing import Any

from hbgear_cad.formats.tables.cells import BLANKS, LENGTH_WORDS, to_number
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.headings import SIZES
from hbgear_cad.formats.tool_list.named_sizes import NamedSize, sizes_in
from hbgear_cad.formats.tool_list.sizes import size_in
from hbgear_cad.formats.tool_list.values import CellReader
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.shop_hob import Listed

_NEVER_ZERO = (*SIZES, "worn_diameter", "length", "lead_angle")
"""Under these, 0 is a database's blank."""


class ToolRow:
    """`filled` has the cells that are not blank. `unit` is the row's own unit of length, or else the `list_unit`."""

    def __init__(self, columns: list[Column], cells: list[str], list_unit: str | None, separator: str) -> None:
        self.columns, self.cells, self.list_unit, self.separator = columns, cells, list_unit, separator
        self.filled = [
            (column, cell)
            for column, cell in zip(columns, cells, strict=False)
            if cell.lower() not in BLANKS and not (column.key in _NEVER_ZERO and to_number(digits(cell)) == 0)
        ]
        own = (LENGTH_WORDS.get(cell.lower()) for column, cell in self.filled if column.key == "unit")
        self.unit = next(filter(None, own), list_unit)

    def cells_of(self, key: str) -> list[tuple[Column, str]]:
        """Those that give a diameter, a length or the "bore", in a column of its own or as a part of a size."""
        own = [
            (column, cell) for column, cell in self.filled if column.key == key or (key == "bore" and column.is_bore)
        ]
        sizes = [(column, size_in(cell, is_disc=True)) for column, cell in self.filled if column.key == "size"]
        return own + [(column, parts[key]) for column, parts in sizes if key in parts]

    def named_sizes(self, listed: Listed) -> list[tuple[Column, NamedSize]]:
        texts = (
            each for each in self.filled if each[0].key in ("name", "kind") or not (each[0].key or each[0].dismissed)
        )
        return [(column, size) for column, cell in texts for size in sizes_in(cell, listed)]

    def tried(self, key: str, column: Column, cell: str, unit: str | None) -> Any:
        """The value of a cell that no tool takes, so that its unit is not remembered."""
        return CellReader(self.separator).value(key, column, cell, unit)

    def number(self, key: str, column: Column, cell: str, unit: str | None) -> float | None:
        """The same, if it is a length or an angle."""
        try:
            value = self.tried(key, column, cell, unit)
        except InputError:
            return None
        return value if isinstance(value, float) else None


def digits(cell: str) -> str:
    return re.sub(r'^[Øø⌀]\s*|\s*(mm|in|")$', "", cell)
