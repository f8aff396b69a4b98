"""A shaper cutter's depth follows from the teeth's thickness, so its tip reaches the root only if its diameter suits.

The plan and the solid take it to do so. Here the design is laid out again, with the root that the cutter does leave.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from hbgear_cad.checks.infeed import is_depth_open
from hbgear_cad.checks.trouble import trouble_with
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.shop_hob import OTHER_RACK
from hbgear_cad.model.tools import Shaper
from hbgear_cad.tools.process import Process
from hbgear_cad.tools.shaper_limits import stages
from hbgear_cad.tools.shaper_mesh import TIP_CLEARANCE, ShaperMesh

ROUNDING = 0.001
"""In modules: a root that misses by less is the design's."""


class CutRoot(NamedTuple):
    """The cutter in the table `key` goes `deeper` modules under the root of these `teeth`, at the stage `mesh`."""

    teeth: Teeth
    key: str
    shaper: Shaper
    mesh: ShaperMesh
    deeper: float


Judge = Callable[[CutRoot], Sequence[Finding]]
"""Gives the findings, in the same groove, with that root, or raises the refusal."""


def cut_roots(process: Process) -> list[CutRoot]:
    """The deepest and the shallowest over the cutter's life and the teeth's tolerance, where they miss; worst first."""
    teeth, shaper = process.teeth, process.tooling.cutter
    if not isinstance(shaper, Shaper):
        return []
    meshes = [mesh for each in (teeth, teeth.thinnest) for mesh in stages(each.with_stock(shaper.stock), shaper)]
    roots = [CutRoot(teeth, process.tooling.cutter_key, shaper, mesh, _deeper(mesh, shaper)) for mesh in meshes]
    roots.sort(key=lambda each: each.deeper)
    missing = [each for each, sense in ((roots[0], -1), (roots[-1], 1)) if sense * each.deeper > ROUNDING]
    return sorted(missing, key=lambda each: -abs(each.deeper))


def _deeper(mesh: ShaperMesh, shaper: Shaper) -> float:
    """Sharpening takes as much off the tip's radius as off the shift. With no diameter, the addendum is the rack's."""
    module = mesh.teeth.module
    if shaper.diameter is None:
        return (mesh.usual_tip_radius - mesh.tip_radius) / module
    return (shaper.diameter / 2 - mesh.tip_radius) / module - (shaper.profile_shift - mesh.shift)


def depth_findings(process: Process, found: Sequence[Finding], judge: Judge) -> Iterator[Finding]:
    """`found` are the design's own findings. A cutter of stated diameter that spoils the gear is refused."""
    roots = cut_roots(process)
    for root in roots:
        if root.shaper.diameter and abs(root.deeper) > TIP_CLEARANCE:
            raise _refusal(root, "")
        if trouble := trouble_with(partial(judge, root), found):
            if root.shaper.diameter:
                raise _refusal(root, f" With that root, the design {trouble}")
            yield _doubt(root, f" With that root, the design {trouble}")
            return
    if roots and abs(roots[0].deeper) > OTHER_RACK:
        yield _doubt(roots[0], "")


def _doubt(root: CutRoot, trouble: str) -> Finding:
    name, units = root.teeth.name, root.teeth.units
    if root.shaper.diameter:
        text = f"The shaper cutter's diameter is {units.stated(root.shaper.diameter)}, so it {_cuts(root)}. "
        return warning("shaper_root_differs", name, text + _way_out(root))
    new = _new(root)
    return warning(
        "shaper_diameter_assumed",
        name,
        f"The shaper cutter's outside diameter ({root.key}.diameter) is not given. The {name} is planned for "
        f"{units.length(2 * new.tip_radius)}, but a usual cutter with this shift has "
        f"{units.length(2 * new.usual_tip_radius)}, and {_cuts(root)}.{trouble}",
    )


def _refusal(root: CutRoot, trouble: str) -> InputError:
    size = root.teeth.units.stated(root.shaper.diameter or 0.0)
    return InputError(f"{root.key}.diameter", f"is {size}, so the cutter {_cuts(root)}.{trouble}", _way_out(root))


def _cuts(root: CutRoot) -> str:
    teeth, planned = root.teeth, root.mesh.teeth.root_circle_radius
    cut, drawn = (teeth.units.length(2 * (planned - teeth.outward * each * teeth.module)) for each in (root.deeper, 0))
    when = "" if root.mesh.shift == root.shaper.profile_shift else f", when worn to a shift of {root.mesh.shift:.3g},"
    return f"cuts{when} the {teeth.name}'s root to a diameter of {cut} in place of {drawn}"


def _way_out(root: CutRoot) -> str:
    name, needed = root.teeth.name, root.teeth.units.length(2 * _new(root).tip_radius)
    infeed = f', or {name}.thinning = "infeed"' * is_depth_open(root.teeth)
    return f"A new cutter of {needed} reaches the drawn root. Take another, or change {name}.root_diameter{infeed}."


def _new(root: CutRoot) -> ShaperMesh:
    return next(stages(root.teeth.with_stock(root.shaper.stock), root.shaper))
