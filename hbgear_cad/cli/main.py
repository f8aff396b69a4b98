"""The hbgear command. Each subcommand imports its heavy modules only when it runs."""

from __future__ import annotations

import atexit
import gc
import signal
import sys
from types import FrameType
from typing import Annotated

import typer

from hbgear_cad.cli import (
    build,
    cam,
    chart,
    console,
    dimensions,
    freecad,
    groove,
    hobs,
    identify,
    init,
    mesh,
    relief,
    report,
    scene,
    shave,
    simulate,
    stiffness,
    streams,
    symmetry,
)
from hbgear_cad.cli.command import Command
from hbgear_cad.memory import MB, NotEnoughMemory, keep_within_limits, process_limits, ran_out, require_memory
from hbgear_cad.version import __version__

_OWN_CODE = 30 * MB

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
app.command()(identify.identify)
app.command()(build.build)
app.command()(dimensions.dimensions)
app.command()(cam.cam)
app.command()(groove.groove)
app.command()(hobs.hobs)
app.command()(chart.chart)
app.command()(scene.scene)
app.command()(simulate.simulate)
app.command()(report.report)
app.command()(mesh.mesh)
app.command()(stiffness.stiffness)
app.command()(relief.relief)
app.command()(symmetry.symmetry)
app.command()(shave.shave)
app.add_typer(freecad.app, name="freecad")
for _registered in (*app.registered_commands, *freecad.app.registered_commands):
    _registered.cls = Command


def main() -> None:
    streams.guard()
    received = _interrupt_on("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    # Most of a short command's time goes on loading libraries, whose objects are never garbage.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    try:
        _run()
    except (SystemExit, KeyboardInterrupt, ImportError):  # A compiled library that is loading raises the last.
        losses = streams.losses()
        if not (received or losses):
            raise
        for message in [f"Stopped by {received[0].name}. No file is left half written."] if received else losses:
            console.note(message)
        sys.exit(console.INTERRUPTED if received else console.BAD_INPUT)


def _run() -> None:
    """Memory may also run out outside a command's work, as its libraries load."""
    try:
        if process_limits():
            keep_within_limits()
            require_memory("Starting", _OWN_CODE, "numpy")
        app(prog_name="hbgear")
    except Exception as error:
        if not ran_out(error):
            raise
        console.note(str(error) if isinstance(error, NotEnoughMemory) else console.OUT_OF_MEMORY)
        sys.exit(console.BAD_INPUT)


def _interrupt_on(*names: str) -> list[signal.Signals]:
    """Makes these signals unwind the stack as Ctrl-C does, which removes the drafts. The list fills as they come."""
    received = []

    def interrupt(number: int, _: FrameType | None) -> None:
        received.append(signal.Signals(number))
        # A closing terminal sends two, and the second must not cut the tidying short.
        if not isinstance(sys.exception(), KeyboardInterrupt | SystemExit):
            raise KeyboardInterrupt

    for each in signal.Signals:
        if each.name in names and signal.getsignal(each) != signal.SIG_IGN:  # nohup keeps its effect.
            signal.signal(each, interrupt)
    return received
