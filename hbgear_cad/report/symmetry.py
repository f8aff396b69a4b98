"""Plot and report section of a symmetry inspection."""

from __future__ import annotations

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hbgear_cad.analysis.symmetry.results import Symmetry
from hbgear_cad.model.units import MM_PER_INCH, Units
from hbgear_cad.report.figures import BLUE, GREEN, GREY, ORANGE, RED, new_figure
from hbgear_cad.report.section import Picture, Section
from hbgear_cad.wording.symmetry import (
    bias_note,
    budget_table,
    offset_table,
    one_of_several,
    place_name,
    summary_table,
)
from hbgear_cad.wording.table import DataTable


def symmetry_section(result: Symmetry) -> Section:
    caption = "The height of each flank's apex above the middle of the groove, with its expanded uncertainty."
    source = f", from {Path(result.points_file).name}" if result.points_file else ""
    ball = (
        f", with a ball of radius {result.display_units.stated(result.probe_radius_mm)}"
        if result.probe_radius_mm
        else ""
    )
    blocks: list[str | DataTable | Picture] = [
        " ".join([f"The {result.part_label or result.part} as measured{source}{ball}.", *bias_note(result)]),
        summary_table(result),
        Picture(symmetry_figure(result), caption),
        offset_table(result),
        *([budget_table(result)] if result.budget else []),
    ]
    return Section("Apex symmetry", blocks, result.findings)


def symmetry_figure(result: Symmetry) -> Figure:
    figure = new_figure()
    axes = figure.subplots()
    scale, unit, places = (1000, "µm", 1) if result.display_units is Units.MM else (1 / MM_PER_INCH, "in", 5)
    by_tooth = all(each.tooth is not None for each in result.offsets)
    numbers = [each.tooth or 0 if by_tooth else row for row, each in enumerate(result.offsets, start=1)]
    distinct = sorted(set(numbers))
    few = len(distinct) <= 16
    nudge = 0.08 * min(max(distinct[-1] - distinct[0], 1) / len(distinct), 5) if by_tooth else 0.0

    if result.tolerance_mm is not None:
        half = scale * result.tolerance_mm / 2
        axes.axhspan(-half, half, color=GREEN, alpha=0.1, linewidth=0, label="tolerance zone")
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.axhline(scale * result.apex_offset_mm, color=GREY, linestyle="--", linewidth=1, label="mean")
    for flank, marker, colour, way in (("left", "o", BLUE, -1), ("right", "s", ORANGE, 1), (None, "D", BLUE, 0)):
        mine = [(x + way * nudge, each) for x, each in zip(numbers, result.offsets, strict=True) if each.flank == flank]
        if not mine:
            continue
        axes.errorbar(
            [x for x, _ in mine],
            [scale * each.offset_mm for _, each in mine],
            [scale * (each.expanded_uncertainty_mm or 0) for _, each in mine] if result.budget else None,
            fmt=marker,
            color=colour,
            markersize=5 if few else 2.5,
            capsize=2 * few,
            linewidth=1,
            label=f"{flank} flank" if flank else "offset",
        )
        for x in [x for x, each in mine if each is result.worst]:
            axes.plot(x, scale * result.worst.offset_mm, "o", color=RED, fillstyle="none", markersize=13, label="worst")
    if few:
        axes.set_xticks(distinct)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.margins(0.08, 0.12)
    axes.set(xlabel="Tooth" if by_tooth else "Row", ylabel=f"Apex offset toward +Z, {unit}")
    axes.grid(axis="y", alpha=0.25)
    where = f" at {place_name(result.worst)}" if by_tooth else ""
    verdict = f": {result.verdict}" if result.verdict else ""
    gear = f"The {label}\n" if (label := one_of_several(result)) else ""
    axes.set_title(f"{gear}Symmetry error {scale * result.symmetry_error_mm:.{places}f} {unit}{where}{verdict}")
    figure.legend(loc="outside lower center", ncols=5, frameon=False)
    return figure
