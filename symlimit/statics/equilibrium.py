"""The equations of equilibrium, as linear forms.

Element e has the variables 3e and 3e + 1, its end moments, and 3e + 2, its tension divided by
its length. Written in force per length, a sloping member brings in no square root.
"""

from __future__ import annotations

from functools import cached_property

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Poly
from symlimit.algebra.sparse import add_multiple
from symlimit.model.loading import free_moment, joint_loads
from symlimit.model.parts import ROTATION, X, Y
from symlimit.model.structure import Profile, Structure
from symlimit.optimise.program import CONSTANT, Curve, Form


class Equilibrium:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.unknown = 3 * len(structure.elements)
        self.size = self.unknown + 1

    @cached_property
    def _resultants(self) -> dict[tuple[int, int], Form]:
        """By (node, axis): all that acts on the node but its support."""
        structure = self.structure
        forms: dict[tuple[int, int], Form] = {
            (node, axis): {} for node in range(len(structure.nodes)) for axis in (X, Y, ROTATION)
        }
        for index, element in enumerate(structure.elements):
            for end, node in enumerate(element.nodes):
                for axis, form in enumerate(self.on_node(index, end)):
                    forms[node, axis].update(form)
        for key, load in joint_loads(structure).items():
            add_multiple(forms[key], {CONSTANT: load.fixed, self.unknown: load.growing}, ONE)
        return forms

    def on_node(self, index: int, end: int) -> tuple[Form, Form, Form]:
        """The force and couple that an element's moments and tension put on one of its nodes."""
        element, first = self.structure.elements[index], 3 * index
        dx, dy = element.step
        side, dx, dy = (-ONE, -dx, -dy) if end else (ONE, dx, dy)
        shear_x, shear_y = dy / element.square, -dx / element.square
        x = {first: -shear_x, first + 1: shear_x} if dy else {}
        y = {first: -shear_y, first + 1: shear_y} if dx else {}
        x |= {first + 2: dx} if dx else {}
        y |= {first + 2: dy} if dy else {}
        return x, y, {first + end: side}

    @cached_property
    def equations(self) -> tuple[Form, ...]:
        nodes, elements = self.structure.nodes, self.structure.elements
        balance = (f for (node, axis), f in self._resultants.items() if not nodes[node].holds[axis])
        pins = (
            {3 * index + end: ONE}
            for index, element in enumerate(elements)
            for end in (0, 1)
            if element.pinned[end]
        )
        return (*filter(None, balance), *pins)

    @cached_property
    def reactions(self) -> dict[tuple[int, int], Form]:
        nodes = self.structure.nodes
        return {
            (node, axis): {i: -entry for i, entry in form.items()}
            for (node, axis), form in self._resultants.items()
            if nodes[node].holds[axis]
        }

    def _terms(self, profile: Profile) -> dict[int, Poly]:
        return {i: p for i, p in zip((CONSTANT, self.unknown), profile, strict=True) if p}

    def moment(self, index: int) -> Curve:
        """The sagging moment along an element."""
        ends = {3 * index: (ONE, -ONE), 3 * index + 1: (ZERO, ONE)}
        return Curve(ends | self._terms(free_moment(self.structure, index)))

    def reserve(self, index: int, sense: int) -> Curve:
        """The plastic moment less the moment, in one sense, along an element."""
        terms = {i: poly.scale(p, -ONE * sense) for i, p in self.moment(index).terms.items()}
        for i, p in self._terms(self.structure.elements[index].capacity(sense)).items():
            terms[i] = poly.add(terms.get(i, ()), p)
        return Curve({i: p for i, p in terms.items() if p})
