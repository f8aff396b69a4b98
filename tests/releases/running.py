"""Runs a recorded command or call in the current folder, which holds the release's input files."""

import csv
import dataclasses
import json
import shlex
from pathlib import Path

from tests.releases.interface import describe
from tests.support.command import invoke


def run_command(line):
    """The exit status, the JSON, and each new file with its headings. `&&` joins commands, and the last counts."""
    before = set(Path().iterdir())
    for command in line.split(" && "):
        result = invoke(*shlex.split(command), "--json")
    written = {path.name: _headings(path) for path in sorted(set(Path().iterdir()) - before)}
    printed = json.loads(result.stdout) if result.stdout.strip() else {"refused": result.stderr}
    return _portable({"exit": result.exit_code, "written": written, "json": printed})


def run_call(expression):
    """What a line of a user's program returns, or the public classes and the key of the error that it raises."""
    import hbgear_cad as hb

    try:
        return _portable({"returns": describe(eval(expression, {"hb": hb, "replace": dataclasses.replace}))})
    except hb.HbgearError as error:
        classes = {base.__name__: True for base in type(error).__mro__ if base.__name__ in hb.__all__}
        return _portable({"raises": classes, "key": getattr(error, "key", None), "refused": str(error)})


def _headings(path):
    """A CSV file's headings, each with its column's number."""
    if path.suffix != ".csv":
        return {}
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {heading: column for column, heading in enumerate(next(csv.reader(file)))}


def _portable(result):
    """Paths become relative to the current folder."""
    return json.loads(json.dumps(result).replace(json.dumps(f"{Path.cwd()}/")[1:-1], ""))
