"""Which columns of a table hold the measured points."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from hbgear_cad.formats.measurements.spare import NEAR, SIDE_BY_SIDE, has_points_beside, sets_of_places
from hbgear_cad.formats.measurements.vocabulary import CARTESIAN, NORMAL, POLAR, Meaning, Role, meaning
from hbgear_cad.formats.tables.cells import cell_at, coordinate, is_remark, numbers_in, words
from hbgear_cad.formats.tables.choices import Choices, Pick
from hbgear_cad.formats.tables.headings import Heading, any_heading, locate
from hbgear_cad.formats.tables.read import listed
from hbgear_cad.formats.tables.sheet import SPACES, Sheet
from hbgear_cad.model.errors import FileError, InputError

VECTOR, SCALAR = ("dx", "dy", "dz"), ("deviation", *NORMAL)
POINT_COLUMNS = ("x", "y", "z", "r", "phi", *VECTOR, *SCALAR)
SPLIT_DECIMALS = (
    "has commas that may part columns or mark decimals. Save the file with semicolons or tabs between the "
    "columns, or with decimal points."
)
MOST = 0.7
"""The share of the first rows that settles what a column holds; the rest may be titles."""
_BARE_ROLES = (Meaning(None, Role.MEASURED), Meaning(None, Role.NOMINAL))


@dataclass(frozen=True)
class PointColumns:
    """Indices by quantity: `place` has X Y Z or R φ Z, and `deviation` perhaps what was measured from there.

    `role` is that of the place: if it is PLAIN, only the design can tell whether the deviation is in it already.
    With a `count`, the indices run over a row's numbers, of which it has that many; otherwise over its cells.
    """

    place: dict[str, int]
    role: Role = Role.PLAIN
    deviation: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    count: int | None = None
    doubts: tuple[str, ...] = ()


def point_score(cells: Sequence[str]) -> int:
    """How many different things the cells name, if X Y Z or R φ Z are among them."""
    known = {each for each in map(meaning, cells) if each.quantity and each.role != Role.OTHER}
    named = {each.quantity for each in known}
    return len(known) if (named >= {*CARTESIAN} or named >= {*POLAR}) and not numbers_in(list(cells)) else 0


def chosen_columns(sheet: Sheet, heading: Heading, picks: Sequence[Pick]) -> PointColumns:
    indices = dict(zip((pick.name for pick in picks), locate(sheet, heading, picks), strict=True))
    for axes in (CARTESIAN, POLAR):
        for extra in ((), VECTOR, SCALAR):
            if set(indices) == {*axes, *extra}:
                place, deviation = ({name: indices[name] for name in names} for names in (axes, extra))
                units = {pick.name: pick.unit for pick in picks if pick.unit}
                return PointColumns(place, Role.NOMINAL if extra else Role.MEASURED, deviation, units)
    raise InputError(
        "columns",
        f"gives {', '.join(indices)}. Give x, y and z, or r, phi and z. If those are nominal, add dx, dy and dz, or "
        "deviation, i, j and k.",
    )


def headed_columns(sheet: Sheet, heading: Heading, choices: Choices) -> PointColumns:
    """Measured columns win over plain ones, and those over nominal ones, which need a deviation beside them."""
    found: dict[Meaning, list[int]] = {}
    for index, cell in enumerate(heading.cells):
        found.setdefault(meaning(cell), []).append(index)

    def best(quantity: str) -> tuple[Role, list[int]]:
        roles = (role for role in (Role.MEASURED, Role.PLAIN, Role.NOMINAL) if Meaning(quantity, role) in found)
        role = next(roles, Role.OTHER)
        indices = found.get(Meaning(quantity, role), [])
        lettered = [index for index in indices if re.search(quantity, heading.cells[index], re.IGNORECASE)]
        return role, lettered or indices  # Z goes before a height.

    systems = [{axis: best(axis) for axis in axes} for axes in (CARTESIAN, POLAR)]
    system = min(systems, key=lambda each: sorted((role for role, _ in each.values()), reverse=True))
    roles = {role for role, _ in system.values()}
    place = {axis: indices[0] for axis, (_, indices) in system.items() if indices}
    deviation = _deviation_columns(found) if Role.MEASURED not in roles else {}
    if tuple(place) == CARTESIAN:
        free = [index for index, cell in enumerate(heading.cells) if meaning(cell).role != Role.NOMINAL]
        free = [index for index in free if index not in place.values()]
        if has_points_beside(first_values(sheet, heading), list(place.values()), free):
            raise sheet.error(heading.line, SIDE_BY_SIDE)
    for row in heading.rows[1:]:
        sets = _sets([cell if meaning(cell).role == Role.PLAIN else "" for cell in row], list(system))
        if sets[1:] and place not in sets:
            problem = "has several sets of coordinates, and the headings above them do not tell which is measured"
            offers = " or ".join(map(choices.offer, sets))
            raise sheet.error(heading.line, f"{problem}. Put each over its first column, or choose with {offers}.")
    plain_is_nominal = any(
        role == Role.MEASURED and Meaning(axis, Role.PLAIN) in found for axis, (role, _) in system.items()
    )
    for axis, (role, indices) in system.items():
        if (
            role > Role.NOMINAL
            or (role == Role.PLAIN and plain_is_nominal)
            or (role == Role.NOMINAL and (len(roles) > 1 or not deviation))
        ):
            way_out = (
                "or export it"
                if Role.MEASURED in roles and role <= Role.NOMINAL
                else f"or name the three with {choices.flag('columns')}. For nominal points, name deviation, i, j and "
                "k there too"
            )
            raise sheet.error(
                heading.line,
                f"has {'only a nominal' if role == Role.NOMINAL else 'no measured'} column for {axis.upper()}. Head "
                f'the measured one "{axis.upper()} actual", {way_out}.',
            )
        every = [index for each, indices in found.items() if each.quantity == axis for index in indices]
        if len(indices) > 1 or (len(roles) > 1 and len(heading.rows) > 1 and len(every) > 1):
            last = {name: indices[-1] for name, (_, indices) in system.items()}
            problem = f"has several columns for {axis.upper()}, and nothing tells which are measured"
            sets = _sets(heading.cells, list(system))
            sets = sets if sets and not (place in sets and last in sets) else [place, last]
            raise sheet.error(heading.line, f"{problem}. {_either(heading, choices, *sets)}")

    doubts: tuple[str, ...] = ()
    if (rival := _rival(sheet, heading, place, min(roles))) != place:
        problem = (
            f"has two sets of columns that could be the measured points. {_either(heading, choices, place, rival)}"
        )
        if roles != {Role.MEASURED}:
            raise sheet.error(heading.line, problem)
        doubts = (f"{sheet.name} {problem}",)
    return PointColumns(place, min(roles), deviation, doubts=doubts)


def check_polar_points_are_stacked(sheet: Sheet, heading: Heading) -> None:
    """For headings that are not understood, such as R, Z, Phi left and Phi right."""
    named = [meaning(cell).quantity for cell in heading.cells]
    if {*named} >= {*POLAR} and named.count("phi") > 1 and "x" not in named:
        way_out = "Put them under each other, in one set of columns R, Phi and Z."
        raise sheet.error(heading.line, f"has polar points with several angles side by side. {way_out}")


def counted_columns(sheet: Sheet, choices: Choices) -> PointColumns:
    """With no headings, X Y Z are the first numbers that are not whole; whole numbers around them are labels."""
    rows = [(line, cells, numbers) for line, cells in sheet.head if len(numbers := numbers_in(cells)) >= 3]
    if not rows:
        raise FileError(
            sheet.name,
            "has no rows of X Y Z near its start, and no column headed angle_difference. Give one or the other, "
            f"with one kind of separator throughout, or name the columns with {choices.flag('columns')}.",
        )
    count = Counter(len(numbers) for _, _, numbers in reversed(rows)).most_common(1)[0][0]
    rows = [row for row in rows if len(row[2]) == count]
    (line, cells, _), table = rows[0], np.nan_to_num(np.clip([numbers for _, _, numbers in rows], -1e9, 1e9))
    unpointed = np.mean([not re.search(r"\d[.,]\d", " ".join(row[1])) for row in rows])
    if count > 3 and sheet.separator == "," and unpointed > MOST:
        raise sheet.error(line, SPLIT_DECIMALS)
    is_pc_dmis = sheet.head[0][1][0].upper().startswith("XYZIJK") and count in (5, 6, 8)  # 4 and 7 are circles.
    whole = np.mean(table == np.round(table), axis=0) > MOST
    first = 0 if is_pc_dmis else min(int(np.argmin(np.append(whole, False))), count - 3)
    after = table[:, first + 3 : first + 6]
    has_normals = after.shape[1] == 3 and np.mean(np.abs(np.linalg.norm(after, axis=1) - 1) < 0.02) > MOST
    if is_pc_dmis or (has_normals and count < first + 9) or whole[first + 3 :].all():
        return PointColumns({axis: first + step for step, axis in enumerate(CARTESIAN)}, count=count)
    if has_points_beside(table.T, range(first, first + 3), range(first + 3, count)):
        raise sheet.error(line, SIDE_BY_SIDE)
    places = [index for index, cell in enumerate(cells) if coordinate(cell) is not None]
    beside = {index: table[:, index] for index in range(first + 3, count)}
    trios = [[first, first + 1, first + 2], *sets_of_places(table[:, first : first + 3].T, beside, polar=False)]
    headings = any_heading(sheet).cells
    sets = _sets([re.sub(r"\d", " ", cell) for cell in headings], CARTESIAN)  # Such as X1 and X2.
    sets = sets or [dict(zip(CARTESIAN, (places[index] for index in trio), strict=True)) for trio in trios]
    way_out = 'Head those "X", "Y" and "Z"' if headings else "Put a row of headings above them"
    raise sheet.error(
        line,
        f"has {count} numbers, and nothing tells which are the measured X, Y and Z. {way_out}, or choose, as with "
        f"{' or '.join(map(choices.offer, sets))}.",
    )


def aligned(sheet: Sheet, heading: Heading) -> Heading | None:
    """The heading with one cell over each of the rows'; None if blanks, which also part words, make that impossible."""
    lengths = {len(cells) for line, cells in sheet.head if line > heading.line and len(numbers_in(cells)) >= 3}
    if sheet.separator != SPACES or lengths <= {len(heading.cells)}:
        return heading
    cells = list(heading.cells)
    roles = [index for index, cell in enumerate(cells) if meaning(cell) in _BARE_ROLES]
    leads = bool(roles) and meaning(cell_at(cells, roles[-1] + 1)).quantity in (*CARTESIAN, *POLAR)
    for index in reversed(roles):
        start = index if leads else max(index - 1, 0)
        cells[start : start + 2] = [" ".join(cells[start : start + 2])]
    if lengths == {len(cells)} and point_score(cells):
        return Heading(heading.line, cells, heading.rows)
    named = [meaning(cell).quantity for cell in cells]
    axes = [index for index, quantity in enumerate(named) if quantity in CARTESIAN]
    if len(axes) != 3 or tuple(named[axes[0] : axes[0] + 3]) != CARTESIAN:
        raise sheet.error(heading.line, "does not line up with the rows below. Part the columns by tabs or semicolons.")
    return None


def first_values(sheet: Sheet, heading: Heading) -> np.ndarray:
    """The numbers of the first rows, by column, with NaN for a cell that holds none."""
    rows = [cells for line, cells in sheet.head if line > heading.line and not is_remark(cells)]
    width = max([len(heading.cells), *map(len, rows)])
    table = np.array([[coordinate(cell_at(cells, index)) for index in range(width)] for cells in rows], dtype=float)
    return np.clip(table.reshape(len(rows), width), -1e9, 1e9).T


def _sets(cells: Sequence[str], axes: Sequence[str]) -> list[dict[str, int]]:
    """The first column of each axis, then the second of each, and so on. Empty unless all have as many."""
    columns = [[index for index, cell in enumerate(cells) if meaning(cell).quantity == axis] for axis in axes]
    if len(set(map(len, columns))) > 1:
        return []
    return [dict(zip(axes, each, strict=True)) for each in zip(*columns, strict=True)]


def _deviation_columns(found: dict[Meaning, list[int]]) -> dict[str, int]:
    """Deviations along the axes, or else one along the normal, with as much of the normal as there is."""
    vector = [found.get(Meaning(axis, Role.DEVIATION), []) for axis in CARTESIAN]
    if all(len(indices) == 1 for indices in vector):
        return {name: indices[0] for name, indices in zip(VECTOR, vector, strict=True)}
    scalar = found.get(Meaning(None, Role.DEVIATION), [])
    normals = {
        each.quantity: indices[0] for each, indices in found.items() if each.quantity and each.role <= Role.NOMINAL
    }
    return (
        {"deviation": scalar[0], **{name: normals[name] for name in NORMAL if name in normals}}
        if len(scalar) == 1
        else {}
    )


def _rival(sheet: Sheet, heading: Heading, place: dict[str, int], role: Role) -> dict[str, int]:
    """`place`, with each column replaced by one of unknown meaning that holds nearly, but not quite, its numbers."""
    table, rival = first_values(sheet, heading), dict(place)
    for index, cell in enumerate(heading.cells):
        said = meaning(cell)
        is_known = said.role in (Role.NOMINAL, Role.TOLERANCE) or (said.quantity and role < said.role <= Role.DEVIATION)
        if index in place.values() or is_known or (said.quantity == "r" and "r" not in place):
            continue
        for axis, own in place.items():
            both = np.isfinite(table[index] + table[own])
            apart, size = np.abs(table[index] - table[own])[both], np.abs(table[own][both])
            if both.sum() >= 3 and apart.any() and np.median(apart) < NEAR * np.median(size):
                rival[axis] = index
    if rival != place:  # One of a set such as X raw, Y raw and Z raw brings the others, though they agree.
        sets = {_without_axis(heading.cells[index]) for index in rival.values() if index not in place.values()}
        for index, cell in enumerate(heading.cells):
            quantity = meaning(cell).quantity
            if quantity and quantity in place and {_without_axis(cell)} == sets:
                rival[quantity] = index
    return rival


def _without_axis(cell: str) -> str:
    return " ".join(word for word in words(cell) if meaning(word).quantity is None)


def _either(heading: Heading, choices: Choices, *readings: dict[str, int]) -> str:
    offers = (
        f"{choices.offer(each)} ({listed([heading.name(index) for index in each.values()])})" for each in readings
    )
    return f"Choose with {' or '.join(dict.fromkeys(offers))}."
