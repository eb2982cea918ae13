"""The rotations of a mechanism's hinges, in as much detail as it needs."""

from __future__ import annotations

from collections.abc import Iterator

from symlimit.document.formula import Formula, added, equal, negated
from symlimit.document.linear import ems
from symlimit.document.tree import (
    Block,
    Inline,
    Paragraph,
    Table,
    Text,
    line_of,
    say,
    series,
)
from symlimit.errors import listed
from symlimit.explain.centres import by_centres, by_closure
from symlimit.explain.dimensions import ANGLE, MOMENT
from symlimit.explain.passage import MOST_PARTS, Passage
from symlimit.explain.words import agreeing, capitalised
from symlimit.kinematics.parts import Part

_ROW_EMS = 32


def rotations(passage: Passage) -> Iterator[Block]:
    if len(passage.moving) > MOST_PARTS:
        yield from _summary(passage)
        return
    if passage.is_plain:
        yield Paragraph(_in_a_sentence(passage))
        return
    yield from by_centres(passage, passage.route) if passage.route else by_closure(passage)
    yield _hinge_table(passage)


def _in_a_sentence(passage: Passage) -> list[Inline]:
    def about(part: Part) -> str:
        return f" about {passage.centre_name(part)}" if part.pieces else ""

    first, *others = (part for part in passage.moving if part.rotation)
    name = passage.part_name(first)
    lead: Text = [
        name if first.pieces else capitalised(name),
        " turns through ",
        passage.write.theta,
    ]
    text = series([[*lead, about(first)], *(passage.part_name(p) + about(p) for p in others)])
    if sliding := [passage.part_name(p) for p in passage.moving if p.pieces and not p.rotation]:
        text.append(f"; {listed(sliding)} {agreeing(sliding, 'moves', 'move')} without turning")
    return [*text, "."]


def _sides(passage: Passage, k: int) -> list[Part]:
    """The turning parts on either side of hinge k."""
    hinge, motion = passage.mechanism.hinges[k], passage.mechanism.motion
    element = passage.context.structure.elements[hinge.element]
    along = [
        (piece, part)
        for part in passage.parts
        for piece in part.pieces
        if piece.element == hinge.element
    ]
    if hinge.end is None:
        key = hinge.element, motion.inside[hinge.element].index(hinge)
        found = [part for piece, part in along if any(spot.key == key for spot in piece.ends)]
    else:
        node = element.nodes[hinge.end]
        found = [part for piece, part in along if piece.ends[hinge.end].key == node]
        found += [part for part in passage.parts if node in part.joints]
    return [part for part in found if part.rotation]


def _hinge_rotation(passage: Passage, k: int) -> Formula:
    sides, size = _sides(passage, k), passage.write(passage.rotation(k), ANGLE)
    if len(sides) < 2:
        return equal(*map(passage.angle, sides), size)
    a, b = sides
    if passage.sliding.sign(a.rotation * b.rotation) < 0:
        return equal(added(map(passage.angle, sides)), size)
    if passage.sliding.sign(passage.size(a.rotation) - passage.size(b.rotation)) < 0:
        a, b = b, a
    return equal(added([passage.angle(a), negated(passage.angle(b))]), size)


def _hinge_table(passage: Passage) -> Block:
    hinges, names = passage.mechanism.hinges, passage.context.names
    places = [[names.place(hinge)] for hinge in hinges]
    sizes: list[Text] = [[_hinge_rotation(passage, k)] for k in range(len(hinges))]
    if len(hinges) == 1:
        return say(f"The hinge at {places[0][0]} turns through ", *sizes[0], ".")
    if len(hinges) <= 4 and sum(ems(line_of(size)) for size in sizes) < _ROW_EMS:
        return Table([["Hinge"], *places], [[["Rotation"], *sizes]])
    return Table(
        [["Hinge"], ["Rotation"]],
        [[place, size] for place, size in zip(places, sizes, strict=True)],
    )


def _summary(passage: Passage) -> Iterator[Block]:
    """For a large mechanism: its hinges, gathered by rotation and plastic moment."""
    write, names = passage.write, passage.context.names
    groups: dict[tuple[Formula, Formula], list[str]] = {}
    for k, (hinge, capacity) in enumerate(
        zip(passage.mechanism.hinges, passage.sliding.capacities(), strict=True)
    ):
        key = (
            write(passage.rotation(k), ANGLE),
            write.measured(write.amount(capacity, MOMENT), MOMENT),
        )
        groups.setdefault(key, []).append(names.place(hinge))
    yield say(
        f"The hinges cut the {passage.context.noun} into {len(passage.moving)} moving parts. "
        "Keeping the parts together at the hinges gives these rotations."
    )
    rows = [
        [[str(len(at))], [size], [capacity], [listed(at, 6)]]
        for (size, capacity), at in groups.items()
    ]
    yield Table([["Hinges"], ["Rotation"], ["Plastic moment"], ["At"]], rows)  # type: ignore[arg-type]
