"""What goes into an evaluation of symmetry: the readings, and what else their file says."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.model.errors import FileError, InputError
from hbgear_cad.model.findings import Checked
from hbgear_cad.model.inspection import AngleDifference
from hbgear_cad.model.table_source import TableSource, Vouched

MAX_POINTS = 2_000_000
MAX_ANGLE_ROWS = 20_000
MOST_LEFT_OUT = 0.2
"""The share of the readings that may be left out, for whatever reason, with a verdict still given."""


@dataclass(frozen=True, eq=False)
class SpareColumn:
    """An unused number for each point, which could be its deviation: in mm if multiplied by one of `scales`.

    `advice` tells how to say what it is.
    """

    values: Floats
    scales: tuple[float, ...]
    advice: str
    is_extreme: bool = False
    """Whether it is a Min or a Max of several runs."""
    is_unknown: bool = False
    """Whether its heading does not tell what it is. It must then repeat the points' own errors."""
    if_unrelated: str = ""
    """How to say that such a column has no bearing on the verdict."""
    if_added: str = ""
    """How to add it to the points, where that can be done."""


@dataclass(frozen=True, eq=False)
class OtherPlaces:
    """Where else the file puts the points. `shifts` is (sets, points, 3), in mm; each point may take any set's."""

    shifts: Floats
    text: str


class StrayKind(Enum):
    """An angle difference in degrees, an offset of the apex in mm, or a deviation along the normal in mm.

    A RESULT is the file's own figure for the offset, in a unit that it does not state. A LENGTH may be an offset, or
    the step between the helices along the normal. It is in mm, and a BARE_LENGTH is in the design's unit.
    """

    ANGLE = auto()
    OFFSET = auto()
    DEVIATION = auto()
    RESULT = auto()
    LENGTH = auto()
    BARE_LENGTH = auto()


@dataclass(frozen=True, eq=False)
class Stray:
    """Unused numbers that could be readings, and the words for when one is out of tolerance.

    One that `adds` is no reading, but an error that any reading may have: the datum's, the probe's or the machine's.
    """

    values: Floats
    kind: StrayKind
    text: str
    adds: bool = False
    column: str = ""
    """The heading of a further column of angle differences."""


@dataclass(frozen=True, eq=False)
class StrayPoints:
    """Actual coordinates, in mm, of features other than single points, and the line of each."""

    lines: Ints
    points: Floats


class Size(Enum):
    """A size of the gear that a file may state. The values are for messages."""

    TEETH = "the number of teeth"
    TEETH_OR_PROBED = "the count of teeth"
    TEETH_OR_HEIGHT = "Z"
    TOOTH = "a tooth's number"
    MODULE = "the module"
    HELIX_ANGLE = "the helix angle"
    PRESSURE_ANGLE = "the pressure angle"
    RADIUS = "a radius"
    DIAMETER = "a diameter"
    HEIGHT = "a height"
    WIDTH = "a width"
    BORE = "the bore"


@dataclass(frozen=True)
class StatedSize:
    """`unit_mm` is the size of its unit, if it has one. `place` says where it stands, and `way_out` how to void it."""

    size: Size
    value: float
    unit_mm: float | None
    place: str
    way_out: str


class GearName(Enum):
    """Which gear of a design a title means. The values are for messages."""

    GEAR = "the gear, which in US shops is the larger of a pair"
    LARGER = "the larger gear"
    SMALLER = "the smaller gear"
    MATE = "the mate"
    SUN = "the sun"
    PLANET = "a planet"
    RING = "a ring"


@dataclass(frozen=True, eq=False)
class FurtherRun:
    """Other columns, or another sheet, read as measurements. `place` says which, and `way_out` what to do."""

    measured: Measurements
    place: str
    way_out: str
    must_be_understood: bool = False
    """Whether it withholds a pass if it has unknown columns, or lies on no gear of the design."""
    is_sheet: bool = False
    is_plan: bool = False
    """It is called nominal, and counts only if its own offsets would not pass."""


@dataclass(frozen=True, eq=False)
class UnequalPlaces:
    """How far `apart` the two points of each angle difference are, in height or radius, and their mean `place`.

    Both are in mm, and NaN where a cell is empty.
    """

    in_height: bool
    apart: Floats
    place: Floats | None
    text: str


@dataclass(frozen=True, eq=False)
class StatedSides:
    """For the points of some `lines`: +1 for one side of the teeth, -1 for the other, and 0 where nothing tells.

    +1 is the anticlockwise side `by_normal`, and the left one `by_name`. `slopes` are the angles, in radians, at which
    the normals rise as they point anticlockwise, or NaN.
    """

    lines: Ints
    by_normal: Floats
    by_name: Floats
    slopes: Floats

    def among(self, lines: Ints) -> tuple[Ints, Ints]:
        """Of the points that both have: their indices in these `lines`, and in its own."""
        _, theirs, own = np.intersect1d(lines, self.lines, return_indices=True)
        return theirs, own


@dataclass(frozen=True, eq=False)
class Context:
    """What the reader hands to the evaluation beside the readings. It is no part of the public interface."""

    vouched: Vouched = field(default_factory=Vouched)
    harmless: str | None = None
    """The same as the user wrote it, with any sheets."""
    scans: StrayPoints | None = None
    """Their points count where they lie on the teeth."""
    planes: StrayPoints | None = None
    """Those across the axis, each as its height and tilt."""
    levels: StrayPoints | None = None
    """The places of other features and scans that keep to one height, as those on a wall do."""
    part_lines: tuple[int, ...] = ()
    """The lines that name a part or a run, and so may start another."""
    whole_lines: tuple[int, ...] = ()
    """The titles of parts, runs and set-ups, each of which must have both helices of its flanks."""
    whole_groups: tuple[str, ...] = ()
    """The names of the `groups` that are such."""
    directions: StrayPoints | None = None
    """Those of lines, and of the axes of round features."""
    centres: StrayPoints | None = None
    """Those of circles."""
    sizes: tuple[StatedSize, ...] = ()
    """What a table of angles says of its gear."""
    gear_names: tuple[tuple[GearName, str], ...] = ()
    """What it calls its gear, and where."""
    tolerances: tuple[tuple[float, str], ...] = ()
    """The whole width of each tolerance that the file states, in mm, and where it stands."""
    further_runs: tuple[FurtherRun, ...] = ()
    set_aside: int = 0
    """How many readings stand in rows that were not read, and are not among the missing ones."""
    unequal_places: tuple[UnequalPlaces, ...] = ()
    sides: StatedSides | None = None
    placeholders: int = 0
    """How many of the missing readings have a row of filler, such as 0, 0, 0, and so are among the points too."""
    middle_lines: tuple[int, ...] = ()
    """The lines whose point or plane is named as the groove's middle."""
    wall_lines: tuple[int, ...] = ()
    """The lines whose point is named as lying on a wall of the groove."""
    normals: Floats | None = None
    """For each point, the direction along which the file's deviation was added."""
    added: Floats | None = None
    """For each point, the vector in mm that its deviations added to its nominal place."""
    deviation_steps: tuple[Floats, ...] = ()
    """For each column of those deviations, the vector by which one step of its rounding moves a point, or each."""
    angle_step: float = 0.0
    """In degrees: the step to which angle differences are rounded."""
    angle_unit_stated: bool = True
    polar_angles: Floats | None = None
    """For each angle difference that was read in degrees, one of the two numbers whose difference it is."""


@dataclass(frozen=True, eq=False)
class Measurements(Checked):
    """The rows of a file: either `points`, of shape (n, 3) in mm, or `angle_differences`.

    `lines` holds each row's line in the file, and `path` names the file in messages. `source` says what was
    taken from it. `missing` counts rows that want their reading, and `doubts` tells of other ways to read the file.
    Where the points come with deviations, and may be nominal, `if_nominal` holds the sum, or why there is none.
    `spare` has the unused columns that could be deviations. `groups` numbers each point's set, for each way in which
    the file tells sets of rows apart. `as_planned` marks the points that equal the file's own nominal ones to the last
    digit. `strays` has other unused numbers. `stray_points` are those of a machine's other features.
    """

    lines: Ints
    points: Floats | None = None
    angle_differences: tuple[AngleDifference, ...] = ()
    path: str | None = None
    source: TableSource | None = None
    missing: int = 0
    doubts: tuple[str, ...] = ()
    if_nominal: Measurements | InputError | None = None
    spare: tuple[SpareColumn, ...] = field(default=(), repr=False)
    groups: dict[str, Ints] = field(default_factory=dict)
    as_planned: NDArray[np.bool_] | None = field(default=None, repr=False)
    strays: tuple[Stray, ...] = field(default=(), repr=False)
    stray_points: StrayPoints | None = field(default=None, repr=False)
    other_places: tuple[OtherPlaces, ...] = field(default=(), repr=False)
    _context: Context = field(default_factory=Context, repr=False, kw_only=True)

    def error(self, problem: str) -> InputError:
        return FileError(self.path, problem) if self.path else InputError("measurements", problem)


def context_of(measured: Measurements) -> Context:
    return measured._context


def with_context(measured: Measurements, **changes: Any) -> Measurements:
    """A copy, with these fields of its `Context` changed."""
    return replace(measured, _context=replace(measured._context, **changes))
