"""What a file says of the datum, the alignment and the probe. Harmless words can make a harmful sentence of these."""

from __future__ import annotations

import re
from collections.abc import Iterator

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
_NUMBERED_BALL = re.compile(rf"(?i)({BALL.pattern[4:]})[ #.]*(?:n[or]\.? ?)?\d\d?(?=[\s:=]+[^\d;x×]{{0,30}}\d+[.,]\d)")
"""As in "Probe 2 diameter: 1.000"."""
_BALL_SIZE = re.compile(
    rf"((?:{BALL.pattern[4:]})[^\d;]{{0,30}}?)(?<![\w#])(\d{{1,4}}(?:[.,]\d{{1,9}})?) ?(mm|in\b|inch)?", re.IGNORECASE
)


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
    text = _NUMBERED_BALL.sub(r"\1", text[:500])
    text = re.sub(r"\b([DR])(?=\d+[.,]\d)", r"\1 ", text)  # As in D2.000.
    for label, size, unit in _BALL_SIZE.findall(without_dates(text)):
        yield label, float(size.replace(",", ".")), LENGTH_WORDS.get(unit.lower())


def radii_in(label: str) -> int:
    """How many radii make the size that a label names, or 0 if it does not say."""
    return 1 if re.search(r"(?i)rad|\br\b", label) else 2 if re.search(r"(?i)dia|durchm|[ø⌀]|\bd\b", label) else 0
