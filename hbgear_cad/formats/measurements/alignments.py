"""Follows the alignments of DMIS and PC-DMIS, to tell whether Z = 0 is the groove's middle and Z the gear's axis."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from hbgear_cad.formats.measurements.feature_names import is_surely_the_middle, may_set_the_axis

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


class Frame(NamedTuple):
    """An alignment, with the lines and statements that may leave Z = 0 off the groove's middle.

    `middles` has each line that set Z on such a feature on the way to it, with the feature. `levellings` are those
    that may have taken the axis from the teeth, which no later origin mends.
    """

    doubts: tuple[tuple[int, str], ...] = ()
    middles: tuple[tuple[int, str], ...] = ()
    levellings: tuple[tuple[int, str], ...] = ()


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
        elif is_surely_the_middle(_label(feature := datums.get(origin, origin))):
            frame, was_on_the_middle = frame._replace(doubts=(), middles=(*frame.middles, (line, feature))), True
        elif not re.fullmatch(r"[-+0.]+", origin):
            frame = frame._replace(doubts=frame.doubts + here)
        if axes := _axis_features(statement):
            is_sure = all(may_set_the_axis(_label(datums.get(each, each))) for each in axes)
            frame = frame._replace(levellings=frame.levellings + here * (not is_sure))
        if defined := _DEFINES.match(statement):
            name = defined[1] or defined[2]
            if statement.startswith("DA(") and name in saved:  # It only prints an alignment, perhaps an earlier one.
                name = None
        saved[name] = frame
    between = (each for each in alignments if first < each[0] < last)
    return frame._replace(doubts=tuple(sorted({*frame.doubts, *frame.levellings, *between})))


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


def _axis_features(statement: str) -> list[str]:
    """The features and datums to which Z is levelled."""
    dmis = re.findall(r"\b((?:DAT|FA?)\([^)]*\))(?:,[XYZ]ORIG)*,-?ZDIR", statement)
    dmis += re.findall(r"ROTATE/[XY]AXIS,((?:DAT|FA?)\([^)]*\))", statement)
    return [*dmis, *re.findall(r"ALIGNMENT/LEVEL,\w+,(.*)", statement)]


def _label(feature: str) -> str:
    """Without the FA( ) or DAT( ) of DMIS. A nominal feature, F( ), was not measured, and so its name says nothing."""
    return "nominal" if feature.startswith("F(") else re.sub(r"^(FA|DAT)\((.*)\)$", r"\2", feature)
