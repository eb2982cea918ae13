"""Any outline of straight sides, cut into strips at the heights of its corners."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import pairwise

import sympy
from sympy import Expr

from symlimit.errors import InputError
from symlimit.sections.pieces import Ring, Shape, Strip
from symlimit.sections.signs import Witness, is_nought, tidy

MOST_CORNERS = 200


@dataclass(frozen=True)
class _Side:
    """Where a side of the outline crosses a strip."""

    below: Expr
    above: Expr
    opens: bool  # the material is on its right


def sliced(solids: Sequence[Ring], holes: Sequence[Ring], witness: Witness, clash: str) -> Shape:
    """`clash` is the refusal if some point is covered twice, or is a hole in nothing."""
    if sum(map(len, (*solids, *holes))) > MOST_CORNERS:
        raise InputError(f"a section may have at most {MOST_CORNERS} corners")
    rings = [_turned(ring, 1, witness, clash) for ring in solids]
    rings += [_turned(ring, -1, witness, clash) for ring in holes]
    levels, rank = _levels(rings, witness)
    strips: list[Strip] = []
    for k, (low, high) in enumerate(pairwise(levels)):
        sides = _in_order(list(_sides(rings, rank, k, low, high)), witness, clash)
        lower = tidy(sympy.Add(*(-side.below if side.opens else side.below for side in sides)))
        upper = tidy(sympy.Add(*(-side.above if side.opens else side.above for side in sides)))
        if not is_nought(lower + upper):
            name = f"Strip {len(strips) + 1}"
            strips.append(Strip(name, low - levels[0], tidy(high - low), lower, upper))
    if not strips:
        raise InputError("the section has no area")
    base, top = levels[0] + strips[0].bottom, strips[-1].bottom + strips[-1].height
    if strips[0].bottom or not is_nought(levels[0] + top - levels[-1]):
        raise InputError("a hole takes away the whole of the top or the bottom")
    solids, holes = ([tuple((x, y - base) for x, y in r) for r in rs] for rs in (solids, holes))
    return Shape(tidy(top), tuple(strips), tuple(solids), tuple(holes))


def _turned(ring: Ring, way: int, witness: Witness, clash: str) -> Ring:
    """The ring, running anticlockwise if `way` is 1 and else clockwise."""
    twice_area = sympy.Add(*(a[0] * b[1] - a[1] * b[0] for a, b in pairwise((*ring, ring[0]))))
    if not (found := witness.sign(twice_area)):
        raise InputError(f"{clash}, or has no area")
    steps = [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise((*ring, ring[0])) if a != b]
    for (x0, y0), (x1, y1) in pairwise((*steps, steps[0])):
        if is_nought(x0 * y1 - y0 * x1) and witness.sign(x0 * x1 + y0 * y1) < 0:
            raise InputError(f"{clash}, or doubles back along a side")
    return ring if found == way else ring[::-1]


def _levels(rings: Sequence[Ring], witness: Witness) -> tuple[list[Expr], dict[Expr, int]]:
    """The distinct heights from the bottom up, and the place among them of each as written."""
    heights = list(dict.fromkeys(y for ring in rings for _, y in ring))

    def compare(a: Expr, b: Expr) -> int:
        return witness.sign(a - b)

    heights.sort(key=cmp_to_key(compare))
    levels, rank = list[Expr](), {}
    for y in heights:
        if not levels or compare(y, levels[-1]):
            levels.append(y)
        rank[y] = len(levels) - 1
    return levels, rank


def _sides(
    rings: Sequence[Ring], rank: dict[Expr, int], strip: int, low: Expr, high: Expr
) -> Iterator[_Side]:
    for ring in rings:
        for (x0, y0), (x1, y1) in pairwise((*ring, ring[0])):
            if min(rank[y0], rank[y1]) <= strip < max(rank[y0], rank[y1]):
                below, above = (x0 + (x1 - x0) * (y - y0) / (y1 - y0) for y in (low, high))
                yield _Side(below, above, opens=rank[y0] > rank[y1])


def _in_order(sides: list[_Side], witness: Witness, clash: str) -> list[_Side]:
    """From left to right. They may touch, but must take turns to open and close the material."""

    def compare(a: _Side, b: _Side) -> int:
        below, above = witness.sign(a.below - b.below), witness.sign(a.above - b.above)
        if below * above < 0:
            raise InputError(clash)
        return below or above

    sides.sort(key=cmp_to_key(compare))
    cover = 0
    for side, following in pairwise(sides):
        cover += 1 if side.opens else -1
        if compare(side, following) and cover not in (0, 1):
            raise InputError(clash)
    return sides
