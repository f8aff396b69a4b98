"""Columns of deviations: their unit, their sign, and the vectors that they stand for."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from hbgear_cad.analysis.symmetry.readings import OtherPlaces, SpareColumn
from hbgear_cad.analysis.symmetry.rounding import LENGTH_UNITS, step_of
from hbgear_cad.formats.measurements.columns import SCALAR, VECTOR, PointColumns
from hbgear_cad.formats.measurements.harmless import understand
from hbgear_cad.formats.measurements.misnamed import overruled_unit
from hbgear_cad.formats.measurements.rows import Rows, may_lack_sign
from hbgear_cad.formats.measurements.spare import (
    AGREEMENT,
    FEW,
    UNCLEAR_FROM,
    is_extreme,
    is_harmless_column,
    limit_pair,
    other_coordinates,
    reads_as_deviations,
)
from hbgear_cad.formats.measurements.vocabulary import NORMAL, Role, meaning
from hbgear_cad.formats.measurements.ways_out import EVALUATE_OR_DELETE
from hbgear_cad.formats.tables.cells import LENGTH_WORDS, MM_IN, cell_at, length_unit, unit_beside, words
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tables.headings import Heading, unit_of_titles
from hbgear_cad.formats.tables.read import listed, quoted
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.formats.tables.titles import DEVIATIONS, check_length_unit, stated_unit
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.model.errors import FileError

_MAGNITUDE = re.compile(r"\|.*\||\babs|betrag|magnitude|unsigned|[23][ -]?d(?![a-z])|dist|resultant", re.IGNORECASE)
_TOLERANCE = re.compile(r"tol|limit|grenz|\b[ul]sl\b", re.IGNORECASE)


def steps_along_axes(deviations: Floats) -> tuple[Floats, ...]:
    """How one step of the rounding of dX, dY and dZ, in mm, moves a point. Zeros take the coarsest of the others."""
    steps = [step_of(column, LENGTH_UNITS) for column in deviations.T]
    return tuple(np.diag([step or max(steps) for step in steps]))


def deviation_unit_columns(heading: Heading, cells: list[str]) -> list[int]:
    """Those, headed such as "Dev unit", whose cell gives the unit of the deviations and not of the coordinates."""
    return [
        index
        for index, cell in enumerate(cells)
        if cell != "IN" and cell.lower() in LENGTH_WORDS and DEVIATIONS.search(" ".join(words(heading.name(index))))
    ]


@dataclass(frozen=True)
class Deviations:
    """A table's points, in `place_unit`, with what stands beside them. `place` and `normals` are indices of cells."""

    sheet: Sheet
    heading: Heading
    choices: Choices
    columns: PointColumns
    rows: Rows
    place_unit: str
    place: dict[str, int]
    normals: dict[str, int]

    def vectors(self) -> tuple[Floats, str]:
        """From the nominal points to the measured ones, in mm; and the unit in which the file gives them."""
        values = self.rows.values[:, 3:]
        if tuple(self.columns.deviation) not in (VECTOR, SCALAR):
            problem = (
                "has nominal points and deviations, but no normals I, J, K. Export those too, or the actual points."
            )
            raise FileError(self.sheet.name, problem)
        sizes = {name: index for name, index in self.columns.deviation.items() if name not in NORMAL}
        self._check_sign(sizes, values[:, : len(sizes)])
        self._check_is_no_excess(sizes, values[:, : len(sizes)])
        unit = self._unit(sizes, values[:, : len(sizes)])
        if unit == "µm":
            self._check_sets_are_in_microns(sizes, values[:, : len(sizes)])
        sound = (np.abs(values) < 1e9).all(axis=1)
        if sound.all() and tuple(self.columns.deviation) == SCALAR:
            length = np.linalg.norm(values[:, 1:], axis=1, keepdims=True)
            sound = np.abs(length[:, 0] - 1) < 0.02
            values = values[:, :1] * values[:, 1:] / np.maximum(length, 0.5)
        if not sound.all():
            problem = "has no number for its deviation, or a normal whose length is not 1. Mend the row, or delete it."
            raise self.sheet.error(int(self.rows.lines[np.argmin(sound)]), problem)
        return values * MM_IN[unit], unit

    def steps(self, unit: str) -> tuple[Floats, ...]:
        """For each column of deviations in this unit, how one step of its rounding moves the points."""
        values = self.rows.values[:, 3:]
        if "deviation" in self.columns.deviation:
            return (step_of(values[:, 0] * MM_IN[unit], LENGTH_UNITS) * values[:, 1:],)
        return steps_along_axes(values * MM_IN[unit])

    def may_be_measured(self, index: int) -> bool:
        """Whether a column of coordinates is neither the plan nor a limit. Plain X beside "X actual" is the plan."""
        name = self.heading.name(index)
        role = meaning(name).role
        if role == Role.PLAIN and meaning(name).quantity:
            return any(meaning(self.heading.name(own)).role != Role.MEASURED for own in self.place.values())
        return role != Role.NOMINAL and (role != Role.TOLERANCE or is_extreme(name))

    def other_places(self, points: Floats, repeats: Collection[int]) -> tuple[OtherPlaces, ...]:
        """Where the columns that nearly repeat a coordinate put the points, unless they are the nominal ones."""
        shifts = {}
        for index in repeats:
            name = self.heading.name(index)
            if not self.may_be_measured(index):
                continue
            moves = other_coordinates(self.rows.spare[index], name, points, MM_IN[self.place_unit])
            if moves is None and index in self.choices.vouched.columns:
                continue
            if moves is None or np.abs(moves).max() > AGREEMENT:
                shifts[name] = np.full_like(points, np.inf) * np.sign(points) if moves is None else moves
        if not shifts:
            return ()
        every = np.clip(np.nan_to_num([np.zeros_like(points), *shifts.values()]), -1e9, 1e9)
        corners = itertools.product((False, True), repeat=3)
        text = f"With the unused numbers under {listed(list(shifts))}, the gear would not pass. {EVALUATE_OR_DELETE}"
        return (
            OtherPlaces(np.array([np.where(each, every.max(axis=0), every.min(axis=0)) for each in corners]), text),
        )

    def spare(self, known: Collection[int], used: Mapping[str, int]) -> tuple[SpareColumn, ...]:
        """The columns that are neither `used`, `known` in another way, nor harmless. Each may hold deviations."""
        found = []
        known = {*known, *used.values(), *limit_pair(self.rows.spare, self.heading.name)}
        for index, values in self.rows.spare.items():
            name = self.heading.name(index)
            if index in known or is_harmless_column(values, cell_at(list(self.heading.cells), index)):
                continue
            values = np.clip(np.nan_to_num(values), -1e9, 1e9)
            is_settled = index in self.choices.vouched.columns
            if is_settled and not reads_as_deviations(values, name):
                continue
            try:
                unit = self._stated(index)
            except FileError:
                unit = "inch"  # The largest that it could be.
            scales = [
                MM_IN[each] for each in dict.fromkeys((unit or self.place_unit, self._in_the_file(index))) if each
            ]
            if not length_unit(name) and np.abs(values).max() >= UNCLEAR_FROM:
                scales += [MM_IN["µm"], MM_IN["thou"]] if self.place_unit == "inch" else [MM_IN["µm"]]
            advice = f"If {quoted(name)} is a measurement, export its actual points. If it does not count, delete it."
            if_unrelated = f"If {quoted(name)} has no bearing on the verdict, say so with {self._vouch([index])}."
            if_added = ""
            if self.normals and meaning(name).quantity in (None, *NORMAL) and values.min() < 0:
                if_added = f"To add it to the points, give {self._offer({'deviation': index}, values)}. "
            says_deviation = any(meaning(word).role == Role.DEVIATION for word in words(name))
            is_unknown = not (says_deviation or is_extreme(name)) or bool(understand(name).unknown)
            if is_unknown and len(np.unique(values)) <= FEW:  # A flag or a constant: no run of deviations.
                scales = []
            if_unrelated = "" if is_settled else if_unrelated
            found.append(
                SpareColumn(values, tuple(scales), advice, is_extreme(name), is_unknown, if_unrelated, if_added)
            )
        if self.rows.deviation_rows is not None:
            advice = "The rows of deviations were not added. Label the points' own rows as nominal or actual."
            scales = [MM_IN[self.place_unit], MM_IN["µm"]][
                : 1 + (np.abs(self.rows.deviation_rows) >= UNCLEAR_FROM).any()
            ]
            columns = np.clip(np.nan_to_num(self.rows.deviation_rows.T), -1e9, 1e9)
            found += [SpareColumn(values, tuple(scales), advice, if_unrelated=advice) for values in columns]
        return tuple(found)

    def overruled(self, unit: str) -> tuple[str, ...]:
        """A doubt if the deviations were read in this `unit`, and the file gives them in another."""
        return tuple(
            doubt
            for name, index in self.columns.deviation.items()
            if name not in NORMAL
            for doubt in overruled_unit(self.sheet, self.heading, index, [self._in_the_file(index)], unit, self.choices)
        )[:1]

    def _in_the_file(self, index: int) -> str | None:
        """The unit that the file gives to a column of deviations or, failing that, to all lengths."""
        with suppress(FileError):
            if own := replace(self, choices=Choices())._stated(index):
                return own
        if self.choices.unit() is None:
            return None
        titles = (row for row in self.sheet.head if row[0] < self.rows.lines[0] and row[1] not in self.heading.rows)
        return unit_beside(dict(self.sheet.head).get(int(self.rows.lines[0]), [])) or unit_of_titles(titles)

    def _vouch(self, columns: Iterable[int]) -> str:
        return self.choices.vouch([f"column{index + 1}" for index in columns])

    def _check_sign(self, sizes: dict[str, int], values: Floats) -> None:
        """A distance has no sign, and added as if it had, it moves both helices alike and hides their offset."""
        if not may_lack_sign(values):
            return
        names = [self.heading.name(index) for index in sizes.values()]
        headed_so = any(map(_MAGNITUDE.search, names))
        if self.choices.vouched.columns >= {*sizes.values()} and not headed_so:
            return
        way_out = "Export signed deviations, or the actual points."
        signed = [index for index, each in self.rows.spare.items() if not may_lack_sign(each) and (each > 0).any()]
        if signed and self.normals:
            offer = self._offer({"deviation": signed[0]}, self.rows.spare[signed[0]])
            way_out = f"If {quoted(self.heading.name(signed[0]))} holds the signed ones, give {offer}."
        elif not headed_so:
            way_out += f" If every point does lie on the positive side, add {self._vouch(sizes.values())}."
        problem = f"has next to no negative value under {listed(names)}, so these may be distances with no sign"
        raise self.sheet.error(self._line, f"{problem}. {way_out}")

    def _check_is_no_excess(self, sizes: dict[str, int], values: Floats) -> None:
        """Beside a tolerance, some programs call only what exceeds it the error."""
        names = [self.heading.name(index) for index in sizes.values()]
        is_error = {"error", "err", "fehler"} & set(words(" ".join(names)))
        is_vouched = self.choices.vouched.columns >= {*sizes.values()}
        if is_error and not is_vouched and any(map(_TOLERANCE.search, self.sheet.forms)):
            raise self.sheet.error(
                self._line,
                f"has a tolerance, so {listed(names)} may be only the excess over it. Export the actual points or, if "
                f"it is the whole deviation, add {self._vouch(sizes.values())}.",
            )

    def _check_sets_are_in_microns(self, sizes: dict[str, int], values: Floats) -> None:
        """A block of rows that was joined to the table may be in the coordinates' unit, whatever its title says."""
        if all(length_unit(self.heading.name(index)) or self.columns.units.get(name) for name, index in sizes.items()):
            return
        largest = np.abs(values).max(axis=1)
        for labels in self.rows.groups.values():
            for rows in (np.flatnonzero(labels == label) for label in np.unique(labels)):
                if len(rows) >= FEW and 0 < largest[rows].max() < UNCLEAR_FROM:
                    problem = "starts rows whose deviations are too small for µm. Put the unit in every heading."
                    raise self.sheet.error(int(self.rows.lines[rows[0]]), problem)

    def _unit(self, sizes: dict[str, int], values: Floats) -> str:
        stated = {self.columns.units.get(name) or self._stated(index) for name, index in sizes.items()}
        if len(stated) == 1 and (unit := stated.pop()):
            return unit
        if not stated and not (np.abs(values) >= UNCLEAR_FROM).any():
            return self.place_unit
        raise self.sheet.error(
            self._line,
            f"has nominal points, and deviations that may be in µm or in {self.place_unit}. Put the unit in their "
            f"heading, or give it, as in {self._offer(sizes, values, with_unit=True)}.",
        )

    def _stated(self, index: int) -> str | None:
        """By the heading, the first cell, a title, or a column of units."""
        first = dict(self.sheet.head).get(int(self.rows.lines[0]), [])
        if own := length_unit(self.heading.name(index)) or length_unit(cell_at(first, index)):
            return own
        if beside := deviation_unit_columns(self.heading, first):
            return LENGTH_WORDS[first[beside[0]].lower()]
        other = stated_unit(self.sheet, self.heading, DEVIATIONS, LENGTH_WORDS) or unit_beside(first)
        titles = (" ".join(cells).lower() for _, cells in self.sheet.head if cells not in self.heading.rows)
        about_deviations = [text for text in titles if DEVIATIONS.search(text)]
        if other is None or not any(
            LENGTH_WORDS.get(word) == other for text in about_deviations for word in words(text)
        ):
            name = self.heading.name(index)
            way_out = f"Put the unit in the heading, as in {name} [mm] or {name} [in], and only numbers under it."
            check_length_unit(self.sheet, other or self.place_unit, way_out)
        return None if self.choices.unit() and not about_deviations else other

    def _offer(self, sizes: dict[str, int], values: Floats, *, with_unit: bool = False) -> str:
        """Micrometres are offered only for numbers that reach 1. Smaller ones are more likely a bad gear's."""
        normals = {name: index for name, index in self.columns.deviation.items() if name in NORMAL} or self.normals
        is_unclear = (np.abs(values) >= UNCLEAR_FROM).any() and not all(
            length_unit(self.heading.name(index)) for index in sizes.values()
        )
        likely = "um" if (np.abs(values) >= 1).any() else self.place_unit
        unit = f":{likely}" if is_unclear or with_unit else ""
        others = self.place | (normals if "deviation" in sizes else {})
        return self.choices.offer(others) + "".join(f",{name}={index + 1}{unit}" for name, index in sizes.items())

    @property
    def _line(self) -> int:
        return self.heading.line or int(self.rows.lines[0])
