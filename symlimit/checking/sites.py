"""The hinges that a working names, found on the frame."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import sympy
from flint import arb

from symlimit.algebra.convert import quotient
from symlimit.algebra.number import approximate
from symlimit.algebra.parse import symbol
from symlimit.algebra.poly import ONE, Real
from symlimit.checking.quantity import agree
from symlimit.checking.typed import Typed
from symlimit.checking.vocabulary import Vocabulary
from symlimit.checking.working import Named
from symlimit.collapse.places import Between, End, Finder
from symlimit.errors import InputError, place, unknown
from symlimit.model.critical import Hinge, Sections
from symlimit.model.geometry import between, length
from symlimit.model.structure import Structure

_FINEST = 1e-6  # of a member; moving a hinge this far changes the load in its twelfth digit
_SHORTHAND = re.compile(r"(.+?)\s*(?:[-–]\s*(.+?)(?:\s*@\s*(.+))?|:\s*(.+))")


@dataclass(frozen=True)
class Variable:
    """A letter that places a free hinge. As a pure number it is start + slope·t."""

    symbol: sympy.Symbol
    start: Real
    slope: Real


@dataclass(frozen=True, eq=False)
class Site:
    """One hinge of the working, and the places at which it may form."""

    given: str | End | Between
    places: tuple[Hinge, ...]  # each end at a node that is named alone
    name: str = ""
    flaw: Literal["", "pin", "tip", "rigid"] = ""  # why no plastic hinge forms there
    is_free: bool = False
    variable: Variable | None = None
    rounding: float = 0  # how far along its element it may be from a distance that is rounded

    @property
    def keys(self) -> list[str]:
        """The names under which its rotation may be given."""
        given = self.given
        if isinstance(given, str):
            return [self.name, given]
        pair = (given.at, given.towards) if isinstance(given, End) else (given.first, given.second)
        return [self.name, *(sign.join(pair) for sign in ("", "-", "–", ":"))]


def owner(sites: Sequence[Site], hinge: Hinge) -> Site | None:
    """The site at which a hinge has formed."""
    near = [
        (abs(float(at.t) - float(hinge.t)), k)
        for k, site in enumerate(sites)
        for at in site.places
        if at.element == hinge.element and (site.is_free or site.rounding or at.t == hinge.t)
    ]
    return sites[min(near)[1]] if near else None


def spelt_as(name: str, known: Iterable[str]) -> str | None:
    """The name among `known`: as it is, or else in another letter case if only one fits."""
    names = list(known)
    alike = {other for other in names if other.lower() == name.lower()}
    return name if name in names else alike.pop() if len(alike) == 1 else None


def spins(structure: Structure, site: Site) -> bool:
    """Whether it is a joint that is named alone, and so could turn with any of its members."""
    if len(site.places) < 2:
        return False
    node = structure.elements[site.places[0].element].nodes[site.places[0].end or 0]
    is_cut_free = len(site.places) == len(structure.bending_ends(node))
    return is_cut_free and not structure.nodes[node].holds.rotation


def sites_of(vocabulary: Vocabulary, hinges: Sequence[Named]) -> tuple[list[Site], Vocabulary]:
    """The sites, and the vocabulary with the variables that they bring in."""
    reader, sites = _Reader(vocabulary), dict[object, Site]()
    for number, named in enumerate(hinges, 1):
        with place(f"hinge {named.place if isinstance(named.place, str) else number}"):
            site = replace(reader.site(named.place), name=named.name)
            if named.name in reader.finder.at and named.name not in replace(site, name="").keys:
                raise InputError(f"name: {named.name} is a node; choose another name")
            where = tuple((at.element, float(at.t)) for at in site.places) or site.given
            sites.setdefault(where, site)
    return list(sites.values()), reader.vocabulary


class _Reader:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary, self.structure = vocabulary, vocabulary.structure
        self.finder, self.sections = Finder(self.structure), Sections(self.structure, ONE)

    def node(self, name: str) -> str:
        if (found := spelt_as(name, self.finder.at)) is None:
            raise unknown("node", name, self.finder.at)
        return found

    def site(self, given: str | End | Between) -> Site:
        if isinstance(given, str):
            if not spelt_as(given, self.finder.at) and (match := _SHORTHAND.fullmatch(given)):
                first, second, distance, towards = match.groups()
                return self.site(
                    End(first, towards) if towards else Between(first, second, distance)
                )
            given = self.node(given)
        elif isinstance(given, End):
            given = End(self.node(given.at), self.node(given.towards))
        else:
            return self._between(
                Between(self.node(given.first), self.node(given.second), given.distance)
            )
        return self._yielding(given, self.finder.fixed(given))

    def _yielding(self, given: str | End | Between, places: Sequence[Hinge]) -> Site:
        structure = self.structure
        strong = [at for at in places if structure.elements[at.element].strength]
        if found := [at for at in strong if at.end is None or self.sections.find(at)]:
            return Site(given, tuple(found))
        first = places[0]
        if first.end is None:
            return Site(given, (), flaw="rigid")
        node = structure.elements[first.element].nodes[first.end]
        if len(structure.ends[node]) == 1 and not structure.nodes[node].support:
            return Site(given, (), flaw="tip")
        return Site(given, (), flaw="pin" if strong or not self._bends(node) else "rigid")

    def _bends(self, node: int) -> bool:
        return (
            len(self.structure.bending_ends(node)) + self.structure.nodes[node].holds.rotation > 1
        )

    def _between(self, given: Between) -> Site:
        if given.distance is None:
            return self._free(given, *self._usual_variable())
        with place("distance"):
            self.vocabulary, variable = self.vocabulary.with_variable(given.distance)
            distance = self.vocabulary.read(given.distance, "length")
            if variable is not None:
                return self._free(given, variable, quotient(distance.literal, distance.unit))
            return self._fixed(given, distance)

    def _usual_variable(self) -> tuple[sympy.Symbol | None, sympy.Expr]:
        """α, as a multiple of the unit of length, for the first hinge that has no distance."""
        if "alpha" in self.vocabulary.meanings:
            return None, sympy.S.Zero
        alpha = symbol("alpha")
        variables = {**self.vocabulary.variables, alpha: sympy.S.One}
        self.vocabulary = replace(self.vocabulary, variables=variables)
        return alpha, alpha

    def _free(self, given: Between, letter: sympy.Symbol | None, distance: sympy.Expr) -> Site:
        site = self._yielding(given, [self.finder.middle(given)])
        if letter is None or site.flaw:
            return replace(site, is_free=True)
        distance = distance.xreplace({letter: letter * self.vocabulary.variables[letter]}).expand()
        offset, factor = distance.xreplace({letter: sympy.S.Zero}), distance.coeff(letter)
        if not factor or (distance - offset - factor * letter).expand():
            raise InputError(f"it must be a multiple of {letter}, plus a constant")
        offset, factor = map(self._number, (offset, factor))
        index, entry, leaving = next(self.finder.walk(given.first, given.second))
        step = self.structure.elements[index].length * (1 if leaving > entry else -1)
        variable = Variable(letter, (-step * entry - offset) / factor, step / factor)
        return replace(site, is_free=True, variable=variable)

    def _fixed(self, given: Between, typed: Typed) -> Site:
        distance = self._number(quotient(typed.literal, typed.unit))
        # One digit, or the middle of a member, is a guess and not a result that has been rounded.
        is_rounded = any(n.radius and n.digits > 1 for n in typed.numerals.values())
        around = typed.quantity(is_rounded).at(self.vocabulary.samples[0])
        near = [d for d in self._nodes_along(given) if agree(around, arb(approximate(d, 64)))]
        at = self.finder.at_distance(
            given, min(near, key=lambda d: abs(d - distance), default=distance)
        )
        element = self.structure.elements[at.element]
        passed = None if at.end is None else self.structure.nodes[element.nodes[at.end]].name
        if passed not in (None, given.first, given.second):
            return self._yielding(given, self.finder.fixed(str(passed)))
        is_inexact = is_rounded and at.end is None and 2 * at.t != 1
        rounding = max(float(around.rad()) / float(element.length), _FINEST) * is_inexact
        return replace(self._yielding(given, [at]), rounding=rounding)

    def _nodes_along(self, given: Between) -> Iterator[Real]:
        origin = self.finder.point(given.first)
        for index, _, leaving in self.finder.walk(given.first, given.second):
            yield length(between(origin, self.structure.point(index, leaving)))

    def _number(self, pure: sympy.Expr) -> Real:
        if (number := self.vocabulary.number(pure)) is None:
            raise InputError("it must be a length, in the symbols or the units of the coordinates")
        return number
