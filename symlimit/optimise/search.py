"""The optimum of a program: exact where it has a form within reach, else tightly enclosed."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass

from flint import fmpq

from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.sparse import Vector, combine
from symlimit.optimise.completion import complete
from symlimit.optimise.cutting import Relaxation, Round
from symlimit.optimise.program import CONSTANT, Contact, Program, Vertex

_CLOSE, _TIGHT, _TIGHTEST = 1e-7, 1e-13, 1e-32
# Exact cutting beyond what floats can do is tried only on programs up to this size.
_POLISHED = 150


@dataclass(frozen=True)
class Optimum:
    """An admissible point, and the contact that bounds the objective from the other side."""

    x: Vector
    contact: Contact
    exact: bool  # whether the two are meant to give the same value
    weights: Vector | None = None  # of the limits, where the contact has no curve


def candidates(program: Program, enclose: bool = False) -> Iterator[Optimum]:
    """Ever more careful answers. The caller stops at the first that it can prove.

    With `enclose`, no exact tangency is sought.
    """
    relaxation = Relaxation(program)
    if not program.curves:
        vertex = relaxation.exact_vertex()
        yield Optimum(vertex.x, relaxation.contact(vertex), True, vertex.weights)
        return
    from symlimit.optimise.tangency import locate  # slow to import, and only curves need it

    tried = set()
    for vertex in _milestones(relaxation):
        contact = relaxation.contact(vertex)
        key = frozenset(contact.limits), tuple(sorted(touch.curve for touch in contact.touches))
        if enclose or key in tried:
            continue
        tried.add(key)
        tangency = locate(program, contact, vertex.x)
        x = complete(program, tangency.values) if tangency else None
        if tangency and x:
            yield Optimum(x, tangency.contact, True)
    vertex = relaxation.exact_vertex()
    if x := _made_admissible(program, vertex.x, enclose):
        yield Optimum(x, relaxation.contact(vertex), False)


def _milestones(relaxation: Relaxation) -> Iterator[Vertex]:
    """Vertices worth an exact attempt: when the contact has settled, then when everything has."""
    objective, previous, early = relaxation.program.objective, None, not relaxation.in_floats
    for latest in relaxation.rounds(_TIGHT):
        value = float(latest.vertex.x.get(objective, ZERO))
        stalled = previous is not None and abs(value - previous) <= 1e-3 * abs(value)
        if early and stalled and _settled(relaxation, latest):
            yield latest.vertex
        previous = value
    yield latest.vertex
    if relaxation.program.size <= _POLISHED:
        relaxation.exact_vertex()
        *_, latest = relaxation.rounds(_TIGHTEST)
        yield latest.vertex


def _settled(relaxation: Relaxation, latest: Round) -> bool:
    touches = relaxation.contact(latest.vertex).touches
    return latest.worst(touch.curve for touch in touches) < _CLOSE


def _made_admissible(program: Program, x: Vector, coarsely: bool) -> Vector | None:
    """x blended with as little as will do of a point that is well within the limits.

    At a high degree, a curve that all but touches is slow to decide; `coarsely` keeps clear of it.
    """
    if not coarsely and program.admits(x):
        return x
    safe = safe_point(program, x.get(program.objective, ZERO))
    if safe is None:
        return None

    def blend(bits: int) -> Vector:
        return combine((1 - fmpq(1, 2**bits), x), (fmpq(1, 2**bits), safe))

    # The admissible points are convex, so every larger share will do too.
    shares = range(41 if coarsely else 105)
    too_little = bisect_left(shares, True, key=lambda bits: not program.admits(blend(bits)))
    return blend(too_little - 1) if too_little else None


def safe_point(program: Program, best: Real) -> Vector | None:
    if program.sense > 0 and not any(form.get(CONSTANT) for form in program.equations):
        origin = {CONSTANT: ONE}
        if program.admits(origin):
            return origin
    value = fmpq(*float(best).as_integer_ratio()) * fmpq(2) ** -program.sense
    return complete(program, {program.objective: value}, roomy=True)
