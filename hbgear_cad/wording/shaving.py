"""A shaving verdict in words, for the command and the picture."""

from __future__ import annotations

from collections.abc import Sequence

NO_MESH = "no mesh"

_PLACES = {
    "cutter_over_bore": "bore",
    "cutter_in_root": "root",
    "ring_tip_past_base": "base circle",
    "cutter_hits_tips": "tips",
    "cutter_in_flank": "flank",
}


def verdict(codes: Sequence[str]) -> str:
    """From the codes of the failures: "clears", or such as "interferes at the root and tips"."""
    return f"interferes at the {' and '.join(_PLACES[code] for code in codes)}" if codes else "clears"
