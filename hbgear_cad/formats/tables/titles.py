"""The units that a table's titles and notes state for one kind of its values, as in "Deviations in inch"."""

from __future__ import annotations

import re
from collections.abc import Mapping

from hbgear_cad.formats.tables.cells import ANGLE_WORDS, LENGTH_WORDS, angle_unit, numbers_in, words
from hbgear_cad.formats.tables.headings import Heading
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.model.errors import FileError, shown

ANGLES = re.compile(r"angle|angular|winkel|\b(xi|ξ|phi|φ)\b")
DEVIATIONS = re.compile(r"\b(dev|devn|diff|d[xyz]|δ)\b|deviation|differen|error|abw|fehler")
COMPANY = re.compile(r"(?:\b[A-ZÄÖÜ][\w&.-]{0,30},? (?:& )?){1,4}(?:GmbH|AG|KG|Inc|Ltd|LLC|Co|Corp)\b")
_ANY_VALUE = re.compile(r"\bunits?\b|einheit|\b(values|readings|results)\b|werte\b|angaben\b")
_INCH = re.compile(
    r"""(?i:[\[(_] ?(in\.?|")(?![^\])\t])|tol\w* in(\t|$))|\.\d+\s?(["″”]|in\b(?!\s(?i:tol|spec|ord)))|\tin(\t|$)"""
)
"""Where "in" is no preposition and no verdict, and " no quote."""
_NO_UNIT = re.compile(r"(?<![\[(])\bRad\b|(?i:\b(in|m)\b)")
"""The German for a gear, the preposition, and a module."""
_AFTER_A_LABEL = re.compile(r"(?i)(?:\bin|\bunits?|einheit(?:en)?)\W+(rad)\b|(?:\bunits?|einheit(?:en)?)\W+in\W*$")
"""Where Rad and in are units after all."""
_SAYS_UNIT = re.compile(r"(\bunits?|einheit(en)?)( of \w+)?$")
_NOTATION = re.compile(
    r"(?i)\b(ang)?[dg]+\W?m+\W?s+\b|(deg\w*|grad|(?<!\d)°)[./: -]*(min|['′])|min\W?se[ck]|sexages|"
    r"\bin (revolutions|turns|umdrehungen|\w+ths|\w+stel)\b|(\bx|×|\*|\bin) ?(0[.,]0*1|1/10+|10+|1e-?\d)\b"
)
"""Degrees with minutes and seconds, turns, or a scale."""
_PREFIXED = re.compile(r"(?i)(?<![^\W_])([mµμuck]|milli|mi[ck]ro|[cz]enti)(°|[ .-](°|deg|grad|gon|(?-i:rad)))")
"""A unit of angle whose prefix would be lost, as in m°."""
_WHEEL = re.compile(
    r"(?i:(\b(?:\w*protokoll|\w*bericht|\w*teil|part|werkstück|benennung|bezeichnung)[\s:-]+))Rad\b|"
    r"^Rad(?=:? (Nr|z ?[=\d]|\d))"
)
_UNKNOWN_FORMAT = re.compile(
    rf"(angles?|angular|winkel) ?(format|notation)\W+(?!(decimal|dezimal\w*|{'|'.join(ANGLE_WORDS)})\b)\w"
)


def stated_unit(sheet: Sheet, heading: Heading, subject: re.Pattern[str], units: Mapping[str, str]) -> str | None:
    """The one of `units` that the titles give to `subject` or, failing that, to all values.

    A statement whose unit is unknown is refused: to pass over it would be to guess.
    """
    about_subject: dict[str, int] = {}
    about_all: dict[str, int] = {}
    for line, cells in sheet.head:
        if cells in heading.rows or numbers_in(cells):
            continue
        for clause in re.split(r"[,;]|(?<=\w{4})\. ", " ".join(cells)):
            *before, word = words(clause) or [""]
            lead = " ".join(before)
            is_own = subject.search(lead) is not None
            if not is_own and (not _ANY_VALUE.search(lead) or ANGLES.search(lead) or DEVIATIONS.search(lead)):
                continue
            named = [each for each in (*before, word) if each in units and each not in ("in", "m")]
            if word in units or named:
                word = named[-1] if named else word
                if not re.search(rf"\d\s*{re.escape(word)}", clause.lower()):  # "3 µm" is a size, and no statement.
                    (about_subject if is_own else about_all)[units[word]] = line
            elif (
                word.isalpha()
                and word not in LENGTH_WORDS | ANGLE_WORDS
                and (_SAYS_UNIT.search(lead) or (is_own and before[-1] in ("in", "im")))
            ):
                raise sheet.error(line, f"states the unknown unit {shown(word)}. {_way_out(units)}")
    found = about_subject or about_all
    if len(found) > 1:
        raise sheet.error(max(found.values()), f"states several units: {' and '.join(found)}. {_way_out(units)}")
    return next(iter(found), None)


def check_angle_notation(sheet: Sheet, heading: Heading, cell: str) -> None:
    """Refuses angles that their heading `cell`, or a title, says are no plain decimal numbers of one unit."""
    way_out = "Convert the angles to decimal degrees, and state only that, as in [deg]."
    if _PREFIXED.search(cell):
        raise sheet.error(heading.line, f"{shown(cell)} is in no known unit of angle. {way_out}")
    for bracket in re.findall(r"[\[(]([^\])]*)", cell):
        if angle_unit(bracket) and (re.search(r"[\d'′\"″]", bracket) or _NOTATION.search(bracket)):
            raise sheet.error(heading.line, f"{shown(cell)} is in no known unit of angle. {way_out}")
    for line, cells in sheet.head:
        text = " ".join(cells)[:200].lower()
        is_about_angles = ANGLES.search(text) or _ANY_VALUE.search(text) or text.startswith("format")
        is_title = cells not in heading.rows and not numbers_in(cells)
        if is_title and is_about_angles and any(each.search(text) for each in (_NOTATION, _UNKNOWN_FORMAT, _PREFIXED)):
            raise sheet.error(line, f"states an unknown unit or notation of angles: {shown(text)}. {way_out}")


def without_wheels(text: str) -> str:
    """Less the word Rad where it names the part, in German, and so is no unit."""
    return _WHEEL.sub(r"\1", text)


def check_other_places(sheet: Sheet, units: Mapping[str, str], taken: str, way_out: str) -> None:
    """Refuses to assume the unit `taken`, if the file names another of `units` anywhere, for whatever quantity."""
    for each in (sheet, *sheet.others):
        for text in (each.title or "", *each.forms, *each.comments):
            spelled = _AFTER_A_LABEL.sub(lambda match: " rad " if match[1] else " inch ", text)
            plain = _NO_UNIT.sub(" ", _INCH.sub(" inch ", spelled))
            named = (word for piece in re.split(r"[\d\s]+", plain) for word in words(piece))
            if found := [units[word] for word in named if units.get(word, taken) not in (taken, "m") and word != "in"]:
                place = "also" if each.title is None else f"the sheet {shown(each.title)}"
                raise FileError(sheet.name, f"has a column with no unit, and {place} speaks of {found[-1]}. {way_out}")


def check_length_unit(sheet: Sheet, taken: str, way_out: str) -> None:
    """The same for deviations. Whether they may be in µm is told by their size."""
    check_other_places(sheet, {word: unit for word, unit in LENGTH_WORDS.items() if unit != "µm"}, taken, way_out)


def _way_out(units: Mapping[str, str]) -> str:
    return f"Put one of {', '.join(dict.fromkeys(units.values()))} in the column's heading, in brackets."
