"""The two benchmark problems, cut into elements for the programs that need that."""

from typing import NamedTuple

ELEMENTS = 20  # in the loaded member


class Mesh(NamedTuple):
    """With M_p = L = 1, and a load factor of 1."""

    points: list
    fixed: list
    rollers: list
    loaded: range  # the elements under a unit uniform load
    pushed: list  # the nodes under a unit side load


def mesh(name):
    span, height = {"propped-udl": (1, 0), "portal-udl": (2, 0.9)}[name]
    beam = [(span * k / ELEMENTS, height) for k in range(ELEMENTS + 1)]
    if not height:
        return Mesh(beam, [0], [ELEMENTS], range(ELEMENTS), [])
    return Mesh([(0, 0), *beam, (span, 0)], [0, ELEMENTS + 2], [], range(1, ELEMENTS + 1), [1])
