"""The results that DMIS and PC-DMIS give for tolerances. One that is met there may still be too large here."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hbgear_cad.analysis.symmetry.readings import Stray, StrayKind
from hbgear_cad.formats.measurements.feature_names import hints_at_the_apex, hints_at_the_datum
from hbgear_cad.formats.measurements.strays import FARTHEST
from hbgear_cad.formats.measurements.ways_out import way_out_for
from hbgear_cad.formats.tables.cells import MM_IN, numbers_in
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.model.table_source import line_list

_SIZE = re.compile(r"WIDTH|BREITE|DIAM|DURCHM|DEPTH|TIEFE")
_OF_A_FORM = ("DIAM", "RAD", "WIDTH", "ANGL", "ANGLB", "FLAT", "STRGHT", "CIRLTY", "CYLCTY")
_ZONES = ("POS", "SYM", "COMPOS")
"""Their result is the width of a zone, and so twice the offset."""


class Dimension(NamedTuple):
    """`offset` is in mm. `name` is in capitals, and has those of its features.

    `located` is the name and the measured Z, in mm, of a feature whose place it gives.
    """

    line: int
    name: str
    offset: float
    is_along_z: bool
    located: tuple[str, float] | None = None


def dmis_dimension(line: int, statement: str, output: str, unit: str, points: Collection[str]) -> Iterator[Dimension]:
    """The last `output` statement may name the feature. A coordinate of one of the `points` only restates it."""
    if not (found := re.fullmatch(r"TA\(([^)]*)\)=TOL/(\w+),(.*)", statement)):
        return
    label, kind, cells = found[1], found[2], found[3].split(",")
    features = re.findall(r"FA\(([^)]*)\)", found[3] + output * (f"TA({label})" in output))
    is_across = not {"XAXIS", "YAXIS", "RADIAL", "RADIUS", "ANGLE"}.isdisjoint(cells)
    if kind in _OF_A_FORM or is_across or not (numbers := numbers_in(cells)):
        return
    if kind in ("PROFS", "PROFL"):  # The lowest and the highest deviation.
        numbers = [max(numbers[:2], key=abs)]
    offset = numbers[0] * MM_IN[unit] / (2 if kind in _ZONES else 1)
    if kind.startswith("DIST") and abs(offset) > FARTHEST:  # A size, whose nominal value is not at hand.
        return
    restates = kind == "CORTOL" and any(each in points for each in (*features, re.sub(r"_?Z$|^Z_?", "", label), label))
    yield Dimension(line, " ".join([label, kind, *features]), offset, "ZAXIS" in cells and not restates)


def pcdmis_dimensions(lines: Sequence[str], unit: str, points: Collection[str]) -> Iterator[Dimension]:
    """Each has a line DIM, one of headings that starts with AX, and a row for each axis."""
    title, headings = "", []
    for line, text in enumerate(lines, start=1):
        axis, *cells = text.upper().split() or [""]
        if axis == "DIM":
            title = text.upper()
        elif axis == "AX":
            headings = cells
        elif axis == "END" or "FEAT/" in text:
            title = ""
        elif title and axis in ("Z", "M", "T", "TP") and (numbers := numbers_in(cells)):
            given = dict(zip(headings, numbers, strict=False)) if len(numbers) >= len(headings) else {}
            value = given.get(
                "DEV", given["MEAS"] - given.get("NOMINAL", 0) if "MEAS" in given else max(numbers, key=abs)
            )
            own = re.search(r"UNITS *= *(MM|IN)", title)
            size = MM_IN[{"MM": "mm", "IN": "inch"}[own[1]] if own else unit]
            is_zone = axis == "TP" or (axis == "M" and re.search(r"= *SYMMETRY", title) is not None)
            point = re.search(r"LOCATION OF POINT (\S+)", title)
            is_along_z = (axis == "Z" or "ZAXIS" in title) and not (point and point[1] in points)
            feature = re.search(r"(?:LOCATION|POSITION) OF \w+ (\S+)", title) if axis == "Z" and is_along_z else None
            located = (feature[1], given["MEAS"] * size) if feature and "MEAS" in given else None
            if located and hints_at_the_apex(located[0]):  # Its nominal Z may have been learned from a part.
                value = max(value, given["MEAS"], key=abs)
            yield Dimension(line, title, value * size / (2 if is_zone else 1), is_along_z, located)


def dimension_strays(sheet: Sheet, choices: Choices, dimensions: Sequence[Dimension]) -> tuple[Stray, ...]:
    """One of the apex is a reading. One of the groove, or of anything else along Z, is an error of the datum."""
    groups: dict[str, list[Dimension]] = {}
    for each in dimensions:
        if hints_at_the_apex(each.name):
            groups.setdefault("the apex", []).append(each)
        elif _SIZE.search(each.name):
            continue
        elif hints_at_the_datum(each.name):
            groups.setdefault("the groove", []).append(each)
        elif each.is_along_z and each.line not in choices.vouched:
            groups.setdefault("Z", []).append(each)
    strays = []
    for subject, found in groups.items():
        lines = [each.line for each in found]
        way_out = way_out_for(choices, lines) if subject == "Z" else "If it is of something else, delete it."
        text = f"With what {sheet.name} gives for {subject} in {line_list(lines)}, the gear would not pass. {way_out}"
        strays.append(Stray(np.array([each.offset for each in found]), StrayKind.OFFSET, text, subject != "the apex"))
    return tuple(strays)
