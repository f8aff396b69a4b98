"""Goes down the rows of a list, and sorts them into tools, headings and those that are left out."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace

from hbgear_cad.formats.tables.cells import BLANKS, cell_at
from hbgear_cad.formats.tables.sheet import Row
from hbgear_cad.formats.tool_list.facts import is_scrapped
from hbgear_cad.formats.tool_list.kinds import KindReader, may_be_plated
from hbgear_cad.formats.tool_list.lines import continuation, heads_a_section
from hbgear_cad.formats.tool_list.mentions import other_codes
from hbgear_cad.formats.tool_list.notes import (
    Notes,
    heads_scrap,
)
from hbgear_cad.formats.tool_list.purposes import Purpose, purpose_doubts, purpose_in
from hbgear_cad.formats.tool_list.rows import RowReader
from hbgear_cad.formats.tool_list.sections import Sections
from hbgear_cad.formats.tool_list.spare_cells import says_nothing
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.shop_hob import Listed, ToolKind
from hbgear_cad.model.tools import Wheel


@dataclass
class Listing:
    """Gathers the `tools`, with their `rows` and other `codes`, and the lines that are `scrapped` or `not_planned`.

    `scrapped_hands` are those of the scrapped shapers. `purposes` has that of the titles, and that of the headings.
    """

    reader: RowReader
    kinds: KindReader
    notes: Notes
    sections: Sections
    tools: list[Listed] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    bare_lengths: list[list[float]] = field(default_factory=list)
    codes: dict[str, list[str]] = field(default_factory=dict)
    not_planned: list[int] = field(default_factory=list)
    scrapped: list[int] = field(default_factory=list)
    scrapped_names: set[str] = field(default_factory=set)
    scrapped_hands: set[str] = field(default_factory=set)
    is_scrap_section: bool = False
    last_line_of_tool: int = 0
    headings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.purposes = [purpose_in([*self.kinds.titles, *self.notes.general]), Purpose()]

    def add(self, line: int, cells: list[str], *, above_headings: bool) -> None:
        """`above_headings` tells whether the next line repeats the headings."""
        is_lone_text = len(cells) == 1
        if self._runs_on(line, cells) and not is_lone_text:  # A lone text may head a section as well.
            return
        if (names_a_kind := self.kinds.starts_section(cells)) or heads_a_section(cells, above_headings):
            self.reader.section, self.is_scrap_section = self.sections.start(cells[0]), heads_scrap(cells[0])
            self.headings = [cells[0], *([] if names_a_kind and not self.notes.is_stacked else self.headings[:9])]
            self.purposes[1] = purpose_in(self.headings).under(self.purposes[1])
            self.notes.start_group(cells[0], names_a_kind=names_a_kind)
            return
        self.notes.follow(cells)
        self.sections.is_stacked = False
        columns = self.reader.columns
        name = next(cell_at(cells, column.index) for column in columns if column.key == "name")
        if name and (self.is_scrap_section or is_scrapped(columns, cells)):
            self.scrapped.append(line)
            self.scrapped_names.add(" ".join(name.split()))
            with suppress(InputError):
                if self.kinds.of(cells) == ToolKind.SHAPER and (hand := self.reader.hand_of(cells)):
                    self.scrapped_hands.add(hand)
        elif (kind := self.kinds.of(cells)) is None:
            self.not_planned.append(line)
        else:
            self._add_tool(kind, line, cells)

    def _runs_on(self, line: int, cells: list[str]) -> bool:
        """Adds the row to the remarks of the tool just above it, if it may be their continuation."""
        is_next = self.tools and line == self.last_line_of_tool + 1 and cells[0][:1] not in self.notes.marks
        if not is_next or (more := continuation(self.reader.columns, cells, self.kinds)) is None:
            return False
        self.tools[-1] = replace(self.tools[-1], remarks=(*self.tools[-1].remarks, *more))
        self.last_line_of_tool = line
        return True

    def _is_for_one_gear(self, cells: list[str]) -> bool:
        """A wheel has no flutes, so teeth in its row are its gear's."""
        own = [(column, cell_at(cells, column.index)) for column in self.reader.columns]
        if any(column.key == "teeth" and cell.lower() not in BLANKS and not says_nothing(cell) for column, cell in own):
            return True
        texts = [cell for column, cell in own if column.key or not column.dismissed]
        return may_be_plated(
            [*texts, *self.notes.labels.values(), *self.headings, *self.notes.general, *self.kinds.titles]
        )

    def _add_tool(self, kind: ToolKind, line: int, cells: list[str]) -> None:
        before = len(self.reader.cells.bare)
        tool = self.reader.tool(kind, cells)
        self.bare_lengths.append(self.reader.cells.bare[before:])
        if isinstance(tool.tool, Wheel) and self._is_for_one_gear(cells):
            tool = replace(tool, guessed=(*tool.guessed, "profile"))
        explained = self.reader.maybe_worn if "worn_diameter" in tool.guessed else ()
        said = (*tool.remarks, *self.notes.of(tool, line, cells, explained), *self.sections.doubts(tool))
        own = [(each, self.notes.labels.get(each.index) or cell_at(cells, each.index)) for each in self.reader.columns]
        said += tuple(purpose_doubts(tool, own, self.purposes))
        if self.kinds.is_under_unplanned:
            said += ("listed under another kind of tool",)
        self.tools.append(replace(tool, remarks=said, basic_rack=self.notes.rack(cells)))
        self.rows.append((line, cells))
        self.codes.setdefault(tool.name, []).extend(other_codes(self.reader.columns, cells))
        self.last_line_of_tool = line
