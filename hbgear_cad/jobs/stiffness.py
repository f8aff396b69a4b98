"""The mesh stiffness of a pair and the choice of its relief or lead."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from hbgear_cad.analysis.stiffness.cycle import summarise
from hbgear_cad.analysis.stiffness.lead_choice import LeadChoice, best_lead
from hbgear_cad.analysis.stiffness.loaded_pair import SetMesh
from hbgear_cad.analysis.stiffness.measured_apex import MeasuredApex, measured_pair
from hbgear_cad.analysis.stiffness.options import Options
from hbgear_cad.analysis.stiffness.relief_choice import ReliefChoice, best_relief
from hbgear_cad.analysis.stiffness.result import MeshStiffness
from hbgear_cad.analysis.stiffness.solver import Solver
from hbgear_cad.analysis.symmetry.results import Symmetry
from hbgear_cad.formats.output import PathLike
from hbgear_cad.formats.symmetry_result import read_measured_apex
from hbgear_cad.jobs.stiffness_files import one_or_several
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.findings import Finding
from hbgear_cad.model.modifications import Relief
from hbgear_cad.model.mounting import Load
from hbgear_cad.model.table import Rule, rules

_RANGE = Rule(float, "", unit="µm", low=0, high=2000)


def mesh_stiffness(
    design: Design,
    *,
    mesh: str | None = None,
    model: str = "elastic",
    positions: int = 32,
    fineness: float = 1.0,
    clockwise: bool = False,
    held_diameter: float | None = None,
    mate_held_diameter: float | None = None,
    symmetry: Symmetry | PathLike | Sequence[Symmetry | PathLike] | None = None,
    root_stress: bool = True,
) -> MeshStiffness:
    """Stiffness, transmission error, load sharing and stresses of a design that has [mate] and [load].

    mesh: of a planetary set, "sun" (the default) or "ring".
    model: "elastic" solves both gears as elastic solids. "slices" is the commonly printed method
        of independent cantilevers.
    positions: angles of roll in the cycle, 3 to 1000.
    fineness: 1 to 2. It scales every resolution of the model, to check convergence.
    clockwise: the gear drives clockwise, seen from +Z, in place of anticlockwise.
    held_diameter, mate_held_diameter: the cylinder on which each gear is held rigidly. By default
        its bore, a ring's rim, or half the root diameter of a solid gear.
    symmetry: a result of `evaluate_symmetry`, or a file with the JSON of `hbgear symmetry`; or one for each gear.
        Its apex errors stand in place of those in [pair].
    root_stress: False leaves it out, which saves about a third of the time.
    """
    options = _options(locals())
    solver = Solver(measured_pair(design, _measured_apexes(symmetry), options), options)
    return summarise(solver)


def measured_jams(design: Design, mesh: SetMesh | None, symmetry: Symmetry) -> list[Finding]:
    """Whether the measured gear jams in this mesh. That depends on no load, so any will do."""
    loaded = replace(design, load=design.load or Load(torque=1.0))
    findings = measured_pair(loaded, _measured_apexes(symmetry), Options(mesh=mesh)).findings
    return [each for each in findings if each.code == "apex_jams"]


def _options(arguments: dict[str, Any]) -> Options:
    """Those among a job's arguments, checked. Each job spells them out, so that its signature shows them."""
    return Options(**{name: arguments[name] for name in rules(Options) if name in arguments})


def _measured_apexes(given: object) -> list[MeasuredApex]:
    return [_measured_apex(each) for each in one_or_several(given)]


def _measured_apex(given: object) -> MeasuredApex:
    if isinstance(given, Symmetry):
        sides = given.left_offset_mm, given.right_offset_mm
        return MeasuredApex(given.part, given.apex_offset_mm, given.apex_runout_mm, *sides, given.verdict, given.teeth)
    if isinstance(given, str | os.PathLike):
        return read_measured_apex(given)
    raise InputError("symmetry", f"is {shown(given)}. Pass a result of evaluate_symmetry, or the path of its JSON.")


def choose_relief(
    design: Design,
    *,
    order: float = 2.0,
    mesh: str | None = None,
    model: str = "elastic",
    positions: int = 32,
    fineness: float = 1.0,
    clockwise: bool = False,
    held_diameter: float | None = None,
    mate_held_diameter: float | None = None,
    symmetry: Symmetry | PathLike | Sequence[Symmetry | PathLike] | None = None,
) -> ReliefChoice:
    """Finds the amount and length of tip relief, alike on both gears, with the least transmission error.

    `order` is the relief's power: 1 is linear and 2 parabolic. Root relief and lead modifications stay
    as they are. The other options are those of `mesh_stiffness`.
    """
    order = rules(Relief)["order"].check("order", order)
    options = _options(locals())
    return best_relief(design, order, options, _measured_apexes(symmetry))


def choose_lead(
    design: Design,
    *,
    misalignment_range_um: float = 0.0,
    part: str | None = None,
    mesh: str | None = None,
    model: str = "elastic",
    positions: int = 32,
    fineness: float = 1.0,
    clockwise: bool = False,
    held_diameter: float | None = None,
    mate_held_diameter: float | None = None,
    symmetry: Symmetry | PathLike | Sequence[Symmetry | PathLike] | None = None,
) -> LeadChoice:
    """Finds each helix's slope and crowning with the least peak contact pressure at the design's torque.

    misalignment_range_um: how far the misalignment may lie from pair.misalignment_um, either way.
    part: the gear that gets them on both flanks, by default the driving one. Its other modifications stay.
    The other options are those of `mesh_stiffness`.
    """
    margin = _RANGE.check("misalignment_range_um", misalignment_range_um)
    options = _options(locals())
    return best_lead(design, part, margin, options, _measured_apexes(symmetry))
