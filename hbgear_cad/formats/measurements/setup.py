"""What a file says of the datum, the alignment and the probe. Harmless words can make a harmful sentence of these."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hbgear_cad.formats.measurements.harmless import without_dates, words_of
from hbgear_cad.formats.tables.cells import LENGTH_WORDS

DATUM = re.compile(r"(?i)\bdatum|origin\b|ursprung|nullp|\bzero|\balign|ausricht|bezug|referen[cz]")
_APEX = r"(?:the |der )?(?:apex|\w*spitze)"
_FRAME = re.compile(
    rf"{DATUM.pattern}|plane\b|ebene|\baxis|achse|\b[xyz] ?0(?![\w.,-])|\bz\s*=\s*0+([.,]0*)?(?![\d.,])|"
    rf"\b(at|on|in|from|to|with|by|is|as|am|im|vo[mn]|zu|nach|bei) {_APEX}|\b{_APEX} (at|on|in|is|as|ist|bei|im|am)\b|"
    r"\b(z|cent(re|er)|mittelpunkt|position)\b[^\d]*\b(apex|\w*spitze|flank|face|teeth|tooth|heli|groove|nut\b)|"
    r"\b(apex|\w*spitze|groove|nut)\b[^\d]*\bz\b"
)
_NO_FRAME = re.compile(
    r"(?i)\bdatum\W*(?=date|(uhr)?zeit|unterschrift|prüfer|$)|(reference|bezugs|referenz) ?"
    r"(?=temp|diameter|radius|circle|gear|n[or]\b|number|nummer)|\b[xyz][ -]?(axis|achse)"
)
"""The same words in another sense."""
_AS_REQUIRED = re.compile(
    r"(datum( plane)?|(z )?origin|reference( plane)?|alignment|z( is)?|bezug(sebene)?|nullpunkt|ausrichtung) "
    r"((is|at|in|on|the|der|auf) )*(groove (middle|cent(re|er)|mid ?plane)|"
    r"(middle|cent(re|er)|mid ?plane) of (the )?groove|nutmitte|mitte (der )?nut)"
)
_OFFSET = re.compile(r"(?i)offset|versatz")
_OF_THE_APEX = re.compile(r"(?i)(apex|spitzen?|symmetr\w+)[ _-]?(offset|versatz)|offset of (the )?apex")
_OF_A_SHIFT = {
    "datum",
    "reference",
    "plane",
    "groove",
    "nut",
    "centre",
    "center",
    "z",
    "offset",
    "versatz",
    "of",
    "the",
}
UNCERTAINTY = re.compile(r"(?i)uncert|unsicher|u95|accuracy|genauigkeit")
_EQUIPMENT = re.compile(r"(?i)groove|\bnut|probe|probing|stylus|ball|tast|kugel|mas?chine|cmm|bore|bohrung|\bface")
BALL = re.compile(r"(?i)probe|stylus|ball|taster|kugel")
_BALL_SIZE = re.compile(
    rf"((?:{BALL.pattern[4:]})[^\d;]{{0,30}}?)(?<![\w#])(\d{{1,4}}(?:[.,]\d{{1,9}})?) ?(mm|in\b|inch)?", re.IGNORECASE
)
_MIDDLE = re.compile(r"(?!.*(APEX|FLANK|SPITZE|TOOTH|ZAHN|FACE)).*(MID|MITTE|GROOVE|NUT)")
_CALLED_THE_MIDDLE = re.compile(
    r"(?i)(groove|nut|gap|einstich).*(mid|cent|mitte|zentr)|(mid|cent|mitte|zentr).*(groove|nut|gap|einstich)|"
    r"^(pln?|plane|pt|pnt|ebene)?[ _-]?(mid|middle|mitte|mittel|symmetry|symmetrie)[ _-]?(pln?|plane|point|ebene)?\d?$"
)
WALL_STEMS = ("wall", "wand", "groove", "nut", "stich", "gap", "recess", "inner", "innen")
"""Each name of a wall has one of these."""
_WALL = re.compile(
    r"(?i)wall|wand|groove|(?<![a-z])nut|(ein|frei)stich|recess|(?<![a-z])(?<!tooth[ _-])gap|"
    r"inner[ _-]?(face|side)|innen(fl|seite|stirn)"
)
_RECALL = re.compile(
    r"RECALL/DA?\(([^)]*)\)$|(?:\w+=)?RECALL/ALIGNMENT,INTERNAL,([^,]+)|"
    r"(?:\w+=)?ALIGNMENT/START,RECALL:(?!PREVIOUS\b|USE_ACTIVE)([^,]*)|.*=DATSET/(MCS)$|(?:\w+=)?(RECALL/.*)"
)
"""Its last group is the alignment's name. One from another file has none that this file could define."""
_OF_THE_MACHINE = ("", "STARTUP", "USE_PART_SETUP", "MCS")
_DEFINES = re.compile(r"DA?\(([^)]*)\)=|(\w+)=")
_KEEPS_Z = re.compile(
    r"SAVE/|DA\(.*TRMATX|.*=ROTATE/ZAXIS|.*=ROTATE/[XY]AXIS,(FA|DAT)\(|.*=(TRANS|DATSET)/|"
    r"(\w+=)?(ALIGNMENT/(START|END|LEVEL|ROTATE(_CIRCLE)?,|ROTATE_OFFSET.*ZPLUS|TRANS(_OFFSET)?,[XY]))"
)
"""In DMIS or PC-DMIS, if the statement sets no origin of Z."""


def puts_the_datum_in_the_groove(text: str) -> bool:
    """Whether the whole text is one such as "Z = 0 at the groove's middle"."""
    named = " ".join(word for word in words_of(text) if word != "s")
    return not re.search(r"[^\w\s:=#'.,-]|[1-9]", text) and _AS_REQUIRED.fullmatch(named) is not None


def speaks_of_the_datum(text: str, *, has_number: bool) -> bool:
    """Other than by a mere shift with its size, as in "Datum offset 0.002", which can be weighed."""
    text = _NO_FRAME.sub(" ", without_dates(text)).lower()
    is_shift = _OFFSET.search(_OF_THE_APEX.sub(" ", text)) is not None
    if is_shift and has_number and {*words_of(text)} <= {*_OF_A_SHIFT, *LENGTH_WORDS}:
        return False
    return _FRAME.search(text) is not None or (is_shift and not has_number)


def adds_to_the_readings(text: str) -> bool:
    """Whether its number is an error of the datum, the probe or the machine, as against one of the teeth."""
    return any(each.search(_OF_THE_APEX.sub(" ", text)) for each in (_OFFSET, UNCERTAINTY, _EQUIPMENT, DATUM))


def ball_sizes(text: str) -> Iterator[tuple[str, float, str | None]]:
    """Each with its label and any unit."""
    for label, size, unit in _BALL_SIZE.findall(without_dates(text[:500])):
        yield label, float(size.replace(",", ".")), LENGTH_WORDS.get(unit.lower())


def radii_in(label: str) -> int:
    """How many radii make the size that a label names, or 0 if it does not say."""
    return 1 if re.search(r"(?i)rad|\br\b", label) else 2 if re.search(r"(?i)dia|durchm|[ø⌀]|\bd\b", label) else 0


def names_the_middle(name: str) -> bool:
    """Whether a point or a plane is called the groove's middle, and not that of a bore or a flank."""
    return _CALLED_THE_MIDDLE.search(name[:200]) is not None


def names_a_wall(name: str) -> bool:
    """Whether a point is named after the groove or a wall, and not after a floor, a bore or the like."""
    is_other = re.search(r"(?i)floor|grund|boden|root|dia|durchm|bore|bohr|hub|nabe|key|groove.?bottom", name[:200])
    return not is_other and _WALL.search(name[:200]) is not None


def is_of_the_groove(name: str) -> bool:
    """Whether a feature's name, in capitals, is one on which the origin of Z may be set."""
    return _MIDDLE.match(name) is not None


class Frame(NamedTuple):
    """An alignment, with the lines and statements that may leave Z = 0 off the groove's middle.

    `middles` has each line that set Z on such a feature on the way to it, with the feature.
    """

    doubts: tuple[tuple[int, str], ...] = ()
    middles: tuple[tuple[int, str], ...] = ()


def frame_of_points(alignments: Sequence[tuple[int, str]], read: Sequence[int], datums: dict[str, str]) -> Frame:
    """Follows the alignments up to the points that were `read`. Any between them is in doubt.

    `datums` has the feature for which each of DMIS's datums stands.
    """
    first, last = min(read, default=0), max(read, default=0)
    frame, name, was_on_the_middle = Frame(), None, False
    saved: dict[str | None, Frame] = {}
    for line, text in (each for each in alignments if each[0] < first):
        statement, here = "".join(text.upper().split()), ((line, text),)
        if (recall := _RECALL.match(statement)) is not None:
            wanted = recall[recall.lastindex or 0]
            frame, name = saved.get(wanted, Frame() if wanted in _OF_THE_MACHINE else Frame(here)), None
            if was_on_the_middle and frame == Frame():
                frame = Frame(here)
        elif (origin := _origin_of_z(statement)) is None:
            frame = frame._replace(doubts=frame.doubts + here * (not _KEEPS_Z.match(statement)))
        elif _is_the_middle(feature := datums.get(origin, origin)):
            frame, was_on_the_middle = Frame((), (*frame.middles, (line, feature))), True
        elif not re.fullmatch(r"[-+0.]+", origin):
            frame = frame._replace(doubts=frame.doubts + here)
        if defined := _DEFINES.match(statement):
            name = defined[1] or defined[2]
            if statement.startswith("DA(") and name in saved:  # It only prints an alignment, perhaps an earlier one.
                name = None
        saved[name] = frame
    return frame._replace(doubts=(*frame.doubts, *(each for each in alignments if first < each[0] < last)))


def planes_in(
    frame: Frame, planes: dict[int, list[float] | None], names: dict[int, str]
) -> dict[int, list[float] | None]:
    """A plane on which Z was then set lies at Z = 0, wherever it was measured. It keeps its tilt."""
    found = dict(planes)
    for aligned, feature in frame.middles:
        line = max((line for line, name in names.items() if name == feature and line < aligned), default=0)
        if plane := found.get(line):
            found[line] = [0.0, plane[1]]
    return found


def _origin_of_z(statement: str) -> str | None:
    """The feature, datum or distance. It is empty if Z is set in a way that is not understood, and None if not set."""
    if shift := re.search(r"/TRANS(_OFFSET)?,Z[^,]*,?(.*)", statement):
        return shift[2] if re.fullmatch(r"[-+0.]+" if shift[1] else r"[\w.-]+", shift[2]) else ""
    if "ZORIG" not in statement:
        return "" if re.match(r"D\(.*TRMATX", statement) else None
    match = re.search(
        r"=DATSET/.*\b((?:DAT|FA)\([^)]*\))(?:,-?[XYZ](?:DIR|ORIG))*,ZORIG|"
        r"=TRANS/.*ZORIG,((?:DAT|FA)\([^)]*\)|[-+0.]+)(?:,[XY]ORIG|$)",
        statement,
    )
    return (match[1] or match[2]) if match and statement.count("ZORIG") == 1 else ""


def _is_the_middle(feature: str) -> bool:
    """A wall or the floor of the groove is not, nor is a bore's middle or a nominal feature."""
    is_other = re.search(r"^F\(|BORE|BOHR|HUB|NABE|KEY|FEDER|STIRN|FLOOR|GRUND|BODEN", feature)
    is_one_side = re.search(r"WALL|WAND|SIDE|SEITE|TOP|BOT|UPPER|LOWER|OBEN|UNTEN", feature)
    return is_of_the_groove(feature) and not is_other and not (is_one_side and not re.search("MID|MITTE|CENT", feature))
