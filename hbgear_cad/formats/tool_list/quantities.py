"""The quantities that each kind of tool takes from its row."""

from __future__ import annotations

from hbgear_cad.formats.tables.cells import words
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.facts import thread_in
from hbgear_cad.formats.tool_list.headings import SHAPER_ONLY, SIZES
from hbgear_cad.formats.tool_list.sizes import size_in
from hbgear_cad.model.shop_hob import ToolKind

RACK = (*SIZES, "pressure_angle", "normal_pressure_angle", "transverse_pressure_angle", "helix_angle")
DIAMETERS = ("diameter", "worn_diameter")
DISCS = (ToolKind.FORM_WHEEL, ToolKind.DISC_CUTTER)
_THREAD = (*DIAMETERS, "length", "overhang", "starts", "hand")
KEYS = {
    ToolKind.HOB: (*RACK, *_THREAD, "lead_angle", "protuberance", "protuberance_angle"),
    ToolKind.THREADED_WHEEL: (*RACK, *_THREAD),
    ToolKind.SHAPER: (*RACK, *SHAPER_ONLY, "length", "hand"),
    ToolKind.FORM_WHEEL: (*RACK, *DIAMETERS),
    ToolKind.DISC_CUTTER: (*RACK, *DIAMETERS),
    ToolKind.END_MILL: DIAMETERS,
}
TRANSVERSE = ("transverse_module", "transverse_diametral_pitch", "transverse_pressure_angle")


def is_z0(kind: ToolKind, column: Column) -> bool:
    """The symbol of a hob's starts is also that of a shaper's teeth."""
    return kind == ToolKind.SHAPER and column.key == "starts" and words(column.heading) == ["z0"]


def parts_of(kind: ToolKind, column: Column, cell: str) -> dict[str, str]:
    """The quantities in a cell that holds several: a size, or a thread such as "3 LH"."""
    return size_in(cell, is_disc=kind in DISCS) if column.key == "size" else thread_in(column, cell)
