"""What another sheet says that a heading of the list means."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.formats.tool_list.columns import Column, column_of
from hbgear_cad.formats.tool_list.headings import headings_of

_MEANS = r"\W{0,2}?(?:[=:→–]|- |\b(?:is|are|means?|stands|refers|ist|sind|bedeutet|meint|steht)\b)"


def definitions(sheet: Sheet, columns: Sequence[Column]) -> Iterator[str]:
    """Such as "Modul = Stirnmodul", in one cell or side by side. One that just spells a heading out is harmless."""
    read = (each for each in columns if each.key != "name")
    used = {term: each for each in read if each.key for term in (_term(each), *headings_of(each.key)) if term}
    terms = "|".join(map(re.escape, sorted(used, key=len, reverse=True)))
    defined = re.compile(rf"(?<!\w)({terms})(?: ?[(\[][^)\]]*[)\]])?{_MEANS}|= ?({terms})\W*$|^({terms}) \D")
    for other in sheet.others if used else ():
        for _, cells in other.rows():
            cells = [cell[:200] for cell in cells if cell]
            text = " = ".join(cells) if len(cells) < 4 else " ".join(cells)
            if (match := defined.search(text.lower())) and not _is_header(cells):
                column, meant = used[match[match.lastindex or 0]], column_of(0, text[match.end() :].strip())
                if match.start() or not match[1] or (meant.key, meant.unit) != (column.key, column.unit):
                    yield f"{other.title}: {text}"


def spells_out(cells: list[str]) -> bool:
    """Whether a row only gives another heading for the same quantity, as "OD = outside diameter" does."""
    terms = [column_of(0, term.strip()) for term in re.split("[=:]", "=".join(filter(None, cells))[:200])]
    return len(terms) == 2 and terms[0].key is not None and len({(each.key, each.unit) for each in terms}) == 1


def _term(column: Column) -> str:
    return re.split(r"[(\[]", column.heading.lower())[0].strip()


def _is_header(cells: list[str]) -> bool:
    return len(cells) > 1 and any(column_of(0, cell).key == "name" for cell in cells)
