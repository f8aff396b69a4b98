"""The look that all plots share, and saving them."""

from __future__ import annotations

from pathlib import Path

from matplotlib.figure import Figure

from hbgear_cad.formats.output import replacing

BLUE, ORANGE, GREEN, RED, GREY = "#1f5c99", "#d9822b", "#2e7d4f", "#c0392b", "#6b7280"


def new_figure(width: float = 7.0, height: float = 4.0) -> Figure:
    """A figure of this size in inches; 7 fills the report's page. It needs no window and no pyplot."""
    return Figure(figsize=(width, height), layout="constrained")


def save_figure(figure: Figure, path: Path) -> None:
    """Writes the plot in the format of the path's suffix, replacing any old file in one step."""
    with replacing(path) as draft:
        figure.savefig(draft, dpi=150)
