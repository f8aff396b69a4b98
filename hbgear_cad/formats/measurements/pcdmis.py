"""The text of a PC-DMIS routine that has been run: THEO/ states a nominal feature, and ACTL/ the actual one."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from hbgear_cad.analysis.symmetry.readings import Measurements, with_context
from hbgear_cad.formats.measurements.alignments import frame_of_points, planes_in
from hbgear_cad.formats.measurements.dimensions import dimension_strays, pcdmis_dimensions
from hbgear_cad.formats.measurements.feature_names import (
    hints_at_the_groove,
    may_be_a_wall,
    names_a_wall,
    names_the_middle,
)
from hbgear_cad.formats.measurements.features import (
    Levels,
    OtherFeatures,
    direction_of,
    plane_across,
    planes_of,
    triples,
)
from hbgear_cad.formats.measurements.harmless import is_marked
from hbgear_cad.formats.measurements.points import as_points, cartesian
from hbgear_cad.formats.measurements.rows import Rows, placeholders
from hbgear_cad.formats.measurements.unread import Unread
from hbgear_cad.formats.measurements.vocabulary import CARTESIAN, POLAR
from hbgear_cad.formats.tables.cells import LENGTH_WORDS, MM_IN, coordinate
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tables.delimited import lines_of
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.model.errors import FileError
from hbgear_cad.model.table_source import TableSource

_THEORETICAL = re.compile(r"^[ \t]*THEO */", re.MULTILINE)
_UNITS = re.compile(r"\bUNITS *= *(MM|IN)\b")
_NO_RESULT = re.compile(
    r"(\w+=)?(TARG|MOVE|MODE|FORMAT|LOADPROBE|TIP|MEAS|ENDMEAS|WORKPLANE|PREHIT|RETRACT|CHECK|MOVESPEED|TOUCHSPEED|"
    r"SCANSPEED|FLY|CLEARP|TEMPCOMP|ENDSCAN|BASICSCAN)(/|$)|(SNAP|SHOW\w*|AVOIDANCEMOVE|UNITS|GRAPH)=|"
    r"DIM\w+=LOCATIONOF|ENDOFDIMENSION|AXNOMINAL|[XYZTDR][-\d.]+[-#]*$"
)
"""Moves and settings, and the dimensions that restate a feature's place."""
_ALIGNMENT = re.compile(r"(\w+=)?(RECALL/)?ALIGNMENT\b")


def is_pcdmis(sheet: Sheet) -> bool:
    return _THEORETICAL.search(sheet.text, 0, 1_000_000) is not None


def read_pcdmis(sheet: Sheet, choices: Choices) -> Measurements:
    """The actual points. Actual features of other kinds are named as unused."""
    if choices.columns is not None:
        problem = f"is a PC-DMIS routine, which has no columns to choose. Leave out {choices.flag('columns')}."
        raise FileError(sheet.name, problem)
    values, lines, skipped = [], [], []
    feature, name, planned = "POINT", "", 0
    names: dict[int, str] = {}
    nominal, as_planned, others = [], [], OtherFeatures()
    centres, directions, levels = OtherFeatures(), OtherFeatures(), Levels()
    unread, alignments = Unread(sheet, choices), []
    planes: dict[int, list[float] | None] = {}
    constructed: list[tuple[int, str, tuple[str, ...]]] = []
    texts = [*lines_of(sheet.name, sheet.text)]
    for line, text in enumerate(texts, start=1):
        statement = "".join(text.split())
        word, _, rest = statement.partition("/")
        is_polar = "POLAR" in feature or "POLR" in feature
        if word == "ACTL":
            names[line] = name
        if word.endswith("=FEAT"):
            feature, name = rest, word.removesuffix("=FEAT").upper()
            if is_marked(word):
                unread.row(line, [word])
        elif word == "THEO":
            planned += "POINT" in feature
            nominal = _numbers(rest)
        elif word == "ACTL" and "POINT" in feature:
            point = _numbers(rest)
            if is_polar or len(point) not in (3, 6) or None in point:
                raise sheet.error(line, "is not a Cartesian point, as in ACTL/<1.5,2.5,3.5>. Write it as one.")
            values.append(point[:3])
            lines.append(line)
            as_planned.append(point[:3] == nominal[:3])
        elif between := re.fullmatch(r"CONSTR/PLANE,MID,(\w+),(\w+)", statement.upper()):
            constructed.append((line, text.strip(), between.groups()))
        elif _ALIGNMENT.match(statement):
            alignments.append((line, text))
        elif word in ("ACTL", "HIT"):
            places = triples(statement)
            axes = POLAR if is_polar else CARTESIAN
            own_units = {axis: "deg" if axis == "phi" else "mm" for axis in axes}
            if word == "ACTL" and "PLANE" in feature and places[1:]:
                planes[line] = plane_across([*cartesian(np.array(places[:1]), own_units)[0]], places[1], 1.0)
            elif word == "ACTL" and "CIRCLE" in feature and places and hints_at_the_groove(name):
                planes[line] = [places[0][2], 0.0]
            places = places[2:] if word == "HIT" and places[2:] else places  # After the nominal point and its normal.
            others.add(line, places, own_units)
            if word == "ACTL":
                directions.add(line, direction_of(feature, places, own_units))
                centres.add(line, places[:1] if "CIRCLE" in feature else [], own_units)
                levels.add(line, name, places[:1], own_units)
                skipped.append(line)
        elif statement and not _NO_RESULT.match(statement):
            unread.row(line, [re.sub(r"^\s*(COMMENT/\w+,(NO,|YES,)?|\$\$ *(NO|YES),)", "", text).strip()])
    frame = frame_of_points(alignments, lines, {})
    for line, text in frame.doubts:
        unread.row(line, [text.strip()])
    if not lines:
        raise FileError(sheet.name, "has no actual points, ACTL/<X,Y,Z>. Save the routine after it has run.")
    gap = 2 * min(abs(point[2] or 0) for point in values)
    for line, text, walls in constructed:
        if not _may_be_walls(walls, {name: planes.get(at) for at, name in names.items() if at < line}, gap):
            unread.row(line, [text])
    stated = {LENGTH_WORDS[word.lower()] for word in _UNITS.findall(sheet.text)}
    unit = choices.unit() or (stated.pop() if len(stated) == 1 else None)
    units = dict.fromkeys(CARTESIAN, unit or "mm")
    source = TableSource(
        sheet=None,
        columns=dict.fromkeys(units, "ACTL"),
        units=units,
        units_stated=unit is not None,
        unused_columns=("THEO",),
    )
    rows = Rows(
        np.array(lines),
        np.array(values),
        skipped,
        missing=max(planned - len(lines), 0),
        placeholders=placeholders(np.array(values), np.array(lines), choices.vouched),
        as_planned=np.array(as_planned),
    )
    found = as_points(sheet, rows, cartesian(rows.values, units), source)
    size = MM_IN[unit or "mm"]
    dimensions = [*pcdmis_dimensions(texts, unit or "mm", {names[line] for line in lines})]
    for each in dimensions:
        if each.located:
            names[each.line] = each.located[0]
            levels.add(each.line, each.located[0], [[0, 0, each.located[1] / size]], dict.fromkeys(CARTESIAN, "mm"))
    across = planes_of(planes_in(frame, levels.named() | planes, names), size)
    middles = tuple(line for line, name in names.items() if names_the_middle(name))
    found = with_context(
        found,
        planes=across,
        centres=centres.points(size),
        directions=directions.points(),
        middle_lines=middles,
        levels=levels.level(size),
        wall_lines=tuple(line for line, name in names.items() if names_a_wall(name)),
    )
    strays = dimension_strays(sheet, choices, dimensions)
    return unread.settle(replace(found, stray_points=others.points(size), strays=strays))


def _may_be_walls(walls: tuple[str, ...], features: dict[str, list[float] | None], gap: float) -> bool:
    """By their names and, where the file has them, as planes across the axis within the `gap` between the helices."""
    if len({*walls}) < 2 or not all(map(may_be_a_wall, walls)):
        return False
    if features.keys().isdisjoint(walls):
        return True
    heights = [plane[0] for plane in map(features.get, walls) if plane]
    return len(heights) == 2 and abs(heights[0] - heights[1]) < gap


def _numbers(text: str) -> list[float | None]:
    return [coordinate(cell) for cell in text.lstrip("<").partition(">")[0].split(",")]
