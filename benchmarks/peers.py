"""The reference gear's solid beside other generators': time, memory, file size and flank error."""

from __future__ import annotations

import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.generators import GENERATORS
from tests.support.designs import REFERENCE, ROOT
from tests.support.rolling_rack import RollingRack
from tests.support.solids import read_step, surface_of

PEERS = ("py-gearworks==0.0.24", "bd-warehouse==0.4.0")


def peer_python() -> Path:
    """The peers need another build of OCP than CadQuery does, so they get an environment of their own."""
    home = Path(os.environ.get("HBGEAR_PEERS", ROOT / ".venv-peers"))
    python = home / "bin" / "python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", home], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", *PEERS], check=True)
    return python


def measure(name: str, step: Path) -> dict[str, float]:
    """One generator's median seconds and its memory in MB. It leaves its solid in `step`."""
    python = sys.executable if name.startswith("hbgear") else peer_python()
    command = [python, Path(__file__).with_name("generators.py"), name, step]
    return json.loads(subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()[-1])


def flank_error(step: Path) -> float:
    """The worst distance in µm from a flank to the involute helicoid, turned to fit that flank best."""
    rack, worst = RollingRack.of(REFERENCE), 0.0
    for face in read_step(step).Faces()[::5]:
        if face.geomType() in ("PLANE", "CYLINDER"):
            continue
        low_u, high_u, low_v, high_v = face.uvBounds()
        surface, us, vs = surface_of(face), np.linspace(low_u, high_u, 25), np.linspace(low_v, high_v, 25)
        x, y, z = np.array([surface.Value(u, v).Coord() for u in us for v in vs]).T
        radius = np.hypot(x, y)
        on_flank = (radius > 37.6) & (radius < rack.r_a)
        if not on_flank.any() or np.ptp(radius[on_flank]) < 0.5:
            continue
        angle = np.angle((x + 1j * y) / complex(x[0], y[0]))
        spreads = [
            np.ptp(
                (angle - hand * z * math.tan(rack.beta) / rack.r - side * rack.involute_half_angle(radius))[on_flank]
            )
            for hand in (1, -1)
            for side in (1, -1)
        ]
        worst = max(worst, min(spreads) / 2)
    return 1000 * worst * rack.r_b * math.sqrt(1 - (math.sin(rack.beta) * math.cos(rack.alpha)) ** 2)


def main() -> None:
    print("| generator | build, s | peak memory, MB | of it, after import | STEP, MB | flank error, µm |")
    seconds = {}
    with tempfile.TemporaryDirectory() as folder:
        for name in GENERATORS:
            step = Path(folder, "gear.step")
            found = measure(name, step)
            seconds[name] = found["seconds"]
            error = "modified" if "feature" in name else f"{flank_error(step):.2g}"
            sizes = f"{found['peak']:.0f} | {found['added']:.0f} | {step.stat().st_size / 1e6:.1f}"
            print(f"| {name} | {found['seconds']:.3f} | {sizes} | {error} |")
    fastest = min(seconds["py-gearworks"], seconds["bd-warehouse"])
    print(f"The whole solid is {fastest / seconds['hbgear-cad']:.1f} times as fast as the fastest peer's one helix.")
    featured = seconds["hbgear-cad, every feature"] / seconds["py-gearworks"]
    print(f"With every feature it takes {featured:.2f} of py-gearworks' time.")


if __name__ == "__main__":
    main()
