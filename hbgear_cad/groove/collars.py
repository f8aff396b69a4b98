"""Whether a shaft's collar stands in the hob's way at the outer end of a helix."""

from __future__ import annotations

import math

from hbgear_cad.geometry.blank import end_outline
from hbgear_cad.geometry.part import HELICES, Part
from hbgear_cad.groove.hobs import set_up
from hbgear_cad.groove.plan import HELIX_NAMES
from hbgear_cad.groove.reach import reach
from hbgear_cad.model.hob import Hob


def collar_warnings(part: Part, hob: Hob) -> list[str]:
    """The hob passes the end face by its overrun too, and reaches into any step above the root circle."""
    root, found = part.teeth.root_radius, []
    for index, helix in enumerate(HELICES):
        for radius, height in end_outline(part, helix)[::2]:
            if radius <= root:
                continue
            cut = set_up(part.teeth, hob)[index]
            gap, need = abs(height) - part.face_width / 2, math.inf
            if radius - root < cut.hob_radius:
                need = float(reach(radius, cut.hob_radius, radius - root, cut.swivel, hob.ends[1]).height + cut.overrun)
            if gap < need:
                room = f"needs {need:.1f} mm" if math.isfinite(need) else "has its very axis inside that diameter"
                found.append(
                    f"The Ø{2 * radius:g} step of {part.teeth.name}.shaft.{HELIX_NAMES[index]} is in the hob's way: "
                    f"it stands {gap:g} mm from the end face, and the hob {room}. Move it out, or reduce it."
                )
    return found
