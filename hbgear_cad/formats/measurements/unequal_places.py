"""Columns beside angles which show that the upper and the lower point are not at one height and radius."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Mapping

import numpy as np

from hbgear_cad.analysis.symmetry.readings import UnequalPlaces
from hbgear_cad.formats.measurements.spare import NEAR
from hbgear_cad.formats.measurements.ways_out import way_out_for
from hbgear_cad.formats.tables.cells import LENGTH_WORDS, MM_IN, length_unit, words
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tables.headings import Heading
from hbgear_cad.formats.tables.read import listed
from hbgear_cad.geometry.numerics import Floats

_END = r"(?:upper|lower|top|bottom|up|down|oben|unten|obere[rs]?|untere[rs]?|plus|minus|[uol12])"
_BY = r"(?:d|δ|delta|diff|difference|differenz|dev|deviation|abw|abweichung)"
_QUANTITIES = {
    "height": r"z|h|height|(?:mess)?hoehen?",
    "radius": r"r|(?:mess)?radius",
    "diameter": r"dia|diameter|(?:mess)?durchmesser|ø",
}
_FILLERS = {*LENGTH_WORDS, "helix", "point", "punkt", "act", "actual", "meas", "measured", "ist"}


def unequal_places(
    heading: Heading, values: Mapping[int, Floats], used: Mapping[str, int], unit: str, choices: Choices
) -> Iterator[tuple[list[int], UnequalPlaces]]:
    """Each with the unused columns that it accounts for.

    `values` has the unused columns, and those of the height and radius that are `used`. `unit` is the file's.
    """
    named = {index: _quantity(heading.name(index)) for index in values}
    named |= {index: (name, False) for name, index in used.items() if index in values}
    unnamed = [index for index, quantity in named.items() if quantity is None]
    for first, second in itertools.combinations(unnamed[:20], 2):
        if _are_opposite(values[first], values[second]):
            named[first] = named[second] = ("height", False)
    for quantity, is_difference in itertools.product(_QUANTITIES, (False, True)):
        columns = [index for index, each in named.items() if each == (quantity, is_difference)]
        if len(columns) < (1 if is_difference else 2):
            continue
        scales = [MM_IN[length_unit(heading.name(index)) or unit] for index in columns]
        sizes = np.abs([values[index] * scale for index, scale in zip(columns, scales, strict=True)])
        sizes /= 2 if quantity == "diameter" else 1
        unused = [index for index in columns if index not in used.values()]
        text = (
            f"By {listed([*map(heading.name, columns)])}, the upper and lower points are not at one "
            f"{'height' if quantity == 'height' else 'radius'} on the flanks, and the gear may fail by the difference. "
            f"Give the points as X Y Z. {way_out_for(choices, [f'column{index + 1}' for index in unused])}"
        )
        apart = sizes.sum(axis=0) if is_difference else np.ptp(sizes, axis=0)
        place = None if is_difference else sizes.mean(axis=0)
        yield unused, UnequalPlaces(quantity == "height", apart, place, text)


def _quantity(name: str) -> tuple[str, bool] | None:
    """What a heading such as "Z upper", "R2" or "dZ" is of, and whether it is a difference."""
    text = " ".join(word for word in words(name) if word not in _FILLERS)
    for quantity, pattern in _QUANTITIES.items():
        if match := re.fullmatch(rf"(?:{_END} )?({_BY} ?)?(?:{pattern})(?: ?{_END})?( ?{_BY})?", text):
            return quantity, any(match.groups())
    return None


def _are_opposite(first: Floats, second: Floats) -> bool:
    """As heights of +Z and −Z are, whatever their headings."""
    return bool((np.abs(first) > 0.1).all() and (np.abs(first + second) < NEAR * np.abs(first)).all())
