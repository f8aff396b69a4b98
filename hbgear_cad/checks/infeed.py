"""Most shops thin a tooth by feeding the tool deeper, but a design that is silent on it keeps its root.

So such a design is laid out a second time, with infeed. Whatever then refuses or fails it is a doubt on the first.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from hbgear_cad.checks.trouble import failing, new_failures
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Finding, cutting_failures, warning
from hbgear_cad.model.gear import Thinning
from hbgear_cad.model.inheritance import gears_of, traced_to_gear

Judge = Callable[[tuple[str, ...]], Sequence[Finding]]
"""Gives the findings, in the same groove, with infeed for the gears of these names, or raises the refusal."""


def is_depth_open(teeth: Teeth) -> bool:
    """Whether the teeth are off their nominal thickness, and the design does not say how they get there."""
    return teeth.gear.thinning is None and bool(teeth.gear.thickness_allowance or teeth.gear.thickness_tolerance)


def root_stays(teeth: Teeth) -> bool:
    """Whether the design holds the root where it is, however the teeth are thinned."""
    return teeth.gear.thinning == Thinning.TOOL or not teeth.key("dedendum").endswith(".dedendum")


def with_infeed(design: Design, members: Sequence[Teeth], names: tuple[str, ...]) -> Design:
    """The design with infeed for the gears of these names. Its other `members` keep their depth."""
    given, tables = gears_of(design), {}
    for teeth in members:
        thinning = Thinning.INFEED if teeth.name in names else teeth.gear.thinning or Thinning.TOOL
        tables[teeth.name] = replace(given[teeth.name], thinning=thinning)
    return replace(design, **tables)  # type: ignore[arg-type]


def infeed_findings(
    design: Design, gears: Sequence[Teeth], found: Sequence[Finding], judge: Judge
) -> Iterator[Finding]:
    """`found` are the design's own findings. A gear that cannot be cut as it is needs no doubt."""
    uncut = {each.part for each in cutting_failures(found)}
    members = {teeth.name: teeth for teeth in gears if is_depth_open(teeth) and teeth.name not in uncut}
    if not members:
        return

    def troubles(names: tuple[str, ...]) -> dict[str, str]:
        try:
            new = new_failures(judge(names), found)
        except InputError as error:  # It does not say whose depth is at fault, and it hides the other gears' troubles.
            alone = {name: text for each in names if names[1:] for name, text in troubles((each,)).items()}
            return alone or dict.fromkeys(names, f"is refused: {traced_to_gear(error, design)}")
        texts: dict[str, str] = {}
        for each in new:
            is_its_own = each in cutting_failures(new) and each.part in names
            for name in [each.part or ""] if is_its_own else names:
                texts.setdefault(name, failing(each))
        return texts

    for name, trouble in troubles(tuple(members)).items():
        how, tool = "thinned by feeding the tool deeper", "thicker"
        if members[name].thinnest.gear.thickness_allowance > 0:
            how, tool = "left thicker by feeding the tool less deep", "thinner"
        yield warning(
            "thinning_not_stated",
            name,
            f'Give {name}.thinning = "infeed" if the teeth are {how}, or "tool" if the tool itself is made {tool}. '
            f"With infeed, the design {trouble}",
        )
