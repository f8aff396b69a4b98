"""Times a recompute of the reference gear in FreeCAD beside py-gearworks' build of one of its helices.

py-gearworks needs an Open CASCADE that conflicts with CadQuery's, so it gets an environment of its own:

    python -m venv .venv-rivals && .venv-rivals/bin/pip install py-gearworks==0.0.24
    python benchmarks/freecad_recompute.py .venv-rivals/bin/python

Both sides give an exact solid, after a warm-up, and neither draws it.
"""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
from pathlib import Path

import hbgear_cad as hb

DESIGN = Path(__file__).resolve().parents[1] / "examples" / "pinion.toml"
TARGET = 3.0

# Each side defines build(helix_angle). The angle moves a little each time, so that nothing can be reused.
TIMER = """
import json, time
seconds, volumes = [], set()
for run in range({runs} + 1):
    start = time.perf_counter()
    solid = build(30 + 0.01 * run)
    seconds.append(time.perf_counter() - start)
    volumes.add(volume(solid))
assert len(volumes) == len(seconds) and min(volumes) > 0, "A solid was not rebuilt."
with open({result!r}, "w") as file:
    json.dump([version, seconds[1:]], file)
"""
OURS = """
import FreeCAD, hbgear_cad, hbgear_freecad
version = "FreeCAD " + ".".join(FreeCAD.Version()[:3])
gear = hbgear_freecad.add_gear(FreeCAD.newDocument(), hbgear_cad.load({design!r}))
volume = lambda solid: solid.Volume
def build(angle):
    gear.HelixAngle = angle
    gear.Document.recompute()
    return gear.Shape
"""
THEIRS = """
import importlib.metadata, math, py_gearworks
version = "py-gearworks " + importlib.metadata.version("py-gearworks")
volume = lambda solid: solid.volume
def build(angle):
    return py_gearworks.HelicalGear(
        number_of_teeth=34, module=2, helix_angle=math.radians(angle), height=24, dedendum_coefficient=1.25
    ).build_part()
"""


def measure(program: str, code: str, runs: int, folder: Path) -> tuple[str, float]:
    """The program's version, and its median time in seconds."""
    script, result = folder / "timed.py", folder / "result.json"
    result.unlink(missing_ok=True)
    script.write_text((code + TIMER).format(design=str(DESIGN), runs=runs, result=str(result)), encoding="utf-8")
    environment = os.environ | {"FREECAD_USER_HOME": str(folder), "FREECAD_USER_DATA": str(folder)}
    done = subprocess.run([program, script], env=environment, input="", capture_output=True, text=True)
    if not result.exists():
        raise SystemExit(f"{program} failed:\n{done.stdout}{done.stderr}")
    version, seconds = json.loads(result.read_text())
    return version, statistics.median(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rival_python", help="a Python that has py-gearworks")
    parser.add_argument("--freecad", default="freecadcmd", help="FreeCAD's command-line program")
    parser.add_argument("--runs", type=int, default=9)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        hb.install_macro(folder=folder)
        host, ours = measure(arguments.freecad, OURS, arguments.runs, Path(folder))
        rival, theirs = measure(arguments.rival_python, THEIRS, arguments.runs, Path(folder))
    print(f"{host}, recompute of both helices, groove and bore: {ours:.3f} s")
    print(f"{rival}, one helix: {theirs:.3f} s")
    print(f"Ratio: {ours / theirs:.2f} (target: at most {TARGET:g})")


if __name__ == "__main__":
    main()
