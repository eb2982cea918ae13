"""The collapse load by other means: a plain linear program in floats, on a fine grid.

It reads a random frame's table itself, and shares no code with the package.
"""

from itertools import pairwise

import highspy
import numpy as np
import sympy

HOLDS = {
    "fixed": (0, 1, 2),
    "pinned": (0, 1),
    "roller": (1,),
    "roller-wall": (0,),
    "guided": (0, 2),
    "guided-floor": (1, 2),
}
WAYS = {"right": (1, 0, 0), "left": (-1, 0, 0), "up": (0, 1, 0), "down": (0, -1, 0)}
WAYS |= {"anticlockwise": (0, 0, 1), "clockwise": (0, 0, -1)}
GRID = np.linspace(0, 1, 201)


def _parts(value, find):
    """(constant, multiplier of the unknown)."""
    unknown = sympy.Symbol(find)
    expression = sympy.sympify(str(value), {find: unknown})
    return np.array([float(expression.subs(unknown, 0)), float(expression.diff(unknown))])


def _cross(a, b):
    return a[0] * b[1] - a[1] * b[0]


def _line_load(table, points, a, b):
    """The force per length at each end of a-b, indexed [end, axis, part]."""
    total, step = np.zeros((2, 2, 2)), points[b] - points[a]
    for load in (load for load in table["loads"] if "over" in load):
        start, way = points[load["over"][0]], points[load["over"][1]] - points[load["over"][0]]
        ts = [(points[n] - start) @ way / (way @ way) for n in (a, b)]
        on_line = all(abs(_cross(points[n] - start, way)) < 1e-9 for n in (a, b))
        if not on_line or min(ts) < -1e-9 or max(ts) > 1 + 1e-9:
            continue
        for word in load.keys() - {"over", "per"}:
            normal = np.array([way[1], -way[0]]) / np.hypot(*way)
            unit = normal if word == "normal" else np.array(WAYS[word][:2], float)
            if load.get("per") == "projection":
                unit = unit * abs(_cross(unit, step)) / np.hypot(*step)
            sizes = load[word] if isinstance(load[word], list) else [load[word]] * 2
            first, last = (_parts(size, table["find"]) for size in sizes)
            total += [np.outer(unit, first + (last - first) * t) for t in ts]
    return total


def collapse_value(table):
    """None if the program has no finite, positive optimum."""
    points = {name: np.array(point, float) for name, point in table["nodes"].items()}
    edges = [(a, b, member) for member in table["members"] for a, b in pairwise(member["nodes"])]
    # Columns: the force and anticlockwise couple on each edge at its start; then 1; then p.
    size = 3 * len(edges) + 2
    net = {name: np.zeros((3, size)) for name in points}
    equal, at_least = [], []
    for load in (load for load in table["loads"] if "at" in load):
        for word in load.keys() - {"at"}:
            net[load["at"]][:, -2:] += np.outer(WAYS[word], _parts(load[word], table["find"]))
    for k, (a, b, member) in enumerate(edges):
        step, (first, last) = points[b] - points[a], _line_load(table, points, a, b)
        length, own = np.hypot(*step), np.eye(size)[3 * k : 3 * k + 3]
        moments = np.outer(GRID, _cross(step, own)) - own[2]
        moments[:, -2:] += length * np.outer(GRID**2 / 2 - GRID**3 / 6, _cross(step, first))
        moments[:, -2:] += length * np.outer(GRID**3 / 6, _cross(step, last))
        net[a] -= own
        net[b][:2] += own[:2]
        net[b][:2, -2:] += length * (first + last) / 2
        net[b][2] -= moments[-1]
        equal += [moments[end] for end, n in ((0, a), (-1, b)) if n in member.get("pins", ())]
        for word, sense in (("sagging", 1), ("hogging", -1)) if member["Mp"] != "rigid" else ():
            strength = member["Mp"][word] if isinstance(member["Mp"], dict) else member["Mp"]
            reserve = -sense * (moments if first.any() or last.any() else moments[[0, -1]])
            reserve[:, -2:] += _parts(strength, table["find"])
            at_least += list(reserve)
    for name, rows in net.items():
        equal += [rows[k] for k in range(3) if k not in HOLDS.get(table["supports"].get(name), ())]
    return _optimum(equal, at_least, size, -1 if table["find"] == "P" else 1)


def _optimum(equal, at_least, size, cost):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.addVars(size, [-np.inf] * (size - 2) + [1, 0], [np.inf] * (size - 2) + [1, np.inf])
    highs.changeColCost(size - 1, cost)
    for rows, upper in ((equal, 0), (at_least, np.inf)):
        for row in rows:
            (columns,) = np.nonzero(np.abs(row) > 1e-12)
            highs.addRow(0, upper, len(columns), columns, row[columns])
    highs.run()
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    value = highs.getSolution().col_value[-1] if optimal else 0
    return value if value > 1e-9 else None
