"""PDF, through whichever TeX is on the PATH."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
from pathlib import Path

from symlimit.errors import InputError

_SECONDS = 300
_QUIET = ("-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape")
# Each engine's command, and how many runs a long table needs to settle its columns.
_ENGINES = (
    (("latexmk", "-norc", "-pdf", *_QUIET), 1),
    (("pdflatex", *_QUIET), 2),
    (("tectonic", "--untrusted"), 1),
)


class NoPdf(InputError):
    """TeX is missing, or it failed."""


def to_pdf(latex: str) -> bytes:
    available = [(command, runs) for command, runs in _ENGINES if shutil.which(command[0])]
    failure = (
        "no TeX was found on the PATH; install TeX Live or MiKTeX (for latexmk or pdflatex), or "
        "tectonic"
    )
    for command, runs in available:
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "solution.tex").write_text(latex, encoding="utf-8")
            if not (failure := _compile(command, runs, folder)):
                return (Path(folder) / "solution.pdf").read_bytes()
    raise NoPdf(failure)


def _compile(command: tuple[str, ...], runs: int, folder: str) -> str:
    """What went wrong, if anything."""
    program = shutil.which(command[0]) or command[0]
    for _ in range(runs):
        try:
            done = subprocess.run(
                [program, *command[1:], "solution.tex"],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_SECONDS,
                check=False,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            return f"{command[0]} did not finish: {error}"
        if done.returncode or not (Path(folder) / "solution.pdf").exists():
            lines = (done.stdout + done.stderr).decode(errors="replace").splitlines()
            causes = [line for line in lines if line.startswith(("!", "error"))] or lines[-1:]
            return f"{command[0]} failed: {' '.join(causes[:1])}"
    return ""
