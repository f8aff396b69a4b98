"""What text beside measurements is known to say. Anything that is not listed here is not understood."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from hbgear_cad.formats.measurements.harmless_words import (
    COUNT,
    FIGURE,
    LIMIT,
    NAMED,
    NUMBERED,
    PERSON,
    READING,
    SIZE,
    TROUBLE,
    is_known,
)
from hbgear_cad.formats.measurements.vocabulary import OTHER_UNITS
from hbgear_cad.formats.tables.cells import ANGLE_WORDS, LENGTH_WORDS, MM_IN, words
from hbgear_cad.formats.tables.titles import COMPANY

LONGEST = 2000
"""In characters. A longer text is not understood."""
SMALLEST_SIZE = 0.2
"""In mm. A smaller number after a word such as "diameter" is more likely a reading."""
LONGEST_NAME = 4
"""In words."""
LONGEST_CODE = 3
"""In letters, as in PNT12. More make a word."""

_UNITS = "|".join(sorted({*LENGTH_WORDS, *ANGLE_WORDS} - {"in", "m"}, key=len, reverse=True))
_DIGITS = r"(?:\d{1,30}(?:\.\d{0,30})?|\.\d{1,30})(?:e[-+]?\d{1,2})?(?!\d|\.\d)"
_VALUE = rf"[-+±]?{_DIGITS}(?:\s?[\[(]?({_UNITS}|in(?! \w)|['\"])(?![^\W\d])[\])]?)?"
_NUMBER = re.compile(rf"(?<![\d.]){_VALUE}", re.IGNORECASE)
_TIE = rf"(?:[\s:=#ø⌀]|(?<=\w)\.|\+/-|[\[(](?:{_UNITS}|in|°c|%)[\])])*"
_INDEX = r"(?:[ .-]{0,2}(?:no|nr|number|nummer|id|name)\b)?"
_PART = r"\d{1,9}(?:\.\d{1,9})?"
_MARKED = re.compile(
    rf"(?<![\w'\"])(?<!\d\.)(?=\d)(?:({_PART}) ?° ?)?(?:({_PART}) ?['′’´](?!['′’´]) ?)?"
    rf"(?:({_PART}) ?(?:[\"″”]|['′’´]{{2}})|(?<=['′’´])({_PART}))?"
)
"""Degrees, minutes and seconds by their marks, as in 0°04'03", 4'03 or 243"."""
_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[yi]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}\.?"
_ANYWHERE = re.compile(
    r"\b(?:date|datum)[\s:=]+(?:19|20)\d{6}\b|\b(?:remarks?|notes?|bemerkung(?:en)?)[\s:]+(?:none|keine)\W*$|"
    rf"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{{0,6}},? (?=\d|{_MONTH})|\b{_MONTH} +\d\d? [\d:]{{5,8}} \d{{4}}\b|"
    r"(?<![\d.])(?:\d{4}-\d\d-\d\d(?:T(?=\d))?|\d\d?[./-]\d\d?[./-](?:\d\d){1,2}(?![\d.])|\d{4}/\d\d/\d\d)|"
    rf"\b(?:\d\d?\.?[ -]{_MONTH}[ -]|{_MONTH} (?:\d\d?,? )?)\d{{4}}\b|"
    r"(?<![\d.:])(?!0:)\d\d?:\d\d(?::\d\d)?(?: ?(?:[ap]m|uhr|z)\b)?|"
    rf"(?<![\w.])[-+]?{_DIGITS}(?: ?(?:±|\+/-) ?{_DIGITS})? ?(?:(?-i:(?!s\b|sec|%){OTHER_UNITS}|C)|deg ?[cf]|% ?r[hf])"
    r"(?![\w=:])|\b(?:page|seite|blatt)\s?\d+(?:\s?(?:of|von|/)\s?\d+)?|"
    r"\b(?:(?:din|en|iso|agma|vdi|vde)[ /]?)+\d[\d:-]*|"
    r"\b(?:ok ?/ ?nok|pass ?/ ?fail|i\.?o\.? ?/ ?n\.?i\.?o|dd\W?mm\W?y+|pc-dmis|n/a)\b|([-=*_#~])\1{2,}",
    re.IGNORECASE,
)
"""Dates, times, temperatures and the like, pages, standards, and ruled lines."""
_LABEL = rf"(?:{PERSON}|{NAMED}|{NUMBERED}|{SIZE}|{FIGURE}|{LIMIT}|date|datum|time|zeit){_INDEX}"
_NAME = re.compile(
    rf"\b(?:({PERSON})[\s:=]+|(?:{NAMED}){_INDEX}\.? *[:=\t]\s*)"
    rf"((?:(?!\b{_LABEL}\.? ?[:=])[^\t,;:=()|])+)(?(1)(?-i:(, [A-ZÄÖÜ]\w*\.?(?=$|[\t;])))?)",
    re.IGNORECASE,
)
_IDENTIFIER = re.compile(
    rf"\b(?:{NAMED}|{NUMBERED}|no|nr){_INDEX}\.?[\s:=#]*(?!0?\.\d)(?=[\w./-]{{0,20}}\d)([\w./-]+)"
    rf"(?![\w./-]|\s?(?:{_UNITS})(?!\w))",
    re.IGNORECASE,
)
_COUNTED = re.compile(
    rf"\b(?:{COUNT}){_TIE}(\d{{1,9}})(?![\d.])|(?<![\w.])(\d{{1,9}}) (?:points|punkte|readings|messwerte)\b",
    re.IGNORECASE,
)
_SIZED = re.compile(rf"(\b(?:at|bei|am) (?:\w+ ){{0,2}})?\b(?:{SIZE})(?: of)?{_TIE}({_VALUE})", re.IGNORECASE)
_EQUIPMENT = re.compile(
    rf"\b(?:stylus|probe|taster){_TIE}[1-9][\d.]* ?(?:x|×|by) ?[\d.]+|\b\d+ teeth\b|\bversion:? ?\d[\d.]*|"
    rf"\b(?:stylus|probe|taster){_TIE}[1-9][\d.]* ?mm",
    re.IGNORECASE,
)
_STATED = re.compile(rf"\b(?:{FIGURE}){_TIE}(?!0?\.[01]){_VALUE}", re.IGNORECASE)
_LIMITED = re.compile(rf"\b(?:{LIMIT}){_TIE}({_VALUE}(?:[\s/]+{_VALUE})*)", re.IGNORECASE)
_CODE = re.compile(r"(?<![\w.])(?:[^\W\d][\w./-]*\d[\w./-]*|[1-9]\d*(?:[._-]\d+)*[a-z](?!\w)|\d+(?:_\d+)+)")
_COORDINATE = r"(?:[XYZxyz] ?[=:]? ?)?[-+−]?\d{1,9}(?:\.\d{1,30}|,\d{1,30}(?![.\d]))?(?: ?mm)?"
_THREE_NUMBERS = re.compile(rf"(?<![\w.,+-]){_COORDINATE}(?:[ ,;/|]{{1,20}}{_COORDINATE}){{2,}}")
STATEMENT = re.compile(r"[\w() =]*[A-Z)] ?/")
"""Of DMIS or PC-DMIS, whose numbers are its settings."""
UNLABELLED = "0"
"""Stands for a number of which no word tells what it is."""
_PARTICIPLE = re.compile(r"(?i)\w{4,}ed|(ge|ver|be)\w{3,}t")
_SIGN = re.compile(r"[^\w\s.,;:=#/()\[\]'\"+&|°±ø⌀%–—−-]")
"""Such as ! or ✗, which mark something."""


@dataclass(frozen=True)
class Number:
    """`unit` is a key of MM_IN or DEGREES_IN, if one follows the number."""

    value: float
    unit: str | None


@dataclass(frozen=True)
class Said:
    """What is left of a text, beside the harmless: `unknown` words and signs, and `numbers` that nothing explains.

    `count` is how many readings it says that there are. `rest` is the text with a line break for each label and value
    that was understood, "code" for each code, and 0 or 1 for each of the `numbers`, as it is zero or not.
    """

    unknown: tuple[str, ...] = ()
    numbers: tuple[Number, ...] = ()
    count: int = 0
    rest: str = field(default="", compare=False)


def understand(text: str, *, has_codes: bool = True) -> Said:
    """A label explains the one value that follows it. `has_codes` allows names such as T9-L-2."""
    if len(text) > LONGEST:
        return Said(("…",))
    text = re.sub(r"(?<![\d.,])(\d+),(\d+)(?![.,]?\d)", r"\1.\2", text.replace("−", "-"))
    text = re.sub(r'(?<![\d.])(0?\.\d+) ?["″”]', r"\1 inch", text)
    whole, text = text, _MARKED.sub(_in_degrees, _ANYWHERE.sub("\n", text.replace("\n", " ")))
    trouble = [word for word in words_of(text) if TROUBLE.fullmatch(word)]
    count = max((int(match[1] or match[2]) for match in _COUNTED.finditer(text)), default=0)
    text = _NAME.sub(_name, COMPANY.sub("\n", _COUNTED.sub("\n", text)))
    text = _LIMITED.sub(_limits, _STATED.sub("\n", _SIZED.sub(_size, _EQUIPMENT.sub("\n", text))))
    text = _IDENTIFIER.sub(lambda match: match[0] if _has_reading(match[1]) else "\n", text)
    rest = _NUMBER.sub(lambda match: " 1 " if _number(match).value else " 0 ", _CODE.sub(_code_or_reading, text))
    if has_codes:
        text = _CODE.sub(_code, text)
    numbers = tuple(map(_number, _NUMBER.finditer(text)))
    text = _NUMBER.sub(" ", text)
    named = words_of(text)
    unknown = [word for word in named if not is_known(word) and not (has_codes and len(word) == 1)]
    if not numbers:
        unknown += [word for word in named if word in ("error", "fehler") and len(named) - 1 <= ("status" in named)]
    elif not READING.search(whole):
        unknown += [UNLABELLED]
    return Said((*trouble, *unknown, *_SIGN.findall(text)), numbers, count, rest)


def is_name(text: str, *, is_person: bool = False) -> bool:
    """Whether a text could be that of a person, a part or a machine, as against a remark or a reading."""
    named = words_of(text)
    is_short = sum(len(word) > 1 and not is_known(word) for word in named) <= LONGEST_NAME
    plain = [word for word in text.split() if word.isalpha() and not is_known("".join(words(word)))]
    most_lower = 2 if text.strip()[:1].isupper() or re.search(r"\d", text) else is_person
    is_phrase = sum(map(str.islower, plain)) > most_lower or (not is_person and any(map(_PARTICIPLE.fullmatch, plain)))
    return is_short and not (is_phrase or _has_reading(text) or _SIGN.search(text) or is_marked(text))


def holds_a_point(cell: str) -> bool:
    """Whether a remark that is not understood has three numbers in a row, as "extra 38.21 4.5 20.1" does."""
    if len(cell) > LONGEST or STATEMENT.match(cell):
        return False
    runs = (match[0] for match in _THREE_NUMBERS.finditer(_ANYWHERE.sub("\n", cell)))
    return any(len(re.findall(r"\d[.,]\d", run)) >= 2 for run in runs) and bool(understand(cell).unknown)


def without_dates(text: str) -> str:
    """With the word "date" for each date, time, temperature or the like."""
    return _ANYWHERE.sub(" date ", text[:LONGEST])


def is_marked(name: str) -> bool:
    """Whether a name has a word such as "invalid" in it."""
    return any(map(TROUBLE.fullmatch, words_of(name)))


def words_of(text: str) -> list[str]:
    """As `words`, of a text of any length, and with no digits. Dotted letters such as n.i.O. are one word."""
    text = re.sub(r"\b(?:[^\W\d]\. ?){1,2}[oO]\b", lambda match: re.sub(r"\W", "", match[0]).lower(), text)
    return [word for piece in re.split(r"[\d\s]+", text) for word in words(piece)]


def _has_reading(text: str) -> bool:
    return any(
        (match[1] and match[1].lower() not in ("m", "metric")) or re.match(r"[-+]?(0?\.\d|\d(\.\d+)?e-)", match[0])
        for match in _NUMBER.finditer(re.sub(r"(?<=[^\W\d])\.", " ", text))
    )


def _name(match: re.Match[str]) -> str:
    return "\n" if is_name(match[2] + (match[3] or ""), is_person=bool(match[1])) else match[0]


def _size(match: re.Match[str]) -> str:
    """In "at the pitch diameter 243", the number may be what was read there."""
    number = _number(next(_NUMBER.finditer(match[2])))
    size = number.value * MM_IN.get(number.unit or "mm", 0)
    return "\n" if size >= SMALLEST_SIZE and (number.unit or not match[1]) else f" {match[2]} "


def _limits(match: re.Match[str]) -> str:
    """One limit, and its repeats with either sign."""
    first, *rest = _NUMBER.finditer(match[1])
    return " ".join(["\n", *(each[0] for each in rest if abs(_number(each).value) != abs(_number(first).value)), ""])


def _code(match: re.Match[str]) -> str:
    if _has_reading(match[0]):
        return match[0]
    return " ".join(["", *(word for word in words_of(match[0]) if len(word) > LONGEST_CODE), ""])


def _code_or_reading(match: re.Match[str]) -> str:
    return match[0] if _has_reading(match[0]) else " code "


def _number(match: re.Match[str]) -> Number:
    unit = (match[1] or "").lower()
    digits = re.match(rf"[-+]?{_DIGITS}", match[0].lstrip("±"), re.IGNORECASE)
    value = min(max(float(digits[0]) if digits else 1e9, -1e9), 1e9)
    return Number(value, (LENGTH_WORDS | ANGLE_WORDS).get(unit))


def _in_degrees(match: re.Match[str]) -> str:
    if not any(match.groups()[1:]):
        return match[0]
    degrees, minutes, *seconds = map(float, match.groups("0"))
    return f"{degrees + minutes / 60 + sum(seconds) / 3600:.7f} deg "
