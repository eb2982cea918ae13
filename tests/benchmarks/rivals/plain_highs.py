"""The load factor of a benchmark building, as a short script would find it: HiGHS, in floats.

It reads numbers only: point forces, and uniform downward loads on whole level members.
"""

import sys
import tomllib
from itertools import pairwise

import highspy

INF = highspy.kHighsInf


def equilibrium(data):
    """Each piece has two end moments and a tension. Returns the pieces and the rows."""
    nodes, pieces, rows = data["nodes"], [], {}
    spread = {tuple(load["over"]): load["down"] for load in data["loads"] if "over" in load}

    def add(node, axis, column, value):
        if value and node not in data["supports"]:
            row = rows.setdefault((node, axis), {})
            row[column] = row.get(column, 0) + value

    for member in data["members"]:
        for a, b in pairwise(member["nodes"]):
            dx, dy = (q - p for p, q in zip(nodes[a], nodes[b], strict=True))
            first, square, w = 1 + 3 * len(pieces), dx * dx + dy * dy, spread.get((a, b), 0)
            pieces.append((first, member["Mp"], w * square / 2))
            for end, (node, side) in enumerate(((a, 1), (b, -1))):
                for axis, (along, across) in enumerate(((dx, dy), (dy, -dx))):
                    add(node, axis, first, -side * across / square)
                    add(node, axis, first + 1, side * across / square)
                    add(node, axis, first + 2, side * along)
                add(node, 2, first + end, side)
                add(node, 1, 0, -w * abs(dx) / 2)
    for load in (load for load in data["loads"] if "at" in load):
        add(load["at"], 0, 0, load.get("right", 0))
        add(load["at"], 1, 0, -load.get("down", 0))
    return pieces, list(rows.values())


def add_rows(highs, rows, lower, upper):
    starts, columns, values = [], [], []
    for row in rows:
        starts.append(len(columns))
        columns += row
        values += row.values()
    highs.addRows(len(rows), lower, upper, len(columns), starts, columns, values)


def load_factor(data):
    pieces, rows = equilibrium(data)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("primal_feasibility_tolerance", 1e-10)
    upper = [INF, *(limit for _, strength, _ in pieces for limit in (strength, strength, INF))]
    highs.addVars(len(upper), [0, *(-limit for limit in upper[1:])], upper)
    highs.changeColCost(0, -1)
    add_rows(highs, rows, [0] * len(rows), [0] * len(rows))
    cuts = [(piece, 0.5) for piece in pieces if piece[2]]
    while True:
        rows = [{k: 1 - t, k + 1: t, 0: free * t * (1 - t)} for (k, _, free), t in cuts]
        add_rows(highs, rows, [-INF] * len(rows), [piece[1] for piece, _ in cuts])
        highs.run()
        x, cuts = list(highs.getSolution().col_value), []
        for k, strength, free in (piece for piece in pieces if piece[2]):
            t = min(max(0.5 + (x[k + 1] - x[k]) / (2 * free * x[0]), 0), 1)
            if x[k] * (1 - t) + x[k + 1] * t + x[0] * free * t * (1 - t) > strength * (1 + 1e-9):
                cuts.append(((k, strength, free), t))
        if not cuts:
            return x[0]


if __name__ == "__main__":
    with open(sys.argv[1], "rb") as file:  # noqa: PTH123
        print(load_factor(tomllib.load(file)))
