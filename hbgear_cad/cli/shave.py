"""hbgear shave."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hbgear_cad.cli import console, flags
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import failures
from hbgear_cad.wording.shaving import NO_MESH, verdict

if TYPE_CHECKING:
    from hbgear_cad.analysis.shaving.check import ShavingCheck
    from hbgear_cad.analysis.shaving.sweep import ShavingSweep


def shave(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The shaving job: a ring and a cutter.")],
    picture: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Draw the cutter tip's path: .png, .svg or .pdf.")
    ] = None,
    sweep: Annotated[
        str | None, typer.Option(metavar="QUANTITY", help="Sweep tooth-difference, ring-shift or shaft-angle.")
    ] = None,
    start: Annotated[float | None, typer.Option(help="The sweep's first value.")] = None,
    stop: Annotated[float | None, typer.Option(help="The sweep's last value.")] = None,
    step: Annotated[float | None, typer.Option(help="The sweep's step.")] = None,
    outputs: Annotated[list[Path] | None, console.outputs("Write the sweep: .csv, .png, .svg or .pdf.")] = None,
    as_json: console.AsJson = False,
) -> None:
    """Check that a shaving cutter clears an internal gear's teeth."""
    from hbgear_cad.analysis.shaving.check import check_shaving
    from hbgear_cad.analysis.shaving.sweep import sweep_shaving
    from hbgear_cad.formats.output import PLOT_SUFFIXES, check_output, spare_inputs
    from hbgear_cad.formats.shaving_file import load_shaving_job

    outputs = outputs or []
    files = [picture, *outputs] if picture else outputs
    swept = None
    with console.working(file, "Checking the cutter"), flags.named("start", "stop", "step", quantity="--sweep"):
        for flag, value in (("--start", start), ("--stop", stop), ("--step", step), ("--output", outputs or None)):
            if value is not None and sweep is None:
                raise InputError(flag, "is for a sweep. Add --sweep, or use --picture to draw the tip's path.")
        if files:
            from hbgear_cad.jobs import shaving as pictures

            for path in files:
                check_output(path, PLOT_SUFFIXES if path == picture else pictures.SWEEP_SUFFIXES)
            spare_inputs(files, [file])
        if picture in outputs:
            raise InputError("--picture", "and --output name the same file. Give each its own.")
        job = load_shaving_job(file)
        result = check_shaving(job)
        if sweep is not None:
            swept = sweep_shaving(job, sweep, start=start, stop=stop, step=step)
            result = replace(result, findings=(*result.findings, *swept.findings))
            for path in outputs:
                pictures.save_shaving_sweep(swept, path)
        if picture:
            pictures.save_shaving_picture(job, picture)
    console.show_findings(result.findings)
    if as_json:
        console.print_json(vars(result) | {"sweep": swept, "files": files})
    else:
        if swept:
            _print_sweep(swept)
        _print_check(result)
        for path in files:
            console.say(f"Wrote {path}")
    console.exit_on(failures(result.findings))


def _print_check(result: ShavingCheck) -> None:
    units, members = result.display_units, (result.ring, result.cutter)
    console.print_table(
        ("", "ring", "cutter"),
        (
            (f"Tip diameter, {units.symbol}", *(units.number(each.tip_diameter_mm) for each in members)),
            (f"Working diameter, {units.symbol}", *(units.number(each.working_diameter_mm) for each in members)),
            ("Working helix angle, °", *(each.working_helix_angle_deg for each in members)),
            ("Transverse working angle, °", *(each.working_pressure_angle_deg for each in members)),
        ),
    )
    console.say()
    console.print_table(
        ("", ""),
        (
            (f"Centre distance, {units.symbol}", units.number(result.center_distance_mm)),
            ("Shaft angle, °", result.shaft_angle_deg),
            ("Normal working angle, °", result.normal_working_pressure_angle_deg),
            (f"Ring shaved to diameter, {units.symbol}", units.number(result.shaved_diameter_mm)),
            (f"Margin at the tips, {units.symbol}", units.number(result.margin_mm)),
        ),
    )
    codes = [finding.code for finding in failures(result.findings)]
    largest = result.largest_cutter_teeth
    width, largest_width = result.uncrowned_width_mm, result.largest_cutter_width_mm
    ends = "" if width is None else f" With no crowning, so do its ends up to a width of {units.length(width)}."
    console.say(f"\nThe cutter's middle section {verdict(codes)}.{ends}")
    console.say(
        f"The largest such cutter that clears has {largest} teeth. With no crowning, it clears up to a width of "
        f"{units.length(largest_width)}."
        if largest_width is not None
        else "No cutter of this helix, shift and addendum clears."
    )


def _print_sweep(sweep: ShavingSweep) -> None:
    units = sweep.display_units
    console.print_table(
        (
            sweep.quantity.replace("_", " "),
            "cutter teeth",
            "cutter helix, °",
            f"centres, {units.symbol}",
            f"tip margin, {units.symbol}",
            "",
        ),
        (
            (
                f"{row.value:g}",
                row.cutter_teeth,
                row.cutter_hand and f"{row.cutter_helix_angle_deg:.3f} {row.cutter_hand}",
                *(None if size is None else units.number(size) for size in (row.center_distance_mm, row.margin_mm)),
                NO_MESH if row.problem else verdict(row.failures),
            )
            for row in sweep.rows
        ),
        left=0,
    )
    console.say("\nThe job as given:")
