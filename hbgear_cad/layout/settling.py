"""A design's teeth, which are settled before any tool is looked at."""

from __future__ import annotations

from hbgear_cad.checks.infeed import is_depth_open, with_infeed
from hbgear_cad.drawing.readings import readings
from hbgear_cad.drawing.repeats import check_repeats
from hbgear_cad.drawing.settle import Settled, settle
from hbgear_cad.geometry.pair import check_backlash
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Finding
from hbgear_cad.model.memo import shared
from hbgear_cad.model.tools import TOOLS


def settled_teeth(design: Design) -> tuple[Teeth, ...]:
    """Those of each gear, as `lay_out` finds them with any tools."""
    return settled_and_read(design)[0].members


def fed_teeth(design: Design) -> tuple[Teeth, ...]:
    """The same, as `lay_out` tries them with infeed. There are none if the design leaves no depth open."""
    settled = settled_and_read(design)[0]
    names = tuple(teeth.name for teeth in settled.members if is_depth_open(teeth))
    try:
        return fed_deeper(design, settled, names).members if names else ()
    except InputError:
        return ()


@shared(lambda design: tuple(value for name, value in vars(design).items() if name not in TOOLS))
def settled_and_read(design: Design) -> tuple[Settled, list[Finding]]:
    """The teeth and the pairs, and the findings on how the drawing was read."""
    settled = settle(design)
    check_repeats(design, settled)
    for pair in settled.pairs:
        check_backlash(pair)
    return settled, list(readings(design, settled))


@shared(lambda design, settled, names: (id(settled), names))
def fed_deeper(design: Design, settled: Settled, names: tuple[str, ...]) -> Settled:
    """The teeth and the pairs, if the gears of these names were thinned by infeed."""
    return settle(with_infeed(design, settled.members, names))
