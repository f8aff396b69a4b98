"""A size such as 80x70x27 among the words of a tool's row."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from hbgear_cad.formats.tool_list.columns import size_in
from hbgear_cad.formats.tool_list.facts import length_of, same
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.shop_hob import Listed, ShopHob, ToolKind, kind_of
from hbgear_cad.model.tools import Wheel
from hbgear_cad.model.units import MM_PER_INCH

_NUMBER = r"(\d+(?:[.,]\d+)?)"
_SIZE = re.compile(rf"(?<![\d.,]){_NUMBER} ?[x×] ?{_NUMBER} ?[x×] ?[ø⌀]?{_NUMBER}")


class NamedSize(NamedTuple):
    """Its `length` and `bore` are in mm."""

    text: str
    length: float
    bore: float


def sizes_in(text: str, listed: Listed) -> Iterator[NamedSize]:
    """Those that start with the tool's own diameter, which thus shows their unit."""
    for match in _SIZE.finditer(text[:200].lower()):
        diameter, length, bore = (float(each.replace(",", ".")) for each in match.groups())
        for unit in (1.0, MM_PER_INCH):
            if same(diameter * unit, listed.tool.diameter):
                yield NamedSize(match[0].replace(",", "."), length * unit, bore * unit)


def with_length(listed: Listed, size: NamedSize) -> Listed:
    """The size gives a length or a width that the row leaves out, if a column of sizes could have."""
    kind = kind_of(listed.tool)
    if length_of(listed) or not size_in("size", size.text, is_disc=kind == ToolKind.FORM_WHEEL):
        return listed
    with suppress(InputError):  # A size that is not taken qualifies the fit.
        if isinstance(listed, ShopHob):
            return replace(listed, hob=replace(listed.hob, length=size.length))
        if kind == ToolKind.THREADED_WHEEL and isinstance(listed.tool, Wheel):
            return replace(listed, tool=replace(listed.tool, length=size.length))
        if kind == ToolKind.FORM_WHEEL:
            return replace(listed, width=size.length)
    return listed
