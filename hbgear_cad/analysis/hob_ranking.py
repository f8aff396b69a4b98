"""Ranks a shop's hobs, wheels and cutters for a design."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from hbgear_cad.analysis.tool_batch import prepare, set_all
from hbgear_cad.analysis.tool_form import ASKED_OF_ALL
from hbgear_cad.analysis.tool_guesses import DOUBTS
from hbgear_cad.analysis.tool_partners import with_partners
from hbgear_cad.analysis.tool_roles import Role
from hbgear_cad.analysis.tool_trial import Candidate, HobStatus, RankedHob, RankedTool, Trial
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.groove.plan import DOUBTFUL_SIZE
from hbgear_cad.layout import Layout
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Checked, Finding, cutting_failures, fail, warning
from hbgear_cad.model.hob import Hob, HobHand
from hbgear_cad.model.memo import sharing
from hbgear_cad.model.shop_hob import Listed, ShopHob
from hbgear_cad.model.table_source import TableSource
from hbgear_cad.model.tooling import tooling
from hbgear_cad.tools.hob_batch import settings

_POOR_ROOT = ("grinding_notch", "root_left_proud")
_STATUSES = list(HobStatus)
_Entry = TypeVar("_Entry", bound=RankedTool)


@dataclass(frozen=True, kw_only=True)
class MatchedHobs:
    """The best right-hand and left-hand hob of the list, each cutting only the helices of its own hand.

    `minimum_width_mm` is with both as listed. Where `status` says that they fit only when shifted,
    `longest_overhang_mm` is the shorter of their limits, and `right_hob` and `left_hob` give each one's range.
    """

    right: str
    left: str
    minimum_width_mm: float
    fits: bool
    status: HobStatus
    longest_overhang_mm: float | None
    right_hob: RankedHob
    left_hob: RankedHob


@dataclass(frozen=True, kw_only=True)
class HobRanking(Checked):
    """`tools` has the whole list, by role and best first within it. `hobs` has the hobs, ranked among themselves.

    `fits` says whether each role that the design needs, and that the list has tools for, can be filled.
    """

    fits: bool
    hobs: tuple[RankedHob, ...]
    matched: MatchedHobs | None
    tools: tuple[RankedTool, ...] = ()
    source: TableSource | None = None

    @property
    def roles(self) -> list[Role]:
        return list(dict.fromkeys(entry.role for entry in self.tools))

    @property
    def only_hobs(self) -> bool:
        return len(self.hobs) == len(self.tools)

    def in_role(self, role: Role) -> tuple[RankedTool, ...]:
        return tuple(entry for entry in self.tools if entry.role == role)

    def has_fit(self, role: Role) -> bool:
        return bool(_statuses(self, role))

    def noun(self, role: Role) -> str:
        """What messages call a tool in this role."""
        return "hob" if self.only_hobs else role.replace("_", " ")


def rank(layout: Layout, design: Design, tools: Sequence[Listed]) -> HobRanking:
    """`layout` is the design's, which may be without the tools that are sought."""
    of_the_tool = {*_POOR_ROOT, *DOUBTS} - {*DOUBTFUL_SIZE}
    known = [each for each in layout.findings if each not in layout.fit.findings and each.code not in of_the_tool]
    trial = Trial(design, [part.teeth for part in layout.parts], known, layout.fit.width)
    with sharing():
        candidates = trial.candidates(tools)
        hobs = [each for each in candidates if isinstance(each.listed, ShopHob) and not each.unsuited]
        hobbed = trial.hobbed_teeth(hobs[0]) if hobs else []
        prepare(hobbed, [_hob(each) for each in hobs], trial.stated_width)
        if hobs and (fed := trial.hobbed_teeth(hobs[0], fed=True)):
            set_all(fed, [_hob(each) for each in hobs])
        tried = with_partners(candidates, [trial.of(each) for each in candidates])
        matched = _best_matched(trial, hobs, hobbed)
    by_role = {role: _ranked([each for each in tried if each.role == role]) for role in Role}
    ranking = HobRanking(
        fits=True,
        hobs=_ranked([entry for entry in by_role[Role.CUTTER] if isinstance(entry, RankedHob)]),
        matched=matched,
        tools=tuple(entry for entries in by_role.values() for entry in entries),
    )
    findings = [*known, *_guess_findings(ranking, trial)]
    for role, name in _needed(design, candidates).items():
        findings += _role_findings(ranking, role, name)
    return replace(ranking, fits=not cutting_failures(findings), findings=tuple(findings))


def _ranked(entries: list[_Entry]) -> tuple[_Entry, ...]:
    return tuple(
        entry if entry.status == HobStatus.RULED_OUT or entry.rank == place else replace(entry, rank=place)
        for place, entry in enumerate(sorted(entries, key=_merit), start=1)
    )


class _Merit(NamedTuple):
    """Less is better, and an earlier field counts for more: remarks weigh more than the need of a shift."""

    ruled_out: bool = False
    fails_alone: bool = False
    lacks_reach: bool = False
    has_remarks: bool = False
    needs_shift: bool = False
    guessed: bool = False
    asked: bool = False
    poor_root: bool = False
    width: float = math.inf
    own_width: float = math.inf


def _merit(entry: RankedTool) -> _Merit:
    width, own_width = entry.minimum_width_mm or math.inf, entry.own_minimum_width_mm or math.inf
    if entry.status == HobStatus.RULED_OUT:
        return _Merit(ruled_out=True, fails_alone=not entry.fits_alone, width=width, own_width=own_width)
    return _Merit(
        lacks_reach="reach" in entry.guessed,
        has_remarks=bool(entry.remarks),
        needs_shift=entry.status == HobStatus.FITS_SHIFTED,
        guessed=not ASKED_OF_ALL.issuperset(entry.guessed) or any(each.code in DOUBTS for each in entry.findings),
        asked=not ASKED_OF_ALL.isdisjoint(entry.guessed),
        poor_root=any(each.code in _POOR_ROOT for each in entry.findings),
        width=width,
        own_width=own_width,
    )


def _needed(design: Design, candidates: Sequence[Candidate]) -> dict[Role, str]:
    """Each role that must be filled, with its first gear. A design with no wheel and no stock can do without one."""
    places = {each.place.role: each.place for each in candidates if each.place.gears}
    if wheel := places.get(Role.WHEEL):
        cutters = (tooling(design, name).cutter for name in wheel.gears)
        if len(places) > 1 and not design.wheel and not any(cutter and cutter.stock for cutter in cutters):
            del places[Role.WHEEL]
    return {role: place.gears[0] for role, place in places.items()}


def _statuses(ranking: HobRanking, role: Role) -> set[HobStatus]:
    matched = [ranking.matched.status] if ranking.matched and role == Role.CUTTER else []
    return {*matched, *(entry.status for entry in ranking.in_role(role))} - {HobStatus.RULED_OUT}


def _role_findings(ranking: HobRanking, role: Role, name: str) -> Iterator[Finding]:
    statuses, noun, first = _statuses(ranking, role), ranking.noun(role), ranking.in_role(role)[0]
    if statuses == {HobStatus.FITS_SHIFTED}:
        text = f"No {noun} on the list fits as it is listed. Shift it to the overhang that is given for it."
        yield warning("tool_needs_shift", name, text)
    elif not statuses and first.fits_alone:
        text = f"No {noun} on the list fits beside the design's other tools. {first.name}: {first.reason}"
        if other := next((entry for entry in ranking.tools if entry.rank), None):
            text += f" Put {other.name} in the design, and rank again."
        yield fail("no_tool_fits", name, text)
    elif not statuses:
        yield fail("no_tool_fits", name, f"No {noun} on the list fits{', alone or with another' * (noun == 'hob')}.")


def _guess_findings(ranking: HobRanking, trial: Trial) -> Iterator[Finding]:
    teeth, nouns = trial.members[0], "Hobs" if ranking.only_hobs else "Tools"
    if any(entry.rank and "pressure_angle" in entry.guessed for entry in ranking.tools):
        text = f"{nouns} listed with no pressure angle are taken to have the gear's, {teeth.gear.pressure_angle:g}°."
        yield warning("hob_data_guessed", teeth.name, text)


def _hob(candidate: Candidate) -> Hob:
    assert isinstance(candidate.tool, Hob)
    return candidate.tool


def _best_matched(trial: Trial, hobs: Sequence[Candidate], hobbed: Sequence[Teeth]) -> MatchedHobs | None:
    """Each hob is judged on helices of its own hand, which a hob whose hand is a guess may not have."""
    by_hand = [
        [each for each in hobs if _hob(each).hand == hand and "hand" not in each.guessed]
        for hand in (HobHand.RIGHT, HobHand.LEFT)
    ]
    if not all(by_hand):
        return None
    right, left = (_best_on_its_own_hand(trial, same, hobbed) for same in by_hand)
    assert isinstance(right, RankedHob) and isinstance(left, RankedHob)
    if right.minimum_width_mm is None or left.minimum_width_mm is None:
        return None
    status = max(right.status, left.status, key=_STATUSES.index)
    limits = [entry.longest_overhang_mm for entry in (right, left) if entry.longest_overhang_mm]
    return MatchedHobs(
        right=right.name,
        left=left.name,
        minimum_width_mm=max(right.minimum_width_mm, left.minimum_width_mm),
        fits=status != HobStatus.RULED_OUT,
        status=status,
        longest_overhang_mm=min(limits) if status == HobStatus.FITS_SHIFTED else None,
        right_hob=right,
        left_hob=left,
    )


def _best_on_its_own_hand(trial: Trial, hobs: Sequence[Candidate], hobbed: Sequence[Teeth]) -> RankedTool:
    """The first of the best. They are tried from the most hopeful on, until none that is left can do better."""
    hopes = sorted((_hope(each, hobbed, trial.stated_width), place) for place, each in enumerate(hobs))
    best = None
    for hope, place in hopes:
        if best and (hope, place) > best[:2]:
            break
        entry = trial.of(hobs[place]._replace(tool=replace(_hob(hobs[place]), hand=HobHand.MATCHED)))
        merit = _merit(entry)._replace(asked=False)  # The design asks the same of every hob.
        if best is None or (merit, place) < best[:2]:
            best = merit, place, entry
    assert best
    return best[2]


def _hope(candidate: Candidate, hobbed: Sequence[Teeth], width: float | None) -> _Merit:
    """A merit that the hob cannot better on helices of its own hand: it has the hob's own need alone."""
    try:
        both = [each for teeth in hobbed for each in settings([_hob(candidate)], teeth)[0]]
    except InputError:
        return _Merit(ruled_out=True)
    need = max(each.minimum_width for each in both if each.same_hand)
    return _Merit(
        has_remarks=bool(candidate.listed.remarks),
        needs_shift=width is not None and need > width,
        guessed=bool(candidate.guessed),
        width=need,
        own_width=need,
    )
