"""What a list says of a tool that is not understood. Only what is known to be harmless is passed over."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from hbgear_cad.formats.tables.cells import BLANKS, LENGTH_WORDS, cell_at, to_number, words
from hbgear_cad.formats.tables.titles import COMPANY
from hbgear_cad.formats.tool_list.coded_rack import codes_other_rack
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.facts import (
    NO,
    facts_in,
    gives_other_size,
    has_fraction,
    rack_in,
    same,
    says_scrapped,
    stated_facts,
    states_a_size,
    thread_in,
    with_rack_named,
    without_own_sizes,
    without_scrapped,
)
from hbgear_cad.formats.tool_list.headings import is_harmless_heading
from hbgear_cad.formats.tool_list.kinds import names_other_kind, without_kinds
from hbgear_cad.formats.tool_list.labels import (
    MARK,
    codes_other_thread,
    is_plain_entry,
    is_plain_name,
    names_accuracy,
    unknown_words,
)
from hbgear_cad.formats.tool_list.sizes import size_in
from hbgear_cad.formats.tool_list.spare_cells import (
    follows_from_module,
    is_plain_detail,
    is_standard_height,
    without_own_radius,
)
from hbgear_cad.formats.tool_list.ticks import STATE, Ticks, names_trouble
from hbgear_cad.model.shop_hob import GENERATING, Listed, ToolKind, kind_of

_AT_HAND = re.compile(r"available|active|in (stock|use|service)|usable|verfuegbar|aktiv|vorhanden|freigegeben")
_QUANTITY = re.compile(
    r"qty|quantity|stock|(qty )?on hand|count|pcs|unrestricted|"
    r"bestand|menge|anzahl|stueck(zahl)?|frei verwendbar"
)
_FREE_TEXT = re.compile(
    r"(remark|note|comment)s?|(bemerkung|anmerkung|notiz)(en)?|kommentar|hinweise?|info|text|status|state|condition|"
    r"zustand|description|designation|bezeichnung|beschreibung"
)
_RACK = re.compile(r"(werkzeug ?)?bezugsprofil|(basic|reference) (rack|profile)|profile?|standard|norm")
_GROUPING = re.compile(r"group|gruppe|famil|application|purpose|^use$|usage|profil|rack|verwendung|anwendung")
_FOR_GEARS = re.compile(
    r"(s|gears?|spur|helical|herringbone|involute|standard|and|und|ab|stirnrad|zahnrad|verzahnungs?| )*"
)
_HAND_WORD = re.compile(r"right|left|rechts|links|thread|number|anzahl")
_INSIDE = re.compile(r"\b(bore|hub|bohrung|bund)")
_DITTO = re.compile(r"""["”〃]|''|-"-|do\.?|dto\.?|ditt?o|s\. ?o\.?|id\.|(same|as above|same as above)""")
_AS_ASSUMED = {
    "pressure_angle": r"20([.,]0+)?\W*",
    "starts": "1",
    "hand": r"r.*",
    "unit": "mm",
    "protuberance": r"0|n\w*",
}
"""Quantities that a group of tools may share, each with what is taken where a row leaves it out."""
_ONLY_FOR: dict[str, Collection[ToolKind]] = {
    "pressure_angle": {*ToolKind} - {ToolKind.END_MILL},
    "starts": (ToolKind.HOB, ToolKind.THREADED_WHEEL),
    "hand": GENERATING,
    "protuberance": (ToolKind.HOB, ToolKind.SHAPER),
}
MOST_QUOTED = 5


def is_label(text: str) -> bool:
    """Whether a line is one such as "Location: hall 2"."""
    label, colon, value = text.partition(":")
    return bool(colon) and is_harmless_heading(label) and (not value.strip() or is_plain_entry(label, value.strip()))


def is_free_text(column: Column) -> bool:
    return column.key is None and _FREE_TEXT.fullmatch(column.plain_heading) is not None


def is_understood(heading: str) -> bool:
    """For a title, a group's heading or a sheet's name, whose numbers are dates and places."""
    is_known = all(word.isdecimal() for word in unknown_words(COMPANY.sub(" ", heading)))
    return is_label(heading) or (
        is_known and not (has_fraction(heading) or states_a_size(heading) or says_scrapped(heading))
    )


def heads_scrap(heading: str) -> bool:
    """Whether a group's heading says that its tools are scrapped, and no more."""
    return says_scrapped(heading) and is_understood(without_scrapped(heading))


def filled_down(columns: Sequence[Column], rows: Sequence[list[str]]) -> set[int]:
    """The columns that may be filled in only where they change: in the first row, and never twice alike."""
    found = set()
    for column in columns:
        is_state = column.key is None and STATE.fullmatch(column.plain_heading)
        if is_state or (column.key or "").removeprefix("normal_") in _AS_ASSUMED:
            cells = [cell_at(cells, column.index) for cells in rows]
            if cells and cells[0] and all(one != other for one, other in pairwise(filter(None, cells))):
                found.add(column.index)
    return found


def remarks_in_headings(columns: Sequence[Column], rows: Sequence[list[str]]) -> Iterator[str]:
    """One may stand over an empty column, or in the brackets of a heading that has no unit."""
    for column in columns:
        if column.key in ("name", "hand", "starts") and not column.dismissed:
            if any(word[2:] and not _HAND_WORD.fullmatch(word) for word in unknown_words(column.unit or "")):
                yield column.heading
        elif column.is_unknown and words(column.heading)[2:] and not any(cell_at(row, column.index) for row in rows):
            yield column.heading


@dataclass
class Notes:
    """Follows the list's rows. `general` texts speak of every tool, and `group` of those under them.

    A footnote that starts with one of the rows' `marks` speaks of the rows that have it.
    A heading that is not understood holds for all below it, since nothing shows which headings are under which. One
    `of_a_kind`, such as "Worm wheel hobs", ends at "Gear hobs", and any other at one such as "In stock".
    `labels` has the last cell of each column that may be filled in only on a group's first row. Those that
    are `filled_down` are among them. `above` has the last cell of every column, for which a ditto mark stands.
    """

    columns: Sequence[Column]
    general: list[str]
    struck: Collection[int]
    marks: Collection[str]
    ticks: Ticks
    filled_down: Collection[int] = ()
    above: dict[int, str] = field(default_factory=dict)
    group: list[str] = field(default_factory=list)
    of_a_kind: list[str] = field(default_factory=list)
    labels: dict[int, str] = field(default_factory=dict)
    is_stacked: bool = False
    group_rack: str | None = None

    @cached_property
    def _general(self) -> list[tuple[str, bool]]:
        """Each that is not understood, or that gives data, with whether it is understood."""
        known = ((text, is_understood(text)) for text in dict.fromkeys(self.general) if text)
        distinct = {tuple(facts_in(text).items()) if is_known else text: (text, is_known) for text, is_known in known}
        distinct.pop((), None)
        return sorted(distinct.values(), key=lambda each: each[1])[: 4 * MOST_QUOTED]

    @cached_property
    def _general_rack(self) -> str | None:
        return next(filter(None, map(rack_in, self.general)), None)

    def rack(self, cells: list[str]) -> str | None:
        """The basic rack that the tool's row states, or else the last heading to state one, or else any title."""
        own = (cell for column, cell in zip(self.columns, self._in_full(cells), strict=True) if not column.dismissed)
        return next(filter(None, map(rack_in, own)), self.group_rack or self._general_rack)

    def _in_full(self, cells: list[str]) -> list[str]:
        """With the labels of its group, and what its ditto marks stand for."""
        cells = [
            with_rack_named(column, self.labels.get(column.index) or cell_at(cells, column.index))
            for column in self.columns
        ]
        return [
            self.above.get(index, cell) if _DITTO.fullmatch(cell.lower()) else cell for index, cell in enumerate(cells)
        ]

    def start_group(self, heading: str, *, names_a_kind: bool) -> None:
        self.group_rack = rack_in(heading) or self.group_rack
        if _AT_HAND.fullmatch(without_kinds(heading).removesuffix(" s")):
            self.group = self.group if self.is_stacked else []
        elif not is_understood(heading) or _names_a_unit(heading):
            own = self.of_a_kind if names_a_kind else self.group
            own[:] = [heading, *own[:2]]
        elif names_a_kind and _FOR_GEARS.fullmatch(without_kinds(heading)):
            if self.is_stacked:  # The heading above has the kinds under it.
                self.group += self.of_a_kind
            self.of_a_kind = []
        self.is_stacked = True

    def follow(self, cells: list[str]) -> None:
        """Takes each row of a tool, whether or not that is left out."""
        self.is_stacked = False
        first = next(column.index for column in self.columns if column.key == "name")
        for column in self.columns:
            is_grouping = column.key is None and (column.index < first or _GROUPING.search(column.heading.lower()))
            if (cell := cell_at(cells, column.index)) and not _DITTO.fullmatch(cell.lower()):
                self.above[column.index] = cell
                if column.key == "kind" or is_grouping or (column.key is None and column.index in self.filled_down):
                    self.labels[column.index] = cell

    def of(self, listed: Listed, line: int, cells: list[str], explained: Collection[Column]) -> tuple[str, ...]:
        """Each text that might rule the tool out. The `explained` columns already qualify its fit."""
        general = [text for text, is_known in self._general if not (is_known and agrees(listed, text))]
        marks = MARK.findall(" ".join(cells))
        shared, cells = [*self._shared(listed, cells), *self._withheld(cells)], self._in_full(cells)
        general = [text for text in general if text[0] not in self.marks or text[0] in marks]
        found = [*self._in_row(listed, cells, explained), *shared, *self.group, *self.of_a_kind, *general]
        racks = [
            cell for column, cell in zip(self.columns, cells, strict=True) if not column.dismissed and rack_in(cell)
        ]
        found += [cell for cell in racks if rack_in(cell) != rack_in(racks[0])]
        if line in self.struck:
            found.append("struck through")
        return tuple(dict.fromkeys(found))[:MOST_QUOTED]

    def _shared(self, listed: Listed, cells: list[str]) -> Iterator[str]:
        """What the row leaves out, and a row above may give for it."""
        for column in self.columns:
            if kind_of(listed.tool) not in _ONLY_FOR.get((column.key or "").removeprefix("normal_"), ToolKind):
                continue
            if column.key and column.index in self.filled_down and not cell_at(cells, column.index):
                cell = self.above.get(column.index, "")
                if cell and not re.fullmatch(_AS_ASSUMED[column.key.removeprefix("normal_")], cell.lower()):
                    yield f"{column.heading}: {cell}, above"

    def _withheld(self, cells: list[str]) -> Iterator[str]:
        for column in self.columns:
            if self.ticks.is_withheld(column, cell := cell_at(cells, column.index)):
                yield f"{column.heading}: {cell or 'blank'}"

    def _in_row(self, listed: Listed, cells: list[str], explained: Collection[Column]) -> Iterator[str]:
        for column, cell in zip(self.columns, cells, strict=False):
            is_none_left = cell and _QUANTITY.fullmatch(column.plain_heading)  # A dash may mean that.
            if (
                (cell.lower() in BLANKS and not is_none_left)
                or column in explained
                or (column.dismissed and not column.key)
                or (not column.key and self.ticks.is_good(column, cell))
            ):
                continue
            is_text = column.key in ("name", "kind") or column.describes or (not column.key and not column.is_harmless)
            if is_text and names_other_kind(cell, kind_of(listed.tool)):
                yield cell
            elif column.key == "name" or column.is_code:
                rest = without_own_radius(cell, listed)
                is_plain = (
                    is_plain_entry(column.heading, cell)
                    if column.is_code and not column.describes
                    else is_plain_name(rest)
                )
                checks = (gives_other_size, codes_other_thread, codes_other_rack)
                if not is_plain or any(contradicts(rest, listed) for contradicts in checks):
                    yield cell
            elif column.key in (None, "kind") and not is_harmless_cell(listed, column, cell):
                yield cell if len(cell) > 12 else f"{column.heading}: {cell}"


def _names_a_unit(heading: str) -> bool:
    """A group's heading does not change the unit in which its rows are read."""
    return any(LENGTH_WORDS.get(word) in ("inch", "cm") for word in words(heading) if word != "in")


def is_harmless_cell(listed: Listed, column: Column, cell: str) -> bool:
    heading = column.plain_heading
    if thread_in(column, cell):
        return True
    if column.heads_sizes and size_in(cell, is_disc=True):
        return not gives_other_size(cell, listed)
    if column.is_harmless:
        if _INSIDE.search(heading) and (to_number(cell) or 0) >= (getattr(listed.tool, "diameter", None) or math.inf):
            return False
        return is_plain_entry(column.heading, cell) and agrees(listed, cell, but="module")  # M2 is a steel too.
    if names_trouble(column):
        return cell.lower() in NO
    if is_standard_height(listed, column, cell) or follows_from_module(listed, column, cell):
        return True
    if is_plain_detail(listed, column, cell):
        return True
    if _QUANTITY.fullmatch(heading):
        return (to_number(cell) or 0) >= 1
    if _RACK.fullmatch(heading):
        is_named = facts_in(cell) or names_accuracy(cell) or re.search(r"(?i)involute|evolvente", cell)
        return bool(is_named) and not unknown_words(cell) and agrees(listed, cell)
    if column.key != "kind" and not _FREE_TEXT.fullmatch(heading):  # Even a date has the meaning of its heading.
        return not without_kinds(cell) and bool(words(cell))
    if column.key == "kind" and "rack" in words(cell) and not rack_in(cell):  # Here it is no place.
        return False
    is_code = len(cell) < 3 and cell.lower() not in ("ok", "io")
    return not is_code and not unknown_words(without_own_sizes(cell, listed)) and agrees(listed, cell)


def agrees(listed: Listed, text: str, but: str = "") -> bool:
    """Whether the tool's row gives all the data that the text does, `but` for one quantity."""
    own = stated_facts(listed)
    return all(same(value, own.get(key)) for key, value in facts_in(text).items() if key != but)
