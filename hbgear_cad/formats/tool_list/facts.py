"""What a list of tools says in words: in a name, a section's heading, a thread such as "3 LH", or a status."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from hbgear_cad.formats.tables.cells import BLANKS, cell_at, words
from hbgear_cad.formats.tool_list.columns import Column, is_plain_helix
from hbgear_cad.formats.tool_list.sizes import CHAIN, FIRST_NUMBER, NUMBER, SECOND_NUMBER, size_in
from hbgear_cad.model.shop_hob import RACKS, Listed
from hbgear_cad.model.units import MM_PER_INCH

AGREEMENT = 0.005
"""Relative. Two columns for one quantity may differ by their rounding; a module and the nearest pitch differ more."""
_SERIAL = r"-\d(?![\d.,]* ?(?:°|n?pa))"
"""After a whole number, as in M2-017, it makes a code of it."""
_HANDS = {
    "right": r"(?<![a-z])(rh|right[ -]?hand(ed)?|rechts(gängige?|steigende?)?)(?![a-z])",
    "left": r"(?<![a-z])(lh|left[ -]?hand(ed)?|links(gängige?|steigende?)?)(?![a-z])",
}
_NUMBERS = {
    "starts": r"(?<![\w.,])(\d)[ -]?(?:starts?|st|threads?|thds?|gängige?|gg)\b",
    "pressure_angle": rf"(?<![^\W\d])(?:n?pa|eg?w|pressure angle|eingriffswinkel)[ =:]*{NUMBER}|"
    rf"{NUMBER} ?(?:° ?n?pa\b|n?pa\b(?![ =:]*\d))",
    "module": rf"(?<![\w.,/-]){NUMBER} ?mod(?:ule?)?\b(?:(?![ .=:]*\d)|(?=\.? [\d.,]+ ?(?:°|n?pa\b(?![ =:]*\d))))|"
    rf"\b(?:mn?|mod\.?|module?)[ =:]*(?!0\d)(\d+[.,]\d+|\d+(?![.,]?\d|{_SERIAL}))",
    "pitch": rf"\bn?dp[ =:]*{NUMBER}(?![\d/.,°]|{_SERIAL}| ?n?pa\b)|"
    rf"(?<![\d/.,]){NUMBER}(?:n?dp\b| n?dp\b(?![ =:]*\d))",
}
_USUAL_RACK = re.compile(
    r"\b(din ?3972\W{0,3}((bezugsprofil|profil|bp)\W{0,2})?(ii|2)|"
    r"(bezugs)?profil ii nach din ?3972|(bezugsprofil|bp) ?ii|din ?867|iso ?53\W{0,3}a)(?![\w/+-])"
)
"""One of the RACKS, which are all of 20°."""
_DOTTED = re.compile(r"(?<![^\W\d])(?<![^\W\d]\.)(n\. ?)?(p\. ?a|d\. ?p|[rl]\. ?h|o\. ?d)(?![^\W\d])\.?")
_FRACTION = re.compile(r"(?<![\w.,/])(\d\d?)(?:[.,](\d\d?)|[ -]?([½¼¾])|[ -](\d)/(\d\d?))(?![\d/]|[.,]\d)")
_THREAD_HEADING = re.compile(r"thread|gewinde|gang|steigung|spiral|helix|^(richtung|direction|dir)$")
_THREAD = re.compile(
    r"(\d)?\W*(?:starts?|gängig)?\W*(?:(r|rh|re|right|rechts)|(l|lh|li|left|links))\W*(?:hand)?\W*(\d)?"
)
YES = ("yes", "y", "x", "ja", "j", "true", "wahr", "1", "✓")
NO = ("no", "n", "nein", "false", "falsch", "0", "none", "keine")
_SCRAPPED = re.compile(
    r"(?<!not )(?<!nicht )\b(scrapped|broken|retired|discarded|sold|lost|out of service|do not use|verschrottet|"
    r"ausgemustert|gesperrt|defekt|gebrochen)\b|^(scrap|schrott|ausschuss)$"
)
_TROUBLE = re.compile(
    r"scrap|missing|crack|chipped|damage|repair|loan|lent|sharpen|quarantine|schrott|fehlt|vermisst|riss|ausbruch|"
    r"beschaedigt|reparatur|verliehen|schleif|sperr|customer|kunde|extern|\b(ng|nok|nio|bad|old|alt)\b|"
    r"\b(ncr|mrb|rma)(?![a-z])|\b(special|sonder|spezial)(profil|form|werkzeug|fraeser|anfertigung|ausfuehrung|\b)"
)
_SIZES = {
    "diameter": rf"(?:[ø⌀]|\bod|\bdia\.?| da?)[ =:]*{NUMBER}|{FIRST_NUMBER}|"
    rf"(?<![\w.,/]){NUMBER} ?(?:mm ?)?(?:ø|⌀|od\b|dia\b)(?![ .=:]*\d)",
    "length": rf" l[ =:]*{NUMBER}|{SECOND_NUMBER}",
}
_WITH_UNIT = rf'(?<![\w.,/-]){NUMBER} ?(?:mm\b|inch|zoll|"|in\b(?! [a-z]))'
"""A length that does not say which it is."""


def _plain(text: str) -> str:
    """In lower case, and with P.A., D.P., R.H. and the like as one word."""
    return _DOTTED.sub(lambda match: re.sub(r"\W", "", match[0]), text.lower().replace("_", " "))


@lru_cache(maxsize=4096)
def facts_in(text: str) -> Mapping[str, Any]:
    """The hand, starts, pressure angle and module that a text such as "M2 PA20 LH" gives, each in one way only."""
    text = _plain(text[:200])
    found: dict[str, set[Any]] = {"hand": {hand for hand, pattern in _HANDS.items() if re.search(pattern, text)}}
    for key, pattern in _NUMBERS.items():
        found[key] = {float(match[match.lastindex or 0].replace(",", ".")) for match in re.finditer(pattern, text)}
    found["pressure_angle"] |= {20.0} if _USUAL_RACK.search(text) else set()
    found["starts"] = {int(each) for each in found["starts"]}
    found["module"] |= {MM_PER_INCH / pitch for pitch in found.pop("pitch") if pitch}
    return {key: values.pop() for key, values in found.items() if len(values) == 1}


@lru_cache(maxsize=4096)
def rack_in(text: str) -> str | None:
    """The one of the RACKS that a text names."""
    match = _USUAL_RACK.search(text[:200].lower().replace("_", " "))
    return next((name for name in RACKS if name.split()[1] in match[0]), "DIN 3972 II") if match else None


def with_rack_named(column: Column, cell: str) -> str:
    """The cell, with the standard that a bare II under Bezugsprofil leaves out."""
    return "DIN 3972 II" if cell == "II" and column.plain_heading.endswith("bezugsprofil") else cell


def without_own_sizes(text: str, listed: Listed) -> str:
    """Less each angle, and each size such as 80x70x27, if the tool's row gives them all."""
    if gives_other_size(text, listed):
        return text
    text = re.sub(r"\S+", lambda match: "" if size_in(match[0], is_disc=True) else match[0], text)
    if facts_in(text).get("pressure_angle") or not listed.pressure_angle:
        return text
    return re.sub(rf"(?<![\w.,/-]){listed.pressure_angle:g} ?°(?![\w'′])", " ", text)


def length_of(listed: Listed) -> float | None:
    """Along its axis: the length of a hob or a threaded wheel, or the width of a shaper or a form wheel."""
    return getattr(listed.tool, "length", None) or getattr(listed.tool, "width", None) or getattr(listed, "width", None)


def states_a_size(text: str) -> bool:
    text = _plain(text[:200])
    return any(re.search(pattern, text) for pattern in (*_SIZES.values(), _WITH_UNIT))


def gives_other_size(name: str, listed: Listed) -> bool:
    """Whether a name such as "Hob 71x50x27" has a diameter, a length or an angle that the row does not, in any unit."""
    name = _plain(name[:200])
    angles = (listed.pressure_angle, getattr(listed, "helix_angle", None), getattr(listed.tool, "lead_angle", None))
    own = {rf"{NUMBER} ?(?:°|deg|grad)": [each for each in angles if each]}
    for key, size in (("diameter", listed.tool.diameter), ("length", length_of(listed))):
        own[_SIZES[key]] = [size, size / MM_PER_INCH] if size else []
    own[_WITH_UNIT] = [*own[_SIZES["diameter"]], *own[_SIZES["length"]], *filter(None, [listed.module])]
    figures = [each for values in own.values() for each in values]
    figures += [listed.module, MM_PER_INCH / listed.module] if listed.module else []
    bare = re.sub(CHAIN, " ", name)
    if any(not any(same(_fraction(match), each) for each in figures) for match in _FRACTION.finditer(bare)):
        return True  # Such as 14½, which needs no word to be a pressure angle.
    return any(
        not any(same(float(match[match.lastindex or 0].replace(",", ".")), each) for each in values)
        for pattern, values in own.items()
        for match in re.finditer(pattern, bare if pattern == _WITH_UNIT else name)
    )


def has_fraction(text: str) -> bool:
    """Whether a number such as 14.5 or 14½ is left beside the text's data, and so may be any of them."""
    return _FRACTION.search(re.sub(r"\b\d\d?\.\d\d?\.|\brev\W*[\d.]+", " ", without_facts(text[:200]))) is not None


def _fraction(match: re.Match[str]) -> float:
    whole, decimals, sign, numerator, denominator = match.groups()
    if decimals:
        return float(f"{whole}.{decimals}")
    return int(whole) + (unicodedata.numeric(sign) if sign else int(numerator) / max(int(denominator), 1))


def stated_facts(listed: Listed) -> dict[str, Any]:
    """The same data, as the tool's row gives them."""
    own = {key: getattr(listed.tool, key, None) for key in ("hand", "starts") if key not in listed.guessed}
    return own | {"module": listed.module, "pressure_angle": listed.pressure_angle}


def same(value: Any, other: Any) -> bool:
    are_floats = isinstance(value, float) and other is not None
    return other == value or (are_floats and math.isclose(value, other, rel_tol=AGREEMENT))


@lru_cache(maxsize=4096)
def without_facts(text: str) -> str:
    """What is left of a text, in lower case, beside what `facts_in` takes from it."""
    facts, text = facts_in(text), _plain(text)
    patterns = [pattern for key, pattern in _NUMBERS.items() if key.replace("pitch", "module") in facts]
    if "pressure_angle" in facts:
        patterns.append(_USUAL_RACK.pattern)
    if "hand" in facts:
        patterns.append(_HANDS[facts["hand"]])
    for pattern in patterns:
        text = re.sub(rf"(?:{pattern}) ?°?", " ", text)
    return text


def thread_in(column: Column, cell: str) -> dict[str, str]:
    """The hand, and perhaps the starts, in a column that is headed as the thread or as one of the two."""
    is_helix = column.key == "helix_angle" and is_plain_helix(column)
    is_thread = is_helix or (column.is_unknown and _THREAD_HEADING.search(column.plain_heading))
    match = _THREAD.fullmatch(cell[:40].lower()) if is_thread or column.key in ("hand", "starts") else None
    if match is None or not (is_thread or match[1] or match[4]):
        return {}
    starts = match[1] or match[4]
    return {"hand": "right" if match[2] else "left"} | ({"starts": starts} if starts else {})


def says_scrapped(text: str) -> bool:
    return _SCRAPPED.search(" ".join(words(text))) is not None


def hints_at_trouble(text: str) -> bool:
    """For a place or a material, such as "scrap bin" or "HSS (cracked)"."""
    return _TROUBLE.search(" ".join(words(text))) is not None


def without_scrapped(text: str) -> str:
    return _SCRAPPED.sub(" ", " ".join(words(text)))


def is_scrapped(columns: Sequence[Column], cells: list[str]) -> bool:
    """By any of its texts, or by anything but a no under such a heading."""
    for column in columns:
        cell = cell_at(cells, column.index)
        is_text = column.key == "name" or not (column.key or column.dismissed)
        if is_text and cell.lower() not in (*BLANKS, *NO) and (says_scrapped(cell) or says_scrapped(column.heading)):
            return True
    return False
