"""What members, sections and hinges are called."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import count
from string import ascii_uppercase

from symlimit.model.critical import Hinge, Section, Sections, is_joint
from symlimit.model.structure import Structure


class Names:
    """Given the critical sections, each one inside an element gets a letter that no node has."""

    def __init__(self, structure: Structure, sections: Sections | None = None) -> None:
        self.structure, self.sections = structure, sections
        self._taken = set(structure.problem.points)
        self._letters: dict[int, str] = {}
        if sections:
            free = [k for k, section in enumerate(sections.all) if section.node is None]
            self._letters = dict(zip(free, self._fresh(len(free)), strict=False))
            self._taken.update(self._letters.values())

    def _fresh(self, needed: int) -> Iterator[str]:
        # I names the centres; H, M and V the reactions; L, N and P the usual quantities.
        unfit = self._taken | set("HILMNOPV") | self.structure.problem.names
        letters = [letter for letter in ascii_uppercase if letter not in unfit]
        if len(letters) >= needed and self._short:
            return iter(letters)
        return (name for k in count(1) if (name := f"S{k}") not in self._taken)

    @cached_property
    def _short(self) -> bool:
        return all(len(name) == 1 and name.isalpha() for name in self.structure.problem.points)

    def centres(self, how_many: int) -> list[str]:
        if how_many == 1 and "I" not in self._taken:
            return ["I"]
        names = (name for k in count(1) if (name := f"I{k}") not in self._taken)
        return [next(names) for _ in range(how_many)]

    def node(self, node: int) -> str:
        return self.structure.nodes[node].name

    def run(self, names: Iterable[str]) -> str:
        """ABC for single letters, and A1–B1 for longer names."""
        parts = list(names)
        close = "".join(parts)
        return close if len(close) == len(parts) and close.isalpha() else "–".join(parts)

    def element(self, index: int) -> str:
        return self.run(map(self.node, self.structure.elements[index].nodes))

    def point(self, hinge: Hinge) -> str:
        """The name of the point at which a hinge stands."""
        element = self.structure.elements[hinge.element]
        if hinge.end is not None:
            return self.node(element.nodes[hinge.end])
        if mark := next((name for name, t in element.marks if t == hinge.t), None):
            return mark
        return self.letter(hinge)

    def letter(self, hinge: Hinge) -> str:
        """The name of a hinge inside an element, wherever it may stand."""
        found = self.sections.find(hinge) if self.sections else None
        return self._letters[found[0]] if found else f"a point of {self.element(hinge.element)}"

    def needs_member(self, hinge: Hinge) -> bool:
        """Whether the node alone does not say which section is meant."""
        if hinge.end is None:
            return False
        node = self.structure.elements[hinge.element].nodes[hinge.end]
        return is_joint(self.structure, node) and len(self.structure.bending_ends(node)) > 1

    def spot(self, hinge: Hinge) -> str:
        """A node, or the letter of a place inside an element."""
        return self.letter(hinge) if hinge.end is None else self.point(hinge)

    def place(self, hinge: Hinge) -> str:
        """A point, and the member too where several ends meet there."""
        name = self.spot(hinge)
        return f"{name} in {self.element(hinge.element)}" if self.needs_member(hinge) else name

    def section(self, section: Section) -> str:
        return self.place(Hinge(section.element, section.t, 1))

    def subscript(self, section: Section) -> str:
        """D for a section that its node names, and DC for the end D of member CD."""
        hinge = Hinge(section.element, section.t, 1)
        if not self.needs_member(hinge):
            return self.place(hinge)
        nodes = self.structure.elements[section.element].nodes
        return self.run(map(self.node, nodes[::-1] if hinge.end else nodes))
