"""The statics of a benchmark building in floats, for the two plain scripts.

It reads numbers only: point forces, and uniform downward loads on whole level members.
"""

from itertools import pairwise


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


def cut(piece, t):
    """The sagging moment at t along a loaded piece."""
    first, _, free = piece
    return {first: 1 - t, first + 1: t, 0: free * t * (1 - t)}


def broken(pieces, x):
    """Each loaded piece whose peak moment is too large, with the place of the peak."""
    found = []
    for k, strength, free in (piece for piece in pieces if piece[2]):
        t = min(max(0.5 + (x[k + 1] - x[k]) / (2 * free * x[0]), 0), 1)
        if x[k] * (1 - t) + x[k + 1] * t + x[0] * free * t * (1 - t) > strength * (1 + 1e-9):
            found.append(((k, strength, free), t))
    return found
