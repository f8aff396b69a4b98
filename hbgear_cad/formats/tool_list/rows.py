"""One row of the shop's list, as a tool."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from hbgear_cad.formats.tables.cells import BLANKS, LENGTH_WORDS, cell_at, length_unit, numbers_in, to_number, words
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tool_list.columns import (
    BORE_SIZE,
    LENGTHS,
    MODULES,
    PITCHES,
    SHAPER_ONLY,
    SIZES,
    Column,
    full_pitch,
    marked_pitch,
    size_in,
)
from hbgear_cad.formats.tool_list.core import lacks_core, lacks_wall
from hbgear_cad.formats.tool_list.facts import facts_in, rack_in, same, stated_facts, thread_in, with_rack_named
from hbgear_cad.formats.tool_list.named_sizes import NamedSize, sizes_in, with_length
from hbgear_cad.formats.tool_list.rack import RackReader
from hbgear_cad.formats.tool_list.shaper_diameters import with_diameter
from hbgear_cad.formats.tool_list.spare_cells import has_no_bearing, says_nothing, standard_height
from hbgear_cad.formats.tool_list.tools import make_tool
from hbgear_cad.formats.tool_list.values import RULES, CellReader, agreed, may_be_either_hand, shown_value
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.hob import least_diameter
from hbgear_cad.model.shop_hob import GENERATING, Listed, ShopTool, ToolKind
from hbgear_cad.model.tools import Shaper
from hbgear_cad.model.units import MM_PER_INCH

MOST_WORN = 0.7
"""Times the new diameter. No tool is sharpened down further."""

_NO_DIAMETER = re.compile(
    r"(?i)len|läng|width|breit|bore|bohr|hub|bund|pitch|teilk|price|preis|weight|gewicht|qty|hrc|angle|winkel|"
    r"grit|körnung"
)
_RACK = (*SIZES, "pressure_angle", "normal_pressure_angle", "transverse_pressure_angle", "helix_angle")
_DIAMETERS = ("diameter", "worn_diameter")
_MINUS = ("-", "−")
"""Before a shaper's helix angle, it stands for the left hand."""
_DISCS = (ToolKind.FORM_WHEEL, ToolKind.DISC_CUTTER)
_THREAD = (*_DIAMETERS, "length", "overhang", "starts", "hand")
_KEYS = {
    ToolKind.HOB: (*_RACK, *_THREAD, "lead_angle", "protuberance", "protuberance_angle"),
    ToolKind.THREADED_WHEEL: (*_RACK, *_THREAD),
    ToolKind.SHAPER: (*_RACK, *SHAPER_ONLY, "length", "hand"),
    ToolKind.FORM_WHEEL: (*_RACK, *_DIAMETERS),
    ToolKind.DISC_CUTTER: (*_RACK, *_DIAMETERS),
    ToolKind.END_MILL: _DIAMETERS,
}
"""The quantities that each kind of tool takes from its row."""
_NEVER_ZERO = (*SIZES, "worn_diameter", "length", "lead_angle")
"""Under these, 0 is a database's blank."""
_TRANSVERSE = ("transverse_module", "transverse_diametral_pitch", "transverse_pressure_angle")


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
        listed, filled = self._tool(kind, cells), self._filled(cells)
        if kind == ToolKind.SHAPER:
            listed = self._with_diameters(listed, filled)
        if kind == ToolKind.FORM_WHEEL:
            listed = self._with_width(listed, filled)
        for column, size in self._named_sizes(listed, filled):
            if column.key == "name" or column.describes or size_in(column.heading, size.text, is_disc=True):
                listed = with_length(listed, size)
        doubts = {
            "worn_diameter": "worn_diameter" in _KEYS[kind] and self._may_be_worn(listed, cells),
            "description": self._contradicts(listed, cells),
            "other_hand": kind in GENERATING
            and any(column.key == "hand" and may_be_either_hand(cell) for column, cell in filled),
        }
        guessed = (*listed.guessed, *(name for name, holds in doubts.items() if holds))
        remarks = (*self._spare(kind, listed, cells), *self._impossible(listed, filled))
        remarks += tuple(self._unchecked(kind, listed, filled))
        if kind in _DISCS and (bores := [bore for _, bore in self._bores(listed, filled)]):
            assert isinstance(listed, ShopTool)
            listed = replace(listed, bore=max(bores))
        return replace(listed, guessed=guessed, remarks=tuple(dict.fromkeys(remarks)))

    def _with_width(self, wheel: Listed, filled: list[tuple[Column, str]]) -> Listed:
        """Its first width. Any other is among the spare cells."""
        assert isinstance(wheel, ShopTool)
        for column, cell in _cells_of("length", filled):
            with suppress(InputError):
                wheel = replace(wheel, width=self.cells.value("length", column, cell, self._unit_of(filled)))
                self.used.add(column.index)
                self.passed_over.get(ToolKind.FORM_WHEEL, set()).discard(column.index)
                break
        return wheel

    @staticmethod
    def _named_sizes(listed: Listed, filled: list[tuple[Column, str]]) -> list[tuple[Column, NamedSize]]:
        texts = (each for each in filled if each[0].key in ("name", "kind") or not (each[0].key or each[0].dismissed))
        return [(column, size) for column, cell in texts for size in sizes_in(cell, listed)]

    def _unchecked(self, kind: ToolKind, listed: Listed, filled: list[tuple[Column, str]]) -> Iterator[str]:
        """The names and headings with data that the row leaves out, and for which no guess qualifies the fit."""
        own = stated_facts(listed)
        keys = ["starts"] if kind == ToolKind.HOB else ["module", "pressure_angle"] if kind in _DISCS else []
        wanting = {key for key in keys if key in own and own[key] is None}
        yield from (cell for each, cell in filled if (each.key == "name" or each.is_code) and wanting & {*_coded(cell)})
        if "starts" in wanting and "starts" in self.section:
            yield f"starts: {self.section['starts']}, above"

    def _is_settled(self, listed: Listed, filled: list[tuple[Column, str]]) -> bool:
        """Whether the row shows a bare number to be the module, or the pitch, for which it was taken."""
        if listed.module is None:
            return True
        named = (_coded(cell).get("module") for column, cell in filled if column.key == "name" or column.describes)
        if any(column.key in SIZES and not column.is_unsure for column, _ in filled) or any(named):
            return True  # It is compared with those.
        with suppress(InputError):
            return lacks_core(replace(listed, module=MM_PER_INCH / listed.module))
        return True  # The other reading is no gear's module.

    def _with_diameters(self, shaper: Listed, filled: list[tuple[Column, str]]) -> Listed:
        """The new one comes before the worn one, and a heading that says outside before a plain one."""
        unit = self._unit_of(filled)
        for key in _DIAMETERS:
            for column, cell in sorted(_cells_of(key, filled), key=lambda each: not each[0].says_outside):
                value = self._number(key, column, cell, unit)
                if value and (found := with_diameter(shaper, key, column, value)):
                    shaper = found
                    self.used.add(column.index)
                    self.cells.value(key, column, cell, unit)  # Remembers its unit.
                elif column.key == key:
                    self.passed_over.setdefault(ToolKind.SHAPER, set()).add(column.index)
        return shaper

    def _impossible(self, listed: Listed, filled: list[tuple[Column, str]]) -> Iterator[str]:
        """The sizes that contradict the rest of their row."""
        if lacks_core(listed):
            yield "too small a diameter for its module"
        bores = list(self._bores(listed, filled))
        yield from (f"bore {cell}, too large for its teeth" for cell, bore in bores if lacks_wall(listed, bore))
        for _, size in self._named_sizes(listed, filled):
            yield from (f"bore {cell}, beside {size.text}" for cell, bore in bores if not same(bore, size.bore))
        if isinstance(listed.tool, Shaper) and self.shaper_hands[-1] != "left":
            signed = (each for each in _cells_of("helix_angle", filled) if each[1].startswith(_MINUS))
            yield from (f"{column.heading}: {cell}" for column, cell in signed if not says_nothing(cell))

    def _bores(self, listed: Listed, filled: list[tuple[Column, str]]) -> Iterator[tuple[str, float]]:
        """Each cell that gives one, with its size in mm."""
        yield from ((f"in {size.text}", size.bore) for _, size in self._named_sizes(listed, filled))
        unit, outside = self._unit_of(filled), _cells_of("diameter", filled)
        names = [(column, cell) for column, cell in filled if column.is_id and not column.is_bore]
        for column, cell in _cells_of("bore", filled) + names:
            is_name = (column, cell) in names
            if not (match := BORE_SIZE.match(cell)) or (is_name and cell[match.end() :][:1].strip()):
                continue
            own, size = unit, match[0]
            if outside and (to_number(_digits(size)) or 0) < (to_number(_digits(outside[0][1])) or math.inf):
                beside, diameter = outside[0]  # A bore with no unit has the diameter's, if it can.
                own = "inch" if diameter.endswith('"') else length_unit(diameter) or beside.unit or unit
            bore = self._number("diameter", replace(column, unit=length_unit(column.unit or "")), size, own)
            if bore and not (is_name and bore >= (listed.tool.diameter or 0)):
                self.used.update([column.index] if column.is_bore else [])
                yield cell, bore

    def _spare(self, kind: ToolKind, listed: Listed, cells: list[str]) -> Iterator[str]:
        """The cells that the tool took nothing from, and that may bear on its fit."""
        filled = self._filled(cells)
        is_transverse = any(column.key in _TRANSVERSE for column, _ in filled)
        taken = {*_KEYS[kind]} - ({"helix_angle"} if kind != ToolKind.SHAPER and not is_transverse else set())
        for column, cell in filled:
            if column.key == "unit" and not _is_plain_unit(cell, {each.key for each, _ in filled}):
                yield f"{column.heading}: {cell}"
            if column.key in (*PITCHES, "module") and full_pitch(cell):
                yield f"{column.heading}: {cell}"
            if column.is_unsure and not marked_pitch(cell) and not self._is_settled(listed, filled):
                self.unsure[column] = None
                yield f"{column.heading}: {cell}"
            parts = size_in("size", cell, is_disc=kind in _DISCS) if column.key == "size" else thread_in(column, cell)
            for key, part in (parts or {"teeth" if _is_z0(kind, column) else column.key or "": cell}).items():
                if key in RULES and key not in taken and not says_nothing(part):
                    value = self._number(key, column, part, self._unit_of(filled))
                    if not has_no_bearing(listed, key, column, part, value):
                        yield f"{column.heading}: {cell}"

    def _filled(self, cells: list[str]) -> list[tuple[Column, str]]:
        return [
            (column, cell)
            for column, cell in zip(self.columns, cells, strict=False)
            if cell.lower() not in BLANKS and not (column.key in _NEVER_ZERO and to_number(_digits(cell)) == 0)
        ]

    def _tried(self, key: str, column: Column, cell: str, unit: str | None) -> Any:
        """The value of a cell that no tool takes, so that its unit is not remembered."""
        return CellReader(self.separator).value(key, column, cell, unit)

    def _number(self, key: str, column: Column, cell: str, unit: str | None) -> float | None:
        """The same, if it is a length or an angle."""
        try:
            value = self._tried(key, column, cell, unit)
        except InputError:
            return None
        return value if isinstance(value, float) else None

    def _unit_of(self, filled: list[tuple[Column, str]]) -> str | None:
        own = (LENGTH_WORDS.get(cell.lower()) for column, cell in filled if column.key == "unit")
        return next((each for each in own if each), self.unit)

    def _may_be_worn(self, listed: Listed, cells: list[str]) -> bool:
        """Whether an unknown column has a size a little under the least diameter.

        It is in the diameter's own unit or in mm, and in inches beside mm only if the list says so.
        """
        tool: Any = listed.tool
        new = next(
            (to_number(_digits(cell_at(cells, each.index))) for each in self.columns if each.key == "diameter"), None
        )
        least, found = least_diameter(tool) / tool.diameter, False
        for column in self.columns:
            cell = cell_at(cells, column.index)
            size = column.is_unknown and to_number(_digits(cell))
            if size and not (_NO_DIAMETER.search(column.heading) or standard_height(column.heading)):
                in_inches = cell.endswith('"') or "inch" in (column.unit, length_unit(cell), self.unit)
                diameters = (new, tool.diameter, in_inches and tool.diameter / MM_PER_INCH)
                shares = (size / each for each in diameters if each)
                if any(MOST_WORN <= share < least * (1 - 1e-4) for share in shares):
                    self.maybe_worn[column], found = None, True
        return found

    def _contradicts(self, listed: Listed, cells: list[str]) -> bool:
        """Whether its name, another of its codes or its section gives other data than its row."""
        own, before = stated_facts(listed), len(self.conflicts)
        if isinstance(listed.tool, Shaper):
            own["hand"] = self.shaper_hands[-1]
        codes = [(shown(each.heading), _coded(cell_at(cells, each.index))) for each in self.columns if each.is_code]
        for source, facts in (("name", _coded(listed.name)), *codes, ("section", self.section)):
            for key, value in facts.items():
                if own.get(key) is not None and not same(own[key], value):
                    self.conflicts.append(
                        f"The {source} of {shown(listed.name)} gives the {key.replace('_', ' ')} as "
                        f"{shown_value(value)}, and its row as {shown_value(own[key])}."
                    )
        return len(self.conflicts) > before

    def _tool(self, kind: ToolKind, cells: list[str]) -> Listed:
        if len(cells) > len(self.columns):
            raise InputError("the row", "has more cells than the header. Quote any cell that holds a comma.")
        if self.separator and any("\n" in cell and cell.count(self.separator) > 1 for cell in cells):
            raise InputError("a cell", "holds the rows after it. Close its quote.")
        filled = self._filled(cells)
        self.filled.update(column.index for column, _ in filled)
        self.rack_columns.update(
            column.index
            for column, cell in filled
            if not (column.key or column.dismissed) and rack_in(with_rack_named(column, cell))
        )
        helix = next((cell for each, cell in filled if each.key == "helix_angle" and not thread_in(each, cell)), None)
        if kind == ToolKind.SHAPER and helix and helix.startswith(_MINUS):
            helix = helix[1:]
        given = self._given(kind, filled, self._unit_of(filled))
        module, angle = self.racks.read(given, helix)
        values = {key: agreed(key, found, self.choices) for key, found in given.items() if key not in _RACK}
        if kind != ToolKind.END_MILL:
            module, angle = module or self.section.get("module"), angle or self.section.get("pressure_angle")
        for key in ("hand", "starts"):
            if key in self.section and key in _KEYS[kind] and not (key == "starts" and "lead_angle" in values):
                values.setdefault(key, self.section[key])
        for column, cell in filled:
            if not thread_in(column, cell):
                self._check_unknown(kind, column, cell, values | {"pressure_angle": angle})

        name = next(" ".join(cell_at(cells, column.index).split()) for column in self.columns if column.key == "name")
        size = "teeth" if kind == ToolKind.SHAPER else "diameter"
        for key, value in (("name", name), ("module", module or kind not in GENERATING), (size, values.get(size))):
            if not value:
                other = " If it is no hob, say what it is in a column kind." if kind == ToolKind.HOB else ""
                raise InputError(key, f"is missing. Fill it in, or delete the row.{other}")
        if kind == ToolKind.SHAPER:
            self.shaper_hands.append(values.pop("hand", None))
        return make_tool(kind, values, {"name": name, "module": module, "pressure_angle": angle}, helix, cells)

    def is_idle(self, column: Column) -> bool:
        """Whether no tool took anything from the column. The transverse ones serve only where they are converted."""
        if column.key in ("helix_angle", *_TRANSVERSE):
            return not (self.racks.converted or (column.key == "helix_angle" and self.shaper_hands))
        if column.key in (None, "name", "unit"):
            return column.key is None and column.index not in self.used | self.rack_columns
        return column.index in self.filled and column.index not in self.used

    def _given(
        self, kind: ToolKind, filled: list[tuple[Column, str]], unit: str | None
    ) -> dict[str, list[tuple[Column, Any]]]:
        """Each quantity that this kind of tool takes, with every column that gives it."""
        given: dict[str, list[tuple[Column, Any]]] = {}
        for column, cell in filled:
            parts = size_in("size", cell, is_disc=kind in _DISCS) if column.key == "size" else thread_in(column, cell)
            if column.key == "size" and not parts and kind in _DISCS:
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
            if parts := {key: part for key, part in parts.items() if key in _KEYS[kind]}:
                self.used.add(column.index)
                for name, part in parts.items():
                    given.setdefault(name, []).append((column, self.cells.value(name, column, part, unit)))
                continue
            key = "teeth" if _is_z0(kind, column) else column.key
            if column.has_either_pitch:
                key = marked_pitch(cell) or key
            if key not in RULES or key == "helix_angle" or (kind == ToolKind.SHAPER and key in _DIAMETERS):
                continue
            if key in _KEYS[kind]:
                self.used.add(column.index)
                given.setdefault(key, []).append((column, self.cells.value(key, column, cell, unit)))
            else:
                self.passed_over.setdefault(kind, set()).add(column.index)
        return given

    def _check_unknown(self, kind: ToolKind, column: Column, cell: str, values: dict[str, Any]) -> None:
        """An unknown column must not be passed over where it may overturn a fit that nothing else qualifies."""
        key = column.might_be
        if kind == ToolKind.SHAPER and key == "worn_diameter" and re.search(r"(?i)shift|verschieb", column.heading):
            offers = " or ".join(self.choices.offer({each: column.index}) for each in ("worn_profile_shift", "ignore"))
            raise InputError(shown(column.heading), f"may be the worn profile shift. Choose with {offers}.")
        if (
            key is None
            or key not in _KEYS[kind]
            or (key not in LENGTHS and values.get(key) is None and not (key == "starts" and "lead_angle" in values))
        ):
            return
        try:
            value = self._tried(key, Column(column.index, column.heading), cell, self.unit)
        except InputError:
            if key not in LENGTHS or not numbers_in([cell]):
                return
            value = None
        if value is None or value != values.get(key):
            offers = " or ".join(self.choices.offer({each: column.index}) for each in (key, "ignore"))
            raise InputError(shown(column.heading), f"may be the {key.replace('_', ' ')}. Choose with {offers}.")


def _cells_of(key: str, filled: list[tuple[Column, str]]) -> list[tuple[Column, str]]:
    """Those that give a diameter, a length or the "bore", in a column of its own or as a part of a size."""
    own = [(column, cell) for column, cell in filled if column.key == key or (key == "bore" and column.is_bore)]
    sizes = [(column, size_in("size", cell, is_disc=True)) for column, cell in filled if column.key == "size"]
    return own + [(column, parts[key]) for column, parts in sizes if key in parts]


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


def _is_z0(kind: ToolKind, column: Column) -> bool:
    """The symbol of a hob's starts is also that of a shaper's teeth."""
    return kind == ToolKind.SHAPER and column.key == "starts" and words(column.heading) == ["z0"]


def _digits(cell: str) -> str:
    return re.sub(r'^[Øø⌀]\s*|\s*(mm|in|")$', "", cell)
