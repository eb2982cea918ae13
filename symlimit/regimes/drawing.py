"""The frame at values of its ratios, if those fit the way it is drawn."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations

from symlimit.algebra.poly import Real
from symlimit.errors import InputError
from symlimit.model.geometry import same_way
from symlimit.model.problem import Problem
from symlimit.model.ratios import replaced, replacements
from symlimit.model.reduction import reduce_problem
from symlimit.model.scale import Ratio
from symlimit.model.structure import Structure


class Misdrawn(InputError):
    """At these values the description is no frame: members overlap, or a strength is negative."""


def drawn(problem: Problem, values: Mapping[Ratio, Real]) -> Structure:
    try:
        structure = reduce_problem(replaced(problem, replacements(values)))
    except InputError as error:
        raise Misdrawn(error) from None
    for node, ends in zip(structure.nodes, structure.ends, strict=True):
        arms = [tuple(d * (1 - 2 * end) for d in structure.elements[e].step) for e, end in ends]
        if any(same_way(a, b) for a, b in combinations(arms, 2)):
            raise Misdrawn(f"two members overlap at {node.name}")
    return replace(structure, problem=problem, ratios=values)


def numbers_in(structure: Structure) -> Iterator[Real]:
    """Every length, strength and load."""
    for element in structure.elements:
        yield from element.step
        yield from (a for profile in element.strength or () for part in profile for a in part)
    yield from (part for force in structure.forces.values() for part in force)
    yield from (a for loads in structure.spread.values() for q in loads for part in q for a in part)
