"""Takes the manual's picture again: python -m tests.freecad_macro.screenshot."""

import tempfile
from pathlib import Path

from tests.support.designs import ROOT
from tests.support.freecad import freecad

if __name__ == "__main__":
    picture = ROOT / "docs/images/freecad.png"
    with tempfile.TemporaryDirectory() as home, freecad(Path(home), window=True, size="1280x850") as call:
        call("panel_cases", "screenshot", picture)
