"""Placing free hinges: where they are taken to stand, and dP/dα = 0."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symlimit.algebra import poly
from symlimit.algebra.calculus import differentiate
from symlimit.algebra.homogeneous import homogeneous, involves_ratio
from symlimit.algebra.number import has_closed_form, is_open
from symlimit.algebra.poly import Poly
from symlimit.algebra.roots import real_roots
from symlimit.algebra.terms import content, terms
from symlimit.document.formula import NOUGHT, Derivative, Formula, Sym, equal, multiplied, ordered
from symlimit.document.tree import Block, Equation, Inline, Paragraph, Table, Text, say, series
from symlimit.explain.context import Context
from symlimit.explain.dimensions import LENGTH, PURE, UNKNOWN, WORK
from symlimit.explain.passage import Passage
from symlimit.explain.writer import Writer
from symlimit.kinematics.mechanism import total
from symlimit.kinematics.sliding import FreeHinge, Ruler
from symlimit.model.critical import Hinge
from symlimit.model.structure import Amount


def position(context: Context, index: int, distance: Formula) -> list[Inline]:
    """A place along an element, as "αL from B", saying how it is measured on a slope."""
    element = context.structure.elements[index]
    origin = context.names.node(element.nodes[Ruler.along(element).origin])
    lead = "a distance " if isinstance(distance, Sym) else ""
    return [lead, distance, f" from {origin} on plan" if all(element.step) else f" from {origin}"]


def _stands(context: Context, hinge: Hinge) -> list[Inline]:
    if 2 * hinge.t == 1:
        return [f"at the middle of {context.names.element(hinge.element)}"]
    distance = Ruler.along(context.structure.elements[hinge.element]).distance(hinge.t)
    return position(context, hinge.element, context.write.labelled(distance, LENGTH))


def where_they_stand(passage: Passage) -> list[Inline]:
    """The sentence that follows the list of hinges."""
    context, inside = passage.context, passage.inside
    if passage.sliding.free:
        return [" Let ", *_as_variables(passage), "."]
    if not inside or passage.held_by == "number":
        return []
    if passage.held_by == "symmetry":
        letter = context.names.letter(inside[0])
        return [f" By symmetry {letter} is ", *_stands(context, inside[0]), "."]
    places = series([f"{context.names.letter(h)} ", *_stands(context, h)] for h in inside)
    if passage.held_by == "alignment":
        return [" They form a mechanism only if they line up, as they do with ", *places, "."]
    return [" Take ", *places, "."]


def _as_variables(passage: Passage) -> list[Inline]:
    context, write, free = passage.context, passage.write, passage.sliding.free
    text = series(
        [f"{context.names.letter(h)} lie ", *position(context, h.element, write(f.alpha, LENGTH))]
        for h, f in zip(passage.inside, free, strict=True)
    )
    if len(free) == 1:
        text += [", with ", ordered(NOUGHT, passage.alpha(free[0]), write(free[0].ruler.reach))]
    return text


def best_places(passage: Passage) -> Iterator[Block]:
    if passage.held_by == "number":
        yield from _table_of_places(passage)
    elif passage.held_by == "no turning point":
        yield say(
            passage.write.unknown,
            f" has no {passage.context.best} value with this hinge inside its member: the "
            "mechanism is more critical with the hinge at an end.",
        )
    elif len(passage.sliding.free) == 1:
        yield from _one(passage, passage.sliding.free[0])
    elif passage.sliding.free:
        yield from _several(passage)


def stationary_equation(write: Writer, p: Poly, free: FreeHinge) -> Formula:
    """The polynomial with whole coefficients, highest power first."""
    whole = poly.value(poly.monic(p), free.alpha)
    if any(map(is_open, p)) and involves_ratio(whole):
        sums = [terms for terms, power in homogeneous(whole).factors if power > 0]
        return equal(multiplied(map(write.open.sum, sums)), NOUGHT)
    parts = terms(whole / content(whole)) if poly.is_rational(poly.monic(p)) else []
    if parts and all(c.height_bits() < 24 for c, _ in parts):
        return equal(write.numerals.sum(parts[::-1], in_order=True), NOUGHT)
    return equal(write.numerals.polynomial(poly.monic(p), free.alpha), NOUGHT)


def _one(passage: Passage, free: FreeHinge) -> Iterator[Block]:
    context, write, equation = passage.context, passage.write_at_best, passage.sliding.stationary
    alpha = replace(passage.alpha(free), value=write.precise(free.value))
    yield say(
        *(
            "Every ",
            passage.alpha(free),
            f" gives {context.kinematic_bound}, so the hinge forms where ",
        ),
        *(context.write.unknown, f" is {context.best}."),
    )
    curve = passage.write.assuming(passage.sliding.bound).unknown
    steps = [equal(Derivative(curve, alpha), NOUGHT)]
    steps += [stationary_equation(write, equation, free)] if len(equation) > 2 else []  # type: ignore[list-item]
    if not all(map(write.can_print, (free.value, passage.mechanism.near_bound))):
        yield Equation(steps)
        yield say(
            "Its root inside the member has no short formula. Put into the line above, it gives ",
            write.unknown,
            ".",
        )
        return
    yield Equation([*steps, write.result(alpha, free.value, PURE)])
    yield Paragraph([*_other_roots(passage, free), "Then"])
    yield Equation([write.result(write.unknown, passage.mechanism.near_bound, UNKNOWN)])


def _other_roots(passage: Passage, free: FreeHinge) -> Iterator[Inline]:
    write, equation = passage.write, passage.sliding.stationary
    roots = sorted(real_roots(equation), key=lambda root: abs(float(root) - float(free.value)))
    member = passage.context.names.element(passage.mechanism.hinges[free.index].element)
    if roots and not has_closed_form(roots[0]):
        yield "Square roots cannot write this root, so it is given as a decimal. "
    outside = sorted((r for r in roots[1:] if not 0 < r < free.ruler.reach), key=float)
    inside = sorted((r for r in roots[1:] if 0 < r < free.ruler.reach), key=float)
    for group, verbs, ending in (
        (outside, ("lies", "lie"), f"outside {member}"),
        (inside, ("does", "do"), f"not give the {passage.context.best} value for this mechanism"),
    ):
        if group:
            many, other = len(group) > 1, "other " * (len(group) == len(roots) - 1)
            values = (
                [] if any(map(is_open, group)) else [", ", *series(map(write.simple, group)), ","]
            )
            yield from (f"The {other}root{'s' * many}", *values, f" {verbs[many]} {ending}. ")


def _slope(amounts: list[Amount], free: FreeHinge) -> Amount:
    return total(Amount(*(differentiate(x, free.alpha) for x in amount)) for amount in amounts)


def equal_slopes(passage: Passage) -> Iterator[Block]:
    """The work equation, differentiated by the place of each free hinge."""
    write, sliding = passage.write_at_best, passage.sliding
    for free in sliding.free:
        sides = (_slope(amounts, free) for amounts in ([sliding.external], sliding.dissipations()))
        name = passage.context.names.letter(passage.mechanism.hinges[free.index])
        yield Equation([equal(*(write.amount(side, WORK) for side in sides))], f"Hinge {name}")


def _several(passage: Passage) -> Iterator[Block]:
    context, write, sliding = passage.context, passage.write_at_best, passage.sliding
    notation = write.notation
    alpha = Sym(notation.alpha.base, "i")
    works = (Derivative(w, alpha, partial=True) for w in (notation.external, notation.internal))
    unknown = context.write.unknown
    yield say(
        *(
            f"Every set of positions gives {context.kinematic_bound}, so the hinges form where ",
            unknown,
        ),
        *(
            f" is {context.best}. There ",
            Derivative(unknown, alpha, partial=True),
            " is zero for each ",
        ),
        *(
            "hinge, and differentiating the work equation shows that ",
            *series(works),
            " are equal:",
        ),
    )
    yield from equal_slopes(passage)
    solved = (
        "With the work equation, these have one solution that puts every hinge inside its member"
    )
    if not all(write.can_print(free.value) for free in sliding.free):
        yield say(f"{solved}. It has no short formula.")
        return
    yield say(f"{solved}:")
    values = [
        write.result(
            replace(passage.alpha(free), value=write.precise(free.value)), free.value, PURE
        )
        for free in sliding.free
    ]
    yield Table(
        [[context.names.letter(passage.mechanism.hinges[f.index])] for f in sliding.free],
        [[[v] for v in values]],
    )
    yield Equation([write.result(write.unknown, passage.mechanism.near_bound, UNKNOWN)])


def _table_of_places(passage: Passage) -> Iterator[Block]:
    context, names = passage.context, passage.context.names
    yield say(
        "The hinges inside members stand where ",
        context.write.unknown,
        f" is {context.best}, which is where the moment diagram touches the plastic moment:",
    )
    rows: list[list[Text]] = [
        [[names.letter(hinge)], [names.element(hinge.element)], _stands(context, hinge)]
        for hinge in passage.inside
    ]
    yield Table([["Hinge"], ["Member"], ["Position"]], rows)
