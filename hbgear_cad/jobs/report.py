"""What the report holds, and in which order. An analysis joins it by adding its Section in `write_report`."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

from hbgear_cad.analysis.stiffness.loaded_pair import SetMesh
from hbgear_cad.analysis.stiffness.measured_apex import require_same_teeth
from hbgear_cad.analysis.symmetry.results import Symmetry
from hbgear_cad.formats.output import check_output, replacing
from hbgear_cad.formats.tables.choices import Choices, Columns
from hbgear_cad.groove.plan import with_findings
from hbgear_cad.jobs.groove import advice_for, verified_plan
from hbgear_cad.jobs.kernel_memory import require_kernel
from hbgear_cad.jobs.ranking import rank_hob_list
from hbgear_cad.jobs.simulate import simulated, unforeseen
from hbgear_cad.jobs.simulated_setups import runs_of
from hbgear_cad.jobs.stiffness import measured_jams, mesh_stiffness
from hbgear_cad.layout import Layout, lay_out
from hbgear_cad.memory import MB, require_memory
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Checked, Finding, failures, warning, worst_first
from hbgear_cad.model.switch import switch
from hbgear_cad.report import groove, inputs
from hbgear_cad.report.dimensions_section import dimensions_section
from hbgear_cad.report.page import render
from hbgear_cad.report.ranking import ranking_section
from hbgear_cad.report.section import Section
from hbgear_cad.report.simulation import simulation_section
from hbgear_cad.report.stiffness_section import stiffness_section, stiffness_title
from hbgear_cad.report.symmetry import symmetry_section
from hbgear_cad.report.tooth_profile import profile_section

_PAGE_BYTES = 290 * MB
"""For its plots, its picture and the analyses of a usual design. A wide pair's stiffness asks for its own."""


@dataclass(frozen=True, kw_only=True)
class Report(Checked):
    """The page that was written, and what stands at its top. `passed` is False if any finding failed."""

    files: tuple[Path, ...]
    passed: bool


def write_report(
    design: Design,
    path: str | os.PathLike[str],
    *,
    title: str | None = None,
    hobs: str | os.PathLike[str] | None = None,
    symmetry: Symmetry | None = None,
    hob_units: str | None = None,
    hob_sheet: str | int | None = None,
    hob_columns: Columns = None,
    clockwise: bool = False,
) -> Report:
    """Writes one self-contained HTML page on the design. `hobs` is a list of the shop's hobs, to rank in it.

    `symmetry`, from `evaluate_symmetry`, adds the inspection of a finished gear. `hob_units`, `hob_sheet` and
    `hob_columns` are the `units`, `sheet` and `columns` of `load_hobs`. With `clockwise`, the loaded contact is
    that of a gear which drives clockwise, seen from +Z.
    """
    target = check_output(path, (".html", ".htm"))
    layout = lay_out(design)
    if not hobs and (hob_units, hob_sheet, hob_columns) != (None, None, None):
        raise InputError("hobs", "is missing, but options for reading that list are given. Add it, or leave them out.")
    clockwise = switch("clockwise", clockwise)
    if clockwise and not _is_loaded(design):
        raise InputError("clockwise", "is for the loaded contact, which needs [mate] and [load]. Leave it out.")
    if symmetry:
        _require_own(symmetry, layout)
    jams = _measured_jams(design, symmetry)
    choices = Choices(hob_sheet, hob_columns, hob_units, prefix="--hob-")
    ranking = ranking_section(rank_hob_list(design, hobs, choices), hobs, layout.units) if hobs else None
    tooled = any(process.operations for process in layout.processes)
    if tooled:
        require_kernel("This report", layout.parts, more=_PAGE_BYTES)
    else:
        require_memory("This report", _PAGE_BYTES)
    plan = verified_plan(layout) if tooled else layout.groove
    runs = runs_of(layout)
    plan = with_findings(plan, unforeseen(layout, runs))
    advice = advice_for(layout)
    candidates: list[Section | None] = [
        inputs.gear_section(layout),
        inputs.inputs_section(layout),
        dimensions_section(layout),
        profile_section(layout),
        *groove.width_sections(layout, plan),
        groove.kernel_section(layout, plan) if tooled else None,
        simulation_section(simulated(layout, runs), runs) if runs else None,
        groove.rules_section(layout),
        groove.advice_section(layout, advice) if advice else None,
        ranking,
        *_stiffness_sections(design, symmetry, clockwise),
        symmetry_section(symmetry) if symmetry else None,
    ]
    sections = [section for section in candidates if section]
    findings = worst_first([*plan.findings, *jams, *(finding for section in sections for finding in section.findings)])
    page = render(design, title or target.stem, findings, sections)
    with replacing(target) as draft:
        draft.write_text(page, encoding="utf-8")
    return Report(files=(target,), passed=not failures(findings), findings=findings)


def _require_own(symmetry: Symmetry, layout: Layout) -> None:
    """Another gear's pass must not stand on this design's page."""
    gears = {part.teeth.name: part.teeth for part in layout.parts}
    if symmetry.part not in gears:
        raise InputError(
            "symmetry", f"is of the {symmetry.part}, which this design lacks. Give this design's own result."
        )
    if symmetry.teeth:
        require_same_teeth(symmetry.teeth, gears[symmetry.part])


def _is_loaded(design: Design) -> bool:
    return bool(design.load and (design.mate or design.rack))


def _meshes(design: Design, symmetry: Symmetry | None) -> dict[SetMesh | None, Symmetry | None]:
    """Each with the measurement, if that is of one of its gears."""
    if not design.planetary:
        return {None: symmetry}
    measured = symmetry.part if symmetry else None
    return {
        SetMesh.SUN: None if measured == "ring" else symmetry,
        SetMesh.RING: None if measured == "gear" else symmetry,
    }


def _measured_jams(design: Design, symmetry: Symmetry | None) -> list[Finding]:
    """They hold even where no contact is solved."""
    meshes = _meshes(design, symmetry) if design.mate else {}
    return [each for mesh, measured in meshes.items() if measured for each in measured_jams(design, mesh, measured)]


def _stiffness_sections(design: Design, symmetry: Symmetry | None, clockwise: bool) -> list[Section]:
    meshes = _meshes(design, symmetry) if _is_loaded(design) else {}
    return [_stiffness(design, mesh, measured, clockwise) for mesh, measured in meshes.items()]


def _stiffness(design: Design, mesh: SetMesh | None, symmetry: Symmetry | None, clockwise: bool) -> Section:
    try:
        return stiffness_section(mesh_stiffness(design, mesh=mesh, symmetry=symmetry, clockwise=clockwise))
    except InputError as error:
        pair = "ring_pair" if mesh == SetMesh.RING else "pair"
        return Section(
            stiffness_title(mesh),
            [f"It was not calculated: {error}"],
            [warning("stiffness_not_calculated", pair, f"The mesh stiffness was not calculated: {error}")],
        )
