"""Refuses an option that takes one value and is given two, of which the parser would keep the last in silence."""

from __future__ import annotations

import copy
from typing import Any

import typer
from typer.core import TyperCommand

from hbgear_cad.cli import console
from hbgear_cad.model.errors import shown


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
            if isinstance(listed, list) and len(values := list(dict.fromkeys(listed))) > 1:
                console.note(
                    f"{max(option.opts, key=len)} is given as {shown(values[0])} and as {shown(values[1])}, but takes "
                    "one value. Keep one, or run the command once for each."
                )
                raise typer.Exit(console.BAD_INPUT)
        return super().parse_args(ctx, args)


def _takes_one_value(parameter: Any) -> bool:
    return parameter.param_type_name == "option" and not (parameter.multiple or parameter.is_flag)
