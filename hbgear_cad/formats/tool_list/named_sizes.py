"""A size such as 80x70x27 among the words of a tool's row."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from hbgear_cad.formats.tool_list.facts import length_of, same
from hbgear_cad.formats.tool_list.sizes import size_in, sizes_among
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.shop_hob import Listed, ShopHob, ToolKind, kind_of
from hbgear_cad.model.tools import Wheel
from hbgear_cad.model.units import MM_PER_INCH


class NamedSize(NamedTuple):
    """Its `length` and `bore` are in mm."""

    text: str
    length: float
    bore: float


def sizes_in(text: str, listed: Listed) -> Iterator[NamedSize]:
    """Those that start with the tool's own diameter, which thus shows their unit."""
    for size, (diameter, length, bore) in sizes_among(text):
        for unit in (1.0, MM_PER_INCH):
            if same(diameter * unit, listed.tool.diameter):
                yield NamedSize(size, length * unit, bore * unit)


def with_length(listed: Listed, size: NamedSize) -> Listed:
    """The size gives a length or a width that the row leaves out, if a column of sizes could have."""
    kind = kind_of(listed.tool)
    if length_of(listed) or not size_in(size.text, is_disc=kind == ToolKind.FORM_WHEEL):
        return listed
    with suppress(InputError):  # A size that is not taken qualifies the fit.
        if isinstance(listed, ShopHob):
            return replace(listed, hob=replace(listed.hob, length=size.length))
        if kind == ToolKind.THREADED_WHEEL and isinstance(listed.tool, Wheel):
            return replace(listed, tool=replace(listed.tool, length=size.length))
        if kind == ToolKind.FORM_WHEEL:
            return replace(listed, width=size.length)
    return listed
