"""The same program as `plain_highs`, given to HiGHS through SciPy's `linprog`."""

import sys
import tomllib

from building_statics import broken, cut, equilibrium
from scipy.optimize import linprog
from scipy.sparse import coo_array


def matrix(rows, size):
    entries = [(value, k, column) for k, row in enumerate(rows) for column, value in row.items()]
    values, *places = zip(*entries, strict=True)
    return coo_array((values, places), shape=(len(rows), size))


def load_factor(data):
    pieces, rows = equilibrium(data)
    free = None, None
    bounds = [(0, None), *(b for _, mp, _ in pieces for b in ((-mp, mp), (-mp, mp), free))]
    size, cuts = len(bounds), [(piece, 0.5) for piece in pieces if piece[2]]
    equations, cost = matrix(rows, size), [-1] + [0] * (size - 1)
    while True:
        x = linprog(
            cost,
            matrix([cut(*one) for one in cuts], size) if cuts else None,
            [piece[1] for piece, _ in cuts] or None,
            equations,
            [0] * len(rows),
            bounds,
            options={"primal_feasibility_tolerance": 1e-10},
        ).x
        if not (fresh := broken(pieces, x)):
            return x[0]
        cuts += fresh


if __name__ == "__main__":
    with open(sys.argv[1], "rb") as file:  # noqa: PTH123
        print(load_factor(tomllib.load(file)))
