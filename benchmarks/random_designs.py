"""Builds random designs over all options. Each must be sound, or refused for a true reason.

python -m benchmarks.random_designs [COUNT [FIRST_SEED]]
"""

from __future__ import annotations

import collections
import sys
import tempfile
import warnings

import hbgear_cad as hb
from tests.support.random_designs import featured_design, sound_or_refused


def most_teeth(seed: int) -> int:
    """The kernel's checks grow with the teeth, so large gears are rarer."""
    return 200 if seed % 41 == 0 else 50 if seed % 9 == 0 else 16


def main(count: int = 2000, first_seed: int = 0) -> int:
    warnings.simplefilter("error", RuntimeWarning)
    warnings.simplefilter("ignore", hb.DesignWarning)
    outcomes: collections.Counter[str] = collections.Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(first_seed, first_seed + count):
            try:
                suffix = ".brep" if seed % 5 else ".step"  # Reading STEP back costs more than all the rest.
                outcomes[sound_or_refused(featured_design(seed, most_teeth(seed)), folder, suffix)] += 1
            except Exception as error:  # noqa: BLE001 - Any failure is a finding, and the study goes on.
                outcomes["FAILED"] += 1
                trace = error.__traceback__
                while trace and trace.tb_next:
                    trace = trace.tb_next
                print(f"seed {seed}: {error!r} at line {trace and trace.tb_lineno}", flush=True)
            if (seed + 1) % 100 == 0:
                print(f"{outcomes.total()} done, {outcomes['FAILED']} failed", flush=True)
    for outcome, number in outcomes.most_common():
        print(f"{number:5} {outcome}")
    return bool(outcomes["FAILED"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
