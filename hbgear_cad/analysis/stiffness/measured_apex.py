"""A measured apex error, as the pair's `apex_offset` and `apex_runout`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from hbgear_cad.analysis.stiffness.loaded_pair import LoadedPair, loaded_pair
from hbgear_cad.analysis.stiffness.options import Options
from hbgear_cad.analysis.symmetry.results import MeasuredTeeth, measured_teeth
from hbgear_cad.checks.mounting import mounting_findings
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.findings import note, warning
from hbgear_cad.model.modifications import Flanks


@dataclass(frozen=True)
class MeasuredApex:
    """The figures of one gear's `Symmetry` that act on its load, under the same names."""

    part: str
    apex_offset_mm: float
    apex_runout_mm: float | None
    left_offset_mm: float | None
    right_offset_mm: float | None
    verdict: str | None
    teeth: MeasuredTeeth | None


def measured_pair(design: Design, measured: Sequence[MeasuredApex], options: Options) -> LoadedPair:
    """The design's pair with these measurements in place of its own apex errors.

    An offset is the axial move of a gear's flanks, as the key is, so it carries over one to one; the mate's counts
    against the gear's. The two gears' runouts add up, as they do whenever their high spots meet.
    """
    loaded = loaded_pair(design, options.mesh)
    if not measured:
        return loaded
    names, units = [part.teeth.name for part in loaded.parts], loaded.pair.gear.units
    offset, idle_offset, runout, findings = 0.0, 0.0, 0.0, []
    for number, each in enumerate(measured):
        if each.part not in names:
            raise InputError("symmetry", f"is of {shown(each.part)}. Give that of the {' or the '.join(names)}.")
        if each.part in [earlier.part for earlier in measured[:number]]:
            raise InputError("symmetry", f"is given twice for the {each.part}. Give one result for each gear.")
        index = names.index(each.part)
        flank = loaded.parts[index].flank_name(loaded.sides(clockwise=options.clockwise)[index])
        sides = each.left_offset_mm, each.right_offset_mm
        own, idle = sides if flank == Flanks.LEFT else sides[::-1]
        doubts = []
        if each.teeth is None:
            doubts.append("it does not say which teeth it was of, so check that it is this gear's, or evaluate it anew")
        else:
            require_same_teeth(each.teeth, loaded.parts[index].teeth)
        if own is None:
            doubts.append(f"it has no figure for the {flank} flanks, which carry the load, so its mean offset is taken")
        if each.apex_runout_mm is None:
            doubts.append("it shows no runout, so none is taken")
        if each.verdict == "withheld":
            doubts.append("its verdict was withheld, so its readings may be wrong")
        if doubts:
            text = f"Mind the {loaded.called(each.part)}'s measurement: {'; '.join(doubts)}."
            findings.append(warning("measured_apex_in_doubt", each.part, text))
        offset += (-1 if index else 1) * (each.apex_offset_mm if own is None else own)
        idle_offset += (-1 if index else 1) * (each.apex_offset_mm if idle is None else idle)
        runout += each.apex_runout_mm or 0.0
    gears = " and ".join(loaded.called(each.part) for each in measured)
    text = (
        f"The measured {gears} {'give' if len(measured) > 1 else 'gives'} the loaded flanks an apex offset of "
        f"{units.length(offset, 4)} and a runout of {units.length(runout, 4)}."
    )
    if loaded.pair.name == "pair":
        text += " These stand in place of pair.apex_offset and pair.apex_runout."
    try:
        mounting = replace(loaded.mounting, apex_offset=offset, apex_runout=runout)
    except InputError as error:
        raise InputError("symmetry", f"gives an error that is beyond this model: {error}") from None
    findings += loaded.own([note("measured_apex_used", "pair", text)])
    known = {(each.code, each.part) for each in loaded.findings}
    jams = loaded.own(mounting_findings(mounting, loaded.pair, loaded.parts, loaded.planetary, idle_offset=idle_offset))
    findings += [each for each in jams if (each.code, each.part) not in known]
    return replace(loaded, mounting=mounting, findings=(*loaded.findings, *findings))


def require_same_teeth(measured: MeasuredTeeth, teeth: Teeth) -> None:
    """Sizes may differ in their last digits, as they do between two ways of stating one gear."""
    own = measured_teeth(teeth)
    if not (
        (measured.count, measured.hand) == (own.count, own.hand)
        and math.isclose(measured.normal_module_mm, own.normal_module_mm, rel_tol=1e-4)
        and math.isclose(measured.helix_angle_deg, own.helix_angle_deg, abs_tol=0.01)
    ):
        theirs, ours = (
            f"{each.count} teeth of normal module {each.normal_module_mm:g} mm at {each.helix_angle_deg:g}°, "
            f"{each.hand} hand"
            for each in (measured, own)
        )
        raise InputError(
            "symmetry", f"was measured on {theirs}, but the {teeth.name} has {ours}. Give this gear's own result."
        )
