"""Whole processes side by side, as ratios: python -m tests.benchmarks.speed [RUNS [WORD]].

Each pair is run in turn, and the least time of each counts. WORD picks rows by name.
"""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import symlimit
from tests.benchmarks.buildings import building, in_symbols

EXAMPLES, RIVALS = Path(__file__).parents[2] / "examples", Path(__file__).parent / "rivals"
PYTHON = sys.executable
SYMPY = [PYTHON, "-c", "import sympy"]


class Measure(NamedTuple):
    seconds: float
    megabytes: float
    printed: str

    @property
    def value(self):
        return json.loads(self.printed)["value"] if "{" in self.printed else float(self.printed)


def once(command):
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        printed = process.stdout.read().decode()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {command}")
    return Measure(time.perf_counter() - start, usage.ru_maxrss / 1024, printed)


def side_by_side(runs, *commands):
    rounds = [[once(command) for command in commands] for _ in range(runs)]
    return list(map(min, zip(*rounds, strict=True)))


def solve(path, *flags):
    return [PYTHON, "-m", "symlimit", "solve", path, *flags]


def rival(name, *arguments):
    return [PYTHON, RIVALS / f"{name}.py", *arguments]


def pairs(folder):
    def saved(storeys, bays, uniform=False):
        (path := folder / f"{storeys}x{bays}.toml").write_text(building(storeys, bays, uniform))
        return path

    tall, low, loaded = saved(100, 10), saved(10, 10), saved(20, 5, uniform=True)
    tex, beta = ["-o", folder / "a.tex"], EXAMPLES / "portal-beta.toml"
    yield (
        "portal-pinned to the terminal / import sympy",
        solve(EXAMPLES / "portal-pinned.toml"),
        SYMPY,
    )
    yield "portal-udl to .tex / import sympy", solve(EXAMPLES / "portal-udl.toml", *tex), SYMPY
    yield "portal-beta to .tex / with --set", solve(beta, *tex), solve(beta, *tex, "--set=beta=1/2")
    for name, path in (("100 x 10", tall), ("20 x 5, line loads", loaded)):
        for way, script in (("highspy", "plain_highs"), ("SciPy", "plain_scipy")):
            yield f"{name} / HiGHS through {way}", solve(path, "--json"), rival(script, path)
    (symbolic := folder / "symbolic.toml").write_text(in_symbols(tall.read_text()))
    yield "100 x 10 in symbols / in numbers", solve(symbolic, "--json"), solve(tall, "--json")
    yield "100 x 10 / 10 x 10", solve(tall, "--json"), solve(low, "--json")


def other_programs(runs):
    """Those that are installed, with the error of their answers."""
    for package, problems in (
        ("pycba", ["propped-udl"]),
        ("anastruct", ["propped-udl", "portal-udl"]),
        ("openseespy", ["propped-udl", "portal-udl"]),
    ):
        for problem in problems if find_spec(package) else ():
            script = rival(f"with_{package.replace('seespy', 'sees')}", problem)
            own, other = side_by_side(runs, solve(EXAMPLES / f"{problem}.toml", "--json"), script)
            error = other.value / own.value - 1
            print(f"{problem} / {package}: {ratios(own, other)}, its error {error:+.2%}")


def ratios(own, other):
    return (
        f"time {own.seconds / other.seconds:.2f} ({own.seconds:.2f} s / {other.seconds:.2f} s), "
        f"memory {own.megabytes / other.megabytes:.1f} ({own.megabytes:.0f} MB)"
    )


def main(runs="5", word=""):
    compileall.compile_dir(Path(symlimit.__file__).parent, quiet=1)  # as pip does on installing
    with tempfile.TemporaryDirectory() as folder:
        for name, *commands in (pair for pair in pairs(Path(folder)) if word in pair[0]):
            own, other = side_by_side(int(runs), *commands)
            if "HiGHS" in name and abs(own.value / other.value - 1) > 1e-7:
                raise SystemExit(f"{name}: the answers differ")
            print(f"{name}: {ratios(own, other)}", flush=True)
    if word in "others":
        other_programs(int(runs))


if __name__ == "__main__":
    main(*sys.argv[1:])
