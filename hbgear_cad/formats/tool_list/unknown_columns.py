"""The columns that are not known, but may hold a quantity on which a fit depends."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from hbgear_cad.formats.tables.cells import cell_at, length_unit, numbers_in, to_number
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.headings import LENGTHS
from hbgear_cad.formats.tool_list.quantities import KEYS
from hbgear_cad.formats.tool_list.spare_cells import standard_height
from hbgear_cad.formats.tool_list.tool_row import ToolRow, digits
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.hob import least_diameter
from hbgear_cad.model.shop_hob import Listed, ToolKind
from hbgear_cad.model.units import MM_PER_INCH

MOST_WORN = 0.7
"""Times the new diameter. No tool is sharpened down further."""
_NO_DIAMETER = re.compile(
    r"(?i)len|läng|width|breit|bore|bohr|hub|bund|pitch|teilk|price|preis|weight|gewicht|qty|hrc|angle|winkel|"
    r"grit|körnung"
)


def worn_columns(row: ToolRow, listed: Listed) -> Iterator[Column]:
    """The unknown columns that have a size a little under the least diameter.

    It is in the diameter's own unit or in mm, and in inches beside mm only if the list says so.
    """
    tool: Any = listed.tool
    new = next(
        (to_number(digits(cell_at(row.cells, each.index))) for each in row.columns if each.key == "diameter"), None
    )
    least = least_diameter(tool) / tool.diameter
    for column in row.columns:
        cell = cell_at(row.cells, column.index)
        size = column.is_unknown and to_number(digits(cell))
        if size and not (_NO_DIAMETER.search(column.heading) or standard_height(column.heading)):
            in_inches = cell.endswith('"') or "inch" in (column.unit, length_unit(cell), row.list_unit)
            diameters = (new, tool.diameter, in_inches and tool.diameter / MM_PER_INCH)
            shares = (size / each for each in diameters if each)
            if any(MOST_WORN <= share < least * (1 - 1e-4) for share in shares):
                yield column


def check_unknown(
    row: ToolRow, kind: ToolKind, column: Column, cell: str, values: dict[str, Any], choices: Choices
) -> None:
    """An unknown column must not be passed over where it may overturn a fit that nothing else qualifies."""
    key = column.might_be
    if kind == ToolKind.SHAPER and key == "worn_diameter" and re.search(r"(?i)shift|verschieb", column.heading):
        offers = " or ".join(choices.offer({each: column.index}) for each in ("worn_profile_shift", "ignore"))
        raise InputError(shown(column.heading), f"may be the worn profile shift. Choose with {offers}.")
    if (
        key is None
        or key not in KEYS[kind]
        or (key not in LENGTHS and values.get(key) is None and not (key == "starts" and "lead_angle" in values))
    ):
        return
    try:
        value = row.tried(key, Column(column.index, column.heading), cell, row.list_unit)
    except InputError:
        if key not in LENGTHS or not numbers_in([cell]):
            return
        value = None
    if value is None or value != values.get(key):
        offers = " or ".join(choices.offer({each: column.index}) for each in (key, "ignore"))
        raise InputError(shown(column.heading), f"may be the {key.replace('_', ' ')}. Choose with {offers}.")
