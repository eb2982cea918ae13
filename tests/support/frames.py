"""Seeded random frames as the tables of a problem file, and changes that keep their answer."""

from copy import deepcopy
from fractions import Fraction
from functools import cache
from itertools import count, islice, pairwise
from random import Random

from symlimit import InputError, solve
from symlimit.files.problem import frame_from
from tests.support.oracle import collapse_value

STRENGTHS = [1, 1, 1, 2, 3, Fraction(3, 2), Fraction(5, 4)]


def build(table):
    return frame_from(table, {})


def random_table(seed):
    """Numbers only: beams, portals, gables, leaning legs, storeys, overhangs and rings."""
    rng = Random(seed)
    table = {"find": "P", "nodes": {}, "supports": {}, "members": [], "loads": []}
    names = (chr(65 + k) if k < 26 else f"N{k}" for k in count())

    def node(x, y):
        table["nodes"][name := next(names)] = [Fraction(x), Fraction(y)]
        return name

    runs = (_beam if rng.random() < 0.2 else _frame)(rng, table, node)
    for run in runs:
        _add_member(rng, table, node, run)
    if not table["loads"]:
        table["loads"].append({"over": runs[-1], "normal": "P"})
    if rng.random() < 0.2:
        _add_dead_load(rng, table)
    elif rng.random() < 0.1:
        _make_design(table)
    return table


def _beam(rng, table, node):
    xs = [0]
    for _ in range(rng.randint(1, 3)):
        xs.append(xs[-1] + rng.randint(2, 7))
    line = [node(x, 0) for x in xs]
    table["supports"] = dict.fromkeys(line, "roller")
    table["supports"][line[0]] = rng.choice(["fixed", "pinned", "roller"])
    table["supports"][line[-1]] = rng.choice(["fixed", "pinned", "roller", "guided"])
    if rng.random() < 0.3:
        line.append(node(xs[-1] + 1, 0))
    return [list(pair) for pair in pairwise(line)]


def _frame(rng, table, node):
    bays, storeys = rng.choice([(1, 1), (1, 1), (1, 1), (2, 1), (2, 1), (1, 2), (2, 2)])
    xs = [6 * k + rng.randint(0, 2) for k in range(bays + 1)]
    skew = rng.random() < 0.4

    def nudge():
        return rng.choice([-1, 0, 0, 1]) * skew

    floors = [[node(x + nudge(), 4 * k + nudge()) for x in xs] for k in range(storeys + 1)]
    for foot in floors[0]:
        table["supports"][foot] = rng.choice(["fixed", "fixed", "pinned", "pinned"])
    if rng.random() < 0.15:
        table["supports"][floors[0][-1]] = rng.choice(["roller", "guided-floor"])
    if rng.random() < 0.07:
        table["supports"][floors[-1][-1]] = "roller-wall"
    runs = [list(pair) for low, high in pairwise(floors) for pair in zip(low, high, strict=True)]
    for floor in floors[0 if rng.random() < 0.1 else 1 :]:
        for a, b in pairwise(floor):
            (ax, ay), (bx, by) = table["nodes"][a], table["nodes"][b]
            if floor is floors[-1] and rng.random() < 0.3:
                ridge = node((ax + bx) / 2, max(ay, by) + rng.randint(1, 2))
                runs += [[a, ridge], [ridge, b]]
            else:
                runs.append([a, b])
    if rng.random() < 0.15:
        x, y = table["nodes"][floors[-1][0]]
        runs.append([floors[-1][0], tip := node(x - 2, y)])
        table["loads"].append({"at": tip, "down": "P/2"})
    for floor in floors[1:]:
        if rng.random() < 0.85:
            table["loads"].append({"at": floor[0], "right": f"{rng.randint(1, 6)}*P/2"})
    if rng.random() < 0.15:
        table["loads"].append({"at": rng.choice(floors[1]), "clockwise": "2*P"})
    return runs


def _add_member(rng, table, node, run):
    a, b = run = run[:: rng.choice([1, 1, 1, -1])]
    (ax, ay), (bx, by) = table["nodes"][a], table["nodes"][b]
    member = {"nodes": list(run), "Mp": rng.choice(STRENGTHS)}
    if rng.random() < 0.12:
        member["Mp"] = {"sagging": rng.choice(STRENGTHS), "hogging": rng.choice(STRENGTHS)}
    elif rng.random() < 0.05:
        member["Mp"] = "rigid"
    if rng.random() < 0.07:
        member["pins"] = [rng.choice(run)]
    table["members"].append(member)
    steep = abs(by - ay) > abs(bx - ax)
    way = "right" if steep else rng.choice(["down"] * 8 + ["up", "normal"])
    kind = rng.choice(["none"] * (20 if steep else 1) + ["point"] * 3 + ["udl"] * 3 + ["other"])
    if kind in ("point", "other"):
        t = Fraction(rng.randint(1, 3), 4)
        member["nodes"].insert(1, inner := node(ax + t * (bx - ax), ay + t * (by - ay)))
    if kind == "point":
        table["loads"].append(
            {"at": inner, way.replace("normal", "down"): f"{rng.randint(1, 4)}*P"}
        )
    elif kind != "none":
        size = f"{rng.randint(1, 4)}*P/2"
        load = {"over": list(run), way: size, "per": rng.choice(["length", "projection"])}
        if kind == "other":
            load |= rng.choice([{"over": [a, inner]}, {way: [0, size]}, {way: [size, "-P/2"]}])
        table["loads"].append(load)


def _add_dead_load(rng, table):
    load = deepcopy(rng.choice(table["loads"]))
    for key in load.keys() - {"at", "over", "per"}:
        load[key] = Fraction(1, rng.choice([8, 20]))
    table["loads"].append(load)


def _make_design(table):
    table["find"] = "M"
    _change_values(table, "members", lambda value: f"({value})*M")
    _change_values(table, "loads", lambda value: str(value).replace("P", "(3)"))


def _change_values(table, kind, change, keys=None):
    def changed(value):
        if isinstance(value, dict):
            return {key: change(part) for key, part in value.items()}
        return [change(part) for part in value] if isinstance(value, list) else change(value)

    for entry in table[kind]:
        for key in entry.keys() - {"nodes", "pins", "at", "over", "per", "vary"}:
            if entry[key] != "rigid" and (keys is None or keys(entry, key)):
                entry[key] = changed(entry[key])


def mirrored(table):
    """Left for right. Runs are walked the other way too, so that sagging stays sagging."""
    table = deepcopy(table)
    table["nodes"] = {name: [-x, y] for name, (x, y) in table["nodes"].items()}
    for member in table["members"]:
        member["nodes"].reverse()
    turned = ("left", "right", "normal", "clockwise", "anticlockwise")
    _change_values(table, "loads", lambda value: f"-({value})", lambda _, key: key in turned)
    return table


def scaled(table, length="L", moment="M_0"):
    """In other units, chosen so that the unknown keeps its value."""
    table = deepcopy(table)
    table["nodes"] = {n: [f"({c})*{length}" for c in point] for n, point in table["nodes"].items()}
    _change_values(table, "members", lambda value: f"({value})*{moment}")

    def power(load, key):
        return 2 if "over" in load else int("clockwise" not in key)

    for k in range(3):
        _change_values(
            table,
            "loads",
            lambda value, k=k: f"({value})*{moment}/({length})^{k}",
            lambda load, key, k=k: power(load, key) == k,
        )
    return table


def relabelled(table, seed):
    """New names, and every list in a new order."""
    rng, table = Random(seed), deepcopy(table)
    old = rng.sample(list(table["nodes"]), len(table["nodes"]))
    new = {name: f"n{k}" for k, name in enumerate(old)}
    for kind in ("nodes", "supports"):
        table[kind] = {new[name]: table[kind][name] for name in old if name in table[kind]}
    for kind in ("members", "loads"):
        rng.shuffle(table[kind])
        for entry in table[kind]:
            for key in entry.keys() & {"nodes", "pins", "at", "over"}:
                entry[key] = new[entry[key]] if key == "at" else [new[n] for n in entry[key]]
    return table


def split(table, seed):
    """One member cut in two at a new node, with its second half walked backwards."""
    rng, table = Random(seed), deepcopy(table)
    member = rng.choice(table["members"])
    first, *rest = member["nodes"]
    ends = zip(table["nodes"][first], table["nodes"][rest[0]], strict=True)
    table["nodes"]["cut"] = [a + (b - a) * Fraction(2, 7) for a, b in ends]
    strength, pins = member["Mp"], member.get("pins", [])
    if isinstance(strength, dict):
        strength = {"sagging": strength["hogging"], "hogging": strength["sagging"]}
    second = {"nodes": [*reversed(rest), "cut"], "Mp": strength}
    table["members"].append(second | {"pins": [pin for pin in pins if pin != first]})
    member.update(nodes=[first, "cut"], pins=[pin for pin in pins if pin == first])
    return table


@cache
def solved(seed):
    """The solution of a random frame, in symbols for every other seed; None if it is refused."""
    table = random_table(seed)
    try:
        return solve(build(scaled(table, moment="M_p") if seed % 2 else table))
    except InputError:
        return None


def solvable(first, how_many):
    """Seeds whose frames the oracle solves."""
    seeds = (seed for seed in count(first) if _has_answer(seed))
    return list(islice(seeds, how_many))


@cache
def _has_answer(seed):
    return collapse_value(random_table(seed)) is not None


def opened(seed):
    """A small random frame with the symbol k in a load, a strength, a length or a load's place.

    Its title says which. None if the frame is large, or has no answer to begin with.
    """
    rng, table = Random(seed), random_table(seed)
    if len(table["members"]) > 5 or not _has_answer(seed):
        return None
    inner = [m["nodes"] for m in table["members"] if len(m["nodes"]) == 3]
    levels = {y for _, y in table["nodes"].values()}
    kinds = ["load", "strength", *["place"] * 2 * bool(inner), *["height"] * (len(levels) > 1)]
    table["title"] = kind = rng.choice(kinds)
    if kind == "place":
        a, node, b = rng.choice(inner)
        ends = zip(table["nodes"][a], table["nodes"][b], strict=True)
        table["nodes"][node] = [f"{p} + ({q - p})*k" for p, q in ends]
    elif kind == "height":
        table["nodes"] = {name: [x, f"({y})*k"] for name, (x, y) in table["nodes"].items()}
    else:
        entries = table["loads" if kind == "load" else "members"]
        chosen = rng.choice([entry for entry in entries if entry.get("Mp") != "rigid"])
        _change_values({kind: [chosen]}, kind, lambda value: f"({value})*k")
    return table
