"""What the readings show before they are judged, and the other ways to take them."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from hbgear_cad.analysis.symmetry.results import ApexOffset, UnusedPoints
from hbgear_cad.model.findings import Checked


class ErrorSource(Enum):
    """Of an error of the set-up. The values are for messages."""

    GROOVE = "the groove's middle"
    TILT = "the axis"
    STATED = "its own statements"
    PLACES = "the probed places"


@dataclass(frozen=True)
class Rival:
    """Another way to take the readings, with its largest offset, and the words for when that is out of tolerance.

    One that allows no pass even within the tolerance has the words for that in `otherwise`.
    """

    offset_mm: float
    text: str
    otherwise: str = ""
    source: ErrorSource | None = None
    error: float = 0.0
    """The part of the offset, in mm, that is an error of that source, and that every other reading has too."""


@dataclass(frozen=True)
class Apexes(Checked):
    """What either kind of measurement shows, before uncertainty and tolerance are applied.

    `twist_difference` is how much faster the upper helix turns than the lower, in radians for each mm.
    `continued_offset` is the largest offset with the helices continued to the middle at their measured angles.
    `incomplete` means that a flank which was probed could not be evaluated, and may be the worst.
    `flawless` readings have no error at all. `doubts` allow no pass, and are told with any verdict.
    `excuses` are readings that fit as well as the reported one: the gear fails only if it fails with each of them.
    """

    offsets: tuple[ApexOffset, ...]
    unused: tuple[UnusedPoints, ...]
    twist_difference: float | None
    continued_offset: float = 0.0
    rotation: float | None = None
    scatter: float | None = None
    levelled_scatter: float | None = None
    """The scatter without the slopes that cancel between the helices."""
    degrees_of_freedom: int = 0
    incomplete: bool = False
    flawless: bool = False
    rivals: tuple[Rival, ...] = ()
    doubts: tuple[str, ...] = ()
    excuses: tuple[Rival, ...] = ()
    on_bore_or_face: int = 0
    """How many of the unused points lie there, and so were never meant as readings."""
