"""What stands beside a column of angles, and could hold angles too."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hbgear_cad.analysis.symmetry.readings import Stray, StrayKind
from hbgear_cad.formats.measurements.angle_columns import POLAR_ANGLES, READINGS, SIDES, helix_of, quantity_of
from hbgear_cad.formats.measurements.forms import LOWER, UPPER
from hbgear_cad.formats.measurements.gear_sizes import is_column_of_sizes
from hbgear_cad.formats.measurements.setup import adds_to_the_readings
from hbgear_cad.formats.measurements.spare import FEW, is_extreme, is_harmless_column, limit_pair
from hbgear_cad.formats.measurements.vocabulary import ROLE_WORDS, Role, meaning
from hbgear_cad.formats.measurements.ways_out import EVALUATE_OR_DELETE
from hbgear_cad.formats.tables.cells import (
    DEGREES_IN,
    MM_IN,
    angle_unit,
    cell_at,
    coordinate,
    length_unit,
    unbracketed,
    words,
)
from hbgear_cad.formats.tables.headings import Heading
from hbgear_cad.formats.tables.read import listed, quoted
from hbgear_cad.formats.tables.sheet import Row
from hbgear_cad.geometry.numerics import Floats

_RESULT = re.compile(
    r"(apex )?symmetr(y|ie) ?(error|deviation|dev|fehler|abweichung|abw)?|(apex |spitzen ?)?(offset|versatz)"
)
LIKE_A_READING = {*SIDES, "xi", "ξ", "δφ", "diff", "difference", "differenz", "winkeldifferenz"}
FARTHEST = 2.0
"""In degrees: numbers that look like differences, and lie this near those that were read, are a further run."""
NEAREST = 0.1
"""The same for any other numbers."""
MOST_COMPARED = 20
"""Of more unknown columns than this, none is explained by the others."""


class OtherColumns(NamedTuple):
    """Those that are `unknown`, and those to be `tested`: runs, their extremes, and the file's own results.

    `polar` has one of two columns of polar angles whose difference is the reading.
    """

    unknown: list[int]
    tested: list[int]
    polar: Floats | None = None


def sort_columns(heading: Heading, table: list[Row], reading: int, unit: str, unused: Sequence[int]) -> OtherColumns:
    """Columns of labels and limits are harmless, as are a copy of the reading and its two polar angles."""
    values = {index: column_values(table, index) for index in (reading, *unused)}
    unknown, tested, polar = [], [], None
    limits = limit_pair({index: values[index] for index in unused}, heading.name)
    for index in unused:
        name, role = cell_at(list(heading.cells), index), meaning(heading.name(index)).role
        if words(name) == ["min"] and not any("max" in words(cell) for cell in heading.cells):
            unknown.append(index)  # Perhaps minutes of arc.
        elif role == Role.NOMINAL or (role == Role.TOLERANCE and np.ptp(values[index]) != 0) or is_extreme(name):
            if index not in limits and np.nan_to_num(values[index]).any():
                tested.append(index)
        elif _is_result(name):
            tested.append(index)
        elif not is_harmless_column(values[index], name) and not is_column_of_sizes(name, values[index]):
            unknown.append(index)
    if not 0 < len(unknown) <= MOST_COMPARED or len(np.unique(values[reading])) < 3:
        return OtherColumns(unknown, tested)
    own, step = values[reading], _step(table, reading)
    alike = [index for index in unknown if angle_unit(heading.name(index)) in (None, unit)]
    alike = [index for index in alike if not length_unit(heading.name(index))]
    for pair in itertools.permutations(alike, 2):
        apart = (values[pair[0]] - values[pair[1]] - own + 180) % 360 - 180
        if (np.abs(apart) <= 1.01 * step).all() and np.abs(values[pair[1]]).max() > 100 * np.abs(own).max():
            unknown, polar = [index for index in unknown if index not in pair], values[pair[1]]
    if len(unknown) > 1 and (np.abs(np.mean([values[index] for index in unknown], axis=0) - own) <= step).all():
        return OtherColumns([], [*tested, *unknown], polar)
    converted = [index for index in unknown if _converts(heading.name(index), values[index], own, unit, step)]
    tested += [index for index in converted if _has_unit(heading.name(index))]
    return OtherColumns([index for index in unknown if index not in converted], tested, polar)


def is_lower_less_upper(heading: Heading, table: list[Row], reading: int, unit: str, unused: Sequence[int]) -> bool:
    """Whether two columns of polar angles show that the reading has the other sign."""
    names = {index: heading.name(index).replace("_", " ") for index in unused[:MOST_COMPARED]}
    uppers, lowers = ([i for i, name in names.items() if re.search(end, name, re.IGNORECASE)] for end in (UPPER, LOWER))
    own = column_values(table, reading) * DEGREES_IN[unit]
    for upper, lower in itertools.product(uppers, lowers):
        for other in {angle_unit(names[upper]) or each for each in (unit, "deg")}:
            apart = ((column_values(table, upper) - column_values(table, lower)) * DEGREES_IN[other] + 180) % 360 - 180
            if np.nansum(np.abs(apart + own)) < 0.2 * np.nansum(np.abs(apart - own)):
                return True
    return False


def reads_as_measurement(heading: Heading, table: list[Row], index: int, unit: str, own: Floats) -> bool:
    """Whether a column is so like the differences or their result that --harmless does not set it aside.

    `own` are the differences that were read, in degrees, and `unit` is their column's.
    """
    name, values = cell_at(list(heading.cells), index), column_values(table, index)
    values = values[np.isfinite(values)]
    if _is_result(unbracketed(name)):
        return True
    is_limit = meaning(name).role in (Role.NOMINAL, Role.TOLERANCE) and not is_extreme(name)
    if is_limit or length_unit(name) or not values.size:
        return False
    says_angle = bool(angle_unit(name) or is_extreme(name) or LIKE_A_READING & set(words(name)))
    apart = np.median(np.abs(values * DEGREES_IN[angle_unit(name) or unit] - np.median(own)))
    if says_angle or values.min() < 0 < values.max():
        return bool(apart < FARTHEST)
    return bool(apart < NEAREST) and not {*values.tolist()} <= {0, 1}


def may_be_readings(values: Floats, unit: str) -> bool:
    """Whether a column varies as readings do, or has fractions that are small enough for differences in this unit."""
    values = values[np.isfinite(values)]
    is_small = (values % 1).any() and np.abs(values).max() * DEGREES_IN[unit] < FARTHEST
    return bool(is_small) or len(np.unique(values)) > FEW


def polar_strays(
    heading: Heading, table: list[Row], unused: Sequence[int], unit: str
) -> Iterator[tuple[Sequence[int], Stray]]:
    """Pairs of unused polar angles, with their differences: the first upper and lower column, and so on."""
    angles = [index for index in unused if meaning(heading.name(index)).quantity == "phi"]
    angles = [index for index in angles if meaning(heading.name(index)).role == Role.OTHER]
    angles = [index for index in angles if not any(ROLE_WORDS.get(word) for word in words(heading.name(index)))]
    for pair in zip(*([i for i in angles if helix_of(heading.name(i)) == each] for each in POLAR_ANGLES), strict=False):
        upper, lower = (column_values(table, i) * DEGREES_IN[angle_unit(heading.name(i)) or unit] for i in pair)
        text = f"The difference of {listed([*map(heading.name, pair)])} would not pass. {EVALUATE_OR_DELETE}"
        yield pair, Stray((upper - lower)[np.isfinite(upper - lower)], StrayKind.ANGLE, text)


def column_strays(heading: Heading, table: list[Row], index: int, unit: str, way_out: str) -> Stray:
    name, values = heading.name(index), column_values(table, index)
    values = values[np.isfinite(values)]
    text = f"The unused numbers under {quoted(name)} would not pass as readings. {way_out}"
    adds = adds_to_the_readings(name) and np.ptp(values) == 0 if values.size else False
    is_whole_zone = "symmetr" in name.lower()
    if _is_result(name):
        text = (
            f"The results under {quoted(name)} would not pass, or do not follow from the angles in any unit. Check the "
            f"angles' unit, and that they are whole differences. {way_out}"
        )
        return Stray(values / (1 + is_whole_zone), StrayKind.RESULT, text)
    if length := length_unit(name):
        return Stray(values * MM_IN[length] / (1 + is_whole_zone), StrayKind.OFFSET, text, adds)
    column = f"{quoted(name)} in column {index + 1}" if quantity_of(name) in READINGS else ""
    return Stray(values * DEGREES_IN[angle_unit(name) or unit], StrayKind.ANGLE, text, adds, column)


def names_a_shift(name: str) -> bool:
    """Whether a heading such as "Datum offset [mm]" is understood, so that --harmless does not set it aside."""
    named = set(words(name))
    is_error = bool(named & {"error", "fehler"}) and adds_to_the_readings(name)
    return bool(length_unit(name)) and (is_error or bool(named & {"offset", "versatz"}))


def _has_unit(name: str) -> bool:
    return bool(length_unit(name) or angle_unit(name))


def _is_result(name: str) -> bool:
    """Whether a heading with no unit claims the symmetry error or the apex offset, and says nothing else."""
    named = " ".join(word for word in words(name) if word not in ("max", "maximum"))
    return _RESULT.fullmatch(named) is not None and "%" not in name


def column_values(table: list[Row], index: int) -> Floats:
    return np.clip(np.array([coordinate(cell_at(cells, index)) for _, cells in table], dtype=float), -1e9, 1e9)


def _step(table: list[Row], index: int) -> float:
    """The last place to which the column is written."""
    return 10.0 ** -max(len("".join(re.findall(r"[.,](\d+)", cell_at(cells, index)))) for _, cells in table)


def _converts(name: str, values: Floats, own: Floats, unit: str, step: float) -> bool:
    """Whether a column is the reading itself, perhaps in another unit, or a length that is proportional to it."""
    factor = DEGREES_IN[unit] / DEGREES_IN[angle_unit(name) or unit]
    if length_unit(name):
        factor = float(values @ own / (own @ own))
    slack = min(step / 2, 0.05 * np.abs(own).max()) + 0.01 * np.abs(own).max()
    return bool(factor) and bool((np.abs(values - factor * own) <= abs(factor) * slack).all())
