"""Writes a groove chart as CSV, or as a plot."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from hbgear_cad.formats.csv_table import write_csv
from hbgear_cad.formats.output import PLOT_SUFFIXES, check_outputs, replacing_all
from hbgear_cad.groove.chart import GrooveChart

_SUFFIXES = (".csv", *PLOT_SUFFIXES)
_WIDTHS = ("minimum_width_mm", "upper_minimum_width_mm", "lower_minimum_width_mm")


def check_chart_files(paths: Iterable[str | os.PathLike[str]]) -> tuple[Path, ...]:
    return tuple(check_outputs(paths, _SUFFIXES))


def save_groove_chart(chart: GrooveChart, *paths: str | os.PathLike[str]) -> tuple[Path, ...]:
    """Writes the chart to each path: .csv has a row for each set-up, and .png, .svg and .pdf are plots."""
    targets = check_chart_files(paths)
    with replacing_all(targets) as drafts:
        for target in sorted(targets, key=lambda path: path.suffix.lower() == ".csv"):  # A plot may be refused.
            draft = drafts[target]
            if draft.suffix == ".csv":
                write_csv(draft, [*chart.axes, *_WIDTHS], chart.rows())
            else:
                from hbgear_cad.report.chart_plot import chart_figure  # A CSV file needs no matplotlib.

                chart_figure(chart, target).savefig(draft, dpi=150)
    return targets
