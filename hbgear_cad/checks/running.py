"""The limits and the findings that a pair of gears shares with a pinion on its rack."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from hbgear_cad.geometry.numerics import Complexes
from hbgear_cad.geometry.profile import Profile, Segment
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.findings import Finding, fail, warning

GRAZING = 2e-5
"""Times the module: a thinner overlap is rounding."""
LEAST_CLEARANCE = 0.05
"""Times the module: about what the tolerances of a tip and a root diameter take up."""
LEAST_PAST = 5e-4
"""In mm of roll: a tip that passes a root form circle by less prints as being on it."""


def clearance_findings(teeth: Teeth, root: str, tip: str, clearance: float) -> Iterator[Finding]:
    """For the `clearance` between one part's `root` and the other's `tip`. `teeth` are either's."""
    amount = teeth.units.length(abs(clearance))
    way_out = f"Shorten that tip, or raise {root}.dedendum."
    if clearance < -GRAZING * teeth.module:
        text = f"The {tip}'s tip cuts {amount} into the {root}'s root{' circle' * (root != 'rack')}. {way_out}"
        yield fail("tip_in_root", tip, text)
    elif clearance < LEAST_CLEARANCE * teeth.module - 1e-9:
        text = f"The {tip}'s tip clears the {root}'s root by only {amount}. {way_out}"
        yield warning("small_tip_clearance", tip, text)


def root_way_out(own: Profile, shorten: str, *, shift_helps: bool = True) -> str:
    """A shift moves a rack just as far as it moves the tool, so there it is no help."""
    name = own.teeth.name
    if own.undercut and shift_helps:
        change = f"raise {name}.profile_shift"
    elif own.fillet.protuberance:
        change = f"cut the {name} deeper or with less protuberance"
    else:
        change = f"reduce {name}.root_radius"
        if own.teeth.gear.root_radius is None and not own.teeth.gear.internal:
            change = (
                f"give the tool's real {name}.root_radius: it is only assumed, and a small clearance needs a small one"
            )
    return f"{shorten}, or {change}."


def form_findings(own: Profile, other_name: str, past: float, way_out: str, strikes: bool) -> Iterator[Finding]:
    """The other's tip `past` this gear's root form circle: it `strikes` the fillet, or runs free."""
    name, units = own.teeth.name, own.teeth.units
    form = f"the {name}'s root form diameter, {units.length(2 * own.form_radius)}"
    where = f"the {other_name}'s tip runs {units.length(past)} of roll past {form}"
    if strikes:
        where = where if past > LEAST_PAST else f"the {other_name}'s tip strikes the fillet under {form}"
        yield fail("tip_in_fillet", other_name, f"Tip-to-fillet interference: {where}. {way_out}")
    elif past > LEAST_PAST and (own.undercut or own.fillet.protuberance):
        yield warning(
            "contact_lost_in_undercut",
            name,
            f"Contact is lost in the {name}'s undercut: {where}, without touching. "
            f"That shortens the transverse contact ratio by {past / own.teeth.base_pitch:.3f}.",
        )
    elif past > LEAST_PAST:
        yield warning("tip_past_form", other_name, f"It barely clears the fillet: {where}. {way_out}")


def sampled(segments: Sequence[Segment], count: int) -> Complexes:
    return np.concatenate([segment.curve(np.linspace(0, 1, count)) for segment in segments])
