"""A three-question sheet in 200 variants, beside one `solve`: python -m tests.benchmarks.handout

Every variant of every question is different, so nothing that was solved can be used again.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from tests.support.programs import ROOT, case

PROBLEMS = ("propped-two-loads", "portal-udl", "portal-pinned")
CHOICES = "{ L = { from = 3, to = 12, step = 0.5 }, M_p = { from = 60, to = 600, step = 10 } }"


class Cost(NamedTuple):
    wall: float
    cpu: float  # of all its processes
    megabytes: float  # of the largest


def cost(*arguments):
    command = [sys.executable, "-m", "symlimit", *map(str, arguments)]
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes)


def sheet(folder, variants):
    questions = (
        f"[[questions]]\nproblem = '{case(name)}'\nmarks = 20\nchoose = {CHOICES}\n"
        for name in PROBLEMS
    )
    path = folder / f"{variants}.toml"
    path.write_text(f"variants = {variants}\n{''.join(questions)}", encoding="utf-8")
    return path


def main(counts):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        runs = [cost("solve", case("portal-udl"), "-o", folder / "one.tex") for _ in range(7)]
        one = Cost(*map(statistics.median, zip(*runs, strict=True)))
        print(f"solve: {one.wall:.2f} s, {one.cpu:.2f} s of CPU, {one.megabytes:.0f} MB")
        for count in counts:
            many = cost("handout", sheet(folder, count), "-o", folder / str(count), "-j", "2")
            print(
                f"{count} variants: {many.wall:.1f} s, {many.wall / one.wall:.0f} times solve "
                f"({many.cpu / 2 / one.cpu:.0f} times by CPU on each of two cores), "
                f"{many.megabytes:.0f} MB"
            )


if __name__ == "__main__":
    main([int(count) for count in sys.argv[1:]] or [50, 200, 800])
