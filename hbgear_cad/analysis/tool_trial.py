"""Tries one listed tool. The design is laid out with it, so that the verdict is the one `hbgear groove` would give."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, NamedTuple

from hbgear_cad.analysis.tool_batch import shifted
from hbgear_cad.analysis.tool_form import AskedForm
from hbgear_cad.analysis.tool_guesses import DOUBTS, UNQUOTED, guesses, proviso, reservation, sized_by_rack, wrong_rack
from hbgear_cad.analysis.tool_reach import length_conditions
from hbgear_cad.analysis.tool_roles import Place, Role, places_of
from hbgear_cad.checks.trouble import failing
from hbgear_cad.geometry.rack import STANDARD_CORNER
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.groove.fit import GrooveFit, fit_groove, make_processes, operation_findings
from hbgear_cad.groove.hob_advice import best_overhang, clears_collars, longest_overhang, travels
from hbgear_cad.groove.need import Need
from hbgear_cad.groove.retooling import with_tools
from hbgear_cad.layout import Layout, fed_teeth, lay_out, settled_teeth
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Finding, Severity, cutting_failures, running_failures
from hbgear_cad.model.hob import Hob
from hbgear_cad.model.shop_hob import Listed, ShopHob, ToolKind, kind_of, tip_radii
from hbgear_cad.model.tools import Cutter, Shaper, Wheel
from hbgear_cad.tools.hob import Hobbed


class HobStatus(StrEnum):
    """From best to worst. FITS_SHIFTED needs an overhang from `best_overhang_mm` to `longest_overhang_mm`."""

    FITS = "fits"
    FITS_SHIFTED = "fits_shifted"
    RULED_OUT = "ruled_out"


@dataclass(frozen=True, kw_only=True)
class RankedTool:
    """One tool's place in its `role`. Its figures are None if the teeth cannot be made with it at all.

    `tool` is as it was tried, with the design's stock, swivel and so on; a threaded one is centred, unless it has an
    overhang. `own_minimum_width_mm` and `fits_alone` are for this tool. The other figures and the `status` cover
    the design's other tools too. `width_mm` is the drawing's groove or, if there is none yet, the one they would get.

    `guessed` names what the list leaves out, and `findings` are those that come with this tool. Either qualifies
    a fit, and `reason` then says how. So do `remarks`, which the list makes and which were not understood.
    """

    name: str
    kind: ToolKind
    role: Role
    tool: Cutter | Wheel
    status: HobStatus
    reason: str | None = None
    rank: int | None = None
    minimum_width_mm: float | None = None
    width_mm: float | None = None
    margin_mm: float | None = None
    own_minimum_width_mm: float | None = None
    fits_alone: bool = False
    longest_overhang_mm: float | None = None
    best_overhang_mm: float | None = None
    best_minimum_width_mm: float | None = None
    guessed: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class RankedHob(RankedTool):
    """A hob's place. `hob` is as it is listed."""

    hob: Hob
    kind: ToolKind = ToolKind.HOB
    role: Role = Role.CUTTER
    tool: Cutter | Wheel = None  # type: ignore[assignment]

    def __post_init__(self) -> None:
        object.__setattr__(self, "tool", self.tool or self.hob)


class Candidate(NamedTuple):
    """A listed tool before it is tried. `tool` is set up for the design, and `made` are the gears that it is to make.

    `unsuited` is the reason why it need not be tried, if there is one.
    """

    listed: Listed
    place: Place
    tool: Cutter | Wheel
    made: Sequence[Teeth]
    guessed: tuple[str, ...]
    unsuited: str | None

    def entry(self, status: HobStatus, reason: str | None, **figures: Any) -> RankedTool:
        listed = self.listed
        figures.update(name=listed.name, kind=kind_of(self.tool), role=self.place.role, tool=self.tool)
        figures.update(status=status, reason=reason, guessed=self.guessed, remarks=listed.remarks)
        return RankedHob(hob=listed.hob, **figures) if isinstance(listed, ShopHob) else RankedTool(**figures)


class _InGroove:
    """A candidate in the design's groove, with the findings that it brings.

    `own` are its operations, and `others` those of the design's other tools. A hob or a threaded wheel has its own as
    `hobbed` too, with the teeth that it is set to as `members`, and its `best` overhang.
    """

    def __init__(self, candidate: Candidate, fit: GrooveFit, found: tuple[Finding, ...] = ()) -> None:
        self.candidate, self.width, self.found = candidate, fit.width, found
        operations = [each for of_gear in fit.operations.values() for each in of_gear]
        self.own = [each for each in operations if each.key == candidate.place.table]
        self.others = [each for each in operations if each.key != candidate.place.table]
        self.fits_alone = all(each.fits for each in self.own)
        self.hobbed = [each.need.operation for each in self.own if isinstance(each.need.operation, Hobbed)]
        self.members = [each.finished for each in self.hobbed]
        self.hob = self.hobbed[0].hob if self.hobbed else None
        self.best: float | None = None
        self.best_width: float | None = None
        if self.hob:
            self.best, self.best_width = best_overhang(self.members, self.hob)

    def entry(self, status: HobStatus, reason: str | None, *, alone: bool, longest: float | None = None) -> RankedTool:
        need = max(each.minimum_width for each in self.own)
        others = max((each.minimum_width for each in self.others), default=0.0)
        return self.candidate.entry(
            status,
            reason,
            findings=self.found,
            minimum_width_mm=max(need, others),
            width_mm=self.width,
            margin_mm=self.width - max(need, others),
            own_minimum_width_mm=need,
            fits_alone=alone,
            longest_overhang_mm=longest,
            best_overhang_mm=self.best,
            best_minimum_width_mm=self.best_width and max(self.best_width, others),
        )

    def fitting(self, verdict: str, asked: Mapping[str, str], longest: float | None = None) -> RankedTool:
        """`asked` has the conditions on its tooth form. With a `longest` overhang, it fits only when shifted."""
        status, reason = HobStatus.FITS_SHIFTED if longest else HobStatus.FITS, self._qualified(verdict, asked)
        entry = self.entry(status, reason, alone=bool(longest) or self.fits_alone, longest=longest)
        return replace(entry, guessed=tuple(dict.fromkeys((*entry.guessed, *asked)))) if asked else entry

    def _qualified(self, verdict: str, asked: Mapping[str, str]) -> str | None:
        """The verdict with its conditions and the findings that come with it; None for a plain fit."""
        candidate, codes = self.candidate, {each.code for each in self.found}
        if condition := proviso(candidate.made, candidate.tool, candidate.guessed, codes, asked):
            verdict += f", if {condition}" if verdict == "Fits" else f", and if {condition}"
        verdict += reservation(candidate.listed.remarks)
        mended = cutting_failures(self.found)
        said = [each for each in self.found if each.severity != Severity.NOTE and each.code not in UNQUOTED]
        text = " ".join([f"{verdict}.", *(each.text for each in said if each not in mended)])
        return None if text == "Fits." else text


class Trial:
    """A design with its settled `members`, the `known` findings that it has with its own tools, and their groove."""

    def __init__(
        self, design: Design, members: Sequence[Teeth], known: Iterable[Finding], width: float | None = None
    ) -> None:
        self.design, self.members, self.units = design, members, members[0].units
        self.stated_width = design.stated_groove_width
        self._known = {(each.code, each.part) for each in known if each.code not in DOUBTS}
        self._asked, self._width = AskedForm(design, members), width
        self._with_no_tool: dict[tuple[str, ...], set[tuple[str, str | None]]] = {}

    def candidates(self, tools: Sequence[Listed]) -> list[Candidate]:
        places = places_of(self.design, (listed.tool for listed in tools))
        return [self._candidate(listed, places[type(listed.tool)]) for listed in tools]

    def hobbed_teeth(self, hob: Candidate, *, fed: bool = False) -> list[Teeth]:
        """The teeth that this hob, and so any other, is set to: as designed, or when it is `fed` deeper."""
        members = (fed_teeth if fed else settled_teeth)(hob.place.filled(self.design, hob.tool))
        return [each.thinnest for each in members if each.name in hob.place.gears]

    def of(self, candidate: Candidate) -> RankedTool:
        if candidate.unsuited:
            return candidate.entry(HobStatus.RULED_OUT, candidate.unsuited)
        design = candidate.place.filled(self.design, candidate.tool)
        try:
            layout = lay_out(design)
        except InputError as error:
            if isinstance(candidate.tool, Shaper) and error.key == f"{candidate.place.table}.diameter":
                return candidate.entry(HobStatus.RULED_OUT, f"Its diameter {error.fault}")
            misplaced = error.key == f"{candidate.place.table}.overhang"
            return (misplaced and self._shifted_instead(candidate)) or self._refused(candidate, design, error)
        tried = self._in_groove(candidate, layout)
        if lost := self._lost_to_the_groove(design, tried):
            reason = f"With its groove of {self.units.stated(tried.width)}, the pair would not run. {lost.text}"
            return tried.entry(HobStatus.RULED_OUT, reason, alone=False)
        if failure := self._with_its_own_corner(candidate, layout):
            reason = f"With its rack's tip radius, {STANDARD_CORNER:g} modules, the design {failing(failure)}"
            reason = f"{reason.partition('. ')[0]}."  # The failure's advice is for a design with no radius stated.
            return tried.entry(HobStatus.RULED_OUT, reason, alone=False)
        if cutting_failures(tried.found):
            return self._not_as_listed(tried, layout)
        return self._fitting(tried, layout, "Fits")

    def _fitting(self, tried: _InGroove, layout: Layout, verdict: str, longest: float | None = None) -> RankedTool:
        """The entry of a tool that can cut the teeth, at the `longest` overhang if it must be shifted."""
        for failure in running_failures(layout.findings):
            if not self._fails_anyway(failure, tried.candidate.place):
                tried.found = tuple(dict.fromkeys((*tried.found, failure)))
                return tried.entry(
                    HobStatus.RULED_OUT, f"With it, the gears would not run. {failure.text}", alone=False
                )
        asked = self._conditions(tried.candidate, layout, shifted=bool(longest))
        return tried.fitting(verdict, length_conditions(tried.hobbed) | asked, longest)

    def _fails_anyway(self, failure: Finding, place: Place) -> bool:
        """Whether the design has this failure both with its own tool in that place, and with none."""
        if (failure.code, failure.part) not in self._known:
            return False
        if place.replaces not in self._with_no_tool:
            try:
                groove = replace(self.design.groove, width=self._width or self.stated_width)
                bare = lay_out(with_tools(replace(self.design, groove=groove), dict.fromkeys(place.replaces)))
                self._with_no_tool[place.replaces] = {(each.code, each.part) for each in bare.findings}
            except InputError:
                self._with_no_tool[place.replaces] = self._known
        return (failure.code, failure.part) in self._with_no_tool[place.replaces]

    def _conditions(self, candidate: Candidate, layout: Layout, *, shifted: bool) -> dict[str, str]:
        return self._asked.conditions(layout, candidate.place.table, candidate.listed, shifted=shifted)

    def _with_its_own_corner(self, candidate: Candidate, layout: Layout) -> Finding | None:
        is_known = tip_radii(candidate.listed)[0] == STANDARD_CORNER
        return self._asked.corner_failure(layout, candidate.place.table) if is_known else None

    def _candidate(self, listed: Listed, place: Place) -> Candidate:
        made = [each for each in self.members if each.name in place.gears] or self.members[:1]
        no_gear = "It has no gear to make: a ring takes only a shaper, and a mate keeps its own."
        tool, guessed = sized_by_rack(place.set_up(listed.tool), listed, made[0]), guesses(made, listed, place.given)
        return Candidate(listed, place, tool, made, guessed, wrong_rack(made, listed) if place.gears else no_gear)

    def _in_groove(self, candidate: Candidate, layout: Layout) -> _InGroove:
        found = tuple(each for each in layout.findings if (each.code, each.part) not in self._known)
        return _InGroove(candidate, layout.fit, found)

    def _shifted_instead(self, candidate: Candidate) -> RankedTool | None:
        """Its fit, if it has one, for a tool whose listed overhang cannot make the teeth. It is tried centred."""
        centred = candidate._replace(tool=replace(candidate.tool, overhang=None))  # type: ignore[arg-type]
        design = centred.place.filled(self.design, centred.tool)
        try:
            layout = lay_out(design)
        except InputError:
            return None
        tried = self._in_groove(centred, layout)
        if not (tried.hob and tried.best) or self._blocked(tried) or self._lost_to_the_groove(design, tried):
            return None
        if not (longest := longest_overhang(tried.members, tried.hob, tried.width)):
            return None
        longest = min(longest, self.units.rounded_down(travels([tried.hob], tried.members)[0].most))
        if longest < tried.best or not all(self._fits_at(tried, each) for each in (tried.best, longest)):
            return None
        shift = f"if shifted to an overhang of {self.units.within(tried.best, longest)}"
        return self._fitting(tried, layout, f"Fits {shift} (the figures are for it centred)", longest)

    def _lost_to_the_groove(self, design: Design, tried: _InGroove) -> Finding | None:
        """A failure in running that the tool's own groove brings, and that a narrow one would not."""
        if self.stated_width is not None:
            return None
        running = running_failures(tried.found)
        if not running:
            return None
        narrow = replace(design.groove, width=min(self.members[0].module, tried.width or math.inf))
        try:
            remaining = {(each.code, each.part) for each in lay_out(replace(design, groove=narrow)).findings}
        except InputError:  # The groove's other keys leave no room for so narrow a one.
            remaining = {(each.code, each.part) for each in running if each.code != "contact_lost"}
        return next((each for each in running if (each.code, each.part) not in remaining), None)

    def _refused(self, candidate: Candidate, design: Design, error: InputError) -> RankedTool:
        try:
            processes = make_processes(design, self.members)
        except InputError:
            table, _, key = error.key.rpartition(".")
            subject = f"Its {key.replace('_', ' ')}" if table == candidate.place.table else f"With it, {error.key}"
            return candidate.entry(HobStatus.RULED_OUT, f"{subject} {error.fault}")
        tried = _InGroove(candidate, fit_groove(design, processes))
        groove = f"groove of {self.units.stated(tried.width)}"
        if error.key.endswith("face_width"):
            return tried.entry(HobStatus.RULED_OUT, f"Its {groove} would use up the face width.", alone=False)
        return tried.entry(HobStatus.RULED_OUT, f"With its {groove}, {error}", alone=False)

    def _not_as_listed(self, tried: _InGroove, layout: Layout) -> RankedTool:
        """A hob or threaded wheel may fit when it is shifted. Any tool may be kept out by the design's others."""
        units, width, hob, best = self.units, tried.width, tried.hob, tried.best or 0.0
        longest = longest_overhang(tried.members, hob, width) if hob and not tried.fits_alone else None
        shift = f" if shifted to an overhang of {units.within(best, longest)}" if longest else ""
        if (tried.fits_alone or longest) and (blocked := self._blocked(tried)):
            return tried.entry(HobStatus.RULED_OUT, f"It fits{shift}, but {blocked}.", alone=True)
        if longest and self._fits_at(tried, longest if math.isfinite(longest) else best):
            return self._fitting(tried, layout, f"Fits{shift}", longest)
        no_shift_clears = hob and not clears_collars(tried.members, hob, overhang=best)
        if hob and (least := tried.best_width or 0.0) > width and not no_shift_clears:
            reason = f"The groove is too narrow: even at its best overhang it needs {units.at_least(least)}."
            if (
                any(each.gear.shaft for each in tried.members)
                and travels([hob], tried.members)[0].shortest_width <= width
            ):
                reason += " A collar keeps it from a shorter one, at which it would fit."
        else:
            noun, failed = tried.own[0].need.operation.noun, cutting_failures(tried.found)
            if no_shift_clears:  # A shift might cure the groove, so the collar is the one to name.
                failed = sorted(failed, key=lambda each: each.code == "tool_hits_collar")
            reason = next((each for each in reversed(failed) if f" {noun}" in each.text), failed[-1]).text
        return tried.entry(HobStatus.RULED_OUT, reason, alone=tried.fits_alone)

    def _blocked(self, tried: _InGroove) -> str | None:
        """Which of the design's other tools does not fit, and why."""
        for other in tried.others:
            if not other.fits:
                operation, need = other.need.operation, f"needs {self.units.at_least(other.minimum_width)}"
                why = need if other.minimum_width > tried.width else "strikes a collar or the other helix"
                owner = other.key.rpartition(".")[0] or "design"
                return f"the {owner}'s {operation.noun} does not: that {why}"
        return None

    def _fits_at(self, tried: _InGroove, overhang: float) -> bool:
        """A shift changes nothing but the tool's own operations, unless the groove's width follows from them."""
        try:
            if self.stated_width is None:
                tool = replace(tried.candidate.tool, overhang=overhang)  # type: ignore[arg-type]
                return not cutting_failures(lay_out(tried.candidate.place.filled(self.design, tool)).findings)
            needs = (Need(replace(each, hob=shifted(each.hob, overhang))) for each in tried.hobbed)
            return not any(cutting_failures(operation_findings(need, tried.width)) for need in needs)
        except InputError:
            return False
