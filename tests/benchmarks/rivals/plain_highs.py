"""The load factor of a benchmark building, as a short script would find it: HiGHS, in floats."""

import sys
import tomllib

import highspy
from building_statics import broken, cut, equilibrium

INF = highspy.kHighsInf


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
        rows = [cut(*one) for one in cuts]
        add_rows(highs, rows, [-INF] * len(rows), [piece[1] for piece, _ in cuts])
        highs.run()
        x = list(highs.getSolution().col_value)
        if not (cuts := broken(pieces, x)):
            return x[0]


if __name__ == "__main__":
    with open(sys.argv[1], "rb") as file:  # noqa: PTH123
        print(load_factor(tomllib.load(file)))
