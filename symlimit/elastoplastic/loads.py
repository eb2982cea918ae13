"""The same frame under some of its loads, or under multiples of them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

import sympy

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.errors import place
from symlimit.model.scale import Numbers
from symlimit.model.structure import Amount, NodalLoad, Profile, SpanLoad, Structure

# The new size of a load, from its entry (as "[[loads]] 2") and its old size. It is linear.
Change = Callable[[str, Amount], Amount]


def entry_of(load: NodalLoad | SpanLoad) -> str:
    assert load.source is not None
    return load.source.where


def reloaded(structure: Structure, change: Change) -> Structure:
    def intensity(entry: str, old: Profile) -> Profile:
        terms = [
            change(entry, Amount(*(poly.coefficient(part, k) for part in old)))
            for k in range(old.degree + 1)
        ]
        return Profile(*map(poly.make, zip(*terms, strict=True)))

    def span(load: SpanLoad) -> SpanLoad:
        entry = entry_of(load)
        first, last = (change(entry, size) for size in load.sizes)
        strips = (replace(s, intensity=intensity(entry, s.intensity)) for s in load.strips)
        return replace(load, sizes=(first, last), strips=tuple(strips))

    nodal = (n._replace(size=change(entry_of(n), n.size)) for n in structure.nodal_loads)
    spans = map(span, structure.span_loads)
    return replace(
        structure,
        nodal_loads=tuple(load for load in nodal if not load.size.is_zero),
        span_loads=tuple(load for load in spans if not all(s.is_zero for s in load.sizes)),
    )


def multiplied(structure: Structure, multiples: Mapping[str, Real], others: Real) -> Structure:
    """Each entry times its multiple, and those that have none times `others`."""
    return reloaded(structure, lambda entry, size: size.times(multiples.get(entry, others)))


def at_value(structure: Structure, p: Real) -> Structure:
    return reloaded(structure, lambda _, size: Amount(size.at(p)))


def growing_part(structure: Structure) -> Structure:
    """The loads that grow, at p = 1."""
    return reloaded(structure, lambda _, size: Amount(size.growing))


def unloaded(structure: Structure) -> Structure:
    return replace(structure, nodal_loads=(), span_loads=())


def entries(structure: Structure) -> list[str]:
    """Those that put some load on the frame, in the order of the file."""
    acting = {*map(entry_of, structure.nodal_loads), *map(entry_of, structure.span_loads)}
    return list(dict.fromkeys(n.where for n in structure.problem.loads if n.where in acting))


def ranges(structure: Structure) -> dict[str, tuple[Real, Real]]:
    """The least and greatest multiple of each entry that varies."""
    numbers, acting, found = Numbers(structure.problem), entries(structure), {}
    for load in structure.problem.loads:
        if load.vary and load.where in acting:
            with place(f"{load.where}: vary"):
                low, high = sorted(numbers(end, sympy.S.One) for end in load.vary)
            found[load.where] = low, high
    return found


def corners(bounds: Mapping[str, tuple[Real, Real]]) -> list[dict[str, Real]]:
    """Every combination of extreme multiples, in an order that changes one load at a time."""
    rounds: list[dict[str, Real]] = [{}]
    for entry, (low, high) in bounds.items():
        halves = [(low, rounds)] if low == high else [(low, rounds), (high, rounds[::-1])]
        rounds = [{**rest, entry: end} for end, half in halves for rest in half]
    return rounds


def in_general_position(structure: Structure) -> Structure:
    """With multiples so unlike that no two entries cancel: what may act, wherever it may."""
    multiples = {entry: 1 + ONE * k / 1009 for k, entry in enumerate(entries(structure))}
    return multiplied(structure, multiples, ONE)


def as_designed(structure: Structure, p: Real) -> Structure:
    """A frame in design, built with the plastic moment p. Its unknown is a factor on all loads."""
    problem = structure.problem
    factor = "lambda"
    while factor in problem.names:
        factor += "_0"
    elements = (
        replace(e, strength=(Profile(e.strength[0].at(p)), Profile(e.strength[1].at(p))))
        if e.strength
        else e
        for e in structure.elements
    )
    return replace(
        reloaded(structure, lambda _, size: Amount(ZERO, size.fixed)),
        problem=replace(problem, find=factor, is_factor=True, names=problem.names | {factor}),
        scale=replace(structure.scale, unknown=sympy.S.One),
        design=False,
        elements=tuple(elements),
    )
