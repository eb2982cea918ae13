"""Free bodies that one cut separates from the frame, and their equations of equilibrium."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from flint import fmpq

from symlimit.algebra.poly import HALF, ONE, ZERO, Real
from symlimit.model.critical import Hinge, Sections
from symlimit.model.geometry import Point, between
from symlimit.model.parts import ROTATION, X, Y
from symlimit.model.structure import Amount, Structure


@dataclass(frozen=True)
class Reaction:
    node: int
    axis: int


@dataclass(frozen=True)
class Moment:
    section: int


@dataclass(frozen=True)
class Term:
    """`what` × `lever`. For a force summed along an axis, and for a couple, the lever is ±1."""

    what: Reaction | Moment | Amount
    lever: Real
    is_couple: bool = False


@dataclass(frozen=True, eq=False)
class Body:
    stretches: dict[int, tuple[Real, Real]]  # by element, the range of t that belongs to it
    nodes: frozenset[int]
    cut: Hinge | None = None  # its rotation is 1 if the body lies before the cut, else -1


@dataclass(frozen=True, eq=False)
class Balance:
    """Terms that add up to zero: forces along an axis, or anticlockwise moments about a point."""

    body: Body
    axis: int
    about: Hinge | None
    terms: tuple[Term, ...]


def whole(structure: Structure) -> Body:
    stretches = dict.fromkeys(range(len(structure.elements)), (ZERO, ONE))
    return Body(stretches, frozenset(range(len(structure.nodes))))


def balances(sections: Sections, cuts_inside: list[Hinge]) -> Iterator[Balance]:
    structure = sections.structure
    frame = whole(structure)
    for axis in (X, Y):
        yield Balance(frame, axis, None, tuple(_terms(sections, frame, axis, (ZERO, ZERO))))
    for body in _cut_bodies(structure, cuts_inside):
        assert body.cut is not None
        element, end = structure.elements[body.cut.element], body.cut.end
        at_cut = tuple(_section_terms(sections, body.cut))
        if at_cut or (end is not None and element.pinned[end]):
            terms = _terms(sections, body, ROTATION, structure.point(body.cut.element, body.cut.t))
            yield Balance(body, ROTATION, body.cut, (*terms, *at_cut))
    for k, node in enumerate(structure.nodes):
        if node.support:
            index, side = structure.ends[k][0]
            terms = _terms(sections, frame, ROTATION, node.point)
            yield Balance(frame, ROTATION, Hinge(index, fmpq(side), ONE), tuple(terms))


def _cut_bodies(structure: Structure, cuts_inside: list[Hinge]) -> Iterator[Body]:
    for index, element in enumerate(structure.elements):
        ends = element.nodes
        for side in (0, 1):
            if not (nodes := _cut_off(structure, index, side)):
                break
            inside = sorted({k for node in nodes for k, _ in structure.ends[node]} - {index})
            others = dict.fromkeys(inside, (ZERO, ONE))
            for t in (ZERO, *(cut.t for cut in cuts_inside if cut.element == index), ONE):
                own = {} if t == side else {index: (t, ONE) if side else (ZERO, t)}
                # A cut beside a lone support would leave nothing, or else the whole frame.
                if (own or others) and (t != 1 - side or structure.ends[ends[1 - side]][1:]):
                    yield Body(others | own, nodes, Hinge(index, t, fmpq(1 - 2 * side)))


def _cut_off(structure: Structure, index: int, side: int) -> frozenset[int]:
    """The nodes on one side of an element; none if it lies in a ring, which one cut cannot open.

    Importing networkx for this would add a quarter to the time of a textbook solution.
    """
    ends = structure.elements[index].nodes
    queue, seen = [ends[side]], {ends[side]}
    for node in queue:
        for k, end in structure.ends[node]:
            if k != index and (other := structure.elements[k].nodes[1 - end]) not in seen:
                if other in ends:
                    return frozenset()
                queue.append(other)
                seen.add(other)
    return frozenset(seen)


def _section_terms(sections: Sections, cut: Hinge) -> Iterator[Term]:
    """A sagging moment turns the body before the cut anticlockwise, and the one after it back."""
    if found := sections.find(cut):
        yield Term(Moment(found[0]), cut.rotation * found[1], is_couple=True)


def _terms(sections: Sections, body: Body, axis: int, about: Point) -> Iterator[Term]:
    structure = sections.structure

    def force(what: Reaction | Amount, along: int, at: Point) -> Iterator[Term]:
        dx, dy = between(about, at)
        lever = (-dy, dx)[along] if axis == ROTATION else ONE * (along == axis)
        yield from [Term(what, lever)] if lever else []

    for k in sorted(body.nodes):
        node = structure.nodes[k]
        for along in (X, Y):
            yield from force(Reaction(k, along), along, node.point) if node.holds[along] else ()
            if (k, along) in structure.forces:
                yield from force(structure.forces[k, along], along, node.point)
        if axis == ROTATION:
            yield from _couples(sections, k)
    for size, along, at in _resultants(structure, body):
        yield from force(size, along, at)


def _couples(sections: Sections, node: int) -> Iterator[Term]:
    """A fixing moment is written as the bending moment beside it, where there is just one."""
    structure = sections.structure
    if structure.nodes[node].holds.rotation:
        ends = [Hinge(e, fmpq(end), fmpq(2 * end - 1)) for e, end in structure.bending_ends(node)]
        if is_bending_moment(structure, node):
            yield from (term for end in ends for term in _section_terms(sections, end))
            return
        yield Term(Reaction(node, ROTATION), ONE, is_couple=True)
    if (node, ROTATION) in structure.forces:
        yield Term(structure.forces[node, ROTATION], ONE, is_couple=True)


def is_bending_moment(structure: Structure, node: int) -> bool:
    """Whether the fixing moment at a support is that of one critical section."""
    ends = structure.bending_ends(node)
    alone = len(structure.ends[node]) == 1 and (node, ROTATION) not in structure.forces
    return alone and all(structure.elements[e].strength for e, _ in ends)


def _resultants(structure: Structure, body: Body) -> Iterator[tuple[Amount, int, Point]]:
    """Each line load on the body, as one force if it is uniform and else as two triangles."""
    for strip in (strip for load in structure.span_loads for strip in load.strips):
        if strip.element not in body.stretches:
            continue
        start, end = body.stretches[strip.element]
        first, last = strip.intensity.where(start), strip.intensity.where(end)
        blocks = [(first, HALF)]
        if first != last:
            blocks = [(first.times(HALF), fmpq(1, 3)), (last.times(HALF), fmpq(2, 3))]
        for size, centre in blocks:
            at = structure.point(strip.element, start + (end - start) * centre)
            for along in (X, Y):
                if strip.force[along] and not size.is_zero:
                    yield size.times(strip.force[along] * (end - start)), along, at
