"""The hbgear command. Each subcommand imports its heavy modules only when it runs."""

from __future__ import annotations

import io
import signal
import sys
from typing import Annotated

import typer

from hbgear_cad.cli import (
    build,
    cam,
    chart,
    dimensions,
    freecad,
    groove,
    hobs,
    init,
    mesh,
    report,
    scene,
    shave,
    stiffness,
    symmetry,
)
from hbgear_cad.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"hbgear-cad {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    """Herringbone gears from drawing numbers. Start with: hbgear init, then hbgear build gear.toml."""


app.command()(init.init)
app.command()(build.build)
app.command()(dimensions.dimensions)
app.command()(cam.cam)
app.command()(groove.groove)
app.command()(hobs.hobs)
app.command()(chart.chart)
app.command()(scene.scene)
app.command()(report.report)
app.command()(mesh.mesh)
app.command()(stiffness.stiffness)
app.command()(stiffness.relief)
app.command()(symmetry.symmetry)
app.command()(shave.shave)
app.add_typer(freecad.app, name="freecad")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A legacy console may lack µ or Ø.
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Drafts are removed as on Ctrl-C.
    app(prog_name="hbgear")
