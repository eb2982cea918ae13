"""Random frames whose loads vary and whose members differ in stiffness."""

from contextlib import suppress
from itertools import count
from random import Random

from symlimit import Frame, InputError, LineLoad, Member, solve
from tests.support.frames import build, random_table, scaled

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


def in_symbols(table, **units):
    """`scaled`, which would take the multiples in `vary` for loads."""
    loads = [{key: load[key] for key in load.keys() - {"vary"}} for load in table["loads"]]
    changed = scaled(table | {"loads": loads}, **units)
    pairs = zip(table["loads"], changed["loads"], strict=True)
    return changed | {"loads": [old | new for old, new in pairs]}


def small_frame(seed, wanted=lambda table: True):
    """The first table from this seed's own block that is small and has a collapse load."""
    for table in map(varied_table, count(1000 * seed)):
        if len(table["members"]) <= 5 and wanted(table):
            with suppress(InputError):
                solve(build(table))
                return table
    raise AssertionError


def single_span(far_end, **load):
    """Fixed at A, with one line load in w."""
    nodes, supports = {"A": (0, 0), "B": ("L", 0)}, {"A": "fixed", "B": far_end}
    return Frame(nodes, [Member("AB", "M_p")], supports, [LineLoad("AB", **load)], find="w")


def at_one(value):
    return float(value.xreplace(dict.fromkeys(value.free_symbols, 1)))
