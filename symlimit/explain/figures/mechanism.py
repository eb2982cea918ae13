"""A mechanism over the undeformed frame, with its hinges and instantaneous centres."""

from __future__ import annotations

from cmath import phase
from collections.abc import Iterator

from symlimit.algebra.calculus import substitute
from symlimit.document.drawing import DASHED, FAINT, GHOST, MEMBER, THIN, WHITE, Box, Drawing, Spot
from symlimit.document.sketch import Sketch, unit
from symlimit.explain.dimensions import ANGLE, LENGTH
from symlimit.explain.figures.page import (
    HINGE_RADIUS,
    PIN_RADIUS,
    Page,
    arc,
    draw_members,
    pin_places,
    spot_of,
)
from symlimit.explain.figures.supports import draw_supports, grounded
from symlimit.explain.passage import MOST_PARTS, Passage
from symlimit.kinematics.parts import Part
from symlimit.model.critical import Hinge, is_joint
from symlimit.model.geometry import Point

_STEEPEST, _FARTHEST = 0.26, 0.7  # the most that a part turns, and that a point moves, as drawn
_REACH = 5.0  # how far outside the frame a centre is still drawn


def draw_mechanism(passage: Passage) -> Drawing:
    return _Picture(passage).drawing()


def _drawn_centres(passage: Passage) -> list[Part]:
    """Those that the working locates."""
    return list(passage.centres) if len(passage.moving) <= MOST_PARTS else []


def _centre_on(page: Page, passage: Passage, part: Part) -> Spot:
    assert part.centre is not None
    x, y = (substitute(value, passage.sliding.near) for value in part.centre)
    return page.at((x, y))


def _page_for(passage: Passage) -> Page:
    """A little smaller than usual, if that brings every centre into view."""
    pages = [Page.of(passage.context.structure, share) for share in (0.9, 0.72)]
    for page in pages[: 1 if pages[1].typical < 1.2 else 2]:
        if all(
            _holds(page.box.padded(_REACH), _centre_on(page, passage, p))
            for p in _drawn_centres(passage)
        ):
            return page
    return pages[0]


class _Picture:
    def __init__(self, passage: Passage) -> None:
        self.passage, self.structure = passage, passage.context.structure
        self.page, self.sketch = _page_for(passage), Sketch()
        motion = passage.mechanism.motion
        # For each element: the t at which each straight piece starts, its movement and its turn.
        self.pieces = [
            [
                (float(t), spot_of(shift) * self.page.scale, float(turn))
                for t, (shift, turn) in zip(
                    [0, *(h.t for h in motion.inside.get(k, ()))], motion.pieces(k), strict=True
                )
            ]
            for k in range(len(self.structure.elements))
        ]
        turn = max(abs(piece[2]) for pieces in self.pieces for piece in pieces)
        shift = max(
            abs(self._shift(k, t)) for k in range(len(self.pieces)) for t in self._stations(k)
        )
        self.size = min(_STEEPEST / (turn or 1), _FARTHEST / (shift or 1e-9))

    def _stations(self, element: int) -> list[float]:
        return [*(t for t, _, _ in self.pieces[element]), 1.0]

    def _shift(self, element: int, t: float) -> Spot:
        start, shift, turn = next(p for p in reversed(self.pieces[element]) if p[0] <= t)
        return shift + 1j * turn * self.page.step(element) * (t - start)

    def _displaced(self, element: int, t: float) -> Spot:
        return self.page.along(element, t) + self.size * self._shift(element, t)

    def _at(self, point: Point) -> Spot:
        x, y = (substitute(value, self.passage.sliding.near) for value in point)
        return self.page.at((x, y))

    def drawing(self) -> Drawing:
        sketch, page = self.sketch, self.page
        draw_members(sketch, page, GHOST)
        draw_supports(sketch, page)
        for part in _drawn_centres(self.passage):
            self._centre(part)
        for k in range(len(self.pieces)):
            ts = self._stations(k)
            moved, rest = [self._displaced(k, t) for t in ts], [page.along(k, t) for t in ts]
            sketch.path(moved, MEMBER, rest=rest if moved != rest else None)
        for element, t in pin_places(page):
            sketch.dot(self._displaced(element, t), PIN_RADIUS, WHITE, page.along(element, t))
        self._turning_joints()
        self._hinges()
        self._names()
        self._distances()
        return sketch.drawing()

    def _hinges(self) -> None:
        passage, page = self.passage, self.page
        radius = HINGE_RADIUS * (min(1, max(0.3, page.typical / 1.5)) if page.is_crowded else 1)
        for k, hinge in enumerate(passage.mechanism.hinges):
            t = self._hinge_t(hinge, radius)
            at = self._displaced(hinge.element, t)
            self.sketch.dot(at, radius, rest=page.along(hinge.element, t))
            if not page.is_tiny:
                # The label stands on the side on which the hinge opens.
                opens = -1j * hinge.sense * page.step(hinge.element)
                name = [f"{passage.context.names.letter(hinge)}: "] if hinge.end is None else []
                rotation = passage.rotation(k)
                if len(passage.sliding.free) > 2:  # so many formulas would bury the frame
                    rotation = substitute(rotation, passage.sliding.near)
                size = passage.write.simple(rotation, ANGLE)
                self.sketch.label(at, [*name, size], opens, optional=page.is_crowded)

    def _hinge_t(self, hinge: Hinge, radius: float) -> float:
        """Beside a joint, a hinge is drawn in the member in which it forms."""
        if hinge.end is None:
            return float(hinge.t)
        elements, node = (
            self.structure.elements,
            self.structure.elements[hinge.element].nodes[hinge.end],
        )
        strengths = [elements[e].strength for e, _ in self.structure.bending_ends(node)]
        crowded = is_joint(self.structure, node) and len(strengths) > 1
        if crowded or any(strength != strengths[0] for strength in strengths):
            return self.page.near_end(hinge.element, hinge.end, 2.4 * radius)
        return float(hinge.end)

    def _turning_joints(self) -> None:
        for part in (part for part in self.passage.moving if not part.pieces and part.rotation):
            node = min(part.joints)
            element, end = self.structure.ends[node][0]
            side = self.page.clear_of(node)
            points = arc(self._displaced(element, end), 0.45, phase(side) - 1.1, 2.2)
            self.sketch.path(
                points[:: self.passage.sliding.sign(part.rotation) or 1], THIN, arrow=True
            )

    def _names(self) -> None:
        page = self.page
        for k, node in enumerate(self.structure.nodes if not page.is_crowded else ()):
            element, end = self.structure.ends[k][0]
            shift = self._shift(element, end)
            taken = grounded(page, k) + [unit(shift)] * (abs(shift) > 1e-9)
            self.sketch.label(page.nodes[k], [node.name], page.clear_of(k, taken))

    def _distances(self) -> None:
        """How far along its member each free hinge stands."""
        passage, page = self.passage, self.page
        for free in passage.sliding.free if len(passage.sliding.free) <= 2 else ():
            hinge = passage.mechanism.hinges[free.index]
            a, b = (
                page.along(hinge.element, free.ruler.origin),
                page.along(hinge.element, float(hinge.t)),
            )
            across = 1 if free.ruler.axis else 1j
            across *= -1 if (self._shift(hinge.element, float(hinge.t)) / across).real > 0 else 1
            level = max((a / across).real, (b / across).real) + 0.55
            a, b = (across * complex(level, (spot / across).imag) for spot in (a, b))
            self.sketch.path((a, b))
            for spot in (a, b):
                self.sketch.path((spot - 0.12 * across, spot + 0.08 * across))
            self.sketch.label((a + b) / 2, [passage.write(free.alpha, LENGTH)], across)

    def _centre(self, part: Part) -> None:
        """A centre that lies far away is pointed at, so that it does not shrink the frame."""
        centre, name = _centre_on(self.page, self.passage, part), self.passage.centres[part]
        near = self.page.box.padded(_REACH)
        visible = _holds(near, centre)
        limit = near if visible else self.page.box.padded(1.1)
        for start in self._line_starts(part, centre):
            end = centre if visible else _last_inside(limit, start, centre)
            self.sketch.guide((start, end), DASHED if len(self.passage.centres) < 3 else FAINT)
            if not visible:
                self.sketch.path((end - 0.02 * unit(end - start), end), THIN, arrow=True)
                self.sketch.label(end, [f"to {name}"], end - start, len(self.passage.centres) > 2)
        if visible:
            self.sketch.dot(centre, 0.06, WHITE)
            self.sketch.label(centre, [name], self.page.outward(centre))

    def _line_starts(self, part: Part, centre: Spot) -> Iterator[Spot]:
        """The far end of each construction line, which passes a neighbour's fixed point too."""
        rays = self.passage.route.rays[part] if self.passage.route else ()
        if not rays:
            yield from (self._at(spot.point) for spot in (part.spots[0], part.spots[-1]))
        for ray in rays:
            own = self._at(ray.spot.point)
            other = (
                self._at(ray.neighbour.pivot.point)
                if ray.neighbour and ray.neighbour.pivot
                else own
            )
            between = ((own - centre) * (other - centre).conjugate()).real < 0
            yield from (own, other) if between else [max(own, other, key=lambda s: abs(s - centre))]


def _holds(box: Box, spot: Spot) -> bool:
    return box.left <= spot.real <= box.right and box.bottom <= spot.imag <= box.top


def _last_inside(box: Box, start: Spot, end: Spot) -> Spot:
    way = unit(end - start)
    while _holds(box, start + 0.1 * way):
        start += 0.1 * way
    return start
