"""A tool's normal module and pressure angle, from whichever columns give them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.headings import MODULES, PITCHES
from hbgear_cad.formats.tool_list.values import ANGLE, agreed
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.units import MM_PER_INCH

LEAST_HELIX_ANGLE = 10.0
"""In degrees. A list's smaller "helix angle" may be the lead angle of the hob's own thread."""


@dataclass
class RackReader:
    """Remembers whether any transverse value was `converted`."""

    choices: Choices
    converted: bool = False

    def read(self, given: dict[str, list[tuple[Column, Any]]], helix: str | None) -> tuple[Any, float | None]:
        """The normal module and pressure angle. Transverse ones count only where the normal ones are wanting."""
        modules, transverse_modules = (
            given.get(module, []) + [(column, MM_PER_INCH / value, value) for column, value in given.get(pitch, [])]
            for module, pitch in zip(MODULES, PITCHES, strict=True)
        )
        module = self._agreed("module", modules)
        angle = self._agreed("pressure angle", given.get("normal_pressure_angle", []) + given.get("pressure_angle", []))
        if transverse_modules and not modules:
            module = self._agreed("module", transverse_modules) * self._cosine(transverse_modules[0][0], helix)
            if "pressure_angle" in given:
                column = given["pressure_angle"][0][0]
                offers = (
                    self.choices.offer({f"{each}_pressure_angle": column.index}) for each in ("normal", "transverse")
                )
                problem = f"may be normal, or transverse like the pitch. Choose with {' or '.join(offers)}."
                raise InputError(shown(column.heading), problem)
        if angle is None and (found := given.get("transverse_pressure_angle")):
            slope = math.tan(math.radians(self._agreed("pressure angle", found))) * self._cosine(found[0][0], helix)
            angle = math.degrees(math.atan(slope))
        return module, angle

    def _cosine(self, column: Column, helix: str | None) -> float:
        angle = ANGLE.check("helix_angle", helix) if helix else 0.0
        if angle < LEAST_HELIX_ANGLE:
            raise InputError(
                shown(column.heading),
                "is transverse, and holds only at one helix angle of the gear. Give the normal value, or add a column "
                f"helix angle with the gear's angle, of {LEAST_HELIX_ANGLE:g}° or more, for which the hob was made.",
            )
        self.converted = True
        return math.cos(math.radians(angle))

    def _agreed(self, name: str, found: Sequence[tuple[Any, ...]]) -> Any:
        return agreed(name, found, self.choices)
