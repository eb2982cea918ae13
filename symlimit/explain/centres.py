"""The rotations of the parts: from instantaneous centres, or else from compatibility."""

from __future__ import annotations

from collections.abc import Iterator

from symlimit.algebra.calculus import substitute
from symlimit.document.formula import Formula, Frac, added, equal, multiplied, walk
from symlimit.document.tree import (
    Block,
    Equation,
    Inline,
    Paragraph,
    Table,
    Text,
    say,
    series,
)
from symlimit.errors import listed
from symlimit.explain.dimensions import ANGLE, LENGTH, SHIFT
from symlimit.explain.passage import Passage
from symlimit.kinematics.parts import Part, Spot
from symlimit.kinematics.route import Link, Ray, Route, closures
from symlimit.model.geometry import between
from symlimit.model.parts import X, Y

_WAYS = {(X, 1): "moves right", (X, -1): "moves left", (Y, 1): "rises", (Y, -1): "drops"}


def by_centres(passage: Passage, route: Route) -> Iterator[Block]:
    pivoted = [(passage.part_name(p), passage.centre_name(p)) for p in route.rays if p.pivot]
    text: list[Inline] = []
    if pivoted:
        first, *others = pivoted
        clauses = [
            f"Part {first[0]} turns about {first[1]}",
            *(f"{a} about {b}" for a, b in others),
        ]
        text += [*series(clauses, ", and "), ". "]
    remote = {part: rays for part, rays in route.rays.items() if not part.pivot}
    tabulated = {
        part: rays for part, rays in remote.items() if part.rotation and len(passage.centres) > 2
    }
    for part, rays in remote.items():
        text += [] if part in tabulated else _centre_sentence(passage, part, rays)
    if tabulated:
        yield say(
            *text, "The other parts turn about instantaneous centres, each where two lines meet:"
        )
        rows = [_centre_row(passage, part, rays) for part, rays in tabulated.items()]
        yield Table([["Part"], ["Centre"], ["Lies on"], ["Position"]], rows)
        text = []
    assert passage.first is not None
    text += [
        f"Let {passage.part_name(passage.first)} turn through ",
        passage.angle(passage.first),
        ".",
    ]
    links = [link for link in route.links if link.part.rotation]
    if links:
        shared = list(dict.fromkeys(passage.spot_name(link.spot) for link in links))
        text.append(f" {listed(shared)} {'each belong' if shared[1:] else 'belongs'} to two parts:")
    yield Paragraph(text)
    yield from (_link_equation(passage, link) for link in links)


def _ray_name(passage: Passage, ray: Ray) -> str:
    spot, (dx, dy) = passage.spot_name(ray.spot), ray.direction
    if ray.neighbour and ray.neighbour.rotation:
        return "the line " + passage.context.names.run([passage.centre_name(ray.neighbour), spot])
    line = "normal to the motion" if dx and dy else "horizontal" if dx else "vertical"
    return f"the {line} through {spot}"


def _centre_sentence(passage: Passage, part: Part, rays: tuple[Ray, ...]) -> list[Inline]:
    name, lines = passage.part_name(part), [_ray_name(passage, ray) for ray in rays]
    if not rays:
        return [f"Part {name} moves without turning. "]
    if part.centre is None:
        both = " and ".join(lines)
        return [f"{both[0].upper()}{both[1:]} are parallel, so {name} moves without turning. "]
    start = f"So {name} turns about the instantaneous centre {passage.centres[part]}, where "
    return [start, f"{lines[0]} meets {lines[1]}, ", *_located(passage, part, rays), ". "]


def _centre_row(passage: Passage, part: Part, rays: tuple[Ray, ...]) -> list[Text]:
    lines = listed(_ray_name(passage, ray).removeprefix("the line ") for ray in rays)
    return [
        [passage.part_name(part)],
        [passage.centres[part]],
        [lines],
        _located(passage, part, rays),
    ]


def _located(passage: Passage, part: Part, rays: tuple[Ray, ...]) -> list[Inline]:
    """Measured from a point of its lines, straight above or beside it if there is one."""
    pivots = [ray.neighbour.pivot for ray in rays if ray.neighbour and ray.neighbour.pivot]
    origins = [*reversed(pivots), *(ray.spot for ray in rays)]
    origin = min(origins, key=lambda spot: all(between(spot.point, part.centre or spot.point)))
    return _offset(passage, part, origin)


def _offset(passage: Passage, part: Part, origin: Spot) -> list[Inline]:
    """Where a part's centre is, as "2L above D"."""
    assert part.centre is not None
    words = {
        (X, 1): "to the right of",
        (X, -1): "to the left of",
        (Y, 1): "above",
        (Y, -1): "below",
    }
    write, steps = passage.write, enumerate(between(origin.point, part.centre))
    parts: list[Text] = [
        [
            write.measured(write(passage.size(d), LENGTH), LENGTH),
            f" {words[axis, passage.sliding.sign(d) or 1]}",
        ]
        for axis, d in steps
        if d
    ]
    return [*(series(parts) or ["at"]), f" {passage.spot_name(origin)}"]


def _link_equation(passage: Passage, link: Link) -> Equation:
    write, spot = passage.write, link.spot
    sizes = [abs(float(substitute(d, passage.sliding.near))) for d in spot.shift]
    # The vertical movement is what most loads work through, so it is the one to show.
    axis = Y if spot.shift[Y] and sizes[Y] >= 0.4 * sizes[X] else X

    def movement(part: Part) -> Formula:
        if part.centre is None:
            return write(passage.size(spot.shift[axis]), SHIFT)
        arm = passage.size(between(part.centre, spot.point)[1 - axis])
        return multiplied(
            [write(arm, LENGTH), passage.angle(part)], dotted=_is_compound(write(arm, LENGTH))
        )

    result = equal(passage.angle(link.part), write(passage.size(link.part.rotation), ANGLE))
    remark = f"{passage.spot_name(spot)} {_WAYS[axis, passage.sliding.sign(spot.shift[axis]) or 1]}"
    return Equation([equal(movement(link.known), movement(link.part)), result], remark)


def _is_compound(length: Formula) -> bool:
    return any(isinstance(part, Frac) for part in walk(length))


def by_closure(passage: Passage) -> Iterator[Block]:
    write, first = passage.write, passage.first
    assert first is not None
    yield say(
        "Two lines through its neighbours do not locate the centre of every part, so write the "
        "equations of compatibility. Along a chain of parts that closes on itself or on the "
        "supports, the movements (rotation × lever arm) add up to zero. Let ",
        f"{passage.part_name(first)} turn through ",
        passage.angle(first),
        ", and the others as in the table.",
    )
    seen = []
    for axis, terms in closures(passage.context.structure, passage.parts):
        sides: tuple[list[Formula], list[Formula]] = [], []
        for part, lever in terms:
            arm = write(passage.size(lever), LENGTH)
            term = multiplied([arm, passage.angle(part)], dotted=_is_compound(arm))
            sides[passage.sliding.sign(lever * part.rotation) < 0].append(term)
        if (statement := equal(*map(added, sides))) not in seen:
            seen.append(statement)
            yield Equation([statement], "Horizontally" if axis == X else "Vertically")
    yield Table(
        [["Part"], ["Rotation"], ["Sense"], ["Centre"]],
        [_part_row(passage, p) for p in passage.moving],
    )


def _part_row(passage: Passage, part: Part) -> list[Text]:
    name = passage.part_name(part)
    if not part.rotation:
        return [[name], ["none"], [], ["at infinity"]]
    size = equal(passage.angle(part), passage.write(passage.size(part.rotation), ANGLE))
    sense = "anticlockwise" if passage.sliding.sign(part.rotation) > 0 else "clockwise"
    centre = _offset(passage, part, part.pivot or part.spots[0])
    label = [f"{passage.centres[part]}, "] if part in passage.centres else []
    return [[name], [size], [sense], [*label, *centre]]
