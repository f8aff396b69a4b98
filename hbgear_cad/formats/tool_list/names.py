"""Gives each tool a name that tells it from the others."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from hbgear_cad.formats.tables.cells import BLANKS, cell_at
from hbgear_cad.formats.tables.sheet import Row
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.model.shop_hob import Listed


def told_apart(tools: Sequence[Listed], rows: Sequence[Row], columns: Sequence[Column]) -> list[Listed]:
    """If names recur, all take the second name that tells most apart. Those that still recur take their line too."""
    second_names = sorted((each for each in columns if each.describes or each.is_code), key=lambda c: not c.is_code)
    choices = [[tool.name for tool in tools]]
    for column in second_names:
        cells = (" ".join(cell_at(cells, column.index).split()) for _, cells in rows)
        pairs = zip(choices[0], cells, strict=True)
        choices.append([name if cell.lower() in BLANKS else f"{name} ({cell})" for name, cell in pairs])
    names = max(choices, key=lambda each: len(set(each)))
    count = Counter(names)
    names = [name if count[name] == 1 else f"{name} (line {line})" for name, (line, _) in zip(names, rows, strict=True)]
    return [tool if name == tool.name else replace(tool, name=name) for tool, name in zip(tools, names, strict=True)]
