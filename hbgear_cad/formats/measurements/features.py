"""Coordinates in the statements of a machine's own format that give no single point, such as a scan's."""

from __future__ import annotations

import itertools
import math
import re
from array import array
from collections import defaultdict

import numpy as np

from hbgear_cad.analysis.symmetry.readings import StrayPoints
from hbgear_cad.formats.measurements.feature_names import names_a_wall, names_the_middle
from hbgear_cad.formats.measurements.points import cartesian
from hbgear_cad.formats.tables.cells import to_number

LEVEL = 0.05
"""In mm: the most by which the heights of a scan along a wall differ."""
ACROSS = 0.9
"""The least Z part of the normal of a plane that lies across the axis."""


def triples(statement: str) -> list[list[float]]:
    """Each run of numbers, three at a time. Only the design can tell a place on the teeth from a direction or size."""
    numbers = (to_number(cell.partition(":")[0]) for cell in re.split(r"[,/<>=]+", statement))
    may_be_numbered = not re.search(r"(CART|POL),[-+.\d]|^ACTL/", statement)  # A feature starts with its place.
    found = []
    for _, group in itertools.groupby(numbers, lambda number: number is None):
        run = [number for number in group if number is not None]
        start = int(may_be_numbered and len(run) % 3 == 1 and len(run) > 3 and run[0] % 1 == 0 and run[1] % 1 != 0)
        found += [run[index : index + 3] for index in range(start, len(run) - 2, 3)]
    return found


def plane_across(point: list[float], normal: list[float], size: float) -> list[float] | None:
    """The height on the axis, in mm, and the tilt of a plane; None if it does not lie across the axis."""
    if abs(normal[2]) < ACROSS:
        return None
    height = point[2] + (normal[0] * point[0] + normal[1] * point[1]) / normal[2]
    return [height * size, math.hypot(*normal[:2]) / abs(normal[2])]


def direction_of(feature: str, places: list[list[float]], units: dict[str, str]) -> list[list[float]]:
    """That of a line or of a round feature's axis, if the statement gives one. `feature` names its kind."""
    if not re.search(r"LINE|CYLNDR|CYLINDER|CONE|CIRCLE|\bARC\b", feature) or len(places) < 2:
        return []
    if "LINE" in feature and (re.search(r"\b(BND|BOUNDED)\b", feature) or abs(math.hypot(*places[1]) - 1) > 0.02):
        start, end = cartesian(np.array(places[:2]), units)
        return [(end - start).tolist()]
    return places[1:2]


def planes_of(planes: dict[int, list[float] | None], scale: float = 1.0) -> StrayPoints | None:
    found = {line: each for line, each in planes.items() if each}
    return StrayPoints(np.array(list(found)), np.array(list(found.values())) * (scale, 1)) if found else None


class OtherFeatures:
    """Gathers such coordinates, with their lines."""

    def __init__(self) -> None:
        self.lines, self.values = array("q"), array("d")

    def add(self, line: int, places: list[list[float]], units: dict[str, str] | None = None) -> None:
        """Directions have no `units`."""
        if places:
            self.lines.extend([line] * len(places))
            self.values.extend(np.ravel(cartesian(np.array(places), units) if units else places))

    def points(self, scale: float = 1.0) -> StrayPoints | None:
        places = scale * np.array(self.values).reshape(-1, 3)
        return StrayPoints(np.array(self.lines), places) if self.lines else None


class Levels:
    """The heights of lines, curves, widths and the like, any of which may locate the groove as a plane does."""

    def __init__(self) -> None:
        self._features: defaultdict[str, OtherFeatures] = defaultdict(OtherFeatures)

    def add(self, line: int, name: str, places: list[list[float]], units: dict[str, str]) -> None:
        self._features[name].add(line, places, units)

    def named(self) -> dict[int, list[float] | None]:
        """Those named as the middle or a wall, as planes with no tilt. Each line has its median height."""
        found: dict[int, list[float] | None] = {}
        for name, feature in self._features.items():
            if (names_the_middle(name) or names_a_wall(name)) and (own := feature.points()):
                lines, starts = np.unique(own.lines, return_index=True)
                for line, heights in zip(lines.tolist(), np.split(own.points[:, 2], starts[1:]), strict=True):
                    found[line] = [float(np.median(heights)), 0.0]
        return found

    def level(self, scale: float = 1.0) -> StrayPoints | None:
        """The places of all that keep to one height, whatever their names."""
        every = filter(None, (feature.points(scale) for feature in self._features.values()))
        if not (found := [each for each in every if np.ptp(each.points[:, 2]) < LEVEL]):
            return None
        return StrayPoints(np.concatenate([each.lines for each in found]), np.vstack([each.points for each in found]))


def places_of(statement: str) -> list[list[float]]:
    """A scan's points, without their normals, or else the one place with which a feature starts."""
    if "PTDATA" not in statement:
        return triples(statement)[:1]
    return [each for each in triples(statement.partition("PTDATA")[2]) if abs(math.hypot(*each) - 1) > 0.02]
