"""Columns that were taken for one quantity or unit, and that the file gives to another."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from hbgear_cad.formats.measurements.angle_columns import (
    POLAR_ANGLES,
    READINGS,
    SIDES,
    helix_of,
    quantity_of,
    stated_angle_units,
)
from hbgear_cad.formats.measurements.columns import VECTOR, PointColumns
from hbgear_cad.formats.measurements.harmless_words import is_known
from hbgear_cad.formats.measurements.rows import Rows
from hbgear_cad.formats.measurements.vocabulary import CARTESIAN, NORMAL, Meaning, Role, meaning, named_role
from hbgear_cad.formats.measurements.ways_out import way_out_for_column
from hbgear_cad.formats.tables.cells import cell_at, length_unit, unbracketed, vocabulary, words
from hbgear_cad.formats.tables.choices import Choices, Pick
from hbgear_cad.formats.tables.headings import Heading, unit_of_titles
from hbgear_cad.formats.tables.read import listed, quoted
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.geometry.numerics import Floats

NARROWEST = 0.05
"""In degrees or radians. Polar angles that span less, or that all stay under ten times this, may be deviations."""
_DIRECTIONS = vocabulary(
    x="x dx δx",
    y="y dy δy",
    z="z dz δz axial axialabweichung hoehenabweichung",
    normal="normal normale normalabweichung dn 3d",
    other="r dr δr radial radius radialabweichung phi φ dphi δφ tangential xy dxy xz yz 2d",
)


def misnamed_points(
    sheet: Sheet, heading: Heading, columns: PointColumns, choices: Choices, values: Floats
) -> tuple[str, ...]:
    """`values` has a column for each coordinate of the place."""
    chosen = columns.place | columns.deviation
    cells = {name: cell_at(list(heading.cells), index) for name, index in chosen.items()}
    wrong = [name for name in columns.place if not _suits_place(name, cells, heading.cells)]
    wrong += [name for name in columns.deviation if not _suits_deviation(name, cells[name])]
    if "phi" in columns.place and "phi" not in wrong:
        angles = np.clip(np.nan_to_num(values[:, 1]), -1e9, 1e9)
        wrong += ["phi"] * bool(np.ptp(angles) < NARROWEST or np.abs(angles).max() < 10 * NARROWEST)
    sizes = [index for name, index in columns.deviation.items() if name not in (*NORMAL, *wrong)]
    sizes = [index for index in sizes if meaning(heading.name(index)).role == Role.OTHER]
    doubts = _doubts(
        sheet, heading, choices, {name: chosen[name] for name in wrong}, are_nominal=bool(columns.deviation)
    )
    return doubts + _unknown_words(sheet, heading, sizes, choices)


def copied_places(
    sheet: Sheet, heading: Heading, columns: PointColumns, place: Mapping[str, int], rows: Rows, choices: Choices
) -> tuple[str, ...]:
    """A machine may hold the height or the radius, but hardly X, Y or the polar angle, which show a flank's error."""
    if tuple(columns.deviation) == VECTOR:
        place = {name[1]: index for name, index in columns.deviation.items()}
        still = [axis for axis, values in zip(place, rows.values[:, 3:].T, strict=True) if not values.any()]
    elif columns.deviation:
        return ()
    else:
        others = [each for index, each in rows.spare.items() if named_role(heading.name(index)) != Role.MEASURED]
        pairs = zip(place, rows.values.T, strict=False)
        still = [axis for axis, values in pairs if any(np.array_equal(values, other) for other in others)]
    copies = [place[axis] for axis in still if axis in ("x", "y", "phi")]
    if len(still) == len(place) or {*copies} <= choices.vouched.columns:
        return ()
    return (
        f"The numbers under {listed([*map(heading.name, copies)])} in {sheet.name} show no deviation in any row. "
        "Export the actual ones or, if the machine held them while it probed, add "
        f"{choices.vouch([f'column{index + 1}' for index in copies])}.",
    )


def misnamed_angles(sheet: Sheet, heading: Heading, chosen: Mapping[str, int], choices: Choices) -> tuple[str, ...]:
    cells = list(heading.cells)
    wrong = {name: index for name, index in chosen.items() if not _suits_angles(name, cell_at(cells, index))}
    readings = [index for name, index in chosen.items() if name in READINGS and name not in wrong]
    readings = [index for index in readings if quantity_of(cell_at(cells, index)) is None]
    return _doubts(sheet, heading, choices, wrong) + _unknown_words(sheet, heading, readings, choices)


def _unknown_words(sheet: Sheet, heading: Heading, chosen: Sequence[int], choices: Choices) -> tuple[str, ...]:
    """The design cannot tell whether angles and deviations are what they were chosen for, so each word counts."""
    names = {index: cell_at(list(heading.cells), index) for index in chosen if index not in choices.vouched.columns}
    return tuple(
        f"The heading {quoted(name)} in {sheet.name} is not understood. {way_out_for_column(choices, index)}"
        for index, name in names.items()
        if not all(
            len(word) == 1 or word.isdecimal() or is_known(word) or word in SIDES or meaning(word).role != Role.OTHER
            for word in words(unbracketed(name))
        )
    )


def misnamed_value(sheet: Sheet, heading: Heading, index: int, choices: Choices) -> tuple[str, ...]:
    """For the actual values of a report with a row for each coordinate."""
    is_wrong = named_role(heading.name(index)) > Role.PLAIN
    return _doubts(sheet, heading, choices, {"value": index} if is_wrong else {})


def overruled_unit(
    sheet: Sheet, heading: Heading, index: int, stated: Collection[str | None], taken: str, choices: Choices
) -> tuple[str, ...]:
    """A doubt if a flag gives a column another unit than the file has `stated`."""
    others = sorted(unit for unit in stated if unit and unit != taken)
    if not others or index in choices.vouched.columns:
        return ()
    return (
        f"{sheet.name} gives {quoted(heading.name(index))} in {others[0]}, but it was read in {taken}, as a flag says. "
        "Leave the unit out of the flag or, if the file is wrong, correct the file.",
    )


def overruled_angle_units(
    sheet: Sheet,
    heading: Heading,
    columns: Mapping[str, int],
    units: Mapping[str, str],
    choices: Choices,
    picks: Sequence[Pick],
) -> tuple[str, ...]:
    """The same for each angle, radius and height in a table of angles."""
    doubts: tuple[str, ...] = ()
    titled = unit_of_titles(row for row in sheet.head if row[0] < heading.line)
    for name, unit in units.items():
        index, is_picked = columns[name], any(pick.unit for pick in picks if pick.name == name)
        if name in READINGS and is_picked:
            doubts += overruled_unit(sheet, heading, index, stated_angle_units(sheet, heading, index), unit, choices)
        elif name not in READINGS and (is_picked or choices.unit()):
            doubts += overruled_unit(sheet, heading, index, [length_unit(heading.name(index)) or titled], unit, choices)
    return doubts


def _suits_place(axis: str, chosen: Mapping[str, str], headings: Sequence[str]) -> bool:
    """It is the measured place or, where deviations are added to it, the nominal one."""
    said, own, role = [*map(meaning, headings)], meaning(chosen[axis]), named_role(chosen[axis])
    if own.quantity not in (None, axis) and any(each.quantity == axis and each.role <= Role.PLAIN for each in said):
        return False
    if chosen.keys() & {"deviation", *VECTOR}:
        return role in (Role.PLAIN, Role.NOMINAL)
    plain_is_nominal = any(
        meaning(cell) == Meaning(name, Role.MEASURED) and Meaning(name, Role.PLAIN) in said
        for name, cell in chosen.items()
    )
    return role <= Role.PLAIN and not (own == Meaning(axis, Role.PLAIN) and plain_is_nominal)


def _suits_deviation(name: str, cell: str) -> bool:
    """It is a part of the normal, or a deviation along the normal or the axis for which it was chosen."""
    quantity, role = meaning(cell).quantity, named_role(cell)
    if name in NORMAL:
        is_other = quantity in (*CARTESIAN, *NORMAL) and quantity not in (name, CARTESIAN[NORMAL.index(name)])
        return role <= Role.NOMINAL and not is_other
    directions = {_DIRECTIONS[word] for word in words(cell) if word in _DIRECTIONS}
    directions |= {quantity} if quantity else set()
    is_place = role == Role.MEASURED and quantity is not None
    wanted = name.removeprefix("d") if name in VECTOR else "normal"
    return directions <= {wanted} and role not in (Role.NOMINAL, Role.TOLERANCE) and not is_place


def _suits_angles(name: str, cell: str) -> bool:
    said = quantity_of(cell)
    if name not in READINGS:
        return said in (None, name) and named_role(cell) <= Role.NOMINAL
    if named_role(cell) in (Role.NOMINAL, Role.TOLERANCE):
        return False
    if name in POLAR_ANGLES:
        return said in (None, name) and helix_of(cell) in (None, name)
    sides = {SIDES[word] for word in words(cell) if word in SIDES}
    if name != "angle_difference" and sides and name not in sides:
        return False
    if cell.lower() in SIDES:  # R is the right flank here, and no radius.
        return True
    is_length = meaning(cell).quantity in CARTESIAN and meaning(cell).role != Role.OTHER
    is_length |= cell.lower() in ("dr", "δr") or length_unit(cell) not in (None, "inch", "m")
    return said in (None, *READINGS) and not is_length


def _doubts(
    sheet: Sheet, heading: Heading, choices: Choices, wrong: Mapping[str, int], *, are_nominal: bool = False
) -> tuple[str, ...]:
    doubts = []
    for name, index in wrong.items():
        wanted, condition = "the nominal one" if are_nominal else "the measured one", "it is"
        if name == "deviation" or name in VECTOR:
            wanted = f"the deviation along {name[1].upper() if name in VECTOR else 'the normal'}"
        elif name in NORMAL:
            wanted = "that part of the normal"
        elif name == "z" and not are_nominal:
            condition = "it is, or the machine held that height while it probed"
        if index not in choices.vouched.columns:
            doubts.append(
                f"{quoted(heading.name(index))} in {sheet.name} was taken as {name}, but does not look like {wanted}. "
                f"Choose or export another column or, if {condition}, add {choices.vouch([f'column{index + 1}'])}."
            )
    return tuple(doubts)
