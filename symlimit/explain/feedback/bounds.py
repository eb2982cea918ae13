"""What a moment field proves: where it exceeds the plastic moment, and the bound that is left."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR
from functools import partial
from itertools import product

from symlimit.algebra.poly import Real
from symlimit.checking.advice import Move
from symlimit.checking.bounds import Overload, Scaled
from symlimit.document.formula import Chain, Formula, equal, multiplied, ordered
from symlimit.document.tree import Block, Equation, Figure, Table, Text, say, series
from symlimit.errors import listed
from symlimit.explain.context import Context
from symlimit.explain.dimensions import MOMENT, PURE, UNKNOWN, Dimension
from symlimit.explain.feedback.hinges import whereabouts
from symlimit.explain.figures.moments import draw_moments
from symlimit.explain.numerals import rounded
from symlimit.explain.words import agreeing
from symlimit.explain.writer import Writer
from symlimit.model.critical import Hinge

_MOST_OVERLOADS = 6


def safe_side(context: Context) -> str:
    return "an upper bound" if context.structure.design else "a lower bound"


def value_of(write: Writer, p: Real) -> Chain:
    write = write.assuming(p)
    return write.result(write.unknown, p, UNKNOWN)


def between_bounds(
    write: Writer, lower: Real | None, upper: Real | None, exact: bool = True
) -> Formula:
    """As 900/293 ≤ PL/M_p ≤ 60/19. A bound that is rounded is rounded outwards."""

    def side(x: Real | None, rounding: str) -> list[Formula]:
        if x is None:
            return []
        is_short = exact and write.numerals.is_short(x)
        number = write.exact(x) if is_short else rounded(x, write.style.digits + 1, rounding)
        return [write.measured(number, UNKNOWN)]

    sides = *side(lower, ROUND_FLOOR), write.bare_unknown(), *side(upper, ROUND_CEILING)
    return ordered(*sides[::-1], relation="≥") if upper is None else ordered(*sides, relation="≤")


def place_of(context: Context, hinge: Hinge) -> Text:
    if hinge.end is not None:
        return [context.names.place(hinge)]
    return [f"{context.names.element(hinge.element)}, ", *whereabouts(context, hinge)]


def field_and_bound(context: Context, scaled: Scaled, hinges: Sequence[Hinge]) -> Iterator[Block]:
    """The diagram, its excesses and the safe bound. It needs nothing of the true collapse."""
    field, over = scaled.field, scaled.overloads
    caption: Text = [
        *("Bending moments at ", value_of(context.write, field.p)),
        f", on the {context.style.moments_on} side. Dashed lines mark the plastic moment.",
    ]
    if scaled.is_partial:
        yield say(
            f"Part of the {context.noun} stays statically indeterminate, so some moments are open. "
            "They are chosen to give the best bound."
        )
    yield Figure("moments", caption, partial(draw_moments, context, field, hinges))
    if not over:
        yield say(
            f"The moment nowhere exceeds the plastic moment, so this is {safe_side(context)}."
        )
        if scaled.safe == field.p:
            return
    else:
        yield say("The moment exceeds the plastic moment:")
        rows = [_row(context, one) for one in over[:_MOST_OVERLOADS]]
        yield Table([["At"], ["Moment"], ["Plastic moment"], ["Ratio"]], rows)
        if more := len(over) - len(rows):
            yield say(f"It also does so at {more} more {agreeing(more, 'section')}.")
    yield from _brought_within(context, scaled)


def _row(context: Context, over: Overload) -> list[Text]:
    write = context.write
    sizes = [
        [write.measured(_fine(write, x, MOMENT), MOMENT)] for x in (over.moment, over.capacity)
    ]
    return [place_of(context, over.at), *sizes, [_fine(write, over.ratio)]]


def _fine(write: Writer, x: Real, dimension: Dimension = PURE) -> Formula:
    """A decimal, with a digit to spare: an excess may be small."""
    return write.approximate(x, dimension, extra=1)


def _brought_within(context: Context, scaled: Scaled) -> Iterator[Block]:
    write, p = context.write, scaled.field.p
    result = value_of(write, scaled.safe)
    if context.structure.design:
        lead = "These moments are in equilibrium with the loads, so any "
        yield say(lead, write.unknown, " that holds them all is safe. The least is an upper bound:")
        yield Equation([result])
        return
    share = scaled.safe / p
    factor = write(share) if write.numerals.is_short(share) else _fine(write, share)
    if scaled.base is None:
        yield say(
            *("Multiply the loads and all the moments by ", factor, ". They stay in equilibrium "),
            "and just reach the plastic moment, so they give a lower bound:",
        )
    else:
        yield say(
            *("Scaling these moments would scale the dead load too. So take ", factor, " times "),
            "them, and make up the rest with moments that carry the dead load alone. That blend "
            "carries the whole dead load and just reaches the plastic moment, so it gives a "
            "lower bound:",
        )
    steps = [multiplied([factor, write(p, UNKNOWN)], dotted=True)] if p != 1 else []
    yield Equation([equal(result.sides[0], *steps, *result.sides[1:])])


def next_step(context: Context, move: Move) -> Text:
    names, steps = context.names, list[Text]()
    closed, opened = list(move.closed), list(move.opened)
    for old, new in product(move.closed, move.opened):
        if old in closed and new in opened and (step := _small_move(context, old, new)):
            steps.append(step)
            closed.remove(old)
            opened.remove(new)
    goals = series(_goal(context, hinge) for hinge in opened)
    hinges = f"the {agreeing(closed, 'hinge')} at {listed(map(names.place, closed))}"
    if closed and len(closed) == len(opened):
        steps.append([f"move {hinges} to ", *goals])
    else:
        steps += [[f"add {agreeing(opened, 'a hinge', 'hinges')} at ", *goals]] if opened else []
        steps += [[f"drop {hinges}"]] if closed else []
    result = value_of(context.write, move.mechanism.near_bound)
    lead = "A hinge belongs where the moment is exceeded most, so "
    return [lead, *series(steps, ", and "), ". That gives ", result, "."]


def _small_move(context: Context, old: Hinge, new: Hinge) -> Text:
    """Along its member, or across its node. Nothing if it is neither."""
    names = context.names
    member, other = names.element(old.element), names.element(new.element)
    if old.end is None and new.end is None and old.element == new.element:
        return [
            f"move the hinge {names.letter(old)} along {member} to ",
            *whereabouts(context, new),
        ]
    if old.end is not None and new.end is not None and names.point(old) == names.point(new):
        return [f"move the hinge at {names.point(old)} from {member} into {other}"]
    return []


def _goal(context: Context, hinge: Hinge) -> Text:
    names = context.names
    if hinge.end is None:
        return [f"the peak in {names.element(hinge.element)} (", *whereabouts(context, hinge), ")"]
    return [names.place(hinge)]
