"""What the name of a point or a feature says of its place on the gear.

A name that calls for a further test need only hint at the groove. One that is trusted may have no unknown word.
"""

from __future__ import annotations

import re

LONGEST = 200
"""In characters. No more of a name is searched for hints."""
MIDDLE_STEMS = ("mid", "mitte", "cent", "zentr", "sym")
WALL_STEMS = ("wall", "wand", "groove", "nut", "stich", "gap", "recess", "inner", "innen")
"""Each name of the middle, or of a wall, has one of these. A large file without them need not be searched."""

_GROOVE = r"groove|nut|gap|(?:ein|frei)stich|recess"
_MIDDLE = r"mid(?:dle)?|mittel?|cent(?:re|er)?|zentrum"
_WALL = r"walls?|wand|waende|sides?|seiten?|inner|innen"
_END = r"top|bot(?:tom)?|upper|lower|oben|unten|obere|untere|up|lo|left|right|links|rechts"
_PLAIN = r"plane|pln?|ebene|ebn|point|pnt|pt|punkt|circle|cir|kreis|datum|dat|bezug|ref|feat|constr?|of|the|der|and|und"
"""These say only what kind of feature it is."""
_BODY = (
    r"bore|bohrung|hub|nabe|face|stirn(?:seite|flaeche)?|plan(?:flaeche)?|shaft|welle|journal|bearing|lager(?:sitz)?|"
    r"zapfen|shoulder|schulter|collar|bund|axis|achse|cyl(?:inder)?|zyl(?:inder)?|line|lin|gerade|cone|kegel|front|back|rear"
)
_TEETH = r"apex|flank|spitze|tooth|teeth|zahn"
_CALLED_THE_MIDDLE = re.compile(
    rf"(?i)({_GROOVE}).*(mid|cent|mitte|zentr)|(mid|cent|mitte|zentr).*({_GROOVE})|"
    r"^(pln?|plane|pt|pnt|ebene)?[ _-]?(mid|middle|mitte|mittel|sym|symmetry|symmetrie)"
    r"[ _-]?(pln?|plane|point|ebene)?\d?$"
)
_CALLED_A_WALL = re.compile(
    r"(?i)wall|wand|groove|(?<![a-z])nut|(ein|frei)stich|recess|(?<![a-z])(?<!tooth[ _-])gap|"
    r"inner[ _-]?(face|side)|innen(fl|seite|stirn)"
)
_NO_WALL = re.compile(r"(?i)floor|grund|boden|root|dia|durchm|bore|bohr|hub|nabe|key|groove.?bottom")


def names_the_middle(name: str) -> bool:
    """Whether a point or a plane is called the groove's middle, and not that of a bore or a flank."""
    return _CALLED_THE_MIDDLE.search(name[:LONGEST]) is not None


def names_a_wall(name: str) -> bool:
    """Whether a point is named after the groove or a wall, and not after a floor, a bore or the like."""
    return not _NO_WALL.search(name[:LONGEST]) and _CALLED_A_WALL.search(name[:LONGEST]) is not None


def hints_at_the_groove(name: str) -> bool:
    """Whether a circle, or a plane between two others, may lie in the groove's middle."""
    return _has(name, rf"{_GROOVE}|mid|mitte") and not _has(name, rf"{_TEETH}|face")


def hints_at_a_middle(name: str) -> bool:
    """Of anything: of the groove, the faces or the teeth."""
    return _has(name, r"mid|mitte|sym|apex")


def hints_at_the_apex(name: str) -> bool:
    return _has(name, r"apex|spitze|sym|versatz")


def hints_at_the_datum(name: str) -> bool:
    """At the groove, its middle or a wall."""
    return _has(name, rf"{_GROOVE}|mid|mitte|wall|wand")


def is_surely_the_middle(name: str) -> bool:
    """Whether the origin of Z may be set on it. A wall of the groove is not its middle."""
    if _has(name, r"mid|mitte") or (_has(name, _GROOVE) and _has(name, _MIDDLE)):
        return _has_only(name, _GROOVE, _MIDDLE, _WALL, _END)
    return _has(name, _GROOVE) and _has_only(name, _GROOVE)


def may_be_a_wall(name: str) -> bool:
    """Whether the groove's middle may be constructed from it."""
    return _has_only(name, _GROOVE, _WALL, _END)


def may_set_the_axis(name: str) -> bool:
    """Whether Z may be levelled to it. An axis that is taken from the teeth would hide their tilt."""
    return _has_only(name, _GROOVE, _MIDDLE, _WALL, _END, _BODY)


def _has(name: str, stems: str) -> bool:
    return re.search(stems, name[:LONGEST], re.IGNORECASE) is not None


def _has_only(name: str, *known: str) -> bool:
    """Whether it has only `known` and plain words, perhaps run together, single letters and numbers."""
    word = re.compile(rf"[a-z]?|(?:{'|'.join([*known, _PLAIN])}){{1,4}}[a-z]?")
    return all(word.fullmatch(each) for each in re.split(r"[\W\d_]+", name.lower()))
