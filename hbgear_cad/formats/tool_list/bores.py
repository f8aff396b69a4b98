"""A tool's bore and hub, from any cell of its row that may give one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from hbgear_cad.formats.tables.cells import length_unit, to_number
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.sizes import BORE_SIZE
from hbgear_cad.formats.tool_list.tool_row import ToolRow, digits
from hbgear_cad.model.shop_hob import Listed


class Bore(NamedTuple):
    """Its `size` is in mm."""

    column: Column
    text: str
    size: float


def bores_in(row: ToolRow, listed: Listed) -> Iterator[Bore]:
    yield from (Bore(column, f"in {size.text}", size.bore) for column, size in row.named_sizes(listed))
    names = [(column, cell) for column, cell in row.filled if column.is_id and not column.is_bore]
    for column, cell in row.cells_of("bore") + names:
        is_name = (column, cell) in names
        if not (match := BORE_SIZE.match(cell)) or (is_name and cell[match.end() :][:1].strip()):
            continue
        bore = _in_mm(row, column, match[0])
        if bore and not (is_name and bore >= (listed.tool.diameter or 0)):
            yield Bore(column, cell, bore)


def hubs_in(row: ToolRow) -> Iterator[Bore]:
    """The diameters of the steel beside its teeth or its rim."""
    for column, cell in row.filled:
        match = BORE_SIZE.match(cell) if column.is_hub else None
        if match and (hub := _in_mm(row, column, match[0])):
            yield Bore(column, cell, hub)


def _in_mm(row: ToolRow, column: Column, size: str) -> float | None:
    """A size with no unit has the diameter's, if it can."""
    unit, outside = row.unit, row.cells_of("diameter")
    if outside and (to_number(digits(size)) or 0) < (to_number(digits(outside[0][1])) or math.inf):
        beside, diameter = outside[0]
        unit = "inch" if diameter.endswith('"') else length_unit(diameter) or beside.unit or unit
    return row.number("diameter", replace(column, unit=length_unit(column.unit or "")), size, unit)
