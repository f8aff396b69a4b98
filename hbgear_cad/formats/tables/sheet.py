"""Rows of cells, whatever file they came from."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from hbgear_cad.model.errors import FileError, shown
from hbgear_cad.model.findings import Finding

Row: TypeAlias = tuple[int, list[str]]

SPACES = " "
"""The separator of a file whose columns are parted by any run of blanks."""
LONGEST_LINE = 20_000
ZEROS = str.maketrans("123456789", "0" * 9)
"""Makes texts alike that differ only in their digits."""
HEAD = 300
"""The rows that are searched for headings, and that settle the columns."""


@dataclass(frozen=True)
class Sheet:
    """A table. `name` is the file's path, and `title` the sheet's name in a workbook, which has no `separator`.

    `rows()` gives the line number and the trimmed cells of each row, one at a time. Title rows are among them.
    Empty rows, and empty cells at a row's end, are left out. `text` is the whole of a text file.
    `others` are the workbook's other sheets, and `struck()` gives the lines that have a cell struck through.
    `comments` are the texts of the workbook's comments and text boxes. `number` counts its sheets from 1.
    """

    name: str
    rows: Callable[[], Iterator[Row]]
    separator: str = ""
    text: str = ""
    title: str | None = None
    findings: tuple[Finding, ...] = ()
    others: tuple[Sheet, ...] = ()
    struck: Callable[[], set[int]] = set
    comments: tuple[str, ...] = ()
    number: int = 1

    @cached_property
    def head(self) -> list[Row]:
        return list(itertools.islice(self.rows(), HEAD))

    @cached_property
    def forms(self) -> list[str]:
        """Each different row as a text, with tabs between its cells and 0 for every digit."""
        return list(dict.fromkeys("\t".join(cells).translate(ZEROS) for _, cells in self.rows()))

    def error(self, line: int, problem: str) -> FileError:
        place = f"line {line}" if self.title is None else f"sheet {shown(self.title)}, row {line}"
        return FileError(self.name, f"{place}: {problem}")


def trimmed(row: list[str]) -> list[str]:
    cells = list(map(str.strip, row))
    while cells and not cells[-1]:
        cells.pop()
    return cells
