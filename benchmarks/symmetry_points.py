"""Time and memory of `hbgear symmetry` on a scan of up to a million points, read from a file.

    python -m benchmarks.symmetry_points [MOST_POINTS]

Each size runs in a process of its own, so that its peak memory is its own. Needs a Unix.
"""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import hbgear_cad as hb
from tests.support.designs import reference
from tests.support.probing import helicoid

BALL, SHIFT, NOISE = 0.5, 0.01, 0.001
DESIGN = reference()

RUN = """
import json, resource, sys, time
import numpy, hbgear_cad as hb
design, read, evaluate = hb.load(sys.argv[1]), hb.load_measurements, hb.evaluate_symmetry
hb.plan_groove(design)
start = time.process_time()
measured = read(sys.argv[2])
between = time.process_time()
result = evaluate(design, measured, probe_radius=float(sys.argv[3]))
end = time.process_time()
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
print(json.dumps([between - start, end - between, peak, result.points_used, result.apex_offset_mm]))
"""


def write_scan(path: Path, count: int) -> None:
    """Ball centres at random places on all flanks, in small blocks: a child's peak memory starts from ours."""
    rng = np.random.default_rng(0)
    with path.open("w") as file:
        file.write("X;Y;Z\n")
        for start in range(0, count, 10_000):
            size = min(10_000, count - start)
            tooth, (side, helix) = rng.integers(34, size=size), rng.choice([1, -1], (2, size))
            radius, across = rng.uniform(38.3, 41, size), rng.uniform(0.05, 0.95, size)
            points = rng.normal(helicoid(DESIGN, tooth, side, helix, radius, across, ball=BALL), NOISE)
            file.writelines(f"{x:.4f};{y:.4f};{z + SHIFT:.4f}\n".replace(".", ",") for x, y, z in points.tolist())


def main(most: int = 1_000_000) -> None:
    print("   points  read, s  evaluate, s  µs a point  against the first  peak, MB  offset error, µm")
    first = None
    with tempfile.TemporaryDirectory() as folder:
        design, scan = hb.save(DESIGN, Path(folder, "gear.toml")), Path(folder, "scan.csv")
        for count in (most // 10, most // 3, most):
            write_scan(scan, count)
            output = subprocess.check_output([sys.executable, "-c", RUN, design, scan, str(BALL)])
            reading, evaluating, peak, used, offset = json.loads(output)
            each = 1e6 * (reading + evaluating) / count
            first = first or each
            print(
                f"{used:9,} {reading:8.2f} {evaluating:12.2f} {each:11.2f} {each / first:18.2f} {peak:9.0f} "
                f"{1000 * (offset - SHIFT):17.3f}"
            )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
