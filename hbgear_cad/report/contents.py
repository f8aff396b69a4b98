"""What the report holds, and in which order. An analysis joins it by adding its Section in `write_report`."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

from hbgear_cad.analysis.symmetry.results import Symmetry
from hbgear_cad.formats.output import check_output, replacing
from hbgear_cad.layout import lay_out
from hbgear_cad.model.design import Design
from hbgear_cad.report import groove, inputs
from hbgear_cad.report.dimensions_section import dimensions_section
from hbgear_cad.report.page import render
from hbgear_cad.report.section import Finding, Section
from hbgear_cad.report.stiffness_section import stiffness_section
from hbgear_cad.report.symmetry import symmetry_section
from hbgear_cad.report.tooth_profile import profile_section


@dataclass(frozen=True, kw_only=True)
class Report:
    """The page that was written, and what stands at its top. `passed` is False if any finding failed."""

    files: tuple[Path, ...]
    passed: bool
    findings: tuple[Finding, ...]
    warnings: tuple[str, ...] = ()


def write_report(
    design: Design,
    path: str | os.PathLike[str],
    *,
    title: str | None = None,
    hobs: str | os.PathLike[str] | None = None,
    symmetry: Symmetry | None = None,
) -> Report:
    """Writes one self-contained HTML page on the design. `hobs` is a CSV list of the shop's hobs, to rank in it.

    `symmetry`, from `evaluate_symmetry`, adds the inspection of a finished gear.
    """
    target = check_output(path, (".html", ".htm"))
    layout = lay_out(design)
    ranking = groove.ranking_section(design, hobs) if hobs else None  # A bad list is refused before the long work.
    candidates: list[Section | None] = [
        inputs.gear_section(layout),
        inputs.inputs_section(layout),
        dimensions_section(layout),
        profile_section(layout),
        *groove.width_sections(layout),
        groove.kernel_section(layout),
        groove.rules_section(layout),
        groove.advice_section(layout),
        ranking,
        stiffness_section(design),
        symmetry_section(symmetry) if symmetry else None,
    ]
    sections = [section for section in candidates if section]
    findings = tuple(finding for section in sections for finding in section.findings)
    warnings = tuple(dict.fromkeys([*layout.warnings, *(each for section in sections for each in section.warnings)]))
    page = render(design, title or target.stem, findings, warnings, sections)
    with replacing(target) as draft:
        draft.write_text(page, encoding="utf-8")
    passed = all(finding.passed is not False for finding in findings)
    return Report(files=(target,), passed=passed, findings=findings, warnings=warnings)
