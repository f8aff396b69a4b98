"""Tells a list's header from its other rows, and settles what each of its columns holds."""

from __future__ import annotations

import re
from collections.abc import Sequence, Set
from dataclasses import replace

from hbgear_cad.formats.tables.cells import ANGLE_WORDS, BLANKS, LENGTH_WORDS, cell_at, to_number
from hbgear_cad.formats.tables.choices import Choices, Pick
from hbgear_cad.formats.tables.headings import Heading, locate
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.formats.tool_list.columns import Column, column_of, is_plain_helix
from hbgear_cad.formats.tool_list.headings import (
    ANGLES,
    LENGTHS,
    MODULES,
    PITCHES,
    SIZES,
    headings_of,
    run_together,
    symbol_of,
)
from hbgear_cad.formats.tool_list.pitches import marked_pitch
from hbgear_cad.formats.tool_list.sizes import BORE_SIZE, gives_other_order, size_in
from hbgear_cad.model.errors import shown

_ANGLE_CELL = re.compile(r"""\d[\d.,°'′"″ ]*(deg)?""")
_HAND_CELL = re.compile(r"[rl]h?|right|left|re|li|rechts|links")


def hob_score(cells: Sequence[str], *, has_kinds: bool = False) -> int:
    """A bore counts for half, so that a second row which tells it from the outside diameter is a part of the header.

    A list `has_kinds` if its rows name them, and then needs no column for them.
    """
    columns = [column_of(0, cell) for cell in cells]
    keys = {column.key for column in columns} - {None}
    return 2 * len(keys) + any(column.is_bore for column in columns) if name_a_tool(keys, has_kinds=has_kinds) else 0


def are_headings(cells: Sequence[str]) -> bool:
    """Whether a row names several quantities, and gives no number."""
    return len({column_of(0, cell).key for cell in cells} - {None}) > 1 and all(
        to_number(cell) is None for cell in cells
    )


def name_a_tool(keys: Set[str | None], *, has_kinds: bool = False) -> bool:
    """Whether columns of these quantities can describe one. A form wheel has no module, and a shaper no diameter."""
    return "name" in keys and bool(keys & {"diameter", "size", "teeth"} and (has_kinds or keys & {*SIZES, "kind"}))


def hob_columns(sheet: Sheet, heading: Heading, choices: Choices, picks: Sequence[Pick]) -> list[Column]:
    """Every column. Several may give one quantity, and are then checked against each other; one gives the name."""
    chosen = dict(zip(locate(sheet, heading, picks), picks, strict=True))
    settled = {pick.name.removeprefix("normal_") for pick in picks}
    columns = []
    for index in range(len(heading.cells) or max(len(cells) for _, cells in sheet.head)):
        column = column_of(index, heading.name(index))
        if pick := chosen.get(index):
            key = None if pick.name == "ignore" else pick.name
            column = replace(column, key=key, unit=pick.unit or (column.unit if column.key else _unit(column)))
        elif column.key == "name" and "name" in settled:
            column = replace(column, key=None, describes=True)
        elif (column.key or column.might_be or "").removeprefix("normal_") in settled:
            column = replace(column, key=None, dismissed=True)
        columns.append(replace(column, dismissed=True) if pick else column)

    for column in columns:
        if not column.dismissed:
            below = (cell_at(cells, column.index) for line, cells in sheet.head if line > heading.line)
            cells = [cell.lower() for cell in below if cell.lower() not in (*BLANKS, column.heading.lower())]
            columns[column.index] = _in_context(column, cells, [each for each in columns if each is not column])

    overall = [each for each in columns if each.is_overall_length]
    if overall and not any(column.key in ("length", "size") for column in columns):
        columns[overall[0].index] = replace(overall[0], key="length")

    order = [each.replace(" ", "") for each in headings_of("name")]
    names = [column for column in columns if column.key == "name"]
    names.sort(key=lambda column: order.index(text) if (text := run_together(column.heading)) in order else 0)
    for column in columns:
        if column.is_id and any(each is not column for each in names) and _is_bore(sheet, heading, column, columns):
            names = [each for each in names if each is not column]
            columns[column.index] = replace(column, key=None, describes=False)
    for spare in names[1:]:
        columns[spare.index] = replace(spare, key=None, describes=True)
    for column in columns:
        if column.key == "size" and gives_other_order(column.heading):
            raise sheet.error(
                heading.line,
                f"has a column {shown(column.heading)}, and a size is read as diameter, length and bore, in that "
                "order. Give the diameter and the length a column each.",
            )
        _check_unit(sheet, heading, column, choices)
    return columns


def _in_context(column: Column, cells: list[str], others: Sequence[Column]) -> Column:
    """Settles a heading that has several meanings, by its filled cells and by the other columns."""
    keys = {each.key for each in others}
    if column.key == "size":
        has_sizes = any(size_in(cell) for cell in cells)
        is_spare = "diameter" in keys or ("teeth" in keys and not has_sizes)
        return replace(column, key=None) if is_spare else column
    if column.key == "diameter" and symbol_of(column.heading) == "D":  # Beside a diameter, it may be a depth.
        is_spare = any(each.key in ("diameter", "size") and symbol_of(each.heading) != "D" for each in others)
        return replace(column, key=None) if is_spare else column
    if column.has_either_pitch:  # A list that marks one kind most likely leaves the other bare.
        marked = set(map(marked_pitch, cells)) - {None}
        return replace(column, key="diametral_pitch" if marked == {"module"} else "module", is_unsure=True)
    if is_plain_helix(column) and "helix_angle" not in keys:  # A hob's helix is its hand, and a shaper's its angle.
        rest = [cell for cell in cells if not _HAND_CELL.fullmatch(cell)]
        return replace(column, key="helix_angle") if rest and all(map(_ANGLE_CELL.fullmatch, rest)) else column
    return column


def _is_bore(sheet: Sheet, heading: Heading, column: Column, columns: Sequence[Column]) -> bool:
    """Whether ID, beside another name, is the inside diameter: by its unit, or by numbers under the outside one."""
    outside = next((each for each in columns if each.key == "diameter"), None)
    if _unit(column) or outside is None:
        return bool(_unit(column))
    rows = (cells for line, cells in sheet.head if line > heading.line)
    sizes = [(_figure(cell_at(cells, column.index)), _figure(cell_at(cells, outside.index))) for cells in rows]
    shares = [bore / diameter for bore, diameter in sizes if bore and diameter]
    least = 0 if column.index > outside.index or outside.index - column.index == 1 else 0.1  # Or it counts the rows.
    return bool(shares) and all(least < share < 1 for share in shares)


def _figure(cell: str) -> float | None:
    match = BORE_SIZE.match(cell)
    return to_number(match[1]) if match and not cell[match.end() :][:1].strip() else None


def _unit(column: Column) -> str | None:
    """The unit of a heading that is not known, if it is one."""
    return column.unit if column.unit in (*LENGTH_WORDS.values(), *ANGLE_WORDS.values()) else None


def _check_unit(sheet: Sheet, heading: Heading, column: Column, choices: Choices) -> None:
    allowed = {
        **dict.fromkeys(MODULES, ("mm",)),
        **dict.fromkeys(PITCHES, ("1/in", "/in", "inch", "1/inch", "per inch", "dp", "in-1")),
        **dict.fromkeys((*LENGTHS, "size"), ("mm", "inch")),
        **dict.fromkeys(ANGLES, ("deg",)),
    }.get(column.key or "")
    if allowed and column.unit and column.unit not in allowed:
        raise sheet.error(
            heading.line,
            f"has a column {shown(column.heading)}, in an unknown unit. Give it in {allowed[0]}, or leave it out with "
            f"{choices.offer({'ignore': column.index})}.",
        )
