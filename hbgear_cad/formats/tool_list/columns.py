"""One column of a list of tools, as far as its heading alone explains it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

from hbgear_cad.formats.tables.cells import ANGLE_WORDS, LENGTH_WORDS, unbracketed, words
from hbgear_cad.formats.tool_list.headings import (
    OVERALL,
    SHAPER_ONLY,
    is_harmless_heading,
    key_beside_symbol,
    key_of,
    names_either_pitch,
    run_together,
    spelt_out,
    symbol_of,
)

_OF_SOME_TOOLS = ("protuberance", "protuberance_angle", *SHAPER_ONLY)
_UNIT = re.compile(r"(.+?)(?:[(\[]([^(\[]*)[)\]]|(?:\sin)?[\s_,/]+(mm|cm|in|inch|inches|zoll|deg|degrees|grad)|(°|\"))")
_OUTSIDE = re.compile(r"outside|outer|tip|aussen|kopf|\b(o ?d|d ?a ?0?)\b")
_BORE = re.compile(r"\b(bore|hole|arbor|bohrung|i ?d\b)")
_INSIDE = re.compile(r"id|(inside|inner|innen)(diameter|durchmesser)|(diameter|durchmesser)(inside|inner|innen)")
_MIGHT_BE = {
    "worn_diameter": re.compile(r"worn|regr|resharp|nachschl|nachgeschl|verschl|scrap"),
    "overhang": re.compile(r"overh|ueberh"),
    "pressure_angle": re.compile(r"pressure|eingriff|\bpa\b|alpha"),
    "starts": re.compile(r"start|thread|gang"),
    "hand": re.compile(r"\bhand"),
}
_OTHER_THINGS = re.compile(
    r"flute|gash|rake|nut|date|datum|on hand|\bcut\b|count|cost|regrinds|no regr|anzahl nachschl|^nachschliffe$"
)
_CODE = re.compile(r"(drawing|zeichnungs?|order|serial)(no)?")
_DESCRIPTIONS = ("description", "designation", "bezeichnung", "materialkurztext", "kurztext", "material description")


@dataclass(frozen=True)
class Column:
    """`key` is None for a column that is not read. `unit` is a key of MM_IN or DEGREES_IN, or the unknown word.

    A column `describes` the tool if it could have given the name, but another does. One of modules or pitches
    `is_unsure` if its heading does not show which its bare numbers are.
    """

    index: int
    heading: str
    key: str | None = None
    unit: str | None = None
    dismissed: bool = False
    describes: bool = False
    is_unsure: bool = False

    @cached_property
    def plain_heading(self) -> str:
        """The heading's `words`, with a space between them."""
        return " ".join(words(self.heading))

    @cached_property
    def is_unknown(self) -> bool:
        """Whether neither its heading nor the user says what the column holds."""
        is_other = self.is_harmless or _OTHER_THINGS.search(" ".join(spelt_out(self.heading)))
        return not (self.key or self.dismissed or self.describes or is_other)

    @cached_property
    def is_harmless(self) -> bool:
        """Whether the heading is known to stand over something with no bearing on a fit."""
        return is_harmless_heading(self.heading) or self._says_inside

    @cached_property
    def _says_inside(self) -> bool:
        return not (self.key or self.describes) and _INSIDE.fullmatch(run_together(symbol_of(self.heading))) is not None

    @cached_property
    def is_id(self) -> bool:
        """Whether its heading is a bare ID, which may name the tool or give its inside diameter."""
        return not self.dismissed and run_together(symbol_of(self.heading)) == "id"

    @cached_property
    def says_outside(self) -> bool:
        """Whether its heading is that of an outside diameter, and not just of a diameter."""
        return _OUTSIDE.search(self.plain_heading) is not None

    @cached_property
    def is_bore(self) -> bool:
        is_named = _BORE.search(self.plain_heading) or symbol_of(self.heading) == "d" or self._says_inside
        return bool(is_named) and not (self.key or self.dismissed or self.describes)

    @cached_property
    def is_hub(self) -> bool:
        is_named = re.search(r"\b(hub|bund)\b", self.plain_heading) and self.is_harmless
        return bool(is_named) and not (self.key or self.dismissed or self.is_bore)

    @cached_property
    def is_overall_length(self) -> bool:
        return not self.dismissed and run_together(unbracketed(self.heading)) in OVERALL

    @cached_property
    def says_normal(self) -> bool:
        """Whether its heading, or the user, says that its module or pitch is in the normal section."""
        is_named = re.search(r"norm|\b(mn|ndp|pnd)\b", self.plain_heading.replace("m n", "mn"))
        return self.key in ("module", "diametral_pitch") and (self.dismissed or bool(is_named))

    @cached_property
    def has_either_pitch(self) -> bool:
        """Whether it is headed as Module/DP is."""
        return self.key in ("module", "diametral_pitch") and names_either_pitch(self.heading)

    @cached_property
    def heads_sizes(self) -> bool:
        """Whether it is headed as a column of sizes is, though other columns may give the diameter."""
        return column_of(0, self.heading).key == "size"

    @cached_property
    def is_code(self) -> bool:
        """Whether it holds a second name of the tool, such as a part's or a drawing's number."""
        if self.describes:
            return self.plain_heading not in _DESCRIPTIONS
        return not (self.key or self.dismissed) and _CODE.fullmatch(run_together(self.heading)) is not None

    @cached_property
    def might_be(self) -> str | None:
        """The key that the heading of an unknown column hints at."""
        text = " ".join(spelt_out(self.heading))
        if self.key or self.dismissed or _OTHER_THINGS.search(text):
            return None
        return next((key for key, pattern in _MIGHT_BE.items() if pattern.search(text)), None)


def is_plain_helix(column: Column) -> bool:
    return re.fullmatch(r"(helix|schraege|schraegung)( in)?( (°|deg|degrees|grad))?", column.plain_heading) is not None


def column_of(index: int, heading: str) -> Column:
    """Brackets hold a part of the name, as in "DP (transverse)", or a unit, or a remark."""
    text, unit = heading.lower()[:100].strip(), None
    match = _UNIT.fullmatch(text)
    if match and (key_of(text) is None or text.endswith(("°", '"'))):
        text, unit = match[1], (match[2] or match[3] or match[4] or "").strip().removeprefix("in ")
    known = {'"': "inch", "in.": "inch", "-": None, "": None} | LENGTH_WORDS | ANGLE_WORDS
    key = "diameter" if symbol_of(heading) == "D" else key_of(text) or key_beside_symbol(text)
    if key in _OF_SOME_TOOLS and known.get(unit or "") not in ("mm", "inch", "deg", "µm", "cm"):
        # A remark such as "(y/n)" or "(z0)" is passed over. Any other may be a unit, so the column is not read.
        key, unit = key if re.fullmatch(r"-?|[xz]0?|(y|yes|j|ja)/(n|no|nein)", unit or "") else None, None
    if key in ("hand", "starts") and _OTHER_THINGS.search(unit or ""):
        key = None
    return Column(index, heading, key, known.get(unit or "", unit))
