"""Which columns of a table hold angle differences and their places, and in what units."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress

from hbgear_cad.formats.measurements.columns import point_score
from hbgear_cad.formats.measurements.forms import LOWER, UPPER, without_known_statements
from hbgear_cad.formats.measurements.vocabulary import (
    POLAR,
    ROLE_WORDS,
    Meaning,
    Role,
    meaning,
)
from hbgear_cad.formats.tables.cells import (
    ANGLE_WORDS,
    DEGREES_IN,
    LENGTH_WORDS,
    MM_IN,
    angle_unit,
    cell_at,
    length_unit,
    numbers_in,
    unbracketed,
    vocabulary,
    words,
)
from hbgear_cad.formats.tables.choices import Choices, Pick
from hbgear_cad.formats.tables.headings import Heading, locate, unit_of_titles
from hbgear_cad.formats.tables.read import listed, quoted
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.formats.tables.titles import (
    ANGLES,
    check_angle_notation,
    check_other_places,
    stated_unit,
    without_wheels,
)
from hbgear_cad.model.errors import InputError, shown

POLAR_ANGLES = ("upper", "lower")
READINGS = ("angle_difference", "left", "right", *POLAR_ANGLES)
"""A column of differences is for any flank, or for the flanks of one side. Two polar angles may stand in its place."""
WIDEST_SPREAD = 5.0
"""In degrees. Angles that vary by more from row to row are polar angles, and no differences."""
ANGLE_COLUMNS = (*READINGS, "tooth", "flank", "radius", "height")
_POLAR = r"(polar ?)?(phi|φ|theta|θ|angle|winkel)"
_NAMES = {
    "angle_difference": re.compile(
        r"(ξ|xi)(α| α| alpha)?|(polar )?(angle|angular|ang) (diff|difference|deviation|dev)( ξ| xi)?"
        r"|(polar)?winkel ?(differenz|diff|abweichung|abw)( ξ| xi)?|(δ|d|delta) ?(φ|phi|θ|theta|angle)"
    ),
    "upper": re.compile(rf"{_POLAR} {UPPER}|{UPPER} {_POLAR}"),
    "lower": re.compile(rf"{_POLAR} {LOWER}|{LOWER} {_POLAR}"),
    "tooth": re.compile(r"(tooth|zahn) ?(no|nr|number|nummer)?"),
    "flank": re.compile(r"flank|side|flanke|seite|flankenseite"),
    "radius": re.compile(r"(mess)?radius|r"),
    "height": re.compile(r"height|z|(mess)?hoehe"),
}
_RADIAL_OR_AXIAL = re.compile(r"(d|δ|delta|dev|abw) ?[rz]|[rz] (dev|deviation|abw|abweichung)")
SIDES = vocabulary(left="left l lf links linke li linksflanke", right="right r rf rechts rechte re rechtsflanke")
HALF = re.compile(r"(?i)half|halb|\bsemi|½|/ ?2\b")
_LENGTH = re.compile(r"(?i)offset|versatz|symmetr|runout|rundlauf|thick|dicke|distance|abstand")
_MEAN = ("mean", "average", "avg", "mittel", "mittelwert")


def angle_score(cells: Sequence[str]) -> int:
    names = set(map(quantity_of, cells)) - {None}
    names -= set() if names >= {*POLAR_ANGLES} else {*POLAR_ANGLES}
    return len(names) if names & {*READINGS} and not numbers_in(list(cells)) else 0


def likely_angles(heading: Heading) -> list[int]:
    """The columns that seem to hold angles, by headings that name neither points nor our differences."""
    named = [set(words(cell)) for cell in heading.cells]
    likely = [index for index, each in enumerate(named) if each & {"xi", "ξ", "δφ", "winkeldifferenz"}]
    if {"tooth", "flank"} & set(map(quantity_of, heading.cells)):
        likely = [
            index
            for index, cell in enumerate(heading.cells)
            if index in likely or angle_unit(cell) or named[index] & {*SIDES, "phi", "φ", "angle", "winkel"}
            if quantity_of(cell) in (None, *READINGS) and meaning(cell).role not in (Role.NOMINAL, Role.TOLERANCE)
        ]
    return likely


def check_teeth_are_in_rows(sheet: Sheet) -> None:
    """A table that is turned on its side has its headings down the first column."""
    rows = [(line, cells) for line, cells in sheet.head if numbers_in(cells[1:]) and not numbers_in(cells[:1])]
    if lines := [line for line, cells in rows if quantity_of(cells[0]) in READINGS]:
        raise sheet.error(
            lines[0],
            "has its angles along a row. Transpose the table, so that each tooth has a row, under headings such as "
            '"tooth", "xi left" and "xi right".',
        )


def check_is_no_angle_table(sheet: Sheet, heading: Heading, choices: Choices) -> None:
    """Beside the teeth's numbers, one or two unknown columns are too few for X Y Z."""
    rest = [index for index, cell in enumerate(heading.cells) if quantity_of(cell) is None]
    are_too_few = len(rest) <= 2 and "tooth" in map(quantity_of, heading.cells)
    are_too_few &= not any(meaning(heading.name(index)).quantity for index in rest)
    if likely := likely_angles(heading) or (rest if are_too_few else []):
        way_out = offer_angles(sheet, heading, choices, likely)
        raise sheet.error(heading.line, f"has no known heading of angle differences. {way_out}")


def offer_angles(sheet: Sheet, heading: Heading, choices: Choices, likely: Sequence[int]) -> str:
    """How to read the `likely` columns: all of them, if that can be done, and never a polar angle as a difference."""

    def offer(columns: dict[str, int]) -> str:
        return f"{choices.offer(columns)} ({listed([*map(heading.name, columns.values())])})"

    others = [index for index in likely if _names_another_quantity(heading.name(index))]
    if not (likely := [index for index in likely if index not in others]) and others:
        return (
            f"What stands under {listed([*map(heading.name, others)])} is another quantity. Export the points, or the "
            'whole difference of the polar angles, under a heading such as "xi [deg]".'
        )
    polar = [index for index in likely if helix_of(heading.name(index)) or _varies_widely(sheet, heading, index)]
    differences = [index for index in likely if index not in polar]
    if not differences and len(polar) == 2:
        upper, lower = sorted(polar, key=lambda index: helix_of(heading.name(index)) != "upper")
        return f"If these are the upper and the lower polar angle, give {offer({'upper': upper, 'lower': lower})}."
    if not differences:
        return 'Give each pair of points a row, with its polar angles under "phi upper" and "phi lower".'
    sides = {SIDES[word]: index for index in differences for word in words(heading.name(index)) if word in SIDES}
    if len(differences) == len({*sides.values()}) == 2:
        return f"For a column of each flank, give {offer(dict(sorted(sides.items())))}."
    each = " or ".join(offer({"angle_difference": index}) for index in differences[:5])
    if len(differences) != 2:
        return f"Choose with {each}."
    both = offer({"left": differences[0], "right": differences[1]})
    return f"If these are the left and the right flank, give {both}. Otherwise choose with {each}."


def _names_another_quantity(name: str) -> bool:
    return HALF.search(name) is not None or names_a_length(name)


def names_a_length(name: str) -> bool:
    """By its unit or, if it has none of angle, by a word such as "offset"."""
    return not angle_unit(name) and bool(_LENGTH.search(name) or length_unit(name))


def helix_of(name: str) -> str | None:
    """The one that a heading names, as that of a polar angle does and that of a difference does not."""
    text = name.replace("_", " ").lower()
    named = [helix for helix, pattern in zip(POLAR_ANGLES, (UPPER, LOWER), strict=True) if re.search(pattern, text)]
    return named[0] if len(named) == 1 else None


def _varies_widely(sheet: Sheet, heading: Heading, index: int) -> bool:
    values = numbers_in([cell_at(cells, index) for line, cells in sheet.head if line > heading.line])
    unit = angle_unit(heading.name(index))
    return bool(unit and values) and (max(values) - min(values)) * DEGREES_IN[unit or "deg"] > WIDEST_SPREAD


def is_angle_table(sheet: Sheet, heading: Heading, choices: Choices) -> bool:
    """Beside R, φ and Z, a heading such as dφ is a point's deviation, and no difference between the helices."""
    if not angle_score(heading.cells):
        return False
    said = list(map(meaning, heading.cells))
    if point_score(heading.cells) and any(each.quantity == "x" for each in said):
        return False
    readings = [cell for cell in heading.cells if quantity_of(cell) in READINGS]
    place = {each.quantity: index for index, each in reversed([*enumerate(said)]) if each.role <= Role.NOMINAL}
    has_deviations = any(_RADIAL_OR_AXIAL.fullmatch(" ".join(words(unbracketed(cell)))) for cell in heading.cells)
    is_polar = place.keys() >= {*POLAR}
    if not (is_polar or has_deviations) or {"xi", "ξ"} & set(words(" ".join(readings))):
        return True
    if Meaning("phi", Role.MEASURED) in said:
        return False
    way_out = "Export the actual R, Phi and Z"
    if is_polar:
        way_out += f" or, if these are, say so with {choices.offer({axis: place[axis] for axis in POLAR})}"
    if not has_deviations:
        way_out += '. Only if each row compares an upper point with a lower one, head that column "xi"'
    raise sheet.error(heading.line, f"has polar points, with {quoted(readings[0])} as their deviation. {way_out}.")


def quantity_of(cell: str) -> str | None:
    """The one of ANGLE_COLUMNS that a heading names."""
    named = [word for word in words(unbracketed(cell)) if word not in ANGLE_WORDS and word not in LENGTH_WORDS]
    if any(ROLE_WORDS.get(word) == Role.NOMINAL for word in words(cell)):
        return None
    named = [word for word in named if ROLE_WORDS.get(word) != Role.MEASURED and word not in _MEAN]
    sides = {SIDES[word] for word in words(cell) if word in SIDES}
    sideless = " ".join(word for word in named if word not in SIDES and word not in ("flank", "flanke"))
    if len(sides) == 1 and _NAMES["angle_difference"].fullmatch(sideless):
        return sides.pop()
    return next((name for name, pattern in _NAMES.items() if pattern.fullmatch(" ".join(named))), None)


def chose_reading(picks: Sequence[Pick]) -> bool:
    return any(pick.name in READINGS for pick in picks)


def angle_columns(sheet: Sheet, heading: Heading, choices: Choices, picks: Sequence[Pick]) -> dict[str, int]:
    chosen = dict(zip((pick.name for pick in picks), locate(sheet, heading, picks), strict=True))
    settled = {*chosen, *(READINGS if chose_reading(picks) else ())}
    names = [*map(quantity_of, heading.cells)]
    if {*names} & {*READINGS} - {*POLAR_ANGLES}:
        settled |= {*POLAR_ANGLES}
    free = [(name, index) for index, name in enumerate(names) if name and name not in settled]
    free = [(name, index) for name, index in free if index not in chosen.values()]
    last = dict(free)
    found = last | dict(reversed(free))
    if repeated := [name for name in last if found[name] != last[name]]:
        way_out = f"Choose with {choices.offer(chosen | found)} or {choices.offer(chosen | last)}."
        if {*repeated} <= {*READINGS}:
            way_out = offer_angles(sheet, heading, choices, [index for name, index in free if name in READINGS])
        raise sheet.error(heading.line, f"has two columns for one quantity. {way_out}")
    if not {*found, *chosen} & {*READINGS}:
        raise InputError("columns", "names no column of angles. Add one, as in angle_difference=3.")
    readings = {name: index for name, index in (found | chosen).items() if name in READINGS}
    if readings.keys() & {*POLAR_ANGLES} and readings.keys() != {*POLAR_ANGLES}:
        raise InputError("columns", "needs both upper and lower, and then no other column of angles.")
    for name, index in readings.items():
        if name not in POLAR_ANGLES and quantity_of(heading.name(index)) in POLAR_ANGLES:
            way_out = offer_angles(sheet, heading, choices, [i for i, each in enumerate(names) if each in READINGS])
            problem = f"has a polar angle under {quoted(heading.name(index))}, and no difference"
            raise sheet.error(heading.line, f"{problem}. {way_out}")
    return found | chosen


def units_of(
    sheet: Sheet, heading: Heading, columns: dict[str, int], choices: Choices, picks: Sequence[Pick]
) -> tuple[dict[str, str], bool]:
    """The unit of each length and angle, and whether all those of length are stated."""
    chosen = {pick.name: pick.unit for pick in picks if pick.unit}
    titled = unit_of_titles(row for row in sheet.head if row[0] < heading.line)
    units, stated = {}, True
    for name, index in columns.items():
        if name in chosen and chosen[name] not in (DEGREES_IN if name in READINGS else MM_IN):
            raise InputError(
                "columns", f"gives {name} in {chosen[name]}. Give angles in deg, and lengths in mm or inch."
            )
        if name in READINGS:
            units[name] = chosen.get(name) or _angle_unit(sheet, heading, index)
        elif name in ("radius", "height"):
            unit = chosen.get(name) or choices.unit() or length_unit(heading.name(index)) or titled
            units[name], stated = unit or "mm", stated and unit is not None
    if not stated and {units.get("radius"), units.get("height")} == {"mm", "inch"}:
        problem = "gives the radius or the height in inches, and the other with no unit. Put a unit in both headings."
        raise sheet.error(heading.line, problem)
    return units, stated


def _is_no_unit(bracketed: str) -> bool:
    return bracketed.lower() in (*SIDES, *ROLE_WORDS) or not without_known_statements(bracketed)


def states_angle_unit(sheet: Sheet, heading: Heading, index: int) -> bool:
    """Whether the file gives the unit of a column of angles, which is otherwise taken to be degrees."""
    return has_own_unit(sheet, heading, index) or bool(stated_unit(sheet, heading, ANGLES, ANGLE_WORDS))


def has_own_unit(sheet: Sheet, heading: Heading, index: int) -> bool:
    """In its heading or its rows, as against a title."""
    return bool(angle_unit(heading.name(index)) or _unit_in_rows(sheet, heading, index))


def stated_angle_units(sheet: Sheet, heading: Heading, index: int) -> set[str | None]:
    """The known ones that the heading or a title, and the rows, give to a column."""
    units = {_unit_in_rows(sheet, heading, index)}
    with suppress(InputError):
        units.add(_headed_unit(sheet, heading, heading.name(index)))
    return units


def _unit_in_rows(sheet: Sheet, heading: Heading, index: int) -> str | None:
    """The one unit that every angle has: in its own cell, or in a column of units right after it."""
    has_column = words(heading.name(index + 1)) in (["unit"], ["units"], ["einheit"])
    found = {
        angle_unit(cells[index]) or (ANGLE_WORDS.get(cell_at(cells, index + 1).lower()) if has_column else None)
        for line, cells in sheet.rows()
        if line > heading.line and re.search(r"\d", cell_at(cells, index))
    }
    return found.pop() if len(found) == 1 else None


def _angle_unit(sheet: Sheet, heading: Heading, index: int) -> str:
    """By the heading, a title or the rows. A column of units must agree with the first two."""
    in_rows = _unit_in_rows(sheet, heading, index)
    unit = _headed_unit(sheet, heading, cell := heading.name(index))
    has_bare_angles = bool(numbers_in([cell_at(cells, index) for line, cells in sheet.head if line > heading.line]))
    if unit and in_rows not in (None, unit) and has_bare_angles:
        raise sheet.error(heading.line, f"gives {shown(cell)} in {unit}, but its rows say {in_rows}. State one unit.")
    if stated := unit or in_rows:
        return stated
    for line, cells in sheet.head:
        if any(ANGLE_WORDS.get(word, "deg") != "deg" for word in words(without_wheels(" ".join(cells)))):
            raise sheet.error(line, "names a unit of angle, but the heading has none. Put it there, as in xi [arcsec].")
    check_other_places(sheet, ANGLE_WORDS, "deg", f"Put the unit in the heading, as in {cell} [deg] or {cell} [rad].")
    return "deg"


def _headed_unit(sheet: Sheet, heading: Heading, cell: str) -> str | None:
    check_angle_notation(sheet, heading, cell)
    if known := angle_unit(cell):
        return known
    if {"min", "minuten", "minutes"} & set(words(cell)):
        problem = "may be a minimum, or in minutes of arc. State the unit as [arcmin] or [deg]."
        raise sheet.error(heading.line, f"{shown(cell)} {problem}")
    plain = re.sub(r"[\[(]([^\])]+)[\])]", lambda match: "" if _is_no_unit(match[1]) else match[0], cell)
    if re.search(r"[\[(\"″′']", plain) or length_unit(cell):
        raise sheet.error(
            heading.line, f"{shown(cell)} is in no known unit of angle. Use deg, arcmin, arcsec, rad, mrad or urad."
        )
    return stated_unit(sheet, heading, ANGLES, ANGLE_WORDS)
