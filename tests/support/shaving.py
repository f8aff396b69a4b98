"""Shaving jobs, and a brute-force model of them that shares no code with the package."""

import itertools

import numpy as np
from scipy.spatial.transform import Rotation

import hbgear_cad as hb


def job(ring, cutter):
    return hb.ShavingJob(ring=hb.ShavedRing(**{"normal_module": 4} | ring), cutter=hb.ShavingCutter(**cutter))


class Wheel:
    """The textbook involute helicoid. For the ring, `half_angle` is that of a space."""

    def __init__(self, table, ring):
        module, alpha = ring.normal_module, np.radians(ring.pressure_angle)
        outward = -1 if table is ring else 1
        beta = np.radians(table.helix_angle) * (1 if table.hand == "right" else -1)
        self.teeth = table.teeth
        radius = table.teeth * module / (2 * np.cos(beta))
        transverse = np.arctan(np.tan(alpha) / np.cos(beta))
        self.base = radius * np.cos(transverse)
        self.tip = radius + (table.profile_shift + outward * table.addendum) * module
        self.twist = np.tan(beta) / radius
        width = np.pi / 2 + 2 * table.profile_shift * np.tan(alpha) + outward * table.thickness_allowance / module
        self.at_base = width / table.teeth + np.tan(transverse) - transverse

    def half_angle(self, radius):
        pressure = np.arccos(self.base / radius)
        return self.at_base - np.tan(pressure) + pressure


class Machine:
    """The job set up at the centre distance and shaft angle of a result."""

    def __init__(self, job, result):
        self.ring, self.cutter = Wheel(job.ring, job.ring), Wheel(job.cutter, job.ring)
        self.distance = result.center_distance_mm
        steeper = self.cutter.twist * self.cutter.base - self.ring.twist * self.ring.base
        self.tilt = Rotation.from_rotvec([np.copysign(np.radians(result.shaft_angle_deg), steeper), 0, 0])

    def in_ring(self, radius, angle, height, turn):
        """Radius and angle from mid-space, in the ring, of points of the cutter after it has turned."""
        angle = angle + turn + height * self.cutter.twist
        points = np.stack(np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), height), axis=-1)
        x, y, z = (self.tilt.apply(points.reshape(-1, 3)) + np.array([self.distance, 0, 0])).T
        seen = (x + 1j * y) * np.exp(-1j * (turn * self.cutter.teeth / self.ring.teeth + z * self.ring.twist))
        return np.abs(seen), np.angle(seen)

    def corner_paths(self, steps):
        """Both tip corners, each turned both ways."""
        for corner in (1, -1):
            for way in (1, -1):
                angle = corner * self.cutter.half_angle(self.cutter.tip)
                yield self.in_ring(self.cutter.tip, angle, 0.0, way * np.linspace(0, np.pi, steps))

    def margin(self, steps=20_000):
        edge, radii = self.ring.half_angle(self.ring.tip), []
        for radius, angle in self.corner_paths(steps):
            first = np.flatnonzero(np.abs(angle) >= edge)[0]
            around = slice(first - 1, first + 1)
            radii.append(np.interp(edge, np.abs(angle[around]), radius[around]))
        return self.ring.tip - max(radii)

    def deepest_in_steel(self, steps=20_000):
        """How far any tip corner gets into any of the ring's teeth, in mm from the nearer of flank and tip."""
        pitch, deepest = 2 * np.pi / self.ring.teeth, 0.0
        for radius, angle in self.corner_paths(steps):
            radius, angle = radius[radius > self.ring.tip], angle[radius > self.ring.tip]
            from_space = np.abs((angle + pitch / 2) % pitch - pitch / 2)
            in_flank = (from_space - self.ring.half_angle(radius)) * self.ring.base
            deepest = max(deepest, np.minimum(in_flank, radius - self.ring.tip).max())
        return deepest

    def deepest_at_ends(self, width, steps=6000, radii=15):
        """The same for the whole flanks at both ends of an uncrowned cutter, in mm square to the ring's flank."""
        pitch, deepest = 2 * np.pi / self.ring.teeth, 0.0
        square = self.ring.base / np.hypot(1, self.ring.twist * self.ring.base)
        for height, side in itertools.product((width / 2, -width / 2), (1, -1)):
            turns = np.linspace(-np.pi, np.pi, steps) - height * self.cutter.twist
            for own in np.linspace(max(self.cutter.base, self.ring.tip - self.distance - 1), self.cutter.tip, radii):
                radius, angle = self.in_ring(own, side * self.cutter.half_angle(own), height, turns)
                radius, angle = radius[radius > self.ring.tip], angle[radius > self.ring.tip]
                in_flank = (np.abs((angle + pitch / 2) % pitch - pitch / 2) - self.ring.half_angle(radius)) * square
                deepest = np.minimum(in_flank, radius - self.ring.tip).max(initial=deepest)
        return deepest
