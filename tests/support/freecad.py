"""A real FreeCAD, with a home folder of its own, that runs the functions in tests/freecad_macro/inside/."""

import ast
import json
import os
import re
import select
import subprocess
from contextlib import ExitStack, contextmanager

import hbgear_cad as hb
from tests.support.designs import ROOT

INSIDE = ROOT / "tests/freecad_macro/inside"
PATIENCE = 180
# The start page will not open for root.
_SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General">
<FCText Name="AutoloadModule">PartWorkbench</FCText><FCBool Name="ShowSplasher" Value="0"/>
</FCParamGroup>
<FCParamGroup Name="View"><FCBool Name="UseAutoRotation" Value="0"/></FCParamGroup>
<FCParamGroup Name="Document"><FCBool Name="SaveThumbnail" Value="0"/></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


def cases(module):
    """The names of a module's cases, read without importing it."""
    tree = ast.parse((INSIDE / f"{module}.py").read_text(encoding="utf-8"))
    return [node.name for node in tree.body if isinstance(node, ast.FunctionDef) and node.name.startswith("case_")]


@contextmanager
def freecad(home, *, window=False, macro=True, size="640x480"):
    """Yields `call(module, function, *arguments)`. FreeCAD sees nothing of this Python or of the checkout's code."""
    data, log = home / ".local/share/FreeCAD", home / "freecad.log"
    data.mkdir(parents=True, exist_ok=True)
    if macro:
        hb.install_macro(folder=data)
    (home / "user.cfg").write_text(_SETTINGS)
    environment = {"HOME": str(home), "PATH": os.defpath, "LANG": "C.UTF-8", "OMP_NUM_THREADS": "1"}
    environment |= {name: value for name, value in os.environ.items() if name.startswith("OPENBLAS")}
    with ExitStack() as stack:
        output = stack.enter_context(log.open("w"))
        printed = stack.enter_context(log.open(errors="replace"))
        if window:
            screen = ["-screen", "0", f"{size}x24", "-dpi", "96"]
            display = _start(stack, ["Xvfb", *screen, "-nolisten", "tcp", "-displayfd"], output)
            environment["DISPLAY"] = ":" + _line(display, printed).strip()
        read, write = os.pipe()
        requests = stack.enter_context(open(write, "w", buffering=1))
        program = ["freecad" if window else "freecadcmd", "-u", home / "user.cfg", INSIDE / "serve.py"]
        answers = _start(stack, program, output, environment | {"CASES": str(INSIDE)}, read, cwd=home)
        _line(answers, printed)
        printed.read()

        def call(module, function, *arguments):
            print(json.dumps([module, function, arguments], default=os.fspath), file=requests)
            answer = json.loads(_line(answers, printed))
            call.printed = printed.read()
            assert "error" not in answer, f"{answer['error']}\nFreeCAD printed:\n{call.printed}"
            # FreeCAD only prints what a callback or a Qt slot raises. A refused recompute is a ValueError.
            raised = re.findall(r"^(?:<class ')?(\w+(?:Error|Exception))(?:'>)?: ", call.printed, re.MULTILINE)
            assert set(raised) <= ({"ValueError"} if macro else {"ImportError", "ModuleNotFoundError"}), call.printed
            return answer["result"]

        yield call


def _start(stack, command, output, environment=None, requests=None, cwd=None):
    """Starts a program, to be ended with the stack, and returns the pipe on which it answers."""
    read, write = os.pipe()
    if requests is None:
        command, passed = [*command, str(write)], [write]
    else:
        environment, passed = environment | {"PIPES": f"{requests} {write}"}, [requests, write]
    process = subprocess.Popen(
        command, env=environment, cwd=cwd, pass_fds=passed, stdin=subprocess.DEVNULL, stdout=output, stderr=output
    )
    stack.callback(process.wait)
    stack.callback(process.terminate)
    for each in passed:
        os.close(each)
    return stack.enter_context(open(read))


def _line(pipe, printed):
    line = pipe.readline() if select.select([pipe], [], [], PATIENCE)[0] else ""
    assert line, f"The program died or hangs. It printed:\n{printed.read()}"
    return line
