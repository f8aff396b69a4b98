"""What one cell says: its number, its words and its unit."""

from __future__ import annotations

import math
import re

from hbgear_cad.model.units import MM_PER_INCH

MM_IN = {"mm": 1.0, "inch": MM_PER_INCH, "µm": 1e-3, "cm": 10.0, "m": 1000.0, "thou": MM_PER_INCH / 1000}
_RADIAN = 180 / math.pi
DEGREES_IN = {"deg": 1.0, "arcmin": 1 / 60, "arcsec": 1 / 3600, "gon": 0.9, "mgon": 9e-4, "mdeg": 1e-3}
DEGREES_IN |= {"rad": _RADIAN, "mrad": _RADIAN / 1e3, "urad": _RADIAN / 1e6}


def vocabulary(**spellings: str) -> dict[str, str]:
    """From each of the blank-separated spellings to the name that they are given under."""
    return {word: name for name, text in spellings.items() for word in text.split()}


LENGTH_WORDS = vocabulary(
    mm="mm metric millimeter millimeters millimetre millimetres",
    inch="in inch inches zoll",
    cm="cm",
    m="m",
    thou="thou mils",
) | dict.fromkeys(("µm", "μm", "um", "micron", "microns", "mikrometer"), "µm")
ANGLE_WORDS = vocabulary(
    deg="deg degree degrees ° grad",
    arcmin="arcmin arcminutes winkelminuten bogenminuten",
    arcsec="arcsec arcseconds winkelsekunden bogensekunden",
    gon="gon neugrad",
    mgon="mgon milligon",
    mdeg="mdeg",
    rad="rad radian radians radiant bogenmass angrad",
    mrad="mrad milliradian milliradians milliradiant",
    urad="urad µrad μrad microradian microradians mikroradiant",
)
BLANKS = ("", "-", "–", "—", "n/a", "na")

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ’])\d{3}(?:\1\d{3})*(?!\1)[.,]\d*", re.ASCII)
_DECORATED = re.compile(
    r"(?:[XYZIJKxyzijk]\s*[=:]\s*|[XYZIJK]\s*(?=[^.,]*[.,]))?(.*?)\s*(mm|in|inch|thou|[µμu]m|°)?", re.DOTALL
)
_MARKS = "*#!?†‡ "
_BRACKETED = re.compile(r"\((.*)\)|\[(.*)\]|<(.*)>|\{(.*)\}")
_NO_READING = re.compile(
    r"#( |$)|(totals?|sum|mean|average|min|minimum|max|maximum|range|std ?dev|summe|gesamt|mittelwert|spannweite|"
    r"std\. ?dev|standard deviation|standardabw\w*|sigma|median|tolerance|toleranz)\W*$|"
    r"(page|seite|blatt)( \d+( ?(of|von|/) ?\d+)?)?$",
    re.IGNORECASE,
)
_WORD_ENDS = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\b[XYZ])(?=[A-Z][a-z]{2})")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss", "⌀": "ø", "∆": "δ", "ϕ": "φ"})


def to_number(cell: str) -> float | None:
    """The finite number in a cell, or None. A lone comma or point marks the decimals, and a minus may trail."""
    text = cell.replace("−", "-").replace("–", "-").lstrip("'")
    text = f"-{text[:-1]}" if text.endswith("-") else text
    if not _PLAIN.fullmatch(text):
        grouped = _THOUSANDS.fullmatch(text)
        if grouped is None:
            return None
        text = text.replace(grouped[1], "")
    number = float(text.replace(",", "."))
    return number if math.isfinite(number) else None


def coordinate(cell: str) -> float | None:
    """The number in a cell such as 1,25, X=1.25 mm or 1.25*."""
    try:
        number = float(cell.replace(",", "."))
    except ValueError:
        bare = _DECORATED.fullmatch(unmarked(cell)) if len(cell) < 60 else None
        return to_number(bare[1]) if bare else None
    return None if "_" in cell else number  # Python reads the label 1_2 as twelve.


def unmarked(cell: str) -> str:
    """A reading without the mark or brackets that flag it. A whole number keeps them: #3 and (3) are labels."""
    bare = cell.strip(_MARKS)
    if bracketed := _BRACKETED.fullmatch(bare):
        bare = bracketed[bracketed.lastindex or 0].strip(_MARKS)
    return bare if bare == cell or re.search(r"[.,]\d", bare) else cell


def numbers_in(cells: list[str]) -> list[float]:
    return [number for number in map(coordinate, cells) if number is not None]


def cell_at(cells: list[str], index: int) -> str:
    """A row ends at its last filled cell."""
    return cells[index] if index < len(cells) else ""


def words(cell: str) -> list[str]:
    """The words of a heading, in lower case and with no umlauts: "MeasX [mm]" has meas, x and mm."""
    return re.findall(r"[^\W_]+|°", _WORD_ENDS.sub(" ", cell[:200]).lower().translate(_UMLAUTS))


def unbracketed(cell: str) -> str:
    return re.sub(r"[\[(][^\])]*[\])]?", " ", cell[:200]).strip()


def length_unit(cell: str) -> str | None:
    """The unit of length that a heading or a number carries, as a key of MM_IN."""
    return next((LENGTH_WORDS[word] for word in words(re.sub(r"\d", " ", cell))[::-1] if word in LENGTH_WORDS), None)


def unit_beside(cells: list[str]) -> str | None:
    """The unit of length that stands in a cell of its own. IN, in capitals, more often means in tolerance."""
    units = (cell.lower() for cell in cells if cell != "IN")
    return next((LENGTH_WORDS[word] for word in units if word in ("mm", "in", "inch", "zoll")), None)


def angle_unit(cell: str) -> str | None:
    """The same for an angle, as a key of DEGREES_IN."""
    return next((ANGLE_WORDS[word] for word in words(re.sub(r"\d", " ", cell))[::-1] if word in ANGLE_WORDS), None)


def is_remark(cells: list[str]) -> bool:
    """Whether the row is a comment, a page's number or a spreadsheet's summary, whose numbers are no readings."""
    return _NO_READING.match(cells[0]) is not None
