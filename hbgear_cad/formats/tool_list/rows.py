"""One row of the shop's list, as a tool."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from hbgear_cad.formats.tables.cells import cell_at
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tool_list.bores import Bore, bores_in, hubs_in
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.facts import rack_in, thread_in, with_rack_named
from hbgear_cad.formats.tool_list.named_facts import named_fact
from hbgear_cad.formats.tool_list.named_sizes import with_length
from hbgear_cad.formats.tool_list.pitches import marked_pitch
from hbgear_cad.formats.tool_list.quantities import DIAMETERS, DISCS, KEYS, RACK, TRANSVERSE, is_z0, parts_of
from hbgear_cad.formats.tool_list.rack import RackReader
from hbgear_cad.formats.tool_list.row_doubts import (
    MINUS,
    conflicts_in,
    impossible_sizes,
    is_unsure,
    other_transverse,
    spare_texts,
    unchecked_facts,
)
from hbgear_cad.formats.tool_list.shaper_diameters import with_diameter
from hbgear_cad.formats.tool_list.sizes import size_in
from hbgear_cad.formats.tool_list.tool_row import ToolRow
from hbgear_cad.formats.tool_list.tools import make_tool
from hbgear_cad.formats.tool_list.unknown_columns import check_unknown, worn_columns
from hbgear_cad.formats.tool_list.values import RULES, CellReader, agreed, may_be_either_hand
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.shop_hob import GENERATING, Listed, ShopTool, ToolKind


@dataclass
class RowReader:
    """Reads rows, and remembers which columns were `filled`.

    Of the filled columns, some tool has `used` a column, and each kind has `passed_over` those that it has no use for.
    `section` has what the heading above a row says. `maybe_worn` has the unknown columns that could give a worn
    diameter, and `conflicts` tells of names and sections that contradict their rows. `rack_columns` state a basic rack.
    The `unsure` columns had a number that may be a module or a pitch.
    """

    columns: list[Column]
    choices: Choices
    unit: str | None
    separator: str
    filled: set[int] = field(default_factory=set)
    used: set[int] = field(default_factory=set)
    passed_over: dict[ToolKind, set[int]] = field(default_factory=dict)
    shaper_hands: list[str | None] = field(default_factory=list)
    section: dict[str, Any] = field(default_factory=dict)
    maybe_worn: dict[Column, None] = field(default_factory=dict)
    conflicts: list[str] = field(default_factory=list)
    rack_columns: set[int] = field(default_factory=set)
    unsure: dict[Column, None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.cells, self.racks = CellReader(self.separator), RackReader(self.choices)

    def tool(self, kind: ToolKind, cells: list[str]) -> Listed:
        """With whatever else in its row puts a fit in doubt among its guesses."""
        row = ToolRow(self.columns, cells, self.unit, self.separator)
        listed = self._tool(kind, row)
        if kind == ToolKind.SHAPER:
            listed = self._with_diameters(listed, row)
        if kind == ToolKind.FORM_WHEEL:
            listed = self._with_width(listed, row)
        for column, size in row.named_sizes(listed):
            is_size = column.heads_sizes and size_in(size.text, is_disc=True)
            if column.key == "name" or column.describes or is_size:
                listed = with_length(listed, size)
        bores = list(bores_in(row, listed))
        self.used.update(bore.column.index for bore in bores if bore.column.is_bore)
        if kind in DISCS and (inner := [*bores, *hubs_in(row)]):
            assert isinstance(listed, ShopTool)
            self.used.update(each.column.index for each in inner if each.column.is_hub)
            listed = replace(listed, bore=max(each.size for each in inner))
        return self._with_doubts(kind, listed, row, bores)

    def _with_doubts(self, kind: ToolKind, listed: Listed, row: ToolRow, bores: list[Bore]) -> Listed:
        hand = self.shaper_hands[-1] if kind == ToolKind.SHAPER else None
        worn = list(worn_columns(row, listed)) if "worn_diameter" in KEYS[kind] else []
        conflicts = list(conflicts_in(row, listed, self.section, hand))
        self.maybe_worn |= dict.fromkeys(worn)
        self.conflicts += conflicts
        self.unsure |= {column: None for column, cell in row.filled if is_unsure(row, listed, column, cell)}
        doubts = {
            "worn_diameter": bool(worn),
            "description": bool(conflicts),
            "other_hand": kind in GENERATING and any(may_be_either_hand(cell) for _, cell in row.cells_of("hand")),
        }
        guessed = (*listed.guessed, *(name for name, holds in doubts.items() if holds))
        remarks = (
            *spare_texts(row, kind, listed),
            *impossible_sizes(row, listed, bores, hand),
            *other_transverse(row, listed),
            *unchecked_facts(row, kind, listed, self.section),
        )
        return replace(listed, guessed=guessed, remarks=tuple(dict.fromkeys(remarks)))

    def hand_of(self, cells: list[str]) -> str | None:
        """The hand in a row that is left out, and so need not be whole."""
        row = ToolRow(self.columns, cells, self.unit, self.separator)
        for column, cell in row.filled:
            if hand := thread_in(column, cell).get("hand") or (column.key == "hand" and cell):
                with suppress(InputError):
                    return str(row.tried("hand", column, hand, None))
        return self.section.get("hand") or named_fact(row, "hand")

    def is_idle(self, column: Column) -> bool:
        """Whether no tool took anything from the column. The transverse ones serve only where they are converted."""
        if column.key in ("helix_angle", *TRANSVERSE):
            return not (self.racks.converted or (column.key == "helix_angle" and self.shaper_hands))
        if column.key in (None, "name", "unit"):
            return column.key is None and column.index not in self.used | self.rack_columns
        return column.index in self.filled and column.index not in self.used

    def _tool(self, kind: ToolKind, row: ToolRow) -> Listed:
        cells = row.cells
        if len(cells) > len(self.columns):
            raise InputError("the row", "has more cells than the header. Quote any cell that holds a comma.")
        if self.separator and any("\n" in cell and cell.count(self.separator) > 1 for cell in cells):
            raise InputError("a cell", "holds the rows after it. Close its quote.")
        self.filled.update(column.index for column, _ in row.filled)
        self.rack_columns.update(
            column.index
            for column, cell in row.filled
            if not (column.key or column.dismissed) and rack_in(with_rack_named(column, cell))
        )
        helix = next(
            (cell for each, cell in row.filled if each.key == "helix_angle" and not thread_in(each, cell)), None
        )
        if kind == ToolKind.SHAPER and helix and helix.startswith(MINUS):
            helix = helix[1:]
        given = self._given(kind, row)
        module, angle = self.racks.read(given, helix)
        values = {key: agreed(key, found, self.choices) for key, found in given.items() if key not in RACK}
        if kind != ToolKind.END_MILL:
            module, angle = module or self.section.get("module"), angle or self.section.get("pressure_angle")
        if kind in GENERATING:
            angle = angle or named_fact(row, "pressure_angle")
        for key in ("hand", "starts"):
            is_wanting = key in KEYS[kind] and key not in values and not (key == "starts" and "lead_angle" in values)
            if is_wanting and (value := self.section.get(key) or named_fact(row, key)):
                values[key] = value
        for column, cell in row.filled:
            if not thread_in(column, cell):
                check_unknown(row, kind, column, cell, values | {"pressure_angle": angle}, self.choices)

        name = next(" ".join(cell_at(cells, column.index).split()) for column in self.columns if column.key == "name")
        size = "teeth" if kind == ToolKind.SHAPER else "diameter"
        for key, value in (("name", name), ("module", module or kind not in GENERATING), (size, values.get(size))):
            if not value:
                other = " If it is no hob, say what it is in a column kind." if kind == ToolKind.HOB else ""
                raise InputError(key, f"is missing. Fill it in, or delete the row.{other}")
        if kind == ToolKind.SHAPER:
            self.shaper_hands.append(values.pop("hand", None))
        return make_tool(kind, values, {"name": name, "module": module, "pressure_angle": angle}, helix, cells)

    def _given(self, kind: ToolKind, row: ToolRow) -> dict[str, list[tuple[Column, Any]]]:
        """Each quantity that this kind of tool takes, with every column that gives it."""
        given: dict[str, list[tuple[Column, Any]]] = {}
        for column, cell in row.filled:
            parts = parts_of(kind, column, cell)
            if column.key == "size" and not parts and kind in DISCS:
                raise InputError(
                    "size",
                    f"is {shown(cell)}, in which a {kind}'s width cannot be told from its bore. Give its outside "
                    "diameter alone, in a column diameter.",
                )
            if column.key == "size" and not parts:
                raise InputError(
                    "size",
                    f"is {shown(cell)}. Give the diameter, length and bore, in that order, as in 50x32x22, or give "
                    "the diameter and the length a column each. The latter is needed if the bore exceeds the length.",
                )
            if parts := {key: part for key, part in parts.items() if key in KEYS[kind]}:
                self.used.add(column.index)
                for name, part in parts.items():
                    given.setdefault(name, []).append((column, self.cells.value(name, column, part, row.unit)))
                continue
            key = "teeth" if is_z0(kind, column) else column.key
            if column.has_either_pitch:
                key = marked_pitch(cell) or key
            if key not in RULES or key == "helix_angle" or (kind == ToolKind.SHAPER and key in DIAMETERS):
                continue
            if key in KEYS[kind]:
                self.used.add(column.index)
                given.setdefault(key, []).append((column, self.cells.value(key, column, cell, row.unit)))
            else:
                self.passed_over.setdefault(kind, set()).add(column.index)
        return given

    def _with_width(self, wheel: Listed, row: ToolRow) -> Listed:
        """Its first width. Any other is among the spare cells."""
        assert isinstance(wheel, ShopTool)
        for column, cell in row.cells_of("length"):
            with suppress(InputError):
                wheel = replace(wheel, width=self.cells.value("length", column, cell, row.unit))
                self.used.add(column.index)
                self.passed_over.get(ToolKind.FORM_WHEEL, set()).discard(column.index)
                break
        return wheel

    def _with_diameters(self, shaper: Listed, row: ToolRow) -> Listed:
        """The new one comes before the worn one, and a heading that says outside before a plain one."""
        for key in DIAMETERS:
            for column, cell in sorted(row.cells_of(key), key=lambda each: not each[0].says_outside):
                value = row.number(key, column, cell, row.unit)
                if value and (found := with_diameter(shaper, key, column, value)):
                    shaper = found
                    self.used.add(column.index)
                    self.cells.value(key, column, cell, row.unit)  # Remembers its unit.
                elif column.key == key:
                    self.passed_over.setdefault(ToolKind.SHAPER, set()).add(column.index)
        return shaper
