"""Writes a mesh stiffness, or a chosen relief, as CSV or as a plot."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hbgear_cad.analysis.stiffness.result import MeshStiffness
from hbgear_cad.formats.csv_table import write_csv
from hbgear_cad.formats.design_file import save
from hbgear_cad.formats.output import PLOT_SUFFIXES, check_output, check_outputs, replacing_all
from hbgear_cad.model.errors import FileError

if TYPE_CHECKING:
    from hbgear_cad.analysis.stiffness.relief_choice import ReliefChoice

_SUFFIXES = (".csv", *PLOT_SUFFIXES)
_DESIGN_SUFFIXES = (".toml", ".json")


def check_stiffness_files(
    paths: Iterable[str | os.PathLike[str]], loads: str | os.PathLike[str] | None
) -> tuple[Path, ...]:
    """The paths, with `loads` last."""
    targets = tuple(check_outputs(paths, _SUFFIXES))
    if loads is None:
        return targets
    last = check_output(loads, (".csv",))
    if last.resolve() in [target.resolve() for target in targets]:
        raise FileError(str(last), "is named for both the curves and the loads. Give each its own file.")
    return (*targets, last)


def check_relief_files(paths: Iterable[str | os.PathLike[str]]) -> tuple[Path, ...]:
    return tuple(check_outputs(paths, (*_SUFFIXES, *_DESIGN_SUFFIXES)))


def save_stiffness(
    result: MeshStiffness, *paths: str | os.PathLike[str], loads: str | os.PathLike[str] | None = None
) -> tuple[Path, ...]:
    """Writes the cycle to each path: .csv has a row for each angle, and .png, .svg and .pdf are plots.

    `loads` is a further CSV file, with a row for each loaded slice at each angle.
    """
    targets = check_stiffness_files(paths, loads)
    curves = dict(vars(result.curve))
    curves |= {f"pair_{row}_stiffness": each for row, each in enumerate(curves.pop("pair_stiffness"))}
    slices = dict(vars(result.loads))
    slices = {"roll_deg": result.curve.roll_deg[slices.pop("position")]} | slices
    with replacing_all(targets) as drafts:
        for index, draft in enumerate(drafts.values()):
            if draft.suffix == ".csv":
                _write_columns(draft, curves if index < len(paths) else slices)
            else:
                from hbgear_cad.report.stiffness_plots import stiffness_figure  # A CSV file needs no matplotlib.

                stiffness_figure(result).savefig(draft, dpi=150)
    return targets


def save_relief_choice(choice: ReliefChoice, *paths: str | os.PathLike[str]) -> tuple[Path, ...]:
    """Writes the sweep of torque (.csv, .png, .svg, .pdf), or the design with its new relief (.toml, .json)."""
    targets = check_relief_files(paths)
    sweep = {name.removeprefix("sweep_"): each for name, each in vars(choice).items() if name.startswith("sweep_")}
    with replacing_all(targets) as drafts:
        for draft in drafts.values():
            if draft.suffix == ".csv":
                _write_columns(draft, sweep)
            elif draft.suffix in _DESIGN_SUFFIXES:
                save(choice.design, draft)
            else:
                from hbgear_cad.report.stiffness_plots import relief_figure

                relief_figure(choice).savefig(draft, dpi=150)
    return targets


def _write_columns(path: Path, columns: dict[str, Any]) -> None:
    write_csv(path, list(columns), zip(*(column.tolist() for column in columns.values()), strict=True))
