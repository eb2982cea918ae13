"""Placing free hinges: where they are taken to stand, and dP/dα = 0."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symlimit.algebra import poly
from symlimit.algebra.convert import has_closed_form
from symlimit.algebra.number import differentiate
from symlimit.algebra.poly import Poly
from symlimit.algebra.roots import real_roots
from symlimit.algebra.terms import content, terms
from symlimit.document.formula import NOUGHT, Derivative, Formula, Sym, equal, ordered
from symlimit.document.tree import Block, Equation, Inline, Paragraph, Table, Text, say, series
from symlimit.explain.passage import Passage
from symlimit.explain.writer import LENGTH, PURE, UNKNOWN, WORK, Writer
from symlimit.kinematics.mechanism import total
from symlimit.kinematics.sliding import FreeHinge, Ruler
from symlimit.model.critical import Hinge
from symlimit.model.structure import Amount


def position(passage: Passage, hinge: Hinge, distance: Formula) -> list[Inline]:
    """ "αL from B", saying how it is measured on a slope."""
    element = passage.context.structure.elements[hinge.element]
    origin = passage.context.names.node(element.nodes[Ruler.along(element).origin])
    return [
        "a distance " * isinstance(distance, Sym),
        distance,
        f" from {origin}" + " on plan" * all(element.step),
    ]


def _stands(passage: Passage, hinge: Hinge) -> list[Inline]:
    write, element = passage.write, passage.context.structure.elements[hinge.element]
    if 2 * hinge.t == 1:
        return [f"at the middle of {passage.context.names.element(hinge.element)}"]
    return position(passage, hinge, write.labelled(Ruler.along(element).distance(hinge.t), LENGTH))


def where_they_stand(passage: Passage) -> list[Inline]:
    """The sentences that follow the list of hinges."""
    names, write = passage.context.names, passage.write
    inside = [hinge for hinge in passage.mechanism.hinges if hinge.end is None]
    if passage.sliding.free:
        clauses = [
            [f"{names.letter(hinge)} lie ", *position(passage, hinge, write(free.alpha, LENGTH))]
            for hinge, free in zip(inside, passage.sliding.free, strict=True)
        ]
        free = passage.sliding.free[0]
        limits = ordered(NOUGHT, passage.alpha(free), write(free.ruler.reach))
        return [" Let ", *series(clauses), *([", with ", limits] if len(inside) == 1 else []), "."]
    if not inside or passage.fixed_by == "many":
        return []
    places = series([f"{names.letter(hinge)} ", *_stands(passage, hinge)] for hinge in inside)
    if passage.fixed_by == "symmetry":
        return [f" By symmetry {names.letter(inside[0])} is ", *_stands(passage, inside[0]), "."]
    if passage.fixed_by == "aligned":
        return [" They form a mechanism only if they line up, as they do with ", *places, "."]
    return [" Take ", *places, "."]


def best_places(passage: Passage) -> Iterator[Block]:
    if passage.fixed_by == "many":
        yield from _table_of_places(passage)
    elif passage.fixed_by == "trial" and passage.mechanism.is_driven:
        if sum(hinge.end is None for hinge in passage.mechanism.hinges) == 1:
            yield say(
                "No place inside the member makes this mechanism as critical as it is with the hinge at an end."
            )
    elif len(passage.sliding.free) == 1:
        yield from _one(passage, passage.sliding.free[0])
    elif passage.sliding.free:
        yield from _several(passage)


def stationary_equation(write: Writer, p: Poly, free: FreeHinge) -> Formula:
    """The polynomial with whole coefficients, highest power first."""
    whole = poly.value(poly.monic(p), free.alpha)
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
            yield from (f"The {other}root{'s' * many}, ", *series(map(write.simple, group)))
            yield f", {verbs[many]} {ending}. "


def _slope(amounts: list[Amount], free: FreeHinge) -> Amount:
    return total(Amount(*(differentiate(x, free.alpha) for x in amount)) for amount in amounts)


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
    for free in sliding.free:
        sides = (_slope(amounts, free) for amounts in ([sliding.external], sliding.dissipations()))
        name = context.names.letter(passage.mechanism.hinges[free.index])
        yield Equation([equal(*(write.amount(side, WORK) for side in sides))], f"Hinge {name}")
    yield say(
        "With the work equation, these have one solution that puts every hinge inside its member:"
    )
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
    names, inside = passage.context.names, [h for h in passage.mechanism.hinges if h.end is None]
    yield say(
        "The hinges inside members stand where ",
        passage.context.write.unknown,
        f" is {passage.context.best}, which is where the moment diagram touches the plastic moment:",
    )
    rows: list[list[Text]] = [
        [[names.letter(hinge)], [names.element(hinge.element)], _stands(passage, hinge)]
        for hinge in inside
    ]
    yield Table([["Hinge"], ["Member"], ["Position"]], rows)
