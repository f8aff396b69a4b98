"""Cells under known headings that a tool takes nothing from. Each agrees with its row, or is a doubt."""

from __future__ import annotations

import math
import re
from functools import lru_cache

from hbgear_cad.formats.tables.cells import length_unit, to_number, unbracketed, words
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.facts import NO, same
from hbgear_cad.formats.tool_list.shaper_diameters import diameter_agrees
from hbgear_cad.model.hob import Hob
from hbgear_cad.model.shop_hob import GENERATING, RACK_ADDENDUM, Listed, ToolKind, kind_of
from hbgear_cad.model.tools import Shaper, Wheel
from hbgear_cad.model.units import MM_PER_INCH

_HEIGHTS = {
    r"(tool |hob )?addendum|h ?a ?p?0|(werkzeug|zahn)?kopfhoehe": RACK_ADDENDUM,
    r"(whole|cutting|tooth) depth|depth of cut|wd|d f|fraestiefe|zahnhoehe": RACK_ADDENDUM + 1,
}
"""In modules, as a tool of a standard rack has them."""
MOST_FLUTES = 40
"""Of a hob. More teeth are those of the gear for which it was made."""
_AS_ROUNDED = 0.001
"""Relative. A tooth that is thinner by more may be made to leave stock."""
_LIKE_A_HEIGHT = (0.6, 1.6)
"""Times the standard height: the range in which a number may be another rack's length, and so is no coefficient."""


@lru_cache(maxsize=256)
def standard_height(heading: str) -> float | None:
    """In modules, if the heading is that of a height of the tool's teeth."""
    name = re.sub(r"( in)? (mm|in|inch)$", "", " ".join(words(unbracketed(heading))))
    return next((height for pattern, height in _HEIGHTS.items() if re.fullmatch(pattern, name)), None)


def is_standard_height(listed: Listed, column: Column, cell: str) -> bool:
    """Whether the cell gives the height that the tool is taken to have anyway, as a length or in modules."""
    height, value = standard_height(column.heading), to_number(re.sub(r'\s*(mm|in|")$', "", cell))
    if not (height and value and listed.module):
        return False
    sizes = _possible_units(cell, column.unit)
    shares = [value * size / (height * listed.module) for size in sizes]
    low, high = _LIKE_A_HEIGHT
    has_no_unit = len(sizes) > 1
    is_coefficient = has_no_unit and value == height and not any(low < share < high for share in shares)
    return is_coefficient or any(same(share, 1.0) for share in shares)


def follows_from_module(listed: Listed, column: Column, cell: str) -> bool:
    """Whether the cell gives the lead, pitch or tooth thickness that a hob of this row has anyway."""
    tool, value = listed.tool, to_number(re.sub(r'\s*(mm|in|")$', "", cell))
    if not (isinstance(tool, Hob) and value and listed.module):
        return False
    pitch, starts = math.pi * listed.module, tool.starts or 1
    sine = starts * listed.module / max(tool.diameter - 2 * RACK_ADDENDUM * listed.module, 2 * starts * listed.module)
    axial = pitch / math.sqrt(1 - sine**2)
    lengths = {"lead": starts * axial, "steigung": starts * axial, "axial pitch": axial, "axialteilung": axial}
    lengths |= {"tooth thickness": pitch / 2, "zahndicke": pitch / 2}
    own = lengths.get(re.sub(r"( in)? (mm|in|inch)$", "", column.plain_heading))
    sizes = _possible_units(cell, length_unit(column.heading))
    return own is not None and any(math.isclose(value * size, own, rel_tol=_AS_ROUNDED) for size in sizes)


def is_own_radius(listed: Listed, text: str, unit: str | None = None) -> bool:
    """Whether it is the radius of an end mill's ball."""
    value, diameter = to_number(re.sub(r'^[Rr] ?|\s*(mm|in|")$', "", text)), listed.tool.diameter
    sizes = _possible_units(text, unit)
    return kind_of(listed.tool) == ToolKind.END_MILL and any(same(2 * (value or 0) * size, diameter) for size in sizes)


def without_own_radius(name: str, listed: Listed) -> str:
    """A name such as "Ball mill R1", less a radius that agrees with its row."""
    return re.sub(r" (R ?\d[\d.,]*)(?!\S)", lambda match: "" if is_own_radius(listed, match[1]) else match[0], name)


def is_plain_detail(listed: Listed, column: Column, cell: str) -> bool:
    """Whether the cell gives a wheel's grit, or the radius that a ball has anyway."""
    if re.fullmatch(r"grit( size)?|koernung", column.plain_heading):
        return isinstance(listed.tool, Wheel) and re.fullmatch(r"F?\d{2,3}", cell) is not None
    is_radius = re.fullmatch(r"(ball |kugel)?radius( in)?( mm| in| inch)?", column.plain_heading)
    return bool(is_radius) and is_own_radius(listed, cell, column.unit)


def _possible_units(cell: str, headed: str | None) -> list[float]:
    """In mm: the cell's own unit, or else its heading's, or else both mm and the inch."""
    unit = "inch" if cell.endswith('"') else length_unit(cell) or headed
    return [size for name, size in (("mm", 1.0), ("inch", MM_PER_INCH)) if unit in (name, None)]


def says_nothing(cell: str) -> bool:
    return cell.lower() in (*NO, "ohne") or re.fullmatch(r"[-+±]?0[.,]?0* ?(°|deg|mm)?", cell) is not None


def has_no_bearing(listed: Listed, key: str, column: Column, cell: str, value: float | None) -> bool:
    """`value` is the cell's, in mm or degrees, if it has one. A plain number of teeth counts the flutes."""
    tool, module = listed.tool, listed.module
    if key == "teeth":
        count = to_number(cell)
        return (
            count is not None and count % 1 == 0 and 0 < count <= (MOST_FLUTES if isinstance(tool, Hob) else math.inf)
        )
    if key == "rake_angle" and kind_of(tool) not in GENERATING:
        return True
    if key == "length" and value is not None and same(value, getattr(listed, "width", None)):
        return True
    if value is None or module is None or kind_of(tool) not in GENERATING:
        return False
    if isinstance(tool, Shaper):
        if key in ("diameter", "worn_diameter"):
            return diameter_agrees(listed, key, column, value)
        return key == "lead_angle" and same(value, getattr(listed, "helix_angle", None))
    if key in ("helix_angle", "lead_angle") and isinstance(tool, Hob | Wheel):
        pitch_diameter = tool.diameter - 2 * RACK_ADDENDUM * module
        own = getattr(tool, "lead_angle", None)
        starts = round(pitch_diameter * math.sin(math.radians(value)) / module)
        return same(value, own) if own else starts == (tool.starts or 1)
    return False
