"""Ranks a shop's hobs for a gear."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from hbgear_cad.geometry.numerics import round_up
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.groove.advice import best_overhang, longest_overhang
from hbgear_cad.groove.hobs import needs, set_up
from hbgear_cad.groove.plan import chosen_width
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.hob import Groove, Hob, HobHand
from hbgear_cad.model.shop_hob import ShopHob

MODULE_TOLERANCE = 5e-4
"""Relative. A module written to four figures matches, and the nearest diametral pitch does not."""
ANGLE_TOLERANCE = 0.01


class Status(StrEnum):
    """From best to worst. FITS_SHIFTED needs the overhang cut down to `longest_overhang_mm`."""

    FITS = "fits"
    FITS_SHIFTED = "fits_shifted"
    RULED_OUT = "ruled_out"


@dataclass(frozen=True, kw_only=True)
class RankedHob:
    """One hob's place. Its figures are None if it cannot cut the teeth at all.

    `minimum_width_mm` is with the hob as listed: centred, unless it has an overhang.
    `width_mm` is the drawing's groove or, if there is none yet, the one that this hob would give.
    """

    name: str
    hob: Hob
    status: Status
    reason: str | None = None
    rank: int | None = None
    minimum_width_mm: float | None = None
    width_mm: float | None = None
    margin_mm: float | None = None
    longest_overhang_mm: float | None = None
    best_overhang_mm: float | None = None
    best_minimum_width_mm: float | None = None


@dataclass(frozen=True, kw_only=True)
class MatchedHobs:
    """The best right-hand and left-hand hob of the list, each cutting only the helices of its own hand."""

    right: str
    left: str
    minimum_width_mm: float
    fits: bool


@dataclass(frozen=True, kw_only=True)
class HobRanking:
    """The hobs, best first. `fits` says whether any of them, or the matched two, can cut the gear."""

    fits: bool
    hobs: tuple[RankedHob, ...]
    matched: MatchedHobs | None
    warnings: tuple[str, ...] = ()


def rank(members: Sequence[Teeth], groove: Groove, hobs: Sequence[ShopHob]) -> HobRanking:
    """Those that fit as listed come first, then those that fit shifted; among equals, the narrowest need."""
    judged = [_judge(members, groove, listed) for listed in hobs]
    judged.sort(key=lambda entry: (list(Status).index(entry.status), entry.minimum_width_mm or math.inf))
    usable = sum(entry.status != Status.RULED_OUT for entry in judged)
    ranked = [replace(entry, rank=place + 1) if place < usable else entry for place, entry in enumerate(judged)]
    matched = _best_matched(members, groove, hobs)
    warnings = []
    if any(listed.pressure_angle is None and not _wrong_rack(members[0], listed) for listed in hobs):
        warnings.append(
            f"Hobs listed with no pressure angle are taken to have the gear's, {members[0].gear.pressure_angle:g}°."
        )
    fits = bool(usable or (matched and matched.fits))
    return HobRanking(fits=fits, hobs=tuple(ranked), matched=matched, warnings=tuple(warnings))


def _judge(members: Sequence[Teeth], groove: Groove, listed: ShopHob) -> RankedHob:
    hob = listed.hob
    if reason := _wrong_rack(members[0], listed) or _cannot_cut(members, hob):
        return RankedHob(name=listed.name, status=Status.RULED_OUT, reason=reason, hob=hob)
    minimum = float(needs(members, hob)[0])
    width = chosen_width(minimum, groove.clearance) if groove.width is None else groove.width
    best, best_width = best_overhang(members, hob)
    status, longest = Status.FITS, None
    if minimum > width:
        longest = longest_overhang(members, hob, width)
        if longest is None:
            status = Status.RULED_OUT
            reason = f"The groove is too narrow: even at its best overhang it needs {round_up(best_width):.3f} mm."
        else:
            status, reason = Status.FITS_SHIFTED, f"Fits if shifted to an overhang of {best:.3f} to {longest:.3f} mm."
    elif _face_used_up(members, width):
        status, reason = Status.RULED_OUT, f"Its groove of {width:g} mm would use up the face width."
    return RankedHob(
        name=listed.name,
        status=status,
        reason=reason,
        hob=hob,
        minimum_width_mm=minimum,
        width_mm=width,
        margin_mm=width - minimum,
        longest_overhang_mm=longest,
        best_overhang_mm=best,
        best_minimum_width_mm=best_width,
    )


def _face_used_up(members: Sequence[Teeth], width: float) -> bool:
    return any((teeth.gear.face_width or math.inf) <= width for teeth in members)


def _wrong_rack(teeth: Teeth, listed: ShopHob) -> str | None:
    if abs(listed.module / teeth.module - 1) > MODULE_TOLERANCE:
        return f"Its module is {listed.module:g} mm, and the gear's {teeth.module:g} mm."
    angle = teeth.gear.pressure_angle
    if listed.pressure_angle is not None and abs(listed.pressure_angle - angle) > ANGLE_TOLERANCE:
        return f"Its pressure angle is {listed.pressure_angle:g}°, and the gear's {angle:g}°."
    return None


def _cannot_cut(members: Sequence[Teeth], hob: Hob) -> str | None:
    try:
        for teeth in members:
            set_up(teeth, hob)
    except InputError as error:
        problem = error.problem.rpartition(". ")[0]  # The last sentence tells how to mend a design file.
        return f"Its {error.key.removeprefix('hob.').replace('_', ' ')} {problem}."
    return None


def _best_matched(members: Sequence[Teeth], groove: Groove, hobs: Sequence[ShopHob]) -> MatchedHobs | None:
    best: dict[str, tuple[float, str]] = {}
    for listed in hobs:
        hob = replace(listed.hob, hand=HobHand.MATCHED)
        if not (_wrong_rack(members[0], listed) or _cannot_cut(members, hob)):
            found = float(needs(members, hob)[0]), listed.name
            best[listed.hob.hand] = min(best.get(listed.hob.hand, found), found)
    if HobHand.RIGHT not in best or HobHand.LEFT not in best:
        return None
    right, left = best[HobHand.RIGHT], best[HobHand.LEFT]
    minimum = max(right[0], left[0])
    width = chosen_width(minimum, groove.clearance) if groove.width is None else groove.width
    fits = width >= minimum and not _face_used_up(members, width)
    return MatchedHobs(right=right[1], left=left[1], minimum_width_mm=minimum, fits=fits)
