"""Designs with a hob, and a reach found by brute force."""

import math
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize_scalar

import hbgear_cad as hb
from tests.support.designs import REFERENCE

LARGE = {"teeth": 200, "normal_module": 10, "helix_angle": 30}
"""A gear whose need falls, then rises, with the hob's diameter."""


def hobbed(gear=None, width=None, **hob):
    """The reference gear, with any of its keys changed, and a hob of Ø71 unless another is given."""
    keys = REFERENCE | {"bore": 0} | (gear or {})
    return hb.Design(gear=hb.Gear(**keys), hob=hb.Hob(**{"diameter": 71} | hob), groove=hb.Groove(width=width))


def with_hob(design, **changes):
    return replace(design, hob=replace(design.hob, **changes))


def minimum(design):
    """The least width for every gear of the design."""
    return max(plan.minimum_width_mm for plan in hb.plan_groove(design).by_gear().values() if plan.hob)


def fits(design):
    """False also where the hob is refused."""
    try:
        return not hb.plan_groove(design).failed
    except hb.InputError as error:
        if not error.key.startswith("hob."):
            raise
        return False


def searched_reach(tip_radius, hob_radius, depth, swivel, overhang=math.inf):
    """Walks round the gear's tip circle, and takes the highest point of the hob above each place."""
    sin, cos = math.sin(swivel), math.cos(swivel)

    def top(y):
        gap = tip_radius + hob_radius - depth - math.sqrt(tip_radius**2 - y * y)
        half = math.sqrt(max(hob_radius**2 - gap**2, 0))
        highest, lowest = (y * sin + half) / cos, (y * sin - half) / cos
        end = (overhang - y * cos) / sin if sin else math.inf
        return min(highest, end) if end >= lowest else -1e9

    places = np.linspace(-1, 1, 2001) * math.sqrt(depth * (2 * tip_radius - depth))
    best = int(np.argmax([top(y) for y in places]))
    low, middle, high = places[max(best - 1, 0)], places[best], places[min(best + 1, 2000)]
    found = minimize_scalar(
        lambda step: -top(middle + step), bounds=(low - middle, high - middle), options={"xatol": 1e-12}
    )
    return -found.fun
