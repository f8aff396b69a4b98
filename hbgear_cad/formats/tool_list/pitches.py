"""A cell that gives a module or a diametral pitch, such as M3, 8 DP or 8/10."""

from __future__ import annotations

import re

_PITCH_MARKS = {
    "module": re.compile(r"(?i)^(mn?|mod|module?)[ .=:]*(?=[\d.,])|(?<=\d) ?(mod|module?)\.?$"),
    "diametral_pitch": re.compile(r"(?i)^n?dp[ =:]*|(?<=\d) ?n?dp$"),
}


def full_pitch(cell: str) -> str | None:
    """The 8 of a stub tooth's 8/10, which gives its spacing. The 10 gives its height."""
    match = re.fullmatch(r"([2-9]|[1-9]\d) ?/ ?(\d{1,3})", without_pitch_mark("diametral_pitch", cell))
    return match[1] if match and int(match[1]) < int(match[2]) <= 2 * int(match[1]) else None


def without_pitch_mark(key: str, cell: str) -> str:
    """The number in a module such as M3, or in a diametral pitch such as 8 DP."""
    return _PITCH_MARKS[key].sub("", cell)


def marked_pitch(cell: str) -> str | None:
    """The key of the kind of pitch that a cell names."""
    return next((key for key, mark in _PITCH_MARKS.items() if mark.search(cell)), None)
