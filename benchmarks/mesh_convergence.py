"""How a pair's wind-up and root stress settle as its mesh is refined, in CalculiX.

python benchmarks/mesh_convergence.py [counts] [coarse] [medium] [fine]

Each preset is a half model of both whole bodies. "counts" doubles one count at a time, on a sector.
With no arguments, all but "fine" run, in about twenty minutes.
"""

import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import hbgear_cad as hb

PAIR = Path(__file__).parents[1] / "examples" / "turbo_pair.toml"
START = hb.MeshDensity(flank=5, fillet=3, depth=2, layers=7, body=12)
"""What "coarse" comes to on this pair."""


def solve(label: str, base: Any = None, *, penalty: float = 100, **options: Any) -> Any:
    """Prints one row, with its changes from the figures `base`, and returns its own."""
    mesh = hb.build_mesh(hb.load(PAIR), half=True, **options)
    result = hb.solve_contact(mesh, penalty=penalty)
    figures = result.approach_um, result.root_stress["gear"], result.root_stress["mate"]
    changes = [f" ({now / then - 1:+.1%})" for now, then in zip(figures, base, strict=True)] if base else [""] * 3
    cells = (f"{figure:.{digits}f}{change}" for figure, digits, change in zip(figures, (2, 0, 0), changes, strict=True))
    print(f"| {label} | {len(mesh.nodes):,} | {' | '.join(cells)} |", flush=True)
    return figures


def main(studies: Sequence[str] = ("counts", "coarse", "medium")) -> None:
    print("| mesh | nodes | approach, µm | gear's root, MPa | mate's root, MPa |\n|---|---|---|---|---|")
    previous = None
    for study in studies:
        if study != "counts":
            previous = solve(study, previous, density=study)
            continue
        base = solve("coarse, sector of 5", density=START, sector=5)
        for name, count in vars(START).items():
            solve(f"{name} = {2 * count}", base, density=replace(START, **{name: 2 * count}), sector=5)
        solve("depth = 8", base, density=replace(START, depth=8), sector=5)
        solve("all 5 teeth fine", base, density=START, sector=5, fine_teeth=5)
        solve("penalty × 10", base, density=START, sector=5, penalty=1000)


if __name__ == "__main__":
    main(*([sys.argv[1:]] if sys.argv[1:] else []))
