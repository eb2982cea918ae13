"""The hinges of a working on its frame, and what the names in its lines refer to."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from symlimit.algebra.poly import ONE, Real
from symlimit.checking.sites import Site, owner, spelt_as
from symlimit.collapse.places import Between, End, Finder
from symlimit.errors import InputError, unknown
from symlimit.model.critical import Hinge, Sections, places_of
from symlimit.model.names import Names
from symlimit.model.structure import Structure


class OwnNames(Names):
    """A hinge inside a member keeps the name that the author gave it."""

    def __init__(self, sections: Sections, sites: Sequence[Site]) -> None:
        super().__init__(sections.structure, sections)
        self.sites = sites

    def letter(self, hinge: Hinge) -> str:
        site = owner(self.sites, hinge)
        if site is not None and (name := site.name or (isinstance(site.given, str) and site.given)):
            return name
        return super().letter(hinge)


@dataclass(frozen=True, eq=False)
class Layout:
    structure: Structure
    sites: Sequence[Site]
    p: Real  # decides which of two members is the weaker in design

    @cached_property
    def places(self) -> list[Hinge]:
        return [at for site in self.sites for at in site.places]

    @cached_property
    def sections(self) -> Sections:
        return Sections(self.structure, self.p, places_of(self.places))

    @cached_property
    def names(self) -> Names:
        return OwnNames(self.sections, self.sites)

    @cached_property
    def finder(self) -> Finder:
        return Finder(self.structure)

    def label(self, site: Site) -> str:
        given = site.given
        if isinstance(given, str):
            return given
        if isinstance(given, End):
            return f"{given.at} in {self.names.element(self.finder.fixed(given)[0].element)}"
        if site.places:
            return self.names.spot(site.places[0])
        return site.name or self.names.run([given.first, given.second])

    @cached_property
    def _sites(self) -> dict[str, list[Site]]:
        found: dict[str, list[Site]] = {}
        for site in self.sites:
            keys = [*site.keys, *map(self.names.point, site.places[:1])]
            for key in dict.fromkeys(filter(None, keys)):
                found.setdefault(key, []).append(site)
        return found

    def _spelt(self, name: str) -> str | None:
        return spelt_as(name, {*self._sites, *self.finder.at})

    def sites_named(self, name: str) -> list[Site]:
        """None for a node that has no hinge."""
        if (found := self._spelt(name)) is not None:
            return self._sites.get(found, [])
        if (end := self._end(name)) is not None:
            return [site for site in self.sites if end in site.places]
        error = unknown("point", name, {**self.finder.at, **self._sites})
        if any(isinstance(site.given, Between) and not site.name for site in self.sites):
            raise InputError(f'{error}; a hinge inside a member takes a name, as name = "{name}"')
        raise error

    def places_named(self, name: str) -> list[Hinge]:
        """Each member end at a node, one end as in DF, or a hinge inside a member."""
        found = self._spelt(name)
        if found in self.finder.at:
            return self.finder.fixed(found)
        if found is None and (end := self._end(name)) is not None:
            return [end]
        sites = self.sites_named(name)
        if not (places := [at for site in sites for at in site.places]):
            raise InputError("no plastic hinge can form there; name a node")
        return places

    def _end(self, name: str) -> Hinge | None:
        for first, second, *more in self._runs_in(name):
            try:
                return None if more else self.finder.fixed(End(first, second))[0]
            except InputError:
                continue
        return None

    def points_of(self, part: str) -> list[str]:
        if (points := next(self._runs_in(part), None)) is None:
            raise InputError("name a part by two or more of its points, as CF or C-F")
        return points

    def _runs_in(self, text: str) -> Iterator[list[str]]:
        """Two or more points, written as A-B, A:B or AB."""
        apart = text.replace("–", "-").replace(":", "-").split("-")
        halves = ([text[:k], text[k:]] for k in range(1, len(text)))
        for pieces in (apart, list(text), *halves):
            names = [self._spelt(piece.strip()) for piece in pieces]
            if len(names) > 1 and all(names):
                yield [name for name in names if name]

    def is_pin(self, places: Sequence[Hinge]) -> bool:
        """Whether some member is free to turn there, with no plastic hinge."""
        elements = self.structure.elements
        ends = [at for at in places if at.end is not None and elements[at.element].strength]
        return any(self.sections.find(at) is None for at in ends)

    def weakest(self, places: Sequence[Hinge]) -> list[Hinge]:
        """A hinge of unit rotation in each sense, at each section among these places."""
        numbers = {found[0] for at in places if (found := self.sections.find(at))}
        return [self.sections.hinge(k, sense) for k in sorted(numbers) for sense in (ONE, -ONE)]
