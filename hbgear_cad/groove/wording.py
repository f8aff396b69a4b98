"""The plan in words, so that the command and the report say the same."""

from __future__ import annotations

from hbgear_cad.geometry.numerics import round_up
from hbgear_cad.groove.plan import HELIX_NAMES, Case, GroovePlan, HelixPlan
from hbgear_cad.model.hob import Hob, HobHand


def millimetres(value: float | None, decimals: int = 3) -> str:
    return "-" if value is None else f"{round(value, decimals) + 0.0:.{decimals}f}"


def hob(hob: Hob) -> str:
    """Such as "Ø71 mm, 1 start, right hand, 50 mm long, overhang 25 mm"."""
    starts = hob.starts or 1
    words = [
        f"Ø{hob.diameter:g} mm",
        f"{starts} start{'s' * (starts > 1)}" if hob.lead_angle is None else f"lead angle {hob.lead_angle:g}°",
        "one of each hand" if hob.hand == HobHand.MATCHED else f"{hob.hand} hand",
    ]
    if hob.length:
        words.append(f"{hob.length:g} mm long")
    words.append(f"overhang {hob.ends[0]:g} mm" if hob.length or hob.overhang else "any length")
    return ", ".join(words)


def verdict(plan: GroovePlan) -> str:
    """Whether the hob fits, by how much, and which helix decides it."""
    groove = f"the {plan.width_mm:g} mm groove" if plan.width_mm else "a continuous herringbone"
    if plan.minimum_width_mm is None or plan.margin_mm is None:
        size = f"The groove is {plan.width_mm:g} mm wide" if plan.width_mm else "There is no groove"
        return f"{size}. No hob is checked."
    governs = "both helices alike" if plan.governing_helix == "both" else f"the {plan.governing_helix} helix"
    need = f"It needs {round_up(plan.minimum_width_mm):.3f} mm, set by {governs}."
    if plan.fits:
        return f"The hob fits {groove}, with {plan.margin_mm:.3f} mm to spare. {need}"
    return f"The hob does not fit {groove}, by {round_up(-plan.margin_mm):.3f} mm. {need}"


def kernel_verdict(plan: GroovePlan) -> str:
    """What the cross-check found, for a plan that has been verified."""
    pairs = [(helix.kernel_reach_mm, helix.reach_mm) for helix in plan.helices]
    gap = max(abs(found - reach) for found, reach in pairs if found is not None and reach is not None)
    if not plan.kernel_agrees:
        return f"Open CASCADE DISAGREES with the formula (the reaches differ by {gap:.1e} mm). Do not cut to this plan."
    collides = any(helix.kernel_collides for helix in plan.helices)
    return (
        f"Open CASCADE agrees: its reach is within {max(gap, 1e-9):.0e} mm of the formula's, and at the end of its "
        f"stroke the hob {'cuts into' if collides else 'clears'} the other helix."
    )


def helix_table(plan: GroovePlan) -> tuple[list[str], list[list[str]]]:
    """Header and rows of the figures behind the minimum, a column to each helix."""
    columns = [_helix_column(helix) for helix in plan.helices]
    header = [f"{name} ({helix.hand} hand)" for name, helix in zip(HELIX_NAMES, plan.helices, strict=True)]
    return ["Helix", *header], [[label, *(column[label] for column in columns)] for label in columns[0]]


def _helix_column(helix: HelixPlan) -> dict[str, str]:
    column = {
        "Swivel, °": millimetres(helix.swivel_deg),
        "Reach is set by": "hob's end" if helix.case == Case.END_FACE else "tangent",
        "Reach, mm": millimetres(helix.reach_mm),
        "Section overrun, mm": millimetres(helix.section_overrun_mm),
        "Contact overrun, mm": millimetres(helix.contact_overrun_mm),
        "Minimum width, mm": millimetres(helix.minimum_width_mm),
    }
    if helix.kernel_reach_mm is not None:
        column["Kernel's reach, mm"] = millimetres(helix.kernel_reach_mm)
        column["Kernel's clearance, mm"] = millimetres(helix.kernel_clearance_mm)
    return column
