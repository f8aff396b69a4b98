"""The planner's questions about a design: what would fit, which hob to take, and how the width varies."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

from numpy.typing import ArrayLike

from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.groove.advice import GrooveAdvice, advise
from hbgear_cad.groove.chart import GrooveChart, make_chart
from hbgear_cad.groove.hobs import assumed_hob_warning, needs, typical_hob
from hbgear_cad.groove.ranking import HobRanking, rank
from hbgear_cad.layout import Layout, lay_out
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.shop_hob import ShopHob


def advise_groove(design: Design) -> GrooveAdvice | None:
    """Which hob diameters, overhangs and hands fit the design's groove, and the narrowest groove for its hob.

    With no hob, the advice starts from a typical one. It is None for an internal gear alone, which is not hobbed,
    and for teeth that no typical hob can cut.
    """
    layout = lay_out(design)
    members = hobbed_teeth(layout)
    hob = design.hob or typical_hob(design.gear.module)
    if not members or math.isinf(needs(members, hob)[0]):
        return None
    advice = advise(members, hob, layout.groove.width_mm, design.groove.clearance, assumed=design.hob is None)
    return replace(advice, warnings=() if design.hob else (assumed_hob_warning(hob),))


def rank_hobs(design: Design, hobs: Iterable[ShopHob]) -> HobRanking:
    """Ranks hobs, such as `load_hobs` reads, for the design's gear or pair. The design's own hob is ignored."""
    listed = list(hobs) if isinstance(hobs, Iterable) else []
    if not listed or not all(isinstance(hob, ShopHob) for hob in listed):
        raise InputError("hobs", f"is {shown(hobs)}. Pass one or more ShopHob, as from load_hobs(path).")
    members = hobbed_teeth(_without_hob(design))
    if not members:
        raise _not_hobbed("gear")
    return rank(members, design.groove, listed)


def chart_groove(
    design: Design,
    *,
    helix_angle: ArrayLike | None = None,
    hob_diameter: ArrayLike | None = None,
    teeth: ArrayLike | None = None,
    overhang: ArrayLike | None = None,
    part: str = "gear",
) -> GrooveChart:
    """The minimum width for every combination of the lists given, in degrees and mm. The rest stays as designed.

    The result's arrays have an axis for each list, in the order of the arguments here.
    """
    given = {"helix_angle": helix_angle, "hob_diameter": hob_diameter, "teeth": teeth, "overhang": overhang}
    varied = {name: values for name, values in given.items() if values is not None}
    if not varied:
        raise InputError("helix_angle", "is missing. Give values for it, or for hob_diameter, teeth or overhang.")
    own = _without_hob(design).part(part).teeth
    if own.gear.internal:
        raise _not_hobbed(part)
    hob = design.hob or typical_hob(own.module)
    chart = make_chart(own, hob, design.groove.width, varied)
    if design.hob:
        return chart
    return replace(chart, warnings=(assumed_hob_warning(hob, sized=hob_diameter is None), *chart.warnings))


def hobbed_teeth(layout: Layout) -> list[Teeth]:
    """The layout's external gears."""
    return [part.teeth for part in layout.parts if not part.gear.internal]


def _without_hob(design: Design) -> Layout:
    """Checks the gears alone, so that a hob which cannot cut them does not stop the search for one that can."""
    if not isinstance(design, Design):
        return lay_out(design)
    groove = design.groove
    width = 2 * groove.corner_radius + design.gear.module if groove.width is None else groove.width
    return lay_out(replace(design, hob=None, groove=replace(groove, width=width)))


def _not_hobbed(part: str) -> InputError:
    return InputError(f"{part}.internal", "is true, and an internal gear cannot be hobbed. Choose an external gear.")
