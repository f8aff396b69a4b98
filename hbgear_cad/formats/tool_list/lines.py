"""The lines of a list that give no tool: headings of sections, comments, totals, and a remark that runs on."""

from __future__ import annotations

import re
from collections.abc import Sequence

from hbgear_cad.formats.tables.cells import BLANKS, is_remark
from hbgear_cad.formats.tables.headings import Heading
from hbgear_cad.formats.tables.sheet import Row, Sheet
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.facts import facts_in
from hbgear_cad.formats.tool_list.kinds import KindReader
from hbgear_cad.formats.tool_list.labels import unknown_words
from hbgear_cad.formats.tool_list.notes import (
    heads_scrap,
    is_free_text,
    is_label,
    is_understood,
)

_TOTALS = ("total", "totals", "sum", "summe", "gesamt")
_STANDARD = re.compile(r"(?i)((bezugs)?profile? (i+|iv)\b|(din|iso|agma|ansi|jis|gost|bs) [a-z]?\d\d)")


def general_texts(sheet: Sheet, heading: Heading, above: list[str], rows: list[Row]) -> list[str]:
    """Those that speak of every tool. `above` are the titles, and `rows` the tools with the lone texts among them."""
    below = [cells for line, cells in sheet.rows() if line > heading.line]
    last_tool = max((line for line, cells in rows if len(cells) > 1), default=0)
    titles = [text for text in above if text != above[-1] or not is_understood(text)]  # The last heads a section.
    comments = [cells[0] for cells in below if _is_comment(cells)]
    footers = [cells[0] for line, cells in rows if line > last_tool]
    totals = [_beside_total(cells) for cells in below if _is_total(cells)]
    return [sheet.title or "", *titles, *comments, *footers, *totals, *sheet.comments]


def heads_a_section(cells: list[str], above_headings: bool) -> bool:
    """A lone text that stands over repeated headings, gives data such as "PA 20", or ends in a colon.

    Any other may be the name of a tool whose row was not filled in.
    """
    is_phrase = (" " in cells[0] and not re.search(r"\d", cells[0])) or heads_scrap(cells[0])
    is_phrase = is_phrase or _STANDARD.match(cells[0]) is not None or re.match(r"\D+: \S", cells[0]) is not None
    return len(cells) == 1 and (above_headings or is_phrase or cells[0].endswith(":") or bool(facts_in(cells[0])))


def _is_comment(cells: list[str]) -> bool:
    return len(cells) == 1 and cells[0].startswith("#")


def is_no_tool(cells: list[str]) -> bool:
    """A comment, a spreadsheet's totals, or a row of our own units."""
    words = [cell.lower().strip("()[]: ") for cell in cells]
    is_footer = re.split(r"\W", words[0])[0] in _TOTALS or is_label(cells[0]) or is_remark(cells)
    if words[0] in _TOTALS or _is_comment(cells) or (len(cells) == 1 and is_footer):
        return True
    return all(word in ("mm", "deg", "degrees", "°", *BLANKS) for word in words)


def continuation(columns: Sequence[Column], cells: list[str], kinds: KindReader) -> list[str] | None:
    """The remarks of a row that may go on with the tool above it: it has only free text, or is a lone phrase."""
    if len(cells) == 1:
        is_heading = kinds.names_one(cells[0]) or heads_scrap(cells[0]) or cells[0].endswith(":")
        return None if is_heading or re.search(r"\d", cells[0]) or is_understood(cells[0]) else cells
    filled = [(column, cell) for column, cell in zip(columns, cells, strict=False) if cell]
    if len(cells) > len(columns) or not all(is_free_text(column) for column, _ in filled):
        return None
    return [cell for column, cell in filled if not column.dismissed and (unknown_words(cell) or facts_in(cell))]


def _is_total(cells: list[str]) -> bool:
    return is_no_tool(cells) and (re.split(r"\W", cells[0].lower())[0] in _TOTALS or is_remark(cells))


def _beside_total(cells: list[str]) -> str:
    """The words of such a row, after its first."""
    return " ".join(
        re.sub(r"^\w+|\d[\d.,]*|\b(pcs|items|stk|stück|eur|usd|kg)\b", " ", " ".join(cells).lower()).split()
    )
