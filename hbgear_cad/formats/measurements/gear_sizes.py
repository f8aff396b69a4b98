"""What a table of angles says of its gear's sizes, in titles, in columns or in the names of its rows."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

import numpy as np

from hbgear_cad.analysis.symmetry.readings import GearName, Size, StatedSize
from hbgear_cad.formats.measurements.harmless import LONGEST, Said, understand
from hbgear_cad.formats.measurements.vocabulary import names_a_gear_or_run
from hbgear_cad.formats.tables.cells import LENGTH_WORDS, MM_IN, angle_unit, cell_at, coordinate
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tables.headings import Heading
from hbgear_cad.formats.tables.read import quoted
from hbgear_cad.formats.tables.sheet import Row
from hbgear_cad.geometry.numerics import Floats

_UNIT = r"mm|cm|inch|in(?! \w)|zoll"
_TIE = rf"(?: of)?(?:[\s:=ø⌀±+-]|(?<=\w)\.|[\[(](?:(?P<before>{_UNIT})|deg|°)[\])])*"
_NUMBER = rf"{_TIE}(?P<value>\d{{1,5}}(?:[.,]\d{{1,9}})?)(?: ?(?P<after>{_UNIT})\b)?"
_WHOLE = rf"{_TIE}(?P<value>\d{{1,4}})(?!\d|[.,]\d| ?[-,/\t] ?\d| ?(?:{_UNIT})\b)"
_LABELS = {
    Size.TEETH: rf"(?:(?-i:\bz[12]?)(?= ?=)|(?:number|no\.?) of teeth|\bteeth(?= ?[:=])|(?:^|[\t,;] ?)teeth|"
    rf"z(?:ä|ae)hne(?:zahl|(?= ?[:=]))){_WHOLE}",
    Size.TEETH_OR_PROBED: r"(?<![\w.,])(?P<value>\d{1,4}) (?:teeth|z(?:ä|ae)hne)\b(?! ?[:=])",
    Size.TEETH_OR_HEIGHT: rf"(?-i:\bZ)(?= ?=){_WHOLE}",
    Size.TOOTH: r"(?<![^\W_])(?:tooth|zahn)[ _#-]?(?P<value>\d{1,4})(?![.,]?\d)",
    Size.MODULE: rf"(?:module?|\bmn|\bm(?= ?=)){_NUMBER}",
    Size.HELIX_ANGLE: rf"(?:helix angle|schrägungswinkel|β){_NUMBER}",
    Size.PRESSURE_ANGLE: rf"(?:pressure angle|eingriffswinkel|α(?= ?=)){_NUMBER}",
    Size.BORE: rf"(?:\bbore(?: dia(?:meter)?)?|\bbohrung(?:sdurchmesser)?){_NUMBER}",
    Size.RADIUS: rf"(?:radius|\br(?= ?=)){_NUMBER}",
    Size.DIAMETER: rf"(?:diameter|\bdia|durchmesser|(?:mess|teil)kreis|\bd(?= ?=)|[ø⌀]){_NUMBER}",
    Size.HEIGHT: rf"(?:(?:^|[\t,;] ?|measuring |mess|at )(?:height|höhe)|\bz(?= ?=)){_NUMBER}",
    Size.WIDTH: rf"(?:width|breite){_NUMBER}",
}
"""A number belongs to the first size that claims it."""
_PATTERNS = [
    (
        Size.TEETH,
        re.compile(r"(?<![^\W_])(?<!\d[.,])(?P<value>[1-9]\d{1,3})(?:[ -]?[TZ]|[tz]|-(?i:tooth))(?![^\W_]| ?=)"),
    ),
    (Size.TEETH, re.compile(r"(?<![^\W_])(?:z ?|Z)(?P<value>[1-9]\d{1,3})(?![^\W_]|[.,]\d|[_-][LR]\b| ?[:=])")),
    *((size, re.compile(pattern, re.IGNORECASE)) for size, pattern in _LABELS.items()),
]
"""The first two are short forms in a part's name, as in Gear 97T and Rad z97."""
_GEAR_NAMES = {
    GearName.RING: r"ring|annulus|internal gear|hohlrad|innenrad",
    GearName.SUN: r"sun|sonne|sonnenrad|sonnenritzel",
    GearName.PLANET: r"planet|planetenrad",
    GearName.MATE: r"mate|mating gear|gegenrad",
    GearName.SMALLER: r"pinion|ritzel(?:welle)?|kleinrad",
    GearName.LARGER: r"wheel|bull ?gear|bull|gro(?:ß|ss)rad|(?-i:Rad)",
}
"""In "sun pinion" and "planet wheel", the first word tells."""
_GEAR_NAME = re.compile(
    "(?i)(?<![^\\W\\d_])(?:"
    + "|".join(f"(?P<{name.name}>{pattern})" for name, pattern in _GEAR_NAMES.items())
    + r")(?:[ _-](?:wheel|pinion))?(?![^\W\d_])"
)
_JUST_GEAR = re.compile(
    r"(?i)(?:^|\t|\b(?:part|member|component|item|piece|workpiece|name|type|description)\W+)(?:the )?"
    r"(?:(?:herringbone|double[ -]helical|helical|main|big|large|driven|output|ls|low[ -]speed) )?gear"
    r"(?![^\W\d_]| ?[:=]| [^\W\d]{3}| (?:no|nr|id)\b)"
)
"""As a part's name, and not as in "Gear inspection" or "Gear no. 7"."""
_WAY_OUT = "If it is of something else, delete it."
_OF_THE_PROBE = re.compile(r"(?i)(?:ball|probe|stylus|ruby|kugel|taster|rubin)\W*(?:tip\W*)?$")
_TOOTH_IN_A_NAME = re.compile(r"(?i)(?:tooth|zahn|[tz])[ _#-]?(\d{1,4})(?![.,]?\d)")
_NAMES_OF_ROWS = re.compile(r"(?i)(column \d+|name|id|label|point|punkt|feature|element|merkmal|characteristic)")


def gear_names_in(text: str, place: str) -> Iterator[tuple[GearName, str]]:
    for match in _GEAR_NAME.finditer(text[:LONGEST]):
        yield GearName[match.lastgroup or ""], place
    if _JUST_GEAR.search(text[:LONGEST]) and not _GEAR_NAME.search(text[:LONGEST]):
        yield GearName.GEAR, place


def gear_names_in_columns(heading: Heading, table: list[Row], choices: Choices) -> Iterator[tuple[GearName, str]]:
    for index in set(range(max(len(cells) for _, cells in table))) - choices.vouched.columns:
        for text in dict.fromkeys((heading.name(index), *(cell_at(row, index) for _, row in table))):
            if not angle_unit(text) and not (text == heading.name(index) and text.lower() == "gear"):
                yield from gear_names_in(text, f"The column {quoted(heading.name(index))}")


def sizes_in(text: str, place: str) -> Iterator[StatedSize]:
    """`place` says where the text stands."""
    text, claimed = text[:LONGEST], set()
    for size, pattern in _PATTERNS:
        for match in pattern.finditer(text):
            if match.start("value") in claimed or _OF_THE_PROBE.search(text[: match.start()][-40:]):
                continue
            claimed.add(match.start("value"))
            unit = match.groupdict().get("after") or match.groupdict().get("before")
            value = float(match["value"].replace(",", "."))
            yield StatedSize(size, value, MM_IN[LENGTH_WORDS[unit.lower()]] if unit else None, place, _WAY_OUT)


def is_column_of_sizes(name: str, numbers: Floats) -> bool:
    """Whether it is headed as Diameter is, with nothing else, so that the design can test its numbers."""
    texts = [f"{name} = {number:g}" for number in (np.nanmin(numbers), np.nanmax(numbers))]
    return all(understand(text) == Said() and any(sizes_in(text, "")) for text in texts)


def sizes_in_columns(
    heading: Heading, table: list[Row], used: Collection[int], choices: Choices
) -> Iterator[StatedSize]:
    """Those of the columns that are not read: under a heading such as Diameter, or in names such as T53."""
    for index in range(max(len(cells) for _, cells in table)):
        if index in used or index in choices.vouched.columns:
            continue
        name, cells = heading.name(index), {cell_at(row, index) for _, row in table}
        place = f"The column {quoted(name)}"
        numbers = [number for number in map(coordinate, cells) if number is not None]
        for number in sorted({min(numbers), max(numbers)}) if numbers else ():
            yield from sizes_in(f"{name} = {number:g}", place)
        if names_a_gear_or_run(name):
            yield from (size for cell in sorted(cells) for size in sizes_in(cell, place))
        teeth = [int(match[1]) for match in map(_TOOTH_IN_A_NAME.match, cells) if match]
        if teeth and (index == 0 or _NAMES_OF_ROWS.match(name)):
            yield StatedSize(Size.TOOTH, max(teeth), None, place, _WAY_OUT)
