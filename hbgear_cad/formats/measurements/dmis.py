"""DMIS output: F(label) states a nominal feature, and FA(label) the actual one."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hbgear_cad.analysis.symmetry.readings import Measurements, with_context
from hbgear_cad.formats.measurements.alignments import frame_of_points, planes_in
from hbgear_cad.formats.measurements.dimensions import Dimension, dimension_strays, dmis_dimension
from hbgear_cad.formats.measurements.feature_names import (
    hints_at_a_middle,
    hints_at_the_groove,
    names_a_wall,
    names_the_middle,
)
from hbgear_cad.formats.measurements.features import (
    Levels,
    OtherFeatures,
    direction_of,
    places_of,
    plane_across,
    planes_of,
    triples,
)
from hbgear_cad.formats.measurements.harmless import is_marked
from hbgear_cad.formats.measurements.points import as_points, cartesian
from hbgear_cad.formats.measurements.rows import Rows, placeholders
from hbgear_cad.formats.measurements.unread import Unread
from hbgear_cad.formats.measurements.vocabulary import CARTESIAN, POLAR
from hbgear_cad.formats.tables.cells import MM_IN, to_number
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tables.delimited import lines_of
from hbgear_cad.formats.tables.sheet import LONGEST_LINE, Sheet
from hbgear_cad.model.errors import FileError, shown
from hbgear_cad.model.table_source import TableSource

_ANY_FEATURE = re.compile(r"^[ \t]*FA? ?\([^)\n]{0,100}\)(?:\[[\d, ]*\])? *= *FEAT */", re.IGNORECASE | re.MULTILINE)
_FEATURE = re.compile(r"(FA?)\(([^)]*)\)=FEAT/(\w+),(.*)")
_NO_RESULT = re.compile(
    r"[FST]\(|SA\(|TA\([^)]*\)=TOL/(?!SYM,(?![.\d]))(?!.*OUTOL).*INTOL|(PTMEAS|PAMEAS|GOTO|MEAS|ENDMES|ENDAT|ENDFIL|DMISMN|DMISMD|"
    r"MODE|SNSET|SNSLCT|FEDRAT|ACLRAT|PRCOMP|TECOMP|DECPL|DISPLY|OUTPUT|DATDEF|SCNMOD|SCNSET|DATE|TIME)\b"
)
"""Nominal features, sensors, tolerances that are met, moves and settings."""
_ALIGNMENT = re.compile(r"DA?\(|RECALL/DA?\(|SAVE/DA?\(")
_NAMING = re.compile(
    r"(?:\w+\([^)]*\)=)?(?:FILNAM|PARTID|PARTSN|PARTRV|OPERID|LOTID|MFGDEV|DMEID|DMESWI|DMESWV|PLANID)/"
)
_SCAN = re.compile(r"FA\([^)]*\)(?:\[[\d,]+\])?=FEAT/G(?:CURVE|SURF),(?:CART|POL),PTDATA,(.*)")
_OTHER_FEATURE = re.compile(
    r"FA\([^)]*\)(?:\[[\d,]+\])?=FEAT/(CIRCLE|ARC|CYLNDR|CONE|SPHERE|LINE|EDGEPT|GCURVE|GSURF)\b"
)
"""They matter only where they lie on the teeth."""
_NO_POINT = re.compile(r"FA\(([^)]*)\)(?:\[[\d,]+\])?=FEAT/(?!POINT|PARPLN|SYMPLN)")
"""Any actual feature that starts with one place of its own, or is a scan."""
_LENGTHS = {"MM": "mm", "CM": "cm", "METER": "m", "INCH": "inch"}
_ANGLES = {"ANGDEC": "deg", "ANGDMS": "deg", "ANGRAD": "rad"}


def is_dmis(sheet: Sheet) -> bool:
    return _ANY_FEATURE.search(sheet.text, 0, 1_000_000) is not None


def read_dmis(sheet: Sheet, choices: Choices) -> Measurements:
    """The actual points, and those of scans. Actual features of other kinds are named as unused."""
    if choices.columns is not None:
        raise FileError(
            sheet.name, f"is DMIS output, which has no columns to choose. Leave out {choices.flag('columns')}."
        )
    values, lines, skipped = array("d"), array("q"), []
    labels: dict[str, set[tuple[int, str]]] = {"F": set(), "FA": set()}
    part = 0  # How many points had been read when this part began.
    nominal: dict[str, list[float | None]] = {}
    as_planned, unread, others, scans = [], Unread(sheet, choices), OtherFeatures(), OtherFeatures()
    planes: dict[int, list[float] | None] = {}
    centres, directions, levels = OtherFeatures(), OtherFeatures(), Levels()
    alignments, units, middles = [], {}, []
    names: dict[int, str] = {}
    unended: list[int] = []
    datums: dict[str, str] = {}
    probing: list[tuple[int, str]] = []
    dimensions: list[Dimension] = []
    output, point_names = "", set[str]()
    length, angle, plane = None, "deg", "XYPLAN"
    for line, text in _statements(sheet):
        statement = "".join(text.upper().split())
        word, _, rest = statement.partition("/")
        if word in ("FILNAM", "DMISMN") and (not unended or (lines and lines[-1] > unended[-1])):
            unended.append(line)
        elif word == "ENDFIL":
            del unended[-1:]
        elif begun := re.match(r"MEAS/POINT,F\(([^)]*)\)", statement):
            labels["F"].add((part, begun[1]))
        elif word == "DATDEF":
            datums[rest.rpartition(",")[2]] = rest.partition(",")[0]
        elif word in ("PRCOMP", "SNSLCT"):
            probing.append((line, statement))
        elif word == "OUTPUT":
            output = statement
        dimensions += dmis_dimension(line, statement, output, choices.unit() or length or "mm", point_names)
        if actual := re.match(r"FA\(([^)]*)\)(?==FEAT/)", statement):
            names[line] = actual[0]
            if names_the_middle(actual[1]):
                middles.append(line)
        if word == "FILNAM" or word.endswith("PARTSN"):
            part = len(lines)
        axes = POLAR if "POL" in rest.split(",") else CARTESIAN
        own_units = {axis: angle if axis == "phi" else choices.unit() or length or "mm" for axis in axes}
        if other := _NO_POINT.match(statement):
            levels.add(line, other[1], places_of(statement), own_units)
            if names_the_middle(other[1]):
                middles.append(line)
        if word.startswith("$$") or word == "TEXT":
            unread.row(line, [re.sub(r"(?i)^\$\$|^TEXT */ *\w+ *,", "", text).strip(" '")])
        elif word == "UNITS":
            given, turn, *_ = [*rest.split(","), "ANGDEC"]
            if given not in _LENGTHS or turn not in _ANGLES:
                raise sheet.error(line, f"has the units {shown(rest)}. Write the results in MM or INCH, and ANGDEC.")
            length, angle = _LENGTHS[given], _ANGLES[turn]
        elif word == "WKPLAN":
            plane = rest
        elif (feature := _FEATURE.fullmatch(statement)) and feature[3] == "POINT":
            labels[feature[1]].add((part, feature[2]))
            point_names.add(feature[2])
            system, *cells = feature[4].split(",")
            numbers = [_number(cell) for cell in cells[:3]]
            if feature[1] == "F":
                nominal[feature[2]] = numbers
                continue
            if is_marked(feature[2]):
                unread.row(line, [feature[2]])
            as_planned.append(numbers == nominal.get(feature[2]))
            if system not in ("CART", "POL") or len(cells) not in (3, 6) or None in numbers:
                raise sheet.error(line, "is not a point of CART or POL with three coordinates. Mend it, or delete it.")
            if system == "POL" and plane != "XYPLAN":
                raise sheet.error(line, f"is polar in the plane {shown(plane)}. Write the points as CART.")
            units = own_units
            values.extend(cartesian(np.array([numbers]), units)[0])
            lines.append(line)
        elif (scan := _SCAN.fullmatch(statement)) and plane == "XYPLAN" and len(places := triples(scan[1])) in (1, 2):
            units = own_units
            scans.add(line, places[:1], units)
        elif _ALIGNMENT.match(statement):
            alignments.append((line, text))
        elif _NAMING.match(statement):
            label = "Operator" if "OPERID" in word else "Serial" if "PARTSN" in word else "Name"
            unread.row(line, [f"{label}: {name}" for name in re.findall(r"'([^']*)'", text)] or [""])
        elif not _NO_RESULT.match(statement):
            places = triples(statement)
            if re.match(r"[+\-.\d]|FA\(", statement):
                skipped.append(line)
            if feature and feature[3] == "PLANE" and (axes == CARTESIAN or plane == "XYPLAN") and len(places) == 2:
                planes[line] = plane_across([*cartesian(np.array(places[:1]), own_units)[0]], places[1], 1.0)
            elif _is_groove(statement, places) and (
                across_at := plane_across(places[0], places[1], MM_IN[own_units["z"]])
            ):
                planes[line] = across_at
                middles.append(line)
            elif _OTHER_FEATURE.match(statement) and not _is_a_middle_off_zero(statement, places):
                others.add(line, places, own_units)
                directions.add(line, direction_of(statement.partition("=")[2], places, own_units))
                centres.add(line, places[:1] if "FEAT/CIRCLE" in statement else [], own_units)
                if feature and feature[3] in ("CIRCLE", "ARC") and places and hints_at_the_groove(feature[2]):
                    planes[line] = [places[0][2] * MM_IN[own_units["z"]], 0.0]
            else:
                unread.row(line, [text])
    read = [*lines, *scans.lines]
    frame = frame_of_points(alignments, read, datums)
    for line, text in frame.doubts:
        unread.row(line, [text])
    for line, text in _changes_of_ball(probing, read):
        unread.row(line, [text])
    if not read:
        raise FileError(sheet.name, "has no actual points, FA(...)=FEAT/POINT. Give the results, not the program.")
    source = TableSource(
        sheet=None,
        columns=dict.fromkeys(units, "FA(...)"),
        units=units,
        units_stated=bool(choices.unit() or length),
        unused_columns=("F(...)",) if nominal else (),
    )
    points = np.frombuffer(values).reshape(-1, 3)
    rows = Rows(
        np.frombuffer(lines, np.int64),
        points,
        skipped,
        missing=len(labels["F"] - labels["FA"]),
        placeholders=placeholders(points, np.array(lines), choices.vouched),
    )
    found = as_points(sheet, rows, points, source)
    found = replace(found, as_planned=np.array(as_planned, bool), stray_points=others.points())
    doubts = tuple(
        f"The output that starts in line {line} of {sheet.name} has no ENDFIL, so the run may have been cut short. "
        f"Measure again or, if it is complete, say so with {choices.vouch(unended)}."
        for line in unended
        if line not in choices.vouched
    )
    across = planes_of(planes_in(frame, levels.named() | planes, names))
    found = with_context(
        found,
        scans=scans.points(),
        planes=across,
        levels=levels.level(),
        centres=centres.points(),
        directions=directions.points(),
        middle_lines=tuple(middles),
        wall_lines=tuple(line for line, name in names.items() if names_a_wall(name)),
    )
    return unread.settle(replace(found, doubts=doubts[:1], strays=dimension_strays(sheet, choices, dimensions)))


def _changes_of_ball(probing: list[tuple[int, str]], read: list[int]) -> Iterator[tuple[int, str]]:
    """Between the points: compensation is switched, or another stylus is chosen while it is off."""
    state, first, last = {"PRCOMP": "ON"}, min(read, default=0), max(read, default=0)
    for line, statement in probing:
        word, _, value = statement.partition("/")
        if first < line < last and state.get(word) != value and (word == "PRCOMP" or state["PRCOMP"] != "ON"):
            yield line, statement
        state[word] = value


def _is_groove(statement: str, places: list[list[float]]) -> bool:
    """Whether it gives the plane between two walls that face each other, or are named as the groove."""
    found = re.match(r"FA\(([^)]*)\)=FEAT/(PARPLN,INNER,MIDPL|SYMPLN(,INNER)?),CART,", statement)
    return found is not None and ("INNER" in found[2] or hints_at_the_groove(found[1])) and len(places) == 2


def _is_a_middle_off_zero(statement: str, places: list[list[float]]) -> bool:
    """Whether a feature off Z = 0 is named as a middle, and is no circle that is weighed as the groove's."""
    circle = re.match(r"FA\(([^)]*)\)=FEAT/(CIRCLE|ARC),", statement)
    if circle and hints_at_the_groove(circle[1]) and names_the_middle(circle[1]):
        return False
    return bool(hints_at_a_middle(statement.partition("=")[0]) and places and places[0][2])


def _statements(sheet: Sheet) -> Iterator[tuple[int, str]]:
    """Each with its first line. $ continues a line, and $$ starts a comment."""
    start, statement = 0, ""
    for line, text in enumerate(lines_of(sheet.name, sheet.text), start=1):
        text = text.strip()
        if text.startswith("$$"):
            yield line, text
        elif text:
            start, statement = start or line, statement + text.removesuffix("$")
            if not text.endswith("$") or len(statement) > LONGEST_LINE:
                yield start, statement
                start, statement = 0, ""
    if statement:
        yield start, statement


def _number(cell: str) -> float | None:
    """A number, or an angle as degrees:minutes:seconds."""
    parts = [to_number(part) for part in cell.split(":")]
    if None in parts or len(parts) > 3:
        return None
    size = sum(abs(part or 0) / 60**place for place, part in enumerate(parts))
    return -size if cell.startswith(("-", "−")) else size
