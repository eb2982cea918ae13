"""The problem in words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

from symlimit.document.tree import Block, Figure, Inline, Paragraph, Strong, Text, say, series
from symlimit.errors import listed
from symlimit.explain.context import Context
from symlimit.explain.dimensions import FORCE, LINE, MOMENT
from symlimit.explain.figures.frame import draw_frame
from symlimit.explain.strengths import DISTANCE, strength_text
from symlimit.explain.words import counted
from symlimit.model.parts import ROTATION
from symlimit.model.structure import NodalLoad, SpanLoad

_MOST_LISTED = 8
_SUPPORTS = {
    "fixed": "fixed",
    "pinned": "pinned",
    "roller": "on a roller",
    "roller-wall": "on a roller against a wall",
    "guided": "guided vertically",
    "guided-floor": "guided horizontally",
}
_WAYS = {"down": "downward", "up": "upward", "left": "leftward", "right": "rightward"}


def statement(
    context: Context, asked: Text = (), bending: str = "rigid-plastic bending"
) -> Iterator[Block]:
    """`asked` and `bending` are for analyses other than that of collapse."""
    yield Paragraph([*description(context), *(asked or question(context))])
    yield Figure("frame", [f"The {context.noun} and its loads."], partial(draw_frame, context))
    for warning in context.structure.warnings:
        yield say(Strong("Note."), f" {warning}")
    if context.style.is_full:
        yield say(
            f"The theory assumes {bending} and small displacements, with no buckling "
            "and no reduction for axial force or shear."
        )


def warned(warnings: Iterable[str]) -> Iterator[Block]:
    return (say(Strong("Warning."), f" {text}") for text in warnings)


def description(context: Context) -> Text:
    """What is given. An exam paper prints it, so it holds nothing that is derived."""
    return [*_supports(context), *_loads(context), *_sections(context), *_strengths(context)]


def question(context: Context) -> Text:
    sized = context.structure.problem.sized
    unknown = context.write.notation.own(sized) if sized else context.write.unknown
    if context.structure.design:
        return ["Find the least value of ", unknown, " that carries the loads."]
    if context.structure.problem.is_factor:
        return ["Find the factor ", unknown, " on all the loads at collapse."]
    return ["Find the collapse value of ", unknown, "."]


def _supports(context: Context) -> Text:
    structure, kinds = context.structure, dict[str, list[str]]()
    for node in structure.nodes:
        if node.support:
            kinds.setdefault(_SUPPORTS[node.support], []).append(node.name)
    clauses = [
        f"{kind if len(at) == 1 else kind.replace('a roller', 'rollers')} at {listed(at)}"
        for kind, at in kinds.items()
    ]
    if not clauses:
        return [f"The {context.noun} has no supports. "]
    pins = sorted({e.nodes[end] for e in structure.elements for end in (0, 1) if e.pinned[end]})
    pinned = f" It has real pins at {listed(map(context.names.node, pins))}." if pins else ""
    pinned = pinned.replace("real pins", "a real pin") if len(pins) == 1 else pinned
    return [f"The {context.noun} is ", *series(clauses, _last_joint(kinds.values())), f".{pinned} "]


def _point_load(context: Context, load: NodalLoad) -> tuple[tuple[Inline, ...], str]:
    """The load in words, and where it acts."""
    write, at = context.write, context.names.node(load.node)
    if load.axis == ROTATION:
        size = write.measured(write.amount(load.size, MOMENT), MOMENT)
        return ("a couple ", size, f" {load.direction} at "), at
    return (
        write.measured(write.amount(load.size, FORCE), FORCE),
        f" {_WAYS[load.direction]} at ",
    ), at


def _line_load(context: Context, load: SpanLoad) -> tuple[tuple[Inline, ...], str]:
    write, (a, b) = context.write, map(context.names.node, load.ends)
    first, last = (write.measured(write.amount(size, LINE), LINE) for size in load.sizes)
    way = f"{_WAYS[load.direction]} on " if load.direction in _WAYS else "normal to "
    if load.direction in _WAYS and all(context.structure.elements[load.strips[0].element].step):
        way = f"(per {'projected length' if load.projected else 'length of member'}) {way}"
    if first == last:
        return ("a uniform load ", first, f" {way}"), context.names.run((a, b))
    varying = "a load that varies from ", first, f" at {a} to ", last, f" at {b}, {way}"
    return varying, context.names.run((a, b))


def _subject(context: Context) -> Text:
    if (case := context.structure.problem.case) is None:
        return ["It"]
    from symlimit.explain.design.loading import under

    return [*under(context, case), "it"]


def _loads(context: Context) -> Text:
    structure, places = context.structure, dict[tuple[Inline, ...], list[str]]()
    if len(structure.nodal_loads) + len(structure.span_loads) > _MOST_LISTED:
        counts = (
            (len(structure.nodal_loads), "point load"),
            (len(structure.span_loads), "line load"),
        )
        return [
            *_subject(context),
            f" carries {listed(counted(*pair) for pair in counts if pair[0])}. ",
        ]
    loads = [_point_load(context, load) for load in structure.nodal_loads]
    for words, place in loads + [_line_load(context, load) for load in structure.span_loads]:
        places.setdefault(words, []).append(place)
    clauses = [[*words, "each of " * bool(at[1:]) + listed(at)] for words, at in places.items()]
    return [*_subject(context), " carries ", *series(clauses, _last_joint(places.values())), ". "]


def _last_joint(groups: Iterable[list[str]]) -> str:
    """A comma before the last "and", where the clauses have lists of their own."""
    return ", and " if any(group[1:] for group in groups) else " and "


def _sections(context: Context) -> Text:
    if not context.structure.problem.sections:
        return []
    from symlimit.explain.sections.in_frame import sections_given

    return sections_given(context)


def _strengths(context: Context) -> Text:
    groups: dict[tuple[Inline, ...], list[str]] = {}
    plain = {
        k: e for k, e in enumerate(context.structure.elements) if not (e.run and e.run.section)
    }
    for index in plain:
        groups.setdefault(tuple(strength_text(context, index)), []).append(
            context.names.element(index)
        )
    rigid = groups.pop(("rigid",), [])
    never = (
        [f"Members {listed(rigid)} are rigid. " if rigid[1:] else f"Member {rigid[0]} is rigid. "]
        if rigid
        else []
    )
    starts = dict.fromkeys(e.run.nodes[0] for e in plain.values() if e.run and e.run.varies)
    varies, along = bool(starts), f" is the distance along the member from {listed(starts)}"
    where: Text = [", where ", DISTANCE, along] * varies
    if not groups:
        return never
    if len(groups) > 1 and sum(map(len, groups.values())) > _MOST_LISTED + 4:
        return [f"The members have {len(groups)} different plastic moments. ", *never]
    if len(groups) == 1 and not rigid and len(plain) == len(context.structure.elements):
        subject = (
            "Its plastic moment is "
            if context.is_beam or varies
            else "Every member has the plastic moment "
        )
        return [subject, *next(iter(groups)), *where, ". "]
    clauses: list[Text] = [
        [*text, f" in {listed(members, 12)}"] for text, members in groups.items()
    ]
    return [
        "The plastic moment is ",
        *series(clauses, _last_joint(groups.values())),
        *where,
        ". ",
        *never,
    ]
