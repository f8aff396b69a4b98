"""The words that head measurements, in English and German: which quantity a column holds, and in what role."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from hbgear_cad.formats.tables.cells import ANGLE_WORDS, LENGTH_WORDS, vocabulary, words

CARTESIAN, POLAR, NORMAL = ("x", "y", "z"), ("r", "phi", "z"), ("i", "j", "k")


class Role(IntEnum):
    """In the order in which they are taken for the measurement. PLAIN says nothing; OTHER says something unknown."""

    MEASURED = 0
    PLAIN = 1
    NOMINAL = 2
    DEVIATION = 3
    TOLERANCE = 4
    OTHER = 5


ROLE_WORDS = {
    word: Role[name]
    for word, name in vocabulary(
        MEASURED="actual actuals act actl measured meas msd real ist istwert istwerte istmass istpunkt istpunkte "
        "gemessen messwert messwerte",
        NOMINAL="nominal nominals nom noml theo theor theoretical target targ tgt cad design plan planned "
        "soll sollwert sollwerte sollmass sollpunkt sollpunkte nenn nennwert nennwerte nennmass theoretisch",
        DEVIATION="deviation deviations dev devn delta δ diff difference error err abw abweichung abweichungen "
        "differenz fehler",
        TOLERANCE="tol tolerance toleranz uppertol lowertol outtol otol utol usl lsl exceed limit min max",
    ).items()
}
_QUANTITIES = vocabulary(
    x="x",
    y="y",
    z="z h height hoehe",
    i="i nx",
    j="j ny",
    k="k nz",
    r="r radius pr prad polarradius",
    phi="phi φ theta θ angle ang winkel pa pang polarwinkel azimuth a",
)
_NEUTRAL = {"coord", "coordinate", "coordinates", "koord", "koordinate", "koordinaten", "pos", "position"}
_NEUTRAL |= {"point", "points", "punkt", "punkte", "value", "values", "wert", "werte", "axis", "achse", "polar", "data"}
_NEUTRAL |= {*LENGTH_WORDS, *ANGLE_WORDS}
_ALONG_NORMAL = {"normal", "normale", "n", "t", "3d", "vector", "vektor", "direction", "richtung", "surface"}
_SHORT = {"xm": "x meas", "ym": "y meas", "zm": "z meas", "mx": "x meas", "my": "y meas", "mz": "z meas"}
_SHORT |= {"dx": "x dev", "dy": "y dev", "dz": "z dev", "dn": "dev", "normalabweichung": "dev"}
_GLUES = "|".join([*ROLE_WORDS, *sorted(word for word in _NEUTRAL if len(word) > 1)])
_GLUED = re.compile(rf"([xyz])({_GLUES})|({_GLUES})([xyz])")
_BESIDE_THE_POINT = re.compile(
    r"no|nr|num|number|nummer|id|index|idx|n|point|pt|pnt|punkt|punktnummer|name|label|feature|element|row|zeile|"
    r"tooth|zahn|part|teil|serial|order|auftrag|lot|batch|charge|date|datum|time|zeit|uhrzeit|timestamp|"
    r"sample|workpiece|werkstueck|bauteil|"
    r"partnb|u95|side|seite|flank|flanke|helix|nest|run|lauf|messung|sn|seriennummer|teilenummer|gear|position|machine|maschine|"
    r"temp|temperature|temperatur|humidity|uncertainty|unsicherheit|messunsicherheit|probe|taster|operator|pruefer"
)
OTHER_UNITS = r"(?:m?N|°\s?[CF]|K|%|m?s|sec|h|k?Hz|m?V|k?g|m?bar|[hk]?Pa|rpm|mm/s|mm/min)"
"""Those of neither a length nor an angle. An unknown one may be either."""
_NOMINAL_POINTS = re.compile(
    r"\b(nominal|theoretical|theoretische?|target|cad|planned|soll|nenn) ?(\w+ )?(point|punkt|[ck]oord|data|daten|"
    r"values|werte)|\bnominals\b|^(nominal|soll) \d+$"
)
_GEAR_OR_RUN = re.compile(r"seri[ae]|\b(s ?n|part|piece|gear|run|sample|teil|rad|lauf|messung)\b|werkstueck|teilen")
_ROLE_ANYWHERE = re.compile("|".join(sorted({word[:3] for word in ROLE_WORDS})))


@dataclass(frozen=True)
class Meaning:
    """`quantity` is one of CARTESIAN, POLAR or NORMAL, or None where a heading gives only a role, or nothing."""

    quantity: str | None
    role: Role


@lru_cache(maxsize=4096)
def meaning(cell: str) -> Meaning:
    named = set(_split(cell))
    roles = {ROLE_WORDS[word] for word in named if word in ROLE_WORDS}
    role = max(roles, default=Role.PLAIN)
    if roles == {Role.MEASURED, Role.NOMINAL}:
        role = Role.OTHER  # Such as "actual - nominal".
    rest = named - set(ROLE_WORDS) - _NEUTRAL
    quantities = {_QUANTITIES[word] for word in rest if word in _QUANTITIES}
    quantity = quantities.pop() if len(quantities) == 1 else None
    unknown = {word for word in rest if _QUANTITIES.get(word, "") != quantity}
    if unknown and unknown <= _ALONG_NORMAL:
        if quantity in CARTESIAN and role != Role.DEVIATION and unknown.isdisjoint({"t", "3d", "surface", "n"}):
            return Meaning(NORMAL[CARTESIAN.index(quantity)], role)
        if quantity in NORMAL or (quantity is None and role == Role.DEVIATION):
            return Meaning(quantity, role)
    return Meaning(quantity, Role.OTHER if unknown and role != Role.TOLERANCE else role)


def named_role(cell: str) -> Role:
    """The role that a heading's words give, whatever else it says. "Actual - nominal" is a deviation."""
    roles = {ROLE_WORDS[word] for word in _split(cell) if word in ROLE_WORDS}
    return Role.DEVIATION if roles == {Role.MEASURED, Role.NOMINAL} else max(roles, default=Role.PLAIN)


def is_beside_the_point(cell: str) -> bool:
    """Whether a heading is known to stand over something other than a reading, such as a count or a temperature."""
    if has_other_unit(cell):
        return True
    named = [word for word in _split(cell) if word not in LENGTH_WORDS and word not in ANGLE_WORDS and word != "c"]
    if any(ROLE_WORDS.get(word) in (Role.NOMINAL, Role.TOLERANCE) for word in named):
        return not any(ROLE_WORDS.get(word) in (Role.MEASURED, Role.DEVIATION) for word in named)
    return cell.upper() in ("#", "S/N") or (
        bool(named) and all(_BESIDE_THE_POINT.fullmatch(word) or word == "radius" for word in named)
    )


def has_other_unit(cell: str) -> bool:
    """Whether a heading such as "Force [N]" gives a unit that no reading has. The N of "Dev (N)" is the normal."""
    if "%" in cell:  # It may be the share of the tolerance that is used.
        return re.search(r"(?i)humid|feucht|\br[hf]\b", cell) is not None
    return re.search(rf"[\[(]{OTHER_UNITS}[\])]$", cell) is not None and meaning(cell).role != Role.DEVIATION


def says_nominal(title: str) -> bool:
    """Whether a title or a sheet's name says that the points are nominal, as "Nominal diameter 80" does not."""
    named = _split(title)
    roles = {ROLE_WORDS[word] for word in named if word in ROLE_WORDS}
    if Role.NOMINAL not in roles or roles & {Role.MEASURED, Role.DEVIATION}:
        return False
    is_bare = all(word in ROLE_WORDS or word in _NEUTRAL or word in CARTESIAN for word in named)
    return is_bare or _NOMINAL_POINTS.search(" ".join(named)) is not None


def names_a_gear_or_run(cell: str) -> bool:
    return _GEAR_OR_RUN.search(" ".join(words(cell))) is not None


def role_of_row(labels: Sequence[str]) -> Role:
    """What a row's text says of its numbers, as in "P1 nominal" or "Ist". A sentence says nothing."""
    if not _ROLE_ANYWHERE.search(" ".join(labels).lower()):
        return Role.PLAIN
    roles = {_role_of_label(re.sub(r"\d+", "0", cell)) for cell in labels}
    return min(roles - {Role.PLAIN}, default=Role.PLAIN)


@lru_cache(maxsize=4096)
def _role_of_label(cell: str) -> Role:
    named = [word for word in _split(cell.replace("0", "0 ")) if word not in _NEUTRAL]
    roles = {ROLE_WORDS[word.rstrip("0")] for word in named if word.rstrip("0") in ROLE_WORDS}
    others = [word for word in named if word.rstrip("0") not in ROLE_WORDS and len(word) > 1 and "0" not in word]
    is_label = not others or roles == {Role.TOLERANCE} or " " not in cell.strip()
    return roles.pop() if len(roles) == 1 and is_label else Role.PLAIN


def _split(cell: str) -> list[str]:
    """The words, with those such as "xist" and "dx" taken apart."""
    named: list[str] = []
    for word in words(cell):
        glued = _GLUED.fullmatch(word)
        named += filter(None, glued.groups()) if glued else _SHORT.get(word, word).split()
    return named
