"""A module, pitch or pressure angle that is run into a code. It is only compared with the row, and never used."""

from __future__ import annotations

import re

from hbgear_cad.formats.tool_list.facts import same
from hbgear_cad.model.shop_hob import Listed
from hbgear_cad.model.units import MM_PER_INCH

_DECIMAL = r"\d\d?\.\d+"
_SIZE = rf"(?<![\d.])({_DECIMAL}|[1-9]|1[02468]|2[05])(?!\.?\d)"
"""Any other whole number is no usual module, and so a serial number."""
_PITCH = rf"(?<![\d.])({_DECIMAL}|[1-9]\d?)(?!\.?\d)"
_ANGLE = r"(14\.5|15|17\.5|20|22\.5|25|30)(?!\.?\d)"
_MODULES = (
    rf"{_SIZE}(?:-?mod(?:ule?)?|mn?)(?![a-z]|[ .=:]*\d)",  # HOB-4MOD, 4M
    rf"mn?({_DECIMAL})",  # HM2.5
    rf"(?:(?:hob|wf|fräser|cutter|shaper)mn?|mod(?:ule?)?-?){_SIZE}",  # HOBM4, but not ITEM4
    rf"(?<![a-z])mn?{_SIZE}[-/x]{_ANGLE}",  # M4-20
)
_PITCHES = (rf"[a-z]dp{_PITCH}", rf"dp{_PITCH}[-/x]{_ANGLE}", rf"{_PITCH}n?d?p{_ANGLE}")  # The last is 10DP20.
_ANGLES = (rf"(?:(?:mn?|mod|dp) ?[\d.]+|\d(?:m|mod|dp))[-/x]{_ANGLE}", rf"[a-z]pa{_ANGLE}", rf"\dn?d?p{_ANGLE}")
_OTHER_FORM = re.compile(r"stub|(?<![a-z])tdp")
"""A stub tooth, or a pitch that is transverse."""


def codes_other_rack(name: str, listed: Listed) -> bool:
    """Whether a code such as HOBM4 or M3-25 hints at another module, pressure angle or depth than the tool's."""
    text = name[:200].lower().replace(",", ".").replace("_", "-")

    def figures(patterns: tuple[str, ...]) -> list[float]:
        return [float(match[1]) for pattern in patterns for match in re.finditer(pattern, text)]

    modules = figures(_MODULES) + [MM_PER_INCH / pitch for pitch in figures(_PITCHES) if pitch]
    pairs = ((listed.module, modules), (listed.pressure_angle, figures(_ANGLES)))
    return bool(_OTHER_FORM.search(text)) or any(
        not same(figure, own) for own, coded in pairs if own for figure in coded
    )
