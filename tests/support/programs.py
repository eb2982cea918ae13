"""Running the command and TeX, as tests need them."""

import io
import json
import os
import re
import shutil
import subprocess
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

import pytest

from symlimit.cli.main import main

ROOT = Path(__file__).parents[2]
EXAMPLES, CASES = ROOT / "examples", ROOT / "tests" / "cases"


def case(name):
    """The problem file of that name, among the examples or the published cases."""
    return next(p for p in (EXAMPLES / f"{name}.toml", CASES / f"{name}.toml") if p.exists())


def needs(*programs):
    """The first of these on the PATH. With none, a test skips, but fails in CI."""
    found = next(filter(None, map(shutil.which, programs)), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{programs[0]} is not installed")
    return found


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


class _Terminal(io.StringIO):
    encoding = "utf-8"


def run(*arguments):
    """The command, in this process."""
    out, err = _Terminal(), _Terminal()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
    return Run(status, out.getvalue(), err.getvalue())


def tex_faults(path):
    """Compiles a file, and lists its errors, overfull lines and missing characters."""
    command = [needs("pdflatex"), "-interaction=nonstopmode", "-no-shell-escape", "-draftmode"]
    done = subprocess.run([*command, path.name], cwd=path.parent, capture_output=True, check=False)
    log = path.with_suffix(".log").read_text(errors="replace")
    faults = re.findall(r"^(?:!|Overfull|Missing character).*", log, re.MULTILINE)
    return faults or ["pdflatex failed"] * bool(done.returncode)
