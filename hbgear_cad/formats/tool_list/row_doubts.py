"""What a tool's own row says against it: figures that it did not take, or that contradict one another."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from hbgear_cad.formats.tables.cells import LENGTH_WORDS, cell_at, length_unit
from hbgear_cad.formats.tool_list.bores import Bore, hubs_in
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.core import hub_meets_tips, lacks_core, lacks_wall
from hbgear_cad.formats.tool_list.facts import AGREEMENT, facts_in, length_of, same, stated_facts, thread_in
from hbgear_cad.formats.tool_list.headings import MODULES, PITCHES, SIZES
from hbgear_cad.formats.tool_list.pitches import full_pitch, marked_pitch
from hbgear_cad.formats.tool_list.quantities import DISCS, KEYS, TRANSVERSE, is_z0, parts_of
from hbgear_cad.formats.tool_list.spare_cells import has_no_bearing, says_nothing
from hbgear_cad.formats.tool_list.tool_row import ToolRow
from hbgear_cad.formats.tool_list.values import RULES, shown_value
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.shop_hob import Listed, ToolKind
from hbgear_cad.model.tools import Shaper
from hbgear_cad.model.units import MM_PER_INCH

MINUS = ("-", "−")
"""Before a shaper's helix angle, it stands for the left hand."""


def spare_texts(row: ToolRow, kind: ToolKind, listed: Listed) -> Iterator[str]:
    """The cells that the tool took nothing from, and that may bear on its fit."""
    is_transverse = any(column.key in TRANSVERSE for column, _ in row.filled)
    taken = {*KEYS[kind]} - ({"helix_angle"} if kind != ToolKind.SHAPER and not is_transverse else set())
    for column, cell in row.filled:
        if column.key == "unit" and not _is_plain_unit(cell, {each.key for each, _ in row.filled}):
            yield f"{column.heading}: {cell}"
        if column.key in (*PITCHES, "module") and full_pitch(cell):
            yield f"{column.heading}: {cell}"
        if is_unsure(row, listed, column, cell):
            yield f"{column.heading}: {cell}"
        parts = parts_of(kind, column, cell)
        for key, part in (parts or {"teeth" if is_z0(kind, column) else column.key or "": cell}).items():
            if key in RULES and key not in taken and not says_nothing(part):
                value = row.number(key, column, part, row.unit)
                if not has_no_bearing(listed, key, column, part, value):
                    yield f"{column.heading}: {cell}"


def impossible_sizes(row: ToolRow, listed: Listed, bores: list[Bore], hand: str | None) -> Iterator[str]:
    """The sizes that contradict the rest of their row. `hand` is that of a shaper."""
    if lacks_core(listed):
        yield "too small a diameter for its module"
    yield from (f"bore {cell}, too large for its teeth" for _, cell, bore in bores if lacks_wall(listed, bore))
    yield from (f"hub {cell}, above its root" for _, cell, hub in hubs_in(row) if hub_meets_tips(listed, hub))
    for column, cell in row.filled:
        if column.key is None and column.is_overall_length and _is_under_length(row, listed, column, cell):
            yield f"{column.heading}: {cell}, under its length"
    for _, size in row.named_sizes(listed):
        yield from (f"bore {cell}, beside {size.text}" for _, cell, bore in bores if not same(bore, size.bore))
    if isinstance(listed.tool, Shaper) and hand != "left":
        signed = (each for each in row.cells_of("helix_angle") if each[1].startswith(MINUS))
        yield from (f"{column.heading}: {cell}" for column, cell in signed if not says_nothing(cell))


def _is_under_length(row: ToolRow, listed: Listed, column: Column, cell: str) -> bool:
    """With no unit, it has that of the length."""
    unit = next((each.unit for each, _ in row.cells_of("length") if each.unit), row.unit)
    overall = row.number("length", replace(column, unit=length_unit(column.unit or "")), cell, unit)
    return overall is not None and overall < (length_of(listed) or 0) * (1 - AGREEMENT)


def other_transverse(row: ToolRow, listed: Listed) -> list[str]:
    """The transverse figures, if no one helix angle leads to them from the normal ones. Each gives its cosine."""
    transverse = [(column, cell) for column, cell in row.filled if column.key in TRANSVERSE]
    if not transverse:
        return []
    helices = [each for each in row.cells_of("helix_angle") if not thread_in(*each)]
    cosines = [
        each for column, cell in transverse + helices if (each := _cosine(row, listed, column, cell)) is not None
    ]
    if all(0 < each < 1 + AGREEMENT and same(each, cosines[0]) for each in cosines):
        return []
    return [f"{column.heading}: {cell}" for column, cell in transverse]


def _cosine(row: ToolRow, listed: Listed, column: Column, cell: str) -> float | None:
    """Of the helix angle for which the cell is right. It is 0 if there is none, and None with nothing to compare."""
    key = column.key or ""
    value = row.number(key, column, cell.lstrip("".join(MINUS)), None)
    if key == "helix_angle":
        return 0.0 if value is None else math.cos(math.radians(value))
    if not value:
        return None if says_nothing(cell) else 0.0
    if key == "transverse_pressure_angle":
        normal = listed.pressure_angle
        return normal and math.tan(math.radians(normal)) / math.tan(math.radians(value))
    return listed.module and listed.module / (value if key in MODULES else MM_PER_INCH / value)


def unchecked_facts(row: ToolRow, kind: ToolKind, listed: Listed, section: Mapping[str, Any]) -> Iterator[str]:
    """The names and headings with data that the row leaves out, and for which no guess qualifies the fit."""
    own = stated_facts(listed)
    keys = ["starts"] if kind == ToolKind.HOB else ["module", "pressure_angle"] if kind in DISCS else []
    wanting = {key for key in keys if key in own and own[key] is None}
    yield from (cell for each, cell in row.filled if (each.key == "name" or each.is_code) and wanting & {*_coded(cell)})
    if "starts" in wanting and "starts" in section:
        yield f"starts: {section['starts']}, above"


def conflicts_in(row: ToolRow, listed: Listed, section: Mapping[str, Any], hand: str | None) -> Iterator[str]:
    """Where its name, another code or its section gives other data than its row. `hand` is that of a shaper."""
    own = stated_facts(listed)
    if isinstance(listed.tool, Shaper):
        own["hand"] = hand
    codes = [(shown(each.heading), _coded(cell_at(row.cells, each.index))) for each in row.columns if each.is_code]
    for source, facts in (("name", _coded(listed.name)), *codes, ("section", section)):
        for key, value in facts.items():
            if own.get(key) is not None and not same(own[key], value):
                yield (
                    f"The {source} of {shown(listed.name)} gives the {key.replace('_', ' ')} as "
                    f"{shown_value(value)}, and its row as {shown_value(own[key])}."
                )


def is_unsure(row: ToolRow, listed: Listed, column: Column, cell: str) -> bool:
    """Whether the cell may as well be a module as a pitch."""
    return column.is_unsure and not marked_pitch(cell) and not _is_settled(row, listed)


def _is_settled(row: ToolRow, listed: Listed) -> bool:
    """Whether the row shows a bare number to be the module, or the pitch, for which it was taken."""
    if listed.module is None:
        return True
    named = (_coded(cell).get("module") for column, cell in row.filled if column.key == "name" or column.describes)
    if any(column.key in SIZES and not column.is_unsure for column, _ in row.filled) or any(named):
        return True  # It is compared with those.
    with suppress(InputError):
        return lacks_core(replace(listed, module=MM_PER_INCH / listed.module))
    return True  # The other reading is no gear's module.


def _coded(code: str) -> Mapping[str, Any]:
    """A code such as M3, with no more to it, is a mere number."""
    return {} if re.fullmatch(r"(?i)m ?\d+", code) else facts_in(code)


def _is_plain_unit(cell: str, filled: set[str | None]) -> bool:
    """Whether it is one of length or of counting, or names the only kind of pitch that its row gives."""
    word = cell.lower().rstrip(".")
    if word in ("dp", "ndp"):
        return filled.isdisjoint(MODULES)
    if word in ("module", "modul", "mod"):
        return filled.isdisjoint(PITCHES)
    return cell.lower() in LENGTH_WORDS or word in ("pc", "pcs", "piece", "ea", "each", "st", "stk", "stck", "stück")
