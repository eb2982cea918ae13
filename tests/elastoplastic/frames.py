"""Random frames whose loads vary and whose members differ in stiffness."""

from random import Random

from symlimit import InputError, solve
from tests.support.frames import build, random_table

_RANGES = [[0, 1], [0, 1], [0, 1], [-1, 1], ["-1/2", 1], ["1/2", 1]]


def varied_table(seed):
    table, rng = random_table(seed), Random(seed)
    for load in table["loads"]:
        if rng.random() < 0.7:
            load["vary"] = rng.choice(_RANGES)
    if rng.random() < 0.4:
        for member in table["members"]:
            member["EI"] = rng.choice([1, 2, 3])
    return table


def with_shape_factors(table, seed):
    rng = Random(seed)
    members = [m | {"shape_factor": rng.choice(["1.15", "1.5"])} for m in table["members"]]
    return table | {"members": members}


def seeds(count, wanted=lambda table: True, most_members=5):
    """The first whose frames are small, and have a collapse load."""
    found = (seed for seed in range(10_000) if _fits(varied_table(seed), wanted, most_members))
    return [next(found) for _ in range(count)]


def _fits(table, wanted, most_members):
    if len(table["members"]) > most_members or not wanted(table):
        return False
    try:
        solve(build(table))
    except InputError:
        return False
    return True
