"""The order in which a person finds the centres and rotations of a mechanism's parts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.kinematics.parts import Key, Part, Spot, sharing
from symlimit.model.geometry import Point, between, cross, left_of
from symlimit.model.parts import X, Y
from symlimit.model.structure import Structure


@dataclass(frozen=True)
class Ray:
    """A line that a part's centre lies on: through one of its points, across that point's path."""

    spot: Spot
    direction: Point
    neighbour: Part | None  # the part that sets the path; None for a roller


@dataclass(frozen=True)
class Link:
    """A point that two parts share, which gives the second one's motion from the first's."""

    known: Part
    part: Part
    spot: Spot


@dataclass(frozen=True)
class Route:
    rays: dict[Part, tuple[Ray, ...]]  # in the order found; none where none are needed
    links: list[Link]


def route(structure: Structure, parts: list[Part], first: Part) -> Route | None:
    """None if some centre does not follow from two lines."""
    moving, owners = [part for part in parts if part.moves and part.pieces], sharing(parts)
    rays: dict[Part, tuple[Ray, ...]] = {part: () for part in moving if part.pivot}
    while waiting := [part for part in moving if part not in rays]:
        found: dict[Part, tuple[Ray, ...]] = {
            part: pair
            for part in waiting
            if (pair := _two_lines(list(_rays(structure, part, owners, rays))))
        }
        # Where the hinges allow more than one motion, it is given that some parts do not turn.
        found = found or {part: () for part in waiting if not part.rotation}
        if not found:
            return None
        rays |= found
    links, reached = [], [first]
    for known in reached:
        for spot in (spot for spot in known.spots if spot.moves):
            for part in owners[spot.key]:
                if part.pieces and part not in reached:
                    reached.append(part)
                    links.append(Link(known, part, spot))
    return Route(rays, links) if all(part in reached for part in moving) else None


def _rays(
    structure: Structure,
    part: Part,
    owners: dict[Key, list[Part]],
    known: dict[Part, tuple[Ray, ...]],
) -> Iterator[Ray]:
    for spot in part.spots:
        for neighbour in (other for other in owners[spot.key] if other in known):
            centre = neighbour.centre
            yield Ray(
                spot, between(centre, spot.point) if centre else left_of(spot.shift), neighbour
            )
        if isinstance(spot.key, int) and any((holds := structure.nodes[spot.key].holds)[:2]):
            yield Ray(spot, (ONE, ZERO) if holds.x else (ZERO, ONE), None)


def _two_lines(rays: list[Ray]) -> tuple[Ray, Ray] | None:
    for a, b in combinations(rays, 2):
        if cross(a.direction, b.direction) or cross(
            a.direction, between(a.spot.point, b.spot.point)
        ):
            return a, b
    return None


def closures(
    structure: Structure, parts: list[Part]
) -> Iterator[tuple[int, list[tuple[Part, Real]]]]:
    """For each chain of parts that must stay closed along an axis: Σ rotation × lever = 0."""
    import networkx as nx  # slow to import, and most mechanisms are solved by their centres

    for axis in (X, Y):
        graph = nx.Graph()
        for part in (part for part in parts if part.pieces):
            for spot in part.spots:
                held = isinstance(spot.key, int) and structure.nodes[spot.key].holds[axis]
                if part.moves:
                    graph.add_edge(part, spot)
                if held or not part.moves:
                    graph.add_edge("ground", spot)
        for cycle in nx.cycle_basis(graph):
            sides = zip(cycle[-1:] + cycle[:-1], cycle, cycle[1:] + cycle[:1], strict=True)
            levers = [
                (part, between(before.point, after.point)[1 - axis])
                for before, part, after in sides
                if isinstance(part, Part) and part.rotation
            ]
            if terms := [(part, lever) for part, lever in levers if lever]:
                yield axis, terms
