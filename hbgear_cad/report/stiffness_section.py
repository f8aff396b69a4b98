"""The report's section on mesh stiffness."""

from __future__ import annotations

from hbgear_cad.analysis.stiffness.cycle import mesh_stiffness
from hbgear_cad.analysis.stiffness.wording import conditions, summary_rows
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError
from hbgear_cad.report.figures import new_figure
from hbgear_cad.report.section import DataTable, Picture, Section
from hbgear_cad.report.stiffness_plots import draw_curves, draw_loads

TITLE = "Mesh stiffness"


def stiffness_section(design: Design) -> Section | None:
    """None unless the design is a loaded pair."""
    if design.mate is None or design.load is None:
        return None
    try:
        result = mesh_stiffness(design)
    except InputError as error:
        return Section(TITLE, [f"It was not calculated: {error}"])
    curves, loads = new_figure(7, 4.5), new_figure(7, 3)
    draw_curves(curves, result)
    draw_loads(loads, result)
    blocks: list[str | DataTable | Picture] = [
        f"{conditions(result)} Stiffness is force over deflection along the transverse line of action, for each mm "
        "of both helices' width; the tangent stiffness is the slope of that curve. The loaded contact ratios count "
        "the tips' contact outside the line of action. The ISO figures are for comparison: they know neither "
        "bore nor relief.",
        DataTable(("", ""), summary_rows(result)),
        Picture(curves, "One mesh cycle, and one tooth pair's share of the stiffness as it passes through the mesh."),
        Picture(loads, "Normal load on the contact lines: over the whole cycle, and at the angle where it peaks."),
    ]
    return Section(TITLE, blocks, warnings=result.warnings)
