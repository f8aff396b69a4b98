"""Sets of rows that a table tells apart, and that may be different gears or runs."""

from __future__ import annotations

import re
from array import array

import numpy as np

from hbgear_cad.formats.measurements.harmless_words import NAMED, PERSON
from hbgear_cad.formats.measurements.vocabulary import names_a_gear_or_run
from hbgear_cad.formats.tables.cells import cell_at, coordinate, numbers_in
from hbgear_cad.formats.tables.headings import Heading
from hbgear_cad.formats.tables.read import quoted
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.geometry.numerics import Ints

MOST_GROUPS = 200
_OCCASION = re.compile(
    rf"(?!name|id|designation|bezeichnung)(?:{NAMED}|{PERSON}|nest|station|date|datum)\b", re.IGNORECASE
)
"""Any label of where, when or by whom, and of what other than the point."""
_SETUP = re.compile(
    rf"set.?up|aufspann|align|ausricht|fixture|mas?chine|workpiece|werkstück|bauteil|\bcs\b|"
    rf"\b(?!probe|stylus|taster){_OCCASION.pattern}",
    re.IGNORECASE,
)
"""The lower helix often needs another stylus, so that starts no new set-up."""
_TIME = re.compile(r"(?i)\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?")
_HELIX = re.compile(r"(?i)(?<![^\W\d_])(upper|lower|top|bottom|oben|unten|obere?|untere?|[lr]h)(?![^\W\d_])")


def names_a_whole(text: str) -> bool:
    """Whether it names a part, a run, a set-up or its occasion. An apex cannot be found from two of those."""
    return names_a_gear_or_run(text) or _SETUP.search(text) is not None


def identity(label: str) -> str:
    """What stays the same through one run: all but the helix and the time of day."""
    return _TIME.sub("", _HELIX.sub("", label))


class Grouping:
    """Follows the rows of points: their blocks, and each column of labels.

    A label parts the rows if it is headed as a gear's, a run's or an occasion's, or if each of its values has one
    stretch of rows. A row of readings has at least so many `numbers`.
    """

    def __init__(self, sheet: Sheet, heading: Heading, *, numbers: int = 3) -> None:
        rows = [cells for line, cells in sheet.head if line > heading.line and len(numbers_in(cells)) >= numbers]
        self.heading, self.block, self.blocks = heading, 0, array("q")
        self.labels: dict[int, tuple[dict[str, int], array[int]]] = {
            index: ({}, array("q"))
            for index in range(max(map(len, rows), default=0))
            if all((coordinate(cell_at(cells, index)) or 0) % 1 == 0 for cells in rows)
        }

    def add(self, cells: list[str]) -> None:
        self.blocks.append(self.block)
        for index, (known, codes) in list(self.labels.items()):
            cell = cell_at(cells, index)
            # A label may stand only in the first row of its set.
            codes.append(known.setdefault(cell, len(known)) if cell or not codes else codes[-1])
            if len(known) > MOST_GROUPS:
                del self.labels[index]

    def end_block(self) -> None:
        self.block += bool(self.blocks) and self.blocks[-1] == self.block

    def whole_groups(self) -> tuple[str, ...]:
        """Those of parts, runs or set-ups. Labels that only name the helix, or count the rows, are none."""
        return tuple(
            quoted(self.heading.name(index))
            for index, (known, codes) in self.labels.items()
            if names_a_whole(self.heading.name(index)) and len({*map(identity, known)}) > 1 and len(known) < len(codes)
        )

    def groups(self) -> dict[str, Ints]:
        """For each way to part the rows, in words, the number of each row's set."""
        found = {}
        for index, (known, codes) in self.labels.items():
            name, numbers = self.heading.name(index), np.frombuffer(codes, np.int64)
            is_named = names_a_gear_or_run(name) or _OCCASION.match(name)
            if len(known) > 1 and (is_named or (np.diff(numbers) >= 0).all()):
                found[quoted(name)] = numbers
        if 0 < self.blocks[-1] < MOST_GROUPS:
            found["the lines between them"] = np.frombuffer(self.blocks, np.int64)
        return found
