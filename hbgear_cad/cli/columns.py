"""Fits text and tables to a width. Lines break only at spaces, so no number is ever split or cut off."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest

import rich.cells

GAP = "   "
NARROWEST_PROSE = 16
"""Characters. A column of sentences is not squeezed below this."""

_WORD = re.compile(r" *(?:(?<=[\d°′]) (?=\d)|[^ ])+")
"""With the spaces before it. The parts of 28° 30′ or 1 1/2 are one word."""
cell_len = lru_cache(maxsize=4096)(rich.cells.cell_len)
"""A long table says the same words over and over."""


def wrap(text: str, width: int) -> list[str]:
    """Lines of at most `width`. A word that is longer stays whole, on a line of its own."""
    if "\n" not in text and not text.endswith(" ") and cell_len(text) <= width:
        return [text]
    lines = []
    for paragraph in text.split("\n"):
        line, used = "", 0
        for word in _WORD.findall(paragraph):
            used += cell_len(word)
            if used <= width:
                line += word
                continue
            if line:
                lines.append(line)
            line = word.lstrip()
            used = cell_len(line)
        lines.append(line)
    return lines


def table_lines(
    header: Sequence[str], rows: Sequence[Sequence[str]], *, left: int, width: int, strict: bool, rule: str
) -> list[str]:
    """The table within `width`, its first `left` columns flush left and its header underlined with `rule`.

    If its columns cannot be that narrow it runs over or, if `strict`, each row becomes a short list.
    """
    widths = _widths(header, rows, width)
    total = sum(widths) + len(GAP) * (len(widths) - 1)
    if strict and total > width:
        return [line for row in rows for line in _listed(header, row, width)]
    lines = [*_side_by_side(header, widths, left), rule * total] if any(header) else []
    return lines + [line for row in rows for line in _side_by_side(row, widths, left)]


def _widths(header: Sequence[str], rows: Sequence[Sequence[str]], width: int) -> list[int]:
    """Each column as wide as its text. Then the widest that can still wrap gives way, until all fit."""
    widths, least = [], []
    for title, *cells in zip_longest(header, *rows, fillvalue=""):
        widths.append(_longest([title, *cells], width))
        least.append(max(_longest([title, *cells], 0), _longest(cells, NARROWEST_PROSE)))
    while sum(widths) + len(GAP) * (len(widths) - 1) > width:
        loose = [index for index in range(len(widths)) if widths[index] > least[index]]
        if not loose:
            break
        widths[max(loose, key=lambda index: widths[index])] -= 1
    return widths


def _longest(cells: Sequence[str], width: int) -> int:
    """The longest line that is left when the cells are wrapped to `width`."""
    return max((cell_len(line) for cell in set(cells) for line in wrap(cell, width)), default=0)


def _side_by_side(row: Sequence[str], widths: Sequence[int], left: int) -> Iterator[str]:
    for parts in zip_longest(*map(wrap, row, widths), fillvalue=""):
        padded = []
        for index, part in enumerate(parts):
            blanks = " " * (widths[index] - cell_len(part))
            padded.append(part + blanks if index < left else blanks + part)
        yield GAP.join(padded).rstrip()


def _listed(header: Sequence[str], row: Sequence[str], width: int) -> Iterator[str]:
    """A line for each cell, under its column's title. All but the row's first line are indented."""
    entries = [f"{title}: {cell}" if title else cell for title, cell in zip(header, row, strict=False) if cell]
    for index, line in enumerate(wrap("\n".join(entries), width - 2)):
        yield f"  {line}" if index and cell_len(line) <= width - 2 else line
