"""Two measuring machines that share no code with the evaluation: a closed form, and rays cast at a built solid."""

import numpy as np
from scipy.spatial.transform import Rotation


def turned(points, degrees):
    return Rotation.from_euler("z", degrees, degrees=True).apply(points)


def helicoid(design, tooth, side, helix, radius, across, *, ball=0.0, turn=0.0):
    """Points of an unmodified flank, as rows. All arguments broadcast; `turn` is an error, in radians.

    `tooth` counts from 0; `side` is +1 for the anticlockwise one and `helix` +1 for the upper one.
    """
    gear, outward = design.gear, -1 if design.gear.internal else 1
    beta, alpha = np.radians([gear.helix_angle, gear.pressure_angle])
    reference = gear.teeth * gear.module / (2 * np.cos(beta))
    transverse = np.arctan(np.tan(alpha) / np.cos(beta))
    twist = np.tan(beta) / reference * (1 if gear.hand == "right" else -1)
    pitches = tooth + 0.5 * gear.internal + gear.stagger * (np.asarray(helix) < 0)

    def surface(radius, along):
        pressure = np.arccos(reference * np.cos(transverse) / radius)
        half = 2 * (gear.profile_shift or 0) * np.tan(alpha) / gear.teeth + np.tan(transverse) - transverse
        half = np.pi / (2 * gear.teeth) + outward * (half - np.tan(pressure) + pressure)
        angle = 2 * np.pi * pitches / gear.teeth + twist * along + side * half + turn
        height = helix * (design.groove.width / 2 + along)
        return np.stack(np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), height), axis=-1)

    along, step = across * gear.helix_width, 1e-4
    normal = np.cross(
        surface(radius, along + step) - surface(radius, along - step),
        surface(radius + step, along) - surface(radius - step, along),
    )
    normal *= np.asarray(side * helix)[..., None] / np.linalg.norm(normal, axis=-1, keepdims=True)
    return (surface(radius, along) + ball * normal).reshape(-1, 3)


def grid(teeth=(0, 8, 17, 26), sides=(1, -1), radii=(38.3, 39.4, 40.6), across=(0.2, 0.5, 0.8)):
    """Arguments for `helicoid`, flattened: a diagonal of points on each flank and helix."""
    tooth, side, helix, index = np.meshgrid(teeth, sides, (1, -1), range(len(radii)), indexing="ij")
    return tooth.ravel(), side.ravel(), helix.ravel(), np.take(radii, index).ravel(), np.take(across, index).ravel()


def probe_solid(shape, targets, normals):
    """Drives at each target against its normal. Gives the hits, and the solid's normals there."""
    from OCP.BRepGProp import BRepGProp_Face
    from OCP.gp import gp_Dir, gp_Lin, gp_Pnt, gp_Vec
    from OCP.IntCurvesFace import IntCurvesFace_ShapeIntersector

    rays = IntCurvesFace_ShapeIntersector()
    rays.Load(shape, 1e-9)
    hits, found = [], []
    for target, normal in zip(targets, normals, strict=True):
        rays.Perform(gp_Lin(gp_Pnt(*target), gp_Dir(*-normal)), -0.3, 0.3)
        assert rays.NbPnt() == 1
        point, vector = gp_Pnt(), gp_Vec()
        BRepGProp_Face(rays.Face(1)).Normal(rays.UParameter(1), rays.VParameter(1), point, vector)
        hits.append(point.Coord())
        found.append(vector.Normalized().Coord())
    return np.array(hits), np.array(found)
