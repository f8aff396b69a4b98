"""The value of a quantity, from one cell or from several that must agree."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from hbgear_cad.formats.tables.cells import LENGTH_WORDS, to_number, vocabulary
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.facts import same
from hbgear_cad.formats.tool_list.headings import ANGLES, LENGTHS, MODULES, PITCHES
from hbgear_cad.formats.tool_list.pitches import full_pitch, without_pitch_mark
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.gear import Gear
from hbgear_cad.model.hob import Hob
from hbgear_cad.model.quantities import read_quantity, significant_digits
from hbgear_cad.model.table import Rule, rules
from hbgear_cad.model.tools import Mill, Shaper
from hbgear_cad.model.units import Units

_HANDS = vocabulary(
    right="r rh righthand righthanded re rechts rechtsgängig rechtssteigend",
    left="l lh lefthand lefthanded li links linksgängig linkssteigend",
    matched="pair set both rhlh rh/lh rh+lh r/l r+l lh/rh l/r paar satz beide re/li",
)
_STARTS = {"single": "1", "double": "2", "triple": "3", "eingängig": "1", "zweigängig": "2", "dreigängig": "3"}
_SHARPENINGS = vocabulary(
    step="stepped normal treppe treppenschliff stufenschliff", flat="conical flach kegel kegelschliff"
)
_NONE = ("no", "n", "nein", "none", "keine", "ohne", "false")
ANGLE = Rule(float, "An angle of the rack", unit="degrees", low=0, high=60)
RULES = {
    **dict.fromkeys(ANGLES, ANGLE),
    **rules(Shaper),
    **rules(Hob),
    **{name: rules(Mill)[name] for name in ("diameter", "worn_diameter")},  # The widest. Each tool checks its own.
    **dict.fromkeys(MODULES, rules(Gear)["normal_module"]),
    **dict.fromkeys(PITCHES, rules(Gear)["normal_diametral_pitch"]),
}


def may_be_either_hand(cell: str) -> bool:
    """LH/RH may be a set of two, or one tool for gears of either hand."""
    text = re.sub(r"[\s_.-]", "", cell.lower())
    return text in _HANDS and ("/" in text or text in ("rhlh", "both", "beide"))


@dataclass
class CellReader:
    """Remembers the `units` in which each length was read, and the headings under which mm had to be `assumed`.

    `bare` has each length that was read in that way.
    """

    separator: str
    units: dict[str, set[str]] = field(default_factory=dict)
    assumed: dict[str, None] = field(default_factory=dict)
    bare: list[float] = field(default_factory=list)

    def value(self, key: str, column: Column, cell: str, unit: str | None) -> Any:
        text = (cell.replace(",", ".") if self.separator == ";" else cell).lstrip("Øø⌀'")
        if key == "hand":
            text = _HANDS.get(re.sub(r"[\s_.-]", "", text.lower()), text)
        elif key == "starts":
            text = _STARTS.get(text.lower(), text)
        elif key in ("module", "diametral_pitch"):
            text = (key == "diametral_pitch" and full_pitch(text)) or without_pitch_mark(key, text)
        elif key == "sharpening":
            text = _SHARPENINGS.get(text.lower(), text)
        elif key == "protuberance" and not re.search(r"\d", text):
            return 0.0 if text.lower() in _NONE else None
        elif key == "protuberance_angle" and to_number(text) == 0:
            return None
        elif key.endswith("profile_shift") and column.unit:
            raise InputError(shown(column.heading), "is a length. Give the shift as a multiple of the normal module.")
        if key not in LENGTHS:
            return RULES[key].check(key, text)
        stated = column.unit or unit
        own = read_quantity(key, text, "mm", Units.INCH)
        if own is not None and own.labelled:
            stated = LENGTH_WORDS.get(own.symbol, "inch")
        elif stated is None:
            self.assumed[column.heading] = None
        if stated not in (None, "mm", "inch"):
            raise InputError(shown(column.heading), f"is in {stated}. Give the list's lengths in mm or inches.")
        self.units.setdefault(key, set()).add(stated or "mm")
        length = RULES[key].check(key, text, Units.INCH if stated == "inch" else Units.MM)
        if stated is None and length:
            self.bare.append(length)
        return length


def agreed(name: str, found: Sequence[tuple[Any, ...]], choices: Choices) -> Any:
    """One value from several columns, each with its value and, last, its number as printed. The roundest counts."""
    if len(found) < 2:
        return found[0][1] if found else None
    first, value, *_ = found[0]
    for column, other, *_ in found[1:]:
        if not same(value, other):
            offers = " or ".join(choices.offer({"ignore": each.index}) for each in (first, column))
            raise InputError(
                f"the {name.replace('_', ' ')}",
                f"has two columns that disagree: {shown(first.heading)} gives {shown_value(value)}, and "
                f"{shown(column.heading)} gives {shown_value(other)}. Mend one, or leave one out with {offers}.",
            )
    return min(found, key=lambda each: significant_digits(each[-1]))[1] if isinstance(value, float) else value


def shown_value(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)
