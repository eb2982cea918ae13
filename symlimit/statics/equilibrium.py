"""The equations of equilibrium, as linear forms.

Element e has the variables 3e and 3e + 1, its end moments, and 3e + 2, its tension divided by
its length. Written in force per length, a sloping member brings in no square root.
"""

from __future__ import annotations

from functools import cached_property

from symlimit.algebra import poly
from symlimit.algebra.poly import MINUS_ONE, ONE, ZERO, Poly
from symlimit.algebra.sparse import Vector
from symlimit.model.geometry import Point
from symlimit.model.loading import free_moment, joint_loads
from symlimit.model.parts import ROTATION, X, Y
from symlimit.model.structure import Profile, Structure
from symlimit.optimise.program import CONSTANT, Curve, Form


class Equilibrium:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.unknown = 3 * len(structure.elements)
        self.size = self.unknown + 1
        self._reserves: dict[tuple[int, int], Curve] = {}

    @cached_property
    def _resultants(self) -> list[Form]:
        """By 3·node + axis: all that acts on the node but its support."""
        structure = self.structure
        forms: list[Form] = [{} for _ in range(3 * len(structure.nodes))]
        for index, element in enumerate(structure.elements):
            first, a, b = 3 * index, 3 * element.nodes[0], 3 * element.nodes[1]
            for axis in (X, Y):
                near, far = forms[a + axis], forms[b + axis]
                if shear := element.lever[axis]:
                    near[first] = far[first + 1] = -shear
                    near[first + 1] = far[first] = shear
                if reach := element.step[axis]:
                    near[first + 2], far[first + 2] = reach, -reach
            forms[a + ROTATION][first], forms[b + ROTATION][first + 1] = ONE, MINUS_ONE
        for (node, axis), load in joint_loads(structure).items():
            parts = zip((CONSTANT, self.unknown), load, strict=True)
            forms[3 * node + axis].update([part for part in parts if part[1]])
        return forms

    def pull(self, index: int, x: Vector) -> Point:
        """The force that an element's moments and tension put on its first node."""
        element, first = self.structure.elements[index], 3 * index
        shear, tension = x.get(first + 1, ZERO) - x.get(first, ZERO), x.get(first + 2, ZERO)
        (px, py), (dx, dy) = element.lever, element.step
        if not dx or not dy:
            return (tension * dx, shear * py) if dx else (shear * px, tension * dy)
        return shear * px + tension * dx, shear * py + tension * dy

    @cached_property
    def equations(self) -> tuple[Form, ...]:
        held = {3 * node + axis for node, axis in self.reactions}
        balance = [form for k, form in enumerate(self._resultants) if form and k not in held]
        pins = (
            {3 * index + end: ONE}
            for index, element in enumerate(self.structure.elements)
            if True in element.pinned
            for end in (0, 1)
            if element.pinned[end]
        )
        return (*balance, *pins)

    @cached_property
    def reactions(self) -> dict[tuple[int, int], Form]:
        return {
            (k, axis): {i: -entry for i, entry in self._resultants[3 * k + axis].items()}
            for k, node in enumerate(self.structure.nodes)
            if node.support
            for axis in (X, Y, ROTATION)
            if node.holds[axis]
        }

    def _terms(self, profile: Profile) -> dict[int, Poly]:
        return {i: p for i, p in zip((CONSTANT, self.unknown), profile, strict=True) if p}

    def moment(self, index: int) -> Curve:
        """The sagging moment along an element."""
        ends = {3 * index: (ONE, -ONE), 3 * index + 1: (ZERO, ONE)}
        return Curve(ends | self._terms(free_moment(self.structure, index)))

    def reserve(self, index: int, sense: int) -> Curve:
        """The plastic moment less the moment, in one sense, along an element."""
        if (index, sense) not in self._reserves:
            self._reserves[index, sense] = self._reserve(index, sense)
        return self._reserves[index, sense]

    def _reserve(self, index: int, sense: int) -> Curve:
        less = MINUS_ONE * sense
        terms = {i: poly.scale(p, less) for i, p in self.moment(index).terms.items()}
        for i, p in self._terms(self.structure.elements[index].capacity(sense)).items():
            terms[i] = poly.add(terms.get(i, ()), p)
        return Curve({i: p for i, p in terms.items() if p})
