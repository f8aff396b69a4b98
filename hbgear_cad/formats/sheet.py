"""Rows of cells from a text table, as spreadsheets and measuring machines save it."""

from __future__ import annotations

import csv
import itertools
import math
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from hbgear_cad.formats.text import read_text
from hbgear_cad.model.errors import FileError

SPACES = " "
"""The separator of a file whose columns are parted by any run of blanks."""
LONGEST_LINE = 20_000

_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ’])\d{3}(?:\1\d{3})*(?!\1)[.,]\d*", re.ASCII)


@dataclass(frozen=True)
class Sheet:
    """A table file. `name` is its path, for messages."""

    name: str
    text: str
    separator: str

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Line number and trimmed cells of each row, one at a time. Title rows are among them.

        Empty rows, and empty cells at a row's end, are left out.
        """
        reader = csv.reader(self._lines(), delimiter=self.separator, skipinitialspace=True)
        line = 1
        try:
            for row in reader:
                if reader.line_num - line > 3:  # A heading may wrap, but a stray quote would swallow rows unseen.
                    raise csv.Error
                cells = [cell.strip() for cell in row]
                while cells and not cells[-1]:
                    cells.pop()
                if cells:
                    yield line, cells
                line = reader.line_num + 1
        except csv.Error:
            raise self.error(line, 'opens a " that the row does not close. Close it, or delete it.') from None

    def error(self, line: int, problem: str) -> FileError:
        return FileError(self.name, f"line {line}: {problem}")

    def _lines(self) -> Iterator[str]:
        for number, match in enumerate(_LINE.finditer(self.text), start=1):
            if match.end() - match.start() > LONGEST_LINE:
                raise self.error(number, f"is over {LONGEST_LINE} characters long. Put each row on a line of its own.")
            yield match[0].replace("\t", " ") if self.separator == SPACES else match[0]


def read_sheet(path: str | os.PathLike[str], *, max_megabytes: int, max_lines: int) -> Sheet:
    """Reads a table parted by tabs, semicolons, bars, commas or blanks, in any encoding."""
    name, text = os.fspath(path), read_text(path, max_megabytes=max_megabytes)
    if text.count("\n") > max_lines:
        raise FileError(name, f"is over the limit of {max_lines:,} lines. Split it, or thin it out.")
    if declared := _DECLARED.match(text):
        return Sheet(name, text[declared.end() - 1 :], declared[1] if declared[1] in "\t;|," else SPACES)
    with_digits = (match[0].strip() for match in _LINE.finditer(text, 0, 200_000) if re.search(r"\d", match[0]))
    return Sheet(name, text, _separator([line[:1000] for line in itertools.islice(with_digits, 300)]))


def to_number(cell: str) -> float | None:
    """The finite number in a cell, or None. A lone comma or point marks the decimals."""
    text = cell.replace("−", "-").replace("–", "-").lstrip("'")
    if not _PLAIN.fullmatch(text):
        grouped = _THOUSANDS.fullmatch(text)
        if grouped is None:
            return None
        text = text.replace(grouped[1], "")
    number = float(text.replace(",", "."))
    return number if math.isfinite(number) else None


def _separator(lines: list[str]) -> str:
    """Tabs, semicolons and bars part columns wherever most rows have them. A comma may be a decimal mark."""
    if all(to_number(cell) is not None for line in lines[-5:] for cell in line.split()) and any(
        re.search(r"\d[.,]\d+ +[+-]?\d", line) for line in lines[-5:]
    ):
        return SPACES  # Bare numbers, padded with blanks and perhaps with tabs as well.
    for mark in "\t;|":
        if 2 * sum(mark in line for line in lines) >= len(lines) > 0 and _numbers(lines, mark) >= _numbers(lines, ","):
            return mark
    return max(",", "\t", ";", "|", SPACES, key=lambda mark: _numbers(lines, mark))


def _numbers(lines: Iterable[str], separator: str) -> int:
    """How many cells of these lines hold a number, perhaps with a unit, if `separator` parts them."""
    if separator == SPACES:
        lines = (line.replace("\t", " ") for line in lines)
    rows = (next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines)
    bare = (re.sub(r"^[A-Za-z]\s*[=:]\s*|\s*(mm|in|°)$", "", cell.strip()) for row in rows for cell in row)
    return sum(to_number(cell) is not None for cell in bare)
