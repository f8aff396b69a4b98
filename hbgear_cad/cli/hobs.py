"""hbgear hobs."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from hbgear_cad.cli import console


def hobs(
    file: console.DesignFile,
    hob_list: Annotated[
        Path,
        typer.Argument(
            metavar="HOBS", help="A CSV list: name, module, diameter, length, starts, hand.", show_default=False
        ),
    ],
    as_json: console.AsJson = False,
) -> None:
    """Rank the shop's hobs for the gear, with the reason for each one ruled out."""
    from hbgear_cad.analysis.groove_planning import rank_hobs
    from hbgear_cad.formats.design_file import load
    from hbgear_cad.formats.hob_list import read_hob_list
    from hbgear_cad.groove import wording

    with console.working(file, "Ranking the hobs"):
        design = load(file)
        listed, notes = read_hob_list(hob_list)
        ranking = rank_hobs(design, listed)
    ranking = replace(ranking, warnings=(*notes, *ranking.warnings))
    console.warn(ranking.warnings)
    if as_json:
        console.print_json(ranking)
    else:
        console.print_table(*wording.ranking_table(ranking), left=6)
        console.say()
        console.say(wording.ranking_verdict(ranking))
    if not ranking.fits:
        raise typer.Exit(console.VERDICT_NO)
