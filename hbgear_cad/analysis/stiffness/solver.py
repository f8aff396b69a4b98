"""A loaded pair, solved at any angle of roll."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from hbgear_cad.analysis.stiffness.elastic import ElasticModel
from hbgear_cad.analysis.stiffness.flanks import count_spans
from hbgear_cad.analysis.stiffness.lines import Slices, cut_slices
from hbgear_cad.analysis.stiffness.loaded_pair import LoadedPair
from hbgear_cad.analysis.stiffness.mounting import Member
from hbgear_cad.analysis.stiffness.options import ModelName, Options, mount
from hbgear_cad.analysis.stiffness.path import Path, nominal_ends
from hbgear_cad.analysis.stiffness.sharing import Shared, share_load
from hbgear_cad.analysis.stiffness.slice_model import SliceModel
from hbgear_cad.checks.rolling import overlap_ratio
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.geometry.profile import Profile
from hbgear_cad.memory import MB, require_memory
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.mounting import Axial

MOST_SPANS = 32
"""Across one helix, times the fineness: at 1, an overlap ratio of 15. It keeps the memory under 1.5 GB."""
MOST_DEFLECTION = 0.2
"""Times the module. Beyond it a small-displacement model means nothing."""


@dataclass(frozen=True)
class Position:
    """The pair at one angle of roll. Lengths in mm along the transverse line of action."""

    path: Path
    shared: Shared

    @property
    def slices(self) -> Slices:
        return self.shared.slices

    @property
    def approach(self) -> float:
        """The static transmission error: the mate's lag behind where perfect rigid teeth would put it."""
        return float(self.shared.approaches.mean())

    @property
    def deflection(self) -> float:
        """The approach since the flanks first touched."""
        return self.approach - float(np.mean([self.slices.gap[group > 0].min() for group in self.shared.groups.T]))


class Solver:
    """Holds what does not change with roll, torque or relief: the gears' compliance.

    It solves the upper helix alone where the lower is its mirror image, unless `both_helices` is set.
    """

    def __init__(self, loaded: LoadedPair, options: Options, *, both_helices: bool = False) -> None:
        self.loaded, self.pair, self.load, self.options = loaded, loaded.pair, loaded.load, options
        gear, mate = loaded.parts
        self.profiles = gear.profile, mate.profile
        self.overlap_ratio = overlap_ratio(gear, mate)
        start, end = nominal_ends(self.pair, *self.profiles)
        if (end - start) / self.pair.gear.base_pitch + self.overlap_ratio < 1:
            raise InputError(
                f"{gear.teeth.name}.helix_width",
                "leaves a total contact ratio under 1, so a helix loses contact, which this model cannot solve. "
                "Widen it, or lengthen the teeth.",
            )
        self.members, notes = mount(loaded, options)
        self.width = 2 * min(gear.helix_width, mate.helix_width)
        self.floating = loaded.mounting.axial == Axial.FLOATING and abs(self.members[0].lead_slope) > 1e-9
        """Straight teeth gain nothing by sliding."""
        self.mirrored = not both_helices and self._helices_are_alike()
        self.images = 2 if self.mirrored else 1
        """How many helices each slice stands for."""
        self._helix_count = 1 if self.mirrored else 2
        """How many are solved."""
        self.slice_count = math.ceil(options.fineness * max(48, 32 * self.overlap_ratio))
        for member in self.members:
            _check_width(member, options.fineness)
        self._require_memory()
        self._model = (
            SliceModel(self.members)
            if options.model == ModelName.SLICES
            else ElasticModel(self.members, mirrored=self.mirrored, fineness=options.fineness)
        )
        self.findings = (*loaded.findings, *loaded.own([*notes, *self._model.findings]))

    def _require_memory(self) -> None:
        """The model goes with the square of a flank's splines, and each position with that of its slices.

        Most of the model's is free again before the positions are solved. Sparse factors reserve more than they fill.
        """
        fineness, helices = self.options.fineness, self._helix_count
        splines = 3 + max(count_spans(member, fineness) for member in self.members)
        elastic = 0 if self.options.model == ModelName.SLICES else MB
        model = 0.45 * elastic * fineness * helices * splines**2
        positions = 50 * self.options.positions * (helices * self.slice_count) ** 2
        data = 60 * elastic * fineness**2 + max(model, model / 6 + positions)
        way_out = "Lower the fineness, ask for fewer positions, or narrow the helices."
        require_memory("This pair's stiffness", data, reserved=120 * elastic * fineness**2, way_out=way_out)

    def _helices_are_alike(self) -> bool:
        mounting = self.loaded.mounting
        if self.pair.gear.gear.stagger % 1 or mounting.misalignment_um:
            return False
        if not self.floating and (mounting.apex_offset or mounting.apex_runout):
            return False
        return all(member.is_held and member.part.deviation.mirrored_on(member.side) for member in self.members)

    @property
    def turns(self) -> Floats:
        """One mesh cycle of the input gear, in radians anticlockwise, in the order in which it drives through it."""
        pitch = self.loaded.input_gear.pitch_angle
        return np.linspace(0, -pitch if self.options.clockwise else pitch, self.options.positions, endpoint=False)

    @property
    def rolls(self) -> Floats:
        """The same cycle, as angles of the pair's own driving gear."""
        return self.loaded.rolls(self.turns, clockwise=self.options.clockwise)

    def force(self, torque: float) -> float:
        """In N along the transverse line of action, on both helices of one mesh."""
        return 1000 * torque / (self.loaded.input_gear.base_radius * self.loaded.planets)

    def heights(self, slices: Slices) -> Floats:
        """Z of each slice."""
        return slices.helix * (self.members[0].part.groove_width / 2 + slices.distance)

    def error_gaps(self, slices: Slices, *, apex_offset: float = 0.0, misalignment_um: float = 0.0) -> Floats:
        """What these errors add to each slice's gap. A floating gear slides an apex offset away."""
        gear = self.members[0]
        gap = misalignment_um / 1000 * self.heights(slices) / gear.part.face_width
        return gap if self.floating else gap + slices.helix * gear.lead_slope * apex_offset

    def solve(
        self, rolls: Floats, torque: float, profiles: tuple[Profile, Profile] | None = None, *, spare: float = 0.0
    ) -> list[Position]:
        """The pair with its mean apex offset.

        `profiles` may differ from the design's by their relief, which is too slight to change the compliance.
        `spare` is the most, in mm, that `with_gaps` will add to the approach or take from a gap, besides the runout.
        """
        force, most = self.force(torque), MOST_DEFLECTION * self.pair.gear.module
        mounting = self.loaded.mounting
        spare += abs(mounting.misalignment_um) / 2000
        if not self.floating:
            spare += abs(self.members[0].lead_slope) * (abs(mounting.apex_offset) + mounting.apex_runout)
        # Only slices within reach of touching are solved. This first guess is raised until it is enough.
        reach = max(25 * force / (self.width * self.members[0].material.youngs_modulus), 1e-3 * most)
        while True:
            reach = min(reach, most)
            found = self._within(reach, spare, rolls, force, profiles or self.profiles)
            needed = max(position.shared.approaches.max() for position in found) if found else 2 * reach
            if needed <= reach:
                return found
            if reach >= most:
                limit = self.pair.gear.units.rough(most)
                raise InputError(
                    "load.torque",
                    f"is {torque:g} N m, at which deflection and relief add up to over {limit}, a fifth of "
                    "the module. That is beyond this model. Check the torque's unit, and the relief.",
                )
            reach = 1.3 * needed

    def _within(
        self, reach: float, spare: float, rolls: Floats, force: float, profiles: tuple[Profile, Profile]
    ) -> list[Position]:
        """It stops at an angle that needs more reach, and is empty if a helix has no slice within it."""
        path = self._model.path(self.pair, *profiles, reach + spare)
        ends, mounting = path.within(reach + spare), self.loaded.mounting
        found: list[Position] = []
        for roll in rolls:
            slices = cut_slices(
                self.pair, self.members, path, ends, roll, count=self.slice_count, mirrored=self.mirrored
            )
            if len(np.unique(slices.helix)) < self._helix_count:
                return []
            errors = self.error_gaps(slices, apex_offset=mounting.apex_offset, misalignment_um=mounting.misalignment_um)
            slices = replace(slices, gap=slices.gap + errors)
            guess = _carried_over(found[-1].shared, slices) if found else None
            springs = self._model.springs(slices)
            shared = share_load(slices, springs, force / self.images, floating=self.floating, guess=guess)
            found.append(Position(path, shared))
            if shared.approaches.max() > reach:
                break
        return found

    def with_gaps(self, position: Position, added: Floats, like: Position | None = None) -> Position:
        """The same slices with more gap. The search starts from the loads of a position that is `like` the answer."""
        shared, slices = position.shared, replace(position.slices, gap=position.slices.gap + added)
        guess = (like or position).shared.force / slices.width
        solved = share_load(slices, shared.springs, shared.force.sum(), floating=self.floating, guess=guess)
        return Position(position.path, solved)


def _carried_over(before: Shared, slices: Slices) -> Floats:
    """A guess of the loads, in N/mm: those of the last angle, at the same place on the line of action."""
    guess, load = np.zeros(len(slices.gap)), before.force / before.slices.width
    for helix in np.unique(slices.helix):
        known, wanted = np.flatnonzero(before.slices.helix == helix), slices.helix == helix
        apart = np.abs(slices.place[wanted, None] - before.slices.place[known]) * 4
        apart += np.abs(slices.distance[wanted, None] - before.slices.distance[known])
        guess[wanted] = load[known[apart.argmin(axis=1)]]
    return guess


def _check_width(member: Member, fineness: float) -> None:
    allowed = [each for each in (1, 1.25, 1.5, 1.75, fineness) if each * count_spans(member, each) <= MOST_SPANS]
    if fineness in allowed:
        return
    if allowed:
        raise InputError("fineness", f"is {fineness:g}, too much for so wide a helix. Give at most {max(allowed):g}.")
    raise InputError(
        f"{member.teeth.name}.helix_width",
        f"gives each helix an overlap ratio of {abs(member.part.twist) / member.teeth.pitch_angle:.1f}, but the "
        f"stiffness is limited to {MOST_SPANS // 2 - 1}. Narrow it, or reduce the helix angle.",
    )
