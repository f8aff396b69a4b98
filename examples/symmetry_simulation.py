"""Plans an inspection, simulates the machine on a gear with known errors, and finds those errors again.

It writes symmetry_points.csv in the current folder, as a machine with European settings would.
"""

from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

import hbgear_cad as hb

BALL, SHIFT, RUNOUT, NOISE = 0.5, 0.008, 0.006, 0.0005

design = hb.load(Path(__file__).with_name("symmetry_gear.toml"))
plan = hb.plan_probing(design, probe_radius=BALL)

centres = plan.points + BALL * plan.normals
tooth_angle = np.repeat(2 * np.pi * (np.array(plan.teeth) - 1) / design.gear.teeth, 12)
centres[:, 2] += SHIFT + RUNOUT / 2 * np.sin(tooth_angle)
centres = Rotation.from_euler("z", 2.5, degrees=True).apply(centres)
centres = np.random.default_rng(1).normal(centres, NOISE)

rows = [f"P{number};{x:.4f};{y:.4f};{z:.4f}".replace(".", ",") for number, (x, y, z) in enumerate(centres, start=1)]
title = ["Simulated ball centres, ball radius 0,5", "", "Point;X [mm];Y [mm];Z [mm]"]
Path("symmetry_points.csv").write_text("\n".join([*title, *rows]) + "\n", encoding="utf-8")

result = hb.evaluate_symmetry(design, hb.load_measurements("symmetry_points.csv"), probe_radius=BALL)
print(f"Apex offset: {result.apex_offset_mm:.4f} mm found, {SHIFT:.4f} mm put in")
print(f"Apex runout: {result.apex_runout_mm:.4f} mm found, {RUNOUT:.4f} mm put in")
