"""hbgear symmetry."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hbgear_cad.cli import console, flags, inspection
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import failures

if TYPE_CHECKING:
    from hbgear_cad.analysis.symmetry.results import Symmetry

_PLAN = "Writing a probing plan"
_CONCLUSIONS = ("symmetry_measured", "symmetry_not_passed")
"""The findings that answer this command's question. Failures of the design are shown, and no more."""


def symmetry(
    context: typer.Context,
    file: console.DesignFile,
    points: Annotated[
        Path | None, typer.Argument(metavar="POINTS", help="Measured points or angle differences: text, .xlsx or DMIS.")
    ] = None,
    tolerance: inspection.Tolerance = None,
    probe_radius: inspection.ProbeRadius = None,
    compensated: inspection.Compensated = False,
    budget: inspection.Budget = None,
    units: inspection.Units = None,
    max_deviation: inspection.MaxDeviation = None,
    part: inspection.PartName = "gear",
    sheet: inspection.SheetName = None,
    columns: inspection.Columns = None,
    harmless: inspection.Harmless = None,
    outputs: Annotated[list[Path] | None, console.outputs("Write the offsets: .csv, .png, .svg or .pdf.")] = None,
    plan: Annotated[
        Path | None,
        typer.Option(
            metavar="PATH", help="Write the points to probe: .csv, or .xyz for PC-DMIS.", rich_help_panel=_PLAN
        ),
    ] = None,
    teeth: Annotated[int | None, typer.Option(help="How many teeth; 4 if not given.", rich_help_panel=_PLAN)] = None,
    points_per_flank: Annotated[
        int | None, typer.Option(help="On each helix; 3 if not given.", rich_help_panel=_PLAN)
    ] = None,
    as_json: console.AsJson = False,
) -> None:
    """Find how far the helices' apex lies off the middle plane, or plan the probing for it."""
    from hbgear_cad.formats.design_file import load
    from hbgear_cad.formats.output import check_output, spare_inputs

    outputs, part = outputs or [], inspection.part_as_given(context, part)
    options = inspection.Inspection(
        tolerance, probe_radius, compensated, budget, units, max_deviation, part, sheet, columns, harmless
    )
    with console.working(file, "Working on the symmetry"):
        if (points is None) == (plan is None):
            raise InputError("--plan", "writes the points to probe, and POINTS evaluates them. Give one of the two.")
        if plan is not None:
            evaluating = options.given(ignoring=("probe_radius", "part")) + (["--output"] if outputs else [])
            if evaluating:
                raise InputError(evaluating[0], "is for evaluating measured points. Leave it out of a plan.")
            spare_inputs([plan], [file])
            _write_plan(file, plan, options, teeth, points_per_flank, as_json)
            return
        assert points is not None
        if teeth is not None or points_per_flank is not None:
            raise InputError("--teeth", "and --points-per-flank are for --plan. Measured points are sorted as found.")
        if outputs:
            from hbgear_cad.jobs.symmetry import SYMMETRY_SUFFIXES, save_symmetry

            spare_inputs([check_output(path, SYMMETRY_SUFFIXES) for path in outputs], [file, points, budget])
        result = options.evaluate(load(file), points)
        for path in outputs:
            save_symmetry(result, path)
    console.show_findings(each for each in result.findings if as_json or each.code not in _CONCLUSIONS)
    console.note_millimetres(result.display_units, outputs, as_json=as_json)
    if as_json:
        console.print_json(vars(result) | {"files": outputs})
    else:
        _print_result(result)
        for path in outputs:
            console.say(f"Wrote {path}")
    console.exit_on([each for each in failures(result.findings) if each.code in _CONCLUSIONS])


def _write_plan(
    file: Path, path: Path, options: inspection.Inspection, teeth: int | None, per_flank: int | None, as_json: bool
) -> None:
    from hbgear_cad.analysis.symmetry.probing import plan_probing
    from hbgear_cad.formats.design_file import load
    from hbgear_cad.formats.measurements.plan import PLAN_SUFFIXES, save_probing_plan
    from hbgear_cad.formats.output import check_output
    from hbgear_cad.jobs.symmetry_plan import spare_other_tables

    spare_other_tables(check_output(path, PLAN_SUFFIXES))
    design = load(file)
    flags.note_bare_lengths(design.units, probe_radius=options.probe_radius)
    with flags.named("probe_radius", "teeth", "points_per_flank", "part"):
        plan = plan_probing(
            design,
            probe_radius=options.probe_radius,
            teeth=teeth,
            points_per_flank=3 if per_flank is None else per_flank,
            part=options.part,
        )
    save_probing_plan(plan, path)
    console.show_findings(plan.findings)
    if as_json:
        console.print_json(vars(plan) | {"files": [path]})
        return
    units = plan.display_units
    console.say(
        f"Wrote {path}: {len(plan.labels)} surface points with normals, on {len(plan.teeth)} teeth of the "
        f"{plan.part_label}, for a ball of radius {units.stated(plan.probe_radius_mm)}.\n"
        f"They run from radius {units.number(plan.radii_mm[0])} at Z ±"
        f"{units.number(plan.heights_mm[0])} to radius {units.number(plan.radii_mm[-1])} at Z "
        f"±{units.length(plan.heights_mm[-1])}."
    )


def _print_result(result: Symmetry) -> None:
    from hbgear_cad.wording import symmetry as tables

    shown = [tables.offset_table(result, most=24), *([tables.budget_table(result)] if result.budget else [])]
    for table in (*shown, tables.summary_table(result)):
        console.print_table(table.header, table.rows)
        console.say()
    for line in (*tables.bias_note(result), tables.conclusion(result)):
        console.say(line)
