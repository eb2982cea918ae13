"""The interaction diagram of two loads, with the working of each side."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise

from flint import fmpq

from symlimit.algebra.homogeneous import equated, homogeneous
from symlimit.algebra.poly import ONE, Real
from symlimit.collapse.study import Study
from symlimit.document.drawing import NONE, SHADE, Box, Drawing, Spot
from symlimit.document.formula import Formula, Sym, added, equal
from symlimit.document.plot import Axes
from symlimit.document.tree import (
    Block,
    Document,
    Equation,
    Figure,
    Heading,
    Strong,
    Table,
    Text,
    say,
    series,
)
from symlimit.explain.context import Solved
from symlimit.explain.dimensions import FORCE, LINE, MOMENT, UNKNOWN
from symlimit.explain.figures.mechanism import draw_mechanism
from symlimit.explain.free_hinges import equal_slopes, where_they_stand
from symlimit.explain.independent import heading_of
from symlimit.explain.passage import Passage
from symlimit.explain.regimes.plot import along
from symlimit.explain.rotations import rotations
from symlimit.explain.solution import solved_in
from symlimit.explain.statement import statement
from symlimit.explain.style import Style
from symlimit.explain.work import external_terms, internal_terms
from symlimit.explain.writer import Writer
from symlimit.model.problem import lever
from symlimit.regimes.interaction import Arc, Corner, Region, Side
from symlimit.regimes.stretch import Stretch

_STEPS = 24


@dataclass(frozen=True, eq=False)
class _SideWorking:
    region: Region
    side: Side
    number: int
    style: Style

    @cached_property
    def arc(self) -> Arc:
        return max(self.side.arcs, key=lambda arc: arc.signs)

    def _solved(self, signs: tuple[int, int]) -> Solved:
        """With the two loads standing for a point of this side, times these signs."""
        cell = self.arc.regimes.typical_cell(self.arc.regime)
        solved, p, ratio = (
            solved_in(self.style, Study(cell.collapse)),
            cell.collapse.p,
            self.region.ratio,
        )
        write = solved.write
        write.notation.bind(self.region.problem.find, write.precise(signs[1] * p, UNKNOWN))
        write.bind(ratio, signs[0] * signs[1] * cell.ratio)
        return replace(solved, write=write.assuming(signs[1] * p))

    @cached_property
    def solved(self) -> Solved:
        return self._solved((1, 1))

    @property
    def title(self) -> str:
        return self.solved.study.title(self.solved.study.governing)

    @cached_property
    def equation(self) -> Formula | None:
        """In the loads with their signs."""
        if self.side.equation is None:
            return None
        left, right = equated(self.side.equation)
        return equal(*map(self._solved(self.arc.signs).write.open.sum, (left, right)))

    def blocks(self) -> Iterator[Block]:
        solved = self.solved
        passage = Passage.of(solved, solved.collapse.mechanism, is_best=True)
        title, places = heading_of(self.title), solved.listing.hinges(passage.mechanism, 14)
        opening = Strong(f"({self.number}) {title}."), f" Hinges at {places}."
        if not passage.sliding.free and not all(
            solved.write.can_print(h.t) for h in passage.inside
        ):
            yield say(*opening)
            return
        yield say(*opening, *where_they_stand(passage), *self._reversed())
        yield Figure(f"side-{self.number}", [f"{title}."], partial(draw_mechanism, passage))
        yield from rotations(passage) if self.style.is_full else ()
        sliding = passage.sliding
        # With a hinge free, the two works are equal at its best place.
        write = passage.write_at_best if sliding.free else passage.write
        works = added(external_terms(write, sliding.motion)), added(internal_terms(write, passage))
        if not self.side.is_curved:
            yield Equation([equal(*works), *filter(None, [self.equation])])
            return
        yield Equation([equal(*works)])
        yield say(
            "Each place of a free hinge gives a straight line, and the side is their envelope. It "
            "touches each line where the two works also change alike as the hinge moves."
        )
        yield from equal_slopes(passage)
        if self.equation:
            yield say("Eliminating the place of the hinge leaves")
            yield Equation([self.equation])

    def _reversed(self) -> Text:
        names = self.region.ratio.symbol.name, self.region.problem.find
        own = self.solved.write.notation.own
        turned = [own(name) for name, sign in zip(names, self.arc.signs, strict=True) if sign < 0]
        if not turned:
            return []
        verb = "acts" if len(turned) == 1 else "act"
        return [
            " Here ",
            *series(turned),
            f" {verb} the other way: the work is written in sizes, and the side with signs.",
        ]


def interaction_solution(region: Region, style: Style) -> Document:
    workings = [_SideWorking(region, side, k, style) for k, side in enumerate(region.sides, 1)]
    base = max(workings, key=lambda working: working.arc.signs).solved
    write = base.write
    first, second = (write.notation.own(n) for n in (region.ratio.symbol.name, region.problem.find))
    axes = [
        _axis(write, load, letter)
        for load, letter in zip(region.loads, (first, second), strict=True)
    ]
    asked: Text = [
        "Find all the values of ",
        first,
        " and ",
        second,
        " that it can carry together.",
    ]
    blocks = [*statement(base, asked), Heading("1. The sides"), _METHOD]
    blocks += (block for working in workings for block in working.blocks())
    blocks += [
        Heading("2. The safe region"),
        Figure("interaction", ["The safe region is shaded."], partial(_draw, region, axes)),
        say("Each side runs between two corners, given as (", *axes[0], ", ", *axes[1], "):"),
    ]

    def corner(point: Corner) -> Text:
        return (
            ["infinity"]
            if point is None
            else ["(", _value(write, point[0]), ", ", _value(write, point[1]), ")"]
        )

    rows: list[list[Text]] = [
        [[f"({w.number})"], [w.title], [w.equation or "curved"], *map(corner, w.side.ends)]
        for w in workings
    ]
    table = Table([[], ["Mechanism"], ["Side"], ["From"], ["To"]], rows)
    return Document(base.structure.problem.title.strip() or "Interaction diagram", [*blocks, table])


def _axis(write: Writer, load: Real, letter: Sym) -> Text:
    """The load over its symbols, or else with its unit."""
    name, problem = write.in_ratios(homogeneous(load)), write.structure.problem
    if name != letter:
        return [name]
    own = next(a for a in problem.loads if any(x.has(load.generator.label) for x in a.sizes))
    unit = write.dimensions.unit((MOMENT, FORCE, LINE)[lever(own)])
    return [name, f" in {unit}"] if unit else [name]


def _value(write: Writer, x: Real) -> Formula:
    return write(x) if type(x) is fmpq else equal(write(x), write.approximate(x))


_METHOD = say(
    "The work equation of a mechanism is a line in the plane of the two loads, and the safe loads "
    "lie on the origin's side of every such line. These are the mechanisms that bound the region. "
    "All along each side, a moment field in equilibrium stays within the plastic moment, so every "
    "point inside is safe."
)


def _spot(point: tuple[Real, Real]) -> Spot:
    return complex(float(point[0]), float(point[1]))


def _arc_points(arc: Arc) -> list[Spot]:
    """Clockwise. The ratio is stepped ever faster where it runs to infinity."""
    points = []
    for cell in arc.regime.cells:
        low, high = cell.stretch.ends
        pieces = [cell.stretch]
        if high is None:
            start = low or ONE
            pieces = [
                Stretch(low if not k else start * 3**k, start * 3 ** (k + 1)) for k in range(6)
            ]
        steps = _STEPS // len(pieces) + 2
        points += [_spot(arc.point(x, p)) for piece in pieces for x, p in along(cell, piece, steps)]
    start, end = ([] if corner is None else [_spot(corner)] for corner in arc.ends)
    return [*start, *points[:: arc.signs[0] * arc.signs[1]], *end]


def _draw(region: Region, names: list[Text]) -> Drawing:
    lines = [[spot for arc in side.arcs for spot in _arc_points(arc)] for side in region.sides]
    corners = list(map(_spot, region.corners)) or [min(lines[0], key=abs)]
    bounded = [
        line for side, line in zip(region.sides, lines, strict=True) if None not in side.ends
    ]
    held = Box.holding([0, *corners, *(spot for line in bounded for spot in line)])
    far = max(held.size.real, held.size.imag)
    pad = complex(0.15 * held.size.real or far, 0.15 * held.size.imag or far)
    window = Box.holding([held.corners[0] - pad * region.all_quadrants, held.corners[1] + pad])
    axes = Axes(window, 9 + 7j if region.all_quadrants else 7.5 + 5.5j)
    lines = [_clipped(line, window) for line in lines]
    axes.curve(_clipped_outline(lines, region), NONE, SHADE)
    for number, (side, line) in enumerate(zip(region.sides, lines, strict=True), 1):
        line = line if side.is_curved else [line[0], line[-1]]
        axes.curve(line)
        a, b = (axes.at(line[k]) for k in ((len(line) - 1) // 2, len(line) // 2 + len(line) % 2))
        axes.sketch.label((a + b) / 2, [f"({number})"], 1j * (b - a))
    for corner in region.corners:
        axes.mark(_spot(corner))
    return axes.drawing((names[0], names[1]))


def _clipped(line: list[Spot], window: Box) -> list[Spot]:
    def inside(spot: Spot) -> Spot:
        x = min(max(spot.real, window.left), window.right)
        return complex(x, min(max(spot.imag, window.bottom), window.top))

    pieces = ((a, b, window.padded(1e-9).crossing(a, b)) for a, b in pairwise(line))
    return [inside(a + (b - a) * t) for a, b, ts in pieces for t in ts or ()] or list(
        map(inside, line)
    )


def _clipped_outline(lines: list[list[Spot]], region: Region) -> list[Spot]:
    outline = [spot for line in lines for spot in line]
    if region.all_quadrants:
        return outline
    return [0, 1j * outline[0].imag, *outline, outline[-1].real]
