"""An option that takes one value may be given several. The last counts, as scripts expect, but not in silence."""

from __future__ import annotations

import copy
from typing import Any

import typer
from typer.core import TyperCommand

from hbgear_cad.cli import console
from hbgear_cad.model.errors import shown

_NEVER_DROPPED = ("--points",)
"""A pass would seem to cover a file that was not read."""


class Command(TyperCommand):
    """The class of every subcommand."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        trial = copy.copy(self)
        trial.params = [copy.copy(each) for each in self.params]
        single = [each for each in trial.params if _takes_one_value(each)]
        for option in single:
            option.multiple = True
        given, _, _ = trial.make_parser(ctx).parse_args(list(args))
        for option in single:
            listed = given.get(option.name or "")
            if isinstance(listed, list) and (dropped := [each for each in listed if each != listed[-1]]):
                _object(max(option.opts, key=len), dropped[0], listed[-1])
        return super().parse_args(ctx, args)


def _object(flag: str, dropped: str, kept: str) -> None:
    text = f"{flag} is given as {shown(dropped)} and as {shown(kept)}, but takes one value."
    if flag in _NEVER_DROPPED:
        console.note(f"{text} Put the readings in one file, or run the command once for each.")
        raise typer.Exit(console.BAD_INPUT)
    console.note(f"Warning: {text} The last is used.")


def _takes_one_value(parameter: Any) -> bool:
    return parameter.param_type_name == "option" and not (parameter.multiple or parameter.is_flag)
