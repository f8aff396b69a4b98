"""The report's section on the shop's tools."""

from __future__ import annotations

import os
from pathlib import Path

from hbgear_cad.analysis.hob_ranking import HobRanking
from hbgear_cad.analysis.tool_trial import HobStatus
from hbgear_cad.groove.plan import DOUBTFUL_SIZE
from hbgear_cad.model.findings import note
from hbgear_cad.model.units import Units
from hbgear_cad.report.section import Section
from hbgear_cad.wording import ranking as wording
from hbgear_cad.wording.table import DataTable


def ranking_section(ranking: HobRanking, hob_list: str | os.PathLike[str], units: Units) -> Section:
    """The shop's tools, best first, for each role."""
    blocks: list[str | DataTable] = [f"From {Path(hob_list).name}."]
    found, has_slip = [], any(each.code in DOUBTFUL_SIZE for each in ranking.findings)
    for role in ranking.roles:
        verdict, first = wording.ranking_verdict(ranking, role, units), ranking.in_role(role)[0]
        blocks += [wording.ranking_table(ranking, role, units), *wording.ranking_summary(ranking, role, units)]
        if ranking.has_fit(role):
            sure = first.status == HobStatus.FITS and first.reason is None and not has_slip
            found.append(note("tool_chosen", "gear", verdict, passed=sure))
    return Section(f"The shop's {'hobs' if ranking.only_hobs else 'tools'}", blocks, [*found, *ranking.findings])
