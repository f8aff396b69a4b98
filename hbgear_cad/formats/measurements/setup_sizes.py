"""The sizes of balls and the uncertainties that a file states, as errors that any reading may have."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hbgear_cad.analysis.symmetry.readings import Measurements, Stray, StrayKind
from hbgear_cad.formats.measurements.harmless import Number
from hbgear_cad.formats.measurements.setup import (
    BALL,
    UNCERTAINTY,
    ball_sizes,
    radii_in,
)
from hbgear_cad.formats.measurements.strays import as_reading
from hbgear_cad.formats.measurements.vocabulary import (
    CARTESIAN,
    has_other_unit,
    meaning,
)
from hbgear_cad.formats.measurements.ways_out import way_out_for
from hbgear_cad.formats.tables.cells import (
    MM_IN,
    angle_unit,
    cell_at,
    coordinate,
    length_unit,
)
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tables.headings import Heading
from hbgear_cad.formats.tables.read import quoted
from hbgear_cad.formats.tables.sheet import Sheet


@dataclass
class SetupSizes:
    """Is shown each row of readings."""

    sheet: Sheet
    choices: Choices
    heading: Heading

    @cached_property
    def _cells(self) -> dict[int, set[str]]:
        """The cells of each column of balls or uncertainties."""
        return {
            index: set()
            for index, name in enumerate(self.heading.cells)
            if (BALL.search(name) or UNCERTAINTY.search(name))
            and not (meaning(name).quantity in CARTESIAN or has_other_unit(name))
        }

    def add(self, cells: list[str]) -> None:
        for index, seen in self._cells.items():
            seen.add(cell_at(cells, index))

    def _columns(self, kind: re.Pattern[str], used: Collection[int]) -> Iterator[tuple[int, str, list[float]]]:
        for index, cells in self._cells.items():
            numbers = [min(abs(number), 1e9) for number in map(coordinate, cells) if number is not None]
            if numbers and index not in used and kind.search(name := self.heading.name(index)):
                yield index, name, numbers

    def uncertainties(self, measured: Measurements, used: Collection[int]) -> Iterator[Stray]:
        """The largest in each such column."""
        for _, name, numbers in self._columns(UNCERTAINTY, used):
            advice = (
                f"With the uncertainty under {quoted(name)} in {self.sheet.name}, the gear would not pass. "
                "If it does not count, delete it."
            )
            if stray := as_reading(Number(max(numbers), length_unit(name) or angle_unit(name)), name, measured, advice):
                yield stray

    def balls(self, texts: list[tuple[int, str]], measured: Measurements, used: Collection[int]) -> Iterator[Stray]:
        """A wrong radius moves both helices alike. One that changes may move a single helix, by the difference.

        Sizes that are not called a radius or a diameter are compared among themselves, and whole ones are names.
        `texts` are the harmless lines, which may state a size too.
        """
        units = measured.source.units if measured.source else {}
        own = next((unit for unit in units.values() if unit in MM_IN), "mm")
        stated: list[tuple[int | str, str, float, str | None]] = [
            (line, *size) for line, text in texts for size in ball_sizes(text)
        ]
        for index, name, numbers in self._columns(BALL, {*used, *self.choices.vouched.columns}):
            unit = length_unit(name) or (own if any(number % 1 for number in numbers) else None)
            stated += [(f"column{index + 1}", name, size, unit) for size in (min(numbers), max(numbers))]
        for is_labelled in (True, False):
            radii = [
                (place, size * MM_IN[unit or own] / (radii_in(label) or 1))
                for place, label, size, unit in stated
                if bool(radii_in(label)) == is_labelled and (is_labelled or unit or size % 1)
            ]
            if radii and (change := np.ptp([radius for _, radius in radii])):
                advice = (
                    f"The ball's size changes through {self.sheet.name}, by enough to spoil a pass. Export points "
                    f"that are compensated for it. {way_out_for(self.choices, dict(radii))}"
                )
                yield Stray(np.array([change / 2]), StrayKind.DEVIATION, advice, adds=True)
