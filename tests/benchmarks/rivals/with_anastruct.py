"""The load factor of a benchmark problem, by anaStruct.

It has plastic hinges but no collapse analysis, so this bisects for the largest load at which its
iteration still brings every moment back to M_p.
"""

import sys
from itertools import pairwise

from anastruct import SystemElements
from meshes import mesh

HALVINGS, TOLERANCE = 10, 1.005


def carries(problem, factor):
    system = SystemElements(EI=100.0, EA=1e7)
    for ends in pairwise(problem.points):
        system.add_element(
            [list(end) for end in ends],
            mp={1: 1.0} | ({2: 1.0} if ends[1] == problem.points[-1] else {}),
        )
    for k in problem.fixed:
        system.add_support_fixed(k + 1)
    for k in problem.rollers:
        system.add_support_roll(k + 1)
    for k in problem.loaded:
        system.q_load(-factor, k + 1)
    for k in problem.pushed:
        system.point_load(k + 1, Fx=factor)
    try:
        system.solve(verbosity=1)
    except Exception:  # a mechanism: which error that gives depends on the version
        return False
    moments = [element.bending_moment for element in system.element_map.values()]
    return all(line is not None and max(abs(line)) <= TOLERANCE for line in moments)


if __name__ == "__main__":
    low, high = 0.0, 16.0
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if carries(mesh(sys.argv[1]), middle) else (low, middle)
    print(low)
