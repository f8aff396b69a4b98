"""A groove plan in a few words, with lengths in the user's units."""

from __future__ import annotations

from hbgear_cad.groove.plan import Case, GroovePlan
from hbgear_freecad.units import length_text

_CASES = {Case.TANGENT: "tangent", Case.END_FACE: "the hob's end face"}


def governing_plan(plan: GroovePlan) -> GroovePlan:
    """The gear's plan or the mate's, whichever needs the wider groove."""
    return max(plan.by_gear().values(), key=lambda each: each.minimum_width_mm or 0.0)


def governing_case(plan: GroovePlan) -> str:
    """The helix that sets the minimum, and what limits the hob's reach there. Empty with no hob."""
    widest = governing_plan(plan)
    helix = max(widest.helices, key=lambda each: each.minimum_width_mm or 0.0)
    if helix.case is None:
        return ""
    where = "both helices" if widest.governing_helix == "both" else f"{widest.governing_helix} helix"
    owner = "" if plan.mate is None else " of the gear" if widest is plan else " of the mate"
    return f"{where}{owner}, {_CASES[helix.case]}".capitalize()


def verdict(plan: GroovePlan) -> str:
    widest = governing_plan(plan)
    if widest.margin_mm is None:
        return "Not checked: no gear here has a hob."
    hob = "The assumed hob" if widest.hob_assumed else "The hob"
    if widest.fits:
        return f"{hob} fits, with {length_text(widest.margin_mm)} to spare."
    return f"{hob} does not fit: the groove is {length_text(-widest.margin_mm, up=True)} too narrow."
