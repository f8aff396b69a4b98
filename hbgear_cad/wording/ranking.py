"""The ranking of a shop's tools in words."""

from __future__ import annotations

from hbgear_cad.analysis.hob_ranking import HobRanking
from hbgear_cad.analysis.tool_roles import Role
from hbgear_cad.analysis.tool_trial import HobStatus, RankedTool
from hbgear_cad.model.findings import running_failures
from hbgear_cad.model.units import Units
from hbgear_cad.wording.groove import NO_ROUGHING, need, spare
from hbgear_cad.wording.table import DataTable
from hbgear_cad.wording.tools import sizes


def ranking_table(ranking: HobRanking, role: Role, units: Units) -> DataTable:
    """The tools of one role, best first. Where another tool of the design needs more, each one's own need is added."""
    entries = ranking.in_role(role)
    apart = any(entry.own_minimum_width_mm != entry.minimum_width_mm for entry in entries)
    rows = [
        [
            f"{entry.rank or '-'}",
            entry.name,
            ("" if ranking.only_hobs else f"{entry.kind}, ") + sizes(entry.tool, units),
            *([need(entry.own_minimum_width_mm, units)] if apart else []),
            need(entry.minimum_width_mm, units),
            spare(entry.margin_mm, units),
            f"Ruled out. {entry.reason}" if entry.status == HobStatus.RULED_OUT else entry.reason or "Fits.",
        ]
        for entry in entries
    ]
    widths = [f"{each}, {units.symbol}" for each in (*(("Alone", "All tools") if apart else ("Needs",)), "Margin")]
    return DataTable(["Rank", "Name", ranking.noun(role).capitalize(), *widths, "Verdict"], rows)


def ranking_verdict(ranking: HobRanking, role: Role, units: Units) -> str:
    """The first choice for one role, in full, for a place where the table is not at hand."""
    first = ranking.in_role(role)[0]
    if first.rank:
        return f"{_first_choice(ranking, role, units)}. {first.reason or ''}".rstrip()
    return " ".join([f"{_first_choice(ranking, role, units)}.", *_matched(ranking, role, units)])


def ranking_summary(ranking: HobRanking, role: Role, units: Units) -> list[str]:
    """The lines under one role's table: how to read it, the first choice, and what hobs of opposite hands would do."""
    entries, lines = ranking.in_role(role), []
    first = entries[0]
    if any(entry.status == HobStatus.FITS_SHIFTED for entry in entries):
        lines.append("The widths and margins are for each tool as listed. A shift makes up for a negative margin.")
    lines.append(_first_choice(ranking, role, units) + _see_table(first))
    hob = next((entry for entry in entries if entry.kind == "hob" and entry.rank), first)
    if hob is not first:
        lines.append(f"Best hob: {_choice(hob, units)}{_see_table(hob)}")
    if matched := _matched(ranking, role, units):
        assert ranking.matched
        lines += matched
        entries = (*entries, ranking.matched.right_hob, ranking.matched.left_hob)
    return [*lines, NO_ROUGHING] if any(entry.status == HobStatus.FITS_SHIFTED for entry in entries) else lines


def _first_choice(ranking: HobRanking, role: Role, units: Units) -> str:
    first, noun = ranking.in_role(role)[0], ranking.noun(role)
    if first.rank:
        return f"First choice{'' if ranking.only_hobs else f' of {noun}'}: {_choice(first, units)}"
    text = f"No {noun} on the list can {'grind' if role == Role.WHEEL else 'cut'} both helices"
    if any(running_failures(each.findings) for each in ranking.in_role(role)):
        text += " so that the gears run"
    return f"{text}, with the design's other tools" if first.fits_alone else text


def _choice(entry: RankedTool, units: Units) -> str:
    where = "in a" if entry.status == HobStatus.FITS else "shifted to fit the"
    return f"{entry.name}, {where} groove of {units.brief(entry.width_mm or 0)}"


def _see_table(entry: RankedTool) -> str:
    return ", subject to its verdict in the table." if entry.rank and entry.reason else "."


def _matched(ranking: HobRanking, role: Role, units: Units) -> list[str]:
    matched = ranking.matched
    if matched is None or role != Role.CUTTER:
        return []
    shift = matched.status == HobStatus.FITS_SHIFTED
    outcome = "do not fit" if not matched.fits else "fit only when shifted" if shift else "fit"
    two = (matched.right_hob, matched.left_hob) if matched.fits else ()
    return [
        f"Matched, {matched.right} on the right-hand helix and {matched.left} on the left-hand one need "
        f"{units.at_least(matched.minimum_width_mm)}, and {outcome}.",
        *(f"{entry.name} on its own helix: {entry.reason}" for entry in two if entry.reason),
    ]
