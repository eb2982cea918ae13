"""The upper and lower bound from a mechanism that the paper gives."""

from __future__ import annotations

from symlimit.algebra.poly import Real
from symlimit.checking.assess import assess
from symlimit.checking.working import Named
from symlimit.checking.working import Working as Calculation
from symlimit.collapse.places import End
from symlimit.document.tree import Block, Equation, Text, say, series
from symlimit.errors import InputError
from symlimit.explain.context import Context
from symlimit.explain.derivation import derivation
from symlimit.explain.dimensions import LENGTH, UNKNOWN
from symlimit.explain.feedback.bounds import between_bounds, field_and_bound
from symlimit.explain.feedback.report import context_of
from symlimit.explain.passage import Passage
from symlimit.files.working import working_from
from symlimit.handout.own_text import filled
from symlimit.handout.parts import judges
from symlimit.handout.parts.base import Part, Point, Worked, Working

_POOREST = 0.5  # of the closest bound: the least that is worth any marks


def _given(part: Part) -> Calculation:
    if not part.given.get("hinges"):
        raise InputError('hinges is missing; give the mechanism, as in hinges = ["A", "C", "D"]')
    return working_from({"hinges": part.given["hinges"]})


def _in_words(context: Context, hinge: Named) -> Text:
    at, run = hinge.place, context.names.run
    if isinstance(at, str):
        return [at]
    if isinstance(at, End):
        return [f"{at.at} in {run([at.at, at.towards])}"]
    name, stretch = f"{hinge.name}, " * bool(hinge.name), run([at.first, at.second])
    if at.distance is None:
        return [f"{name}the most critical point of {stretch}"]
    distance = context.write.measured(filled(context, at.distance), LENGTH)
    return [f"{name}the point of {stretch} at ", distance, f" from {at.first}"]


def _mechanism(context: Context, part: Part) -> Text:
    places = [list(_in_words(context, hinge)) for hinge in _given(part).hinges or ()]
    return [f"the mechanism with {'hinges' if places[1:] else 'a hinge'} at ", *series(places)]


def ask_bounds(context: Context, part: Part) -> Text:
    return [
        *("Consider ", *_mechanism(context, part), ". From it, and from the bending moments that "),
        *("go with it, find the closest upper and lower bounds on ", context.write.unknown, "."),
    ]


def bounds(working: Working, part: Part) -> Worked:
    found = assess(working.study, _given(part))
    if found.reading is None:
        raise InputError("hinges: they do not give a mechanism that the loads drive")
    if found.scaled is None:
        raise InputError("hinges: the moments of this mechanism prove no second bound")
    context, mechanism = context_of(found, working.solved.style), found.reading.best
    unsafe, safe = mechanism.near_bound, found.scaled.safe
    (lower, upper), sides = (safe, unsafe), ["upper", "lower"]
    if context.structure.design:
        (lower, upper), sides = (unsafe, safe), sides[::-1]
    is_open = found.scaled.is_partial or found.scaled.base is not None
    proved = between_bounds(context.write, lower, upper)
    blocks: list[Block] = [
        *working.groundwork(),
        *derivation(Passage.of(context, mechanism, False), "The given mechanism", "given", None),
        say(
            f"That is {context.kinematic_bound}. With the plastic moment at each hinge, "
            "equilibrium gives the other moments."
        ),
        *field_and_bound(context, found.scaled, mechanism.hinges),
        Equation([proved], boxed=True),
    ]

    def in_proportion(script: judges.Script) -> Real | None:
        """Without dead load, the moments are scaled, and so is a mistake in the first bound."""
        own = script.value(sides[0], "unknown")
        is_scaled = context.structure.design or not context.structure.has_dead_load
        return own * safe / unsafe if own is not None and is_scaled else None

    closest = judges.result(sides[1], safe, "unknown", in_proportion)

    def second(script: judges.Script) -> judges.Earned:
        """Where moments are open to choice, a poorer choice still proves a bound."""
        earned, own = closest(script), script.value(sides[1], "unknown")
        if earned != judges.WRONG or not is_open or not own:
            return earned
        share = (float(own) / float(safe)) ** context.structure.sense
        return judges.Earned(0.5, "partly right") if _POOREST <= share < 1 else earned

    quantities, points = [], []
    for side, value, how, judge in (
        (sides[0], unsafe, "virtual work", judges.result(sides[0], unsafe, "unknown")),
        (sides[1], safe, "the moments", second),
    ):
        unknown = context.write.assuming(value).unknown
        request = [
            f"Find the closest {side} bound on ",
            unknown,
            " from ",
            *_mechanism(context, part),
            ".",
        ]
        quantities.append(working.quantity(side, unknown, request, value, UNKNOWN))
        text = [f"The {side} bound, from {how}: ", quantities[-1].statement]
        points.append(Point(side, text, 1, judge))
    return Worked(blocks, [proved, "."], points, quantities)
