"""The hand, starts and pressure angle that a tool's name or description gives, as "Hob M3 LH" does."""

from __future__ import annotations

import re
from typing import Any

from hbgear_cad.formats.tool_list.facts import facts_in, without_facts
from hbgear_cad.formats.tool_list.kinds import without_kinds
from hbgear_cad.formats.tool_list.labels import LONGEST_CODE
from hbgear_cad.formats.tool_list.tool_row import ToolRow

_UNCLEAR = re.compile(r"(?i)\bf(o|ü|ue)r\b|\d[ -]?st\b")
"""What follows "for" is the gear's, and "2 St" may be a count of pieces."""


def named_fact(row: ToolRow, key: str) -> Any:
    """None unless all that give it agree, and are plainly of the tool."""
    names = (cell for column, cell in row.filled if column.key == "name" or column.describes)
    giving = [name for name in names if key in facts_in(name)]
    values = {facts_in(name)[key] for name in giving}
    return values.pop() if len(values) == 1 and all(map(_is_of_the_tool, giving)) else None


def _is_of_the_tool(name: str) -> bool:
    """Whether it has no word but its kind and data. Any other may own them, as in "LH gears" or "Schrank links"."""
    rest = without_kinds(re.sub(r"\bgear (?=hob|shap)", "", without_facts(name[:200])))
    return not _UNCLEAR.search(name) and not any(word.isalpha() and word[LONGEST_CODE:] for word in rest.split())
