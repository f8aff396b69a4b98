"""What the user says of a table, where the table itself leaves it open."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from hbgear_cad.formats.tables.cells import ANGLE_WORDS, LENGTH_WORDS
from hbgear_cad.model.errors import InputError, shown, suggestion
from hbgear_cad.model.table_source import Vouched, line_runs

Columns: TypeAlias = str | Mapping[str, str | int] | None

_UNNAMED = {1: ("angle_difference",), 3: ("x", "y", "z")}


@dataclass(frozen=True)
class Pick:
    """The quantity `name` stands in `column`, a heading or a number from 1, and is perhaps in a stated `unit`."""

    name: str
    column: str
    unit: str | None = None


@dataclass(frozen=True)
class Choices:
    """The sheet, columns and unit to take. Their flags start with `prefix`, for messages."""

    sheet: str | int | None = None
    columns: Columns = None
    units: str | None = None
    prefix: str = "--"
    harmless: str | None = None

    @cached_property
    def vouched(self) -> Vouched:
        """`harmless`, from "1,52-54,column7,comments". For a sheet, ask `vouches_for_sheet`."""
        lines, columns = [], set()
        for item in self._harmless_places():
            if run := re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", item):
                lines.append(range(int(run[1]), int(run[2] or run[1]) + 1))
            elif column := re.fullmatch(r"column([1-9][0-9]{0,5})", item):
                columns.add(int(column[1]) - 1)
            elif not re.fullmatch(r"comments|sheet[1-9][0-9]{0,2}", item):
                way_out = "Give lines and columns, as in 1,52-54,column7, or a sheet by its number, as in sheet2."
                raise InputError("harmless", f"has {shown(item)}. {way_out}")
        return Vouched(tuple(lines), frozenset(columns), "comments" in self._harmless_places())

    def vouches_for_sheet(self, number: int) -> bool:
        return f"sheet{number}" in self._harmless_places()

    def _harmless_places(self) -> list[str]:
        return [] if self.harmless is None else str(self.harmless).lower().replace(" ", "").split(",")

    def vouch(self, places: Collection[int | str]) -> str:
        """The flag that would vouch for these lines or other places too, as it is typed."""
        lines = line_runs(each for each in places if isinstance(each, int))
        given = [] if self.harmless is None else [str(self.harmless).replace(" ", "")]
        return f"{self.flag('harmless')} " + ",".join([*given, *lines, *(e for e in places if isinstance(e, str))])

    def flag(self, name: str) -> str:
        return self.prefix + name

    def offer(self, columns: Mapping[str, int]) -> str:
        """The flag that would choose these indices, as it is typed."""
        return f"{self.flag('columns')} " + ",".join(f"{name}={index + 1}" for name, index in columns.items())

    def unit(self) -> str | None:
        """The chosen unit of length, as a key of MM_IN."""
        unit = None if self.units is None else LENGTH_WORDS.get(str(self.units).lower())
        if self.units is not None and unit is None:
            raise InputError("units", f"is {shown(self.units)}. Use mm or inch.")
        return unit

    def picks(self, names: Collection[str]) -> list[Pick]:
        """`columns`, from "x=Xm,y=6,deviation=8:um" or a mapping. `names` are the quantities of this kind of table."""
        picks: list[Pick] = []
        for given, column in self._pairs():
            name = re.sub(r"[\s-]+", "_", given.strip().lower())
            if name not in names or not column.strip():
                way_out = suggestion(name, names) if name not in names else f"Give a column, as in {name}=3."
                raise InputError("columns", f"has {shown(f'{given}={column}')}. {way_out}")
            if name != "ignore" and any(pick.name == name for pick in picks):
                raise InputError("columns", f"gives {name} twice. Keep one.")
            heading, _, word = column.rpartition(":")
            unit = (LENGTH_WORDS | ANGLE_WORDS).get(word.strip().lower()) if heading else None
            picks.append(Pick(name, (heading if unit else column).strip(), unit))
        return picks

    def _pairs(self) -> list[tuple[str, str]]:
        if self.columns is None:
            return []
        if isinstance(self.columns, Mapping):
            return [(str(name), str(column)) for name, column in self.columns.items()]
        items = self.columns.split(",") if isinstance(self.columns, str) else []
        if items and all("=" in item for item in items):
            return [(name, column) for name, _, column in (item.partition("=") for item in items)]
        if len(items) in _UNNAMED and not any("=" in item for item in items):
            return list(zip(_UNNAMED[len(items)], items, strict=True))
        raise InputError("columns", f"is {shown(self.columns)}. Give each as name=heading or name=number, with commas.")
