"""A groove plan: the width for a design, with the figures behind it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from hbgear_cad.groove.old_rules import ShopChecks
from hbgear_cad.model.findings import Checked, Finding, cutting_failures
from hbgear_cad.model.gear import Hand
from hbgear_cad.model.hob import Hob
from hbgear_cad.model.per_part import by_part, nested
from hbgear_cad.model.tools import Cutter, Wheel
from hbgear_cad.tools.hob import ReachCase

WIDTH_STEP = 0.5
_SHARED_TOOL = ("hob_assumed", "lead_angle_impossible")
_BEARING = {"mate": ("mate", "pair", "ring_pair", "planetary"), "ring": ("ring", "ring_pair", "planetary")}
_DOUBTFUL_DEPTH = (
    "crowning_feed",
    "thinning_not_stated",
    "shaper_diameter_assumed",
    "shaper_root_differs",
    "two_cutters_needed",
)
DOUBTFUL_SIZE = ("length_unit", "tips_in_doubt")
DOUBTFUL_TOOL = (
    *_SHARED_TOOL,
    *_DOUBTFUL_DEPTH,
    "hob_short",
    "stock_not_stated",
    "operation_not_planned",
    *DOUBTFUL_SIZE,
)
"""Codes that say that the plan's tool, its depth or a size may not be the real one. Nobody can sign for such a fit."""


@dataclass(frozen=True, kw_only=True)
class HelixPlan:
    """What one tool needs to finish one helix. A figure that does not apply is None; the kernel's, until verified.

    `kernel_clearance_mm` is along the gear's axis, from the tool at the end of its stroke to the other helix's
    tip cylinder. A negative value is an overlap. For a tool that wears, the figures are those at
    `tool_diameter_mm`, where it needs the widest groove; a hob's least overhang holds for its whole life.
    """

    hand: Hand
    hob_diameter_mm: float | None = None
    tool_diameter_mm: float | None = None
    center_distance_mm: float | None = None
    swivel_deg: float | None = None
    case: ReachCase | None = None
    reach_mm: float | None = None
    overrun_mm: float | None = None
    section_overrun_mm: float | None = None
    contact_overrun_mm: float | None = None
    minimum_width_mm: float | None = None
    least_overhang_mm: float | None = None
    kernel_reach_mm: float | None = None
    kernel_clearance_mm: float | None = None
    kernel_collides: bool | None = None


@dataclass(frozen=True, kw_only=True)
class OperationPlan:
    """One tool on one gear. `tool` is "hob", "shaper", "mill" or "wheel", and `name` tells its kind too.

    `given` is the tool's table. `helices` holds the upper helix, then the lower.
    `fits` is false too if the tool strikes a collar.
    """

    tool: str
    name: str
    given: Cutter | Wheel
    minimum_width_mm: float
    fits: bool
    helices: tuple[HelixPlan, HelixPlan]
    kernel_agrees: bool | None = None


@dataclass(frozen=True, kw_only=True)
class GroovePlan(Checked):
    """The groove of one gear, with its mate's under `mate` and a set's ring's under `ring`. These are the JSON keys.

    `operations` are in the order of the work. The minimum, `fits` and `margin_mm`, the width less the minimum,
    cover them all, for this gear alone; with no tool they are None. The findings cover every gear.
    `helices`, the upper and then the lower, and the shop rule are the hob's.
    An old rule is `too_narrow` where a groove of its width would crash a tool.
    """

    width_mm: float
    helices: tuple[HelixPlan, HelixPlan]
    minimum_width_mm: float | None = None
    fits: bool | None = None
    margin_mm: float | None = None
    governing_helix: str | None = None
    governing_tool: str | None = None
    operations: tuple[OperationPlan, ...] = ()
    hob: Hob | None = None
    hob_assumed: bool = False
    lead_angle_deg: float | None = None
    shop_rule_mm: float | None = None
    shop_rule_too_narrow: bool | None = None
    shop_checks: ShopChecks | None = None
    table_mm: float | None = None
    table_too_narrow: bool | None = None
    kernel_agrees: bool | None = None
    mate: GroovePlan | None = None
    ring: GroovePlan | None = None

    @property
    def failed(self) -> bool:
        """Whether, on any gear, a tool does not fit or the kernel disagrees."""
        return bool(cutting_failures(self.findings))

    @property
    def governing(self) -> OperationPlan | None:
        """The operation that needs the widest groove."""
        return next((each for each in self.operations if each.tool == self.governing_tool), None)

    def by_gear(self) -> dict[str, GroovePlan]:
        """This plan under "gear", and the other gears' under the names of their tables."""
        return by_part(self)


def chosen_width(minimum: float, clearance: float) -> float:
    """The width for a drawing: the minimum plus the clearance, rounded up to the step."""
    return math.ceil((minimum + clearance) / WIDTH_STEP) * WIDTH_STEP


def with_findings(plan: GroovePlan, found: Iterable[Finding]) -> GroovePlan:
    """The plan with more findings. It holds them all, and each other gear's plan those that bear on that gear."""
    findings = (*plan.findings, *found)

    def bearing_on(name: str) -> tuple[Finding, ...]:
        shared = (*DOUBTFUL_SIZE, *(_SHARED_TOOL if name == "mate" else ()))
        return tuple(each for each in findings if each.part in _BEARING[name] or each.code in shared)

    plans = plan.by_gear()
    return nested(
        {name: replace(own, findings=findings if own is plan else bearing_on(name)) for name, own in plans.items()}
    )
