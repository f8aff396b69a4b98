"""Runs the command in this process."""

from functools import cache
from unittest import mock

import typer.main
import typer.testing

_built_once = cache(typer.main.get_command)
"""The runner would build every command from its annotations again on each call, which outlasts most of them."""


def invoke(*arguments):
    """The result has exit_code, stdout and stderr. An exception is raised, since a user would see a traceback."""
    from hbgear_cad.cli.main import app

    with mock.patch.object(typer.testing, "_get_command", _built_once):
        return typer.testing.CliRunner().invoke(app, [str(each) for each in arguments], catch_exceptions=False)
