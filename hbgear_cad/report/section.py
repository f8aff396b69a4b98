"""What an analysis hands to the HTML page. All text is plain; the page escapes it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class DataTable:
    """Rows of cells that are already formatted. The first column holds the labels."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Picture:
    figure: Figure
    caption: str


@dataclass(frozen=True)
class Finding:
    """One sentence for the reader who signs. `passed` is None where there is no verdict."""

    text: str
    passed: bool | None = None


@dataclass(frozen=True)
class Section:
    """A heading and its blocks in order. A string is a paragraph.

    `findings` go to the top of the page, and `warnings` under them.
    """

    title: str
    blocks: Sequence[str | DataTable | Picture]
    findings: Sequence[Finding] = ()
    warnings: Sequence[str] = ()
