"""The work equation of a mechanism, term by term."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.document.formula import (
    Formula,
    Frac,
    Num,
    Sym,
    added,
    divided,
    equal,
    integer,
    multiplied,
)
from symlimit.document.tree import Block, Equation, say
from symlimit.explain.dimensions import ANGLE, FORCE, LENGTH, LINE, MOMENT, SHIFT, UNKNOWN, WORK
from symlimit.explain.notation import valued
from symlimit.explain.passage import Passage
from symlimit.explain.writer import Writer
from symlimit.kinematics.motion import Motion
from symlimit.model.geometry import along, inner, left_of, length
from symlimit.model.parts import DIRECTIONS, ROTATION
from symlimit.model.structure import Amount, SpanLoad, Strip

_MOST_UNGROUPED = 10
_MOST_TERMS = 60


@dataclass(frozen=True)
class _Sweep:
    """A straight piece under a line load: its extent, and the load and movement at each end."""

    extent: Real
    loads: tuple[Amount, Amount]
    shifts: tuple[Real, Real]


def _strip_sweeps(motion: Motion, strip: Strip) -> list[_Sweep]:
    step, extent = motion.structure.elements[strip.element].step, length(strip.force)
    ts = [ZERO, *(hinge.t for hinge in motion.inside.get(strip.element, ())), ONE]
    sweeps = []
    for (shift, turn), start, end in zip(motion.pieces(strip.element), ts, ts[1:], strict=False):
        last = along(shift, left_of(step), turn * (end - start))
        first, second = (inner(strip.force, moved) / extent for moved in (shift, last))
        loads = strip.intensity.where(start), strip.intensity.where(end)
        sweeps.append(_Sweep(extent * (end - start), loads, (first, second)))
    return sweeps


def _sweeps(motion: Motion, load: SpanLoad) -> list[_Sweep]:
    """In order along the load, with pieces that lie in one line joined, and still ones dropped."""
    node, sweeps = load.ends[0], list[_Sweep]()
    for strip in (strip for strip in load.strips if any(strip.force)):
        ends, pieces = motion.structure.elements[strip.element].nodes, _strip_sweeps(motion, strip)
        if ends[0] != node:
            pieces = [_Sweep(p.extent, p.loads[::-1], p.shifts[::-1]) for p in reversed(pieces)]
        node = sum(ends) - node
        for piece in pieces:
            if sweeps and _in_line(last := sweeps[-1], piece):
                loads, shifts = (last.loads[0], piece.loads[1]), (last.shifts[0], piece.shifts[1])
                piece = _Sweep(sweeps.pop().extent + piece.extent, loads, shifts)
            sweeps.append(piece)
    return [sweep for sweep in sweeps if any(sweep.shifts)]


def _in_line(a: _Sweep, b: _Sweep) -> bool:
    return bool((a.shifts[1] - a.shifts[0]) * b.extent == (b.shifts[1] - b.shifts[0]) * a.extent)


def _uniform_terms(write: Writer, sweeps: list[_Sweep]) -> Iterator[Formula]:
    """Intensity × the area swept."""
    if (
        len(sweeps) == 2
        and not sweeps[0].shifts[0]
        and not sweeps[1].shifts[1]
        and sweeps[0].shifts[1]
    ):
        sweeps = [_Sweep(sweeps[0].extent + sweeps[1].extent, sweeps[0].loads, sweeps[0].shifts)]
    for sweep in sweeps:
        shifts = [write(shift, SHIFT) for shift in sweep.shifts if shift]
        level = sweep.shifts[0] == sweep.shifts[1]
        half = [] if level else [Frac(Num("1"), Num("2"))]
        height = shifts[0] if level else added(shifts)
        factors = [write.amount(sweep.loads[0], LINE), *half, write(sweep.extent, LENGTH), height]
        yield multiplied(factors, dotted=True)


def _varying_term(write: Writer, sweep: _Sweep) -> Formula:
    (first, last), products = sweep.loads, []
    for shift, near, far in ((sweep.shifts[0], first, last), (sweep.shifts[1], last, first)):
        if shift:
            doubled = [multiplied([Num("2"), write.amount(near, LINE)], True)] * (not near.is_zero)
            weight = added(doubled + [write.amount(far, LINE)] * (not far.is_zero))
            products.append(multiplied([weight, write(shift, SHIFT)], dotted=True))
    sixth = Frac(Num("1"), Num("6"))
    return multiplied([sixth, write(sweep.extent, LENGTH), added(products)], dotted=True)


def external_terms(write: Writer, motion: Motion) -> list[Formula]:
    structure, terms = motion.structure, []
    for load in structure.nodal_loads:
        axis, side = DIRECTIONS[load.direction]
        if moved := motion.nodes.get(3 * load.node + axis):
            size, way = (MOMENT, ANGLE) if axis == ROTATION else (FORCE, SHIFT)
            terms.append(
                multiplied([write.amount(load.size, size), write(moved * side, way)], True)
            )
    for span in structure.span_loads:
        sweeps = _sweeps(motion, span)
        if span.sizes[0] == span.sizes[1]:
            terms += _uniform_terms(write, sweeps)
        else:
            terms += (_varying_term(write, sweep) for sweep in sweeps)
    return _gathered(terms)


def internal_terms(write: Writer, passage: Passage) -> list[Formula]:
    groups: dict[Formula, list[Formula]] = {}
    for k, capacity in enumerate(passage.sliding.capacities()):
        groups.setdefault(write.amount(capacity, MOMENT), []).append(
            write(passage.rotation(k), ANGLE)
        )
    many = len(passage.mechanism.hinges) > _MOST_UNGROUPED
    return [
        multiplied(
            [capacity, added(_gathered(sizes, many))],
            dotted=sizes[1:] == [] and sizes[0] != write.theta,
        )
        for capacity, sizes in groups.items()
    ]


def _gathered(terms: list[Formula], anyway: bool = False) -> list[Formula]:
    """Many terms, with those that are alike counted."""
    if len(terms) <= _MOST_UNGROUPED and not anyway:
        return terms
    return [
        multiplied([integer(n), term], True) if n > 1 else term
        for term, n in Counter(terms).items()
    ]


def _how_line_loads_work(passage: Passage) -> Iterator[Block]:
    motion, notation = passage.sliding.motion, passage.write.notation
    moved = [load for load in motion.structure.span_loads if _sweeps(motion, load)]
    if any(load.sizes[0] == load.sizes[1] for load in moved):
        yield say("A uniform load works through the area that its member sweeps.", once=True)
    if any(load.sizes[0] != load.sizes[1] for load in moved):
        w1, w2, d1, d2 = (notation.fresh(Sym(base, k)) for base in ("w", "delta") for k in "12")
        span, two = notation.fresh(Sym("c")), Num("2")
        bracket = added(
            multiplied([added([multiplied([two, near]), far]), d])
            for near, far, d in ((w1, w2, d1), (w2, w1, d2))
        )
        yield say(
            *(
                "A load that varies from ",
                w1,
                " to ",
                w2,
                " over a straight piece of length ",
                span,
            ),
            *(", whose ends move ", d1, " and ", d2, ", does the work "),
            *(divided(multiplied([span, bracket]), Num("6")), "."),
            once=True,
        )


def work_equation(passage: Passage) -> Iterator[Block]:
    sliding, notation = passage.sliding, passage.write.notation
    several, driven = len(sliding.free) > 1, passage.mechanism.is_driven
    bound = (
        sliding.bound
        if len(sliding.free) == 1
        else passage.mechanism.near_bound
        if driven
        else None
    )
    write = passage.write if bound is None or several else passage.write.assuming(bound)
    outer, inner_ = external_terms(write, sliding.motion), internal_terms(write, passage)
    varying = any(load.sizes[0] != load.sizes[1] for load in sliding.motion.structure.span_loads)
    few = len(outer) + len(inner_) <= (4 if passage.is_plain else 2)
    if driven and few and not sliding.free and not varying:
        yield Equation(
            [equal(added(outer), added(inner_)), write.result(write.unknown, bound, UNKNOWN)]
        )
        return
    if passage.context.style.is_full:
        yield from _how_line_loads_work(passage)
    external = write.amount(sliding.external, WORK)
    internal = added(inner_) if several else write.amount(sliding.internal, WORK)
    w_e = valued(notation.external, _precise(write, [sliding.external]))
    w_i = valued(notation.internal, _precise(write, sliding.dissipations()))
    for symbol, terms, total in ((w_e, outer, external), (w_i, inner_, internal)):
        working = [added(terms)] if terms and len(terms) <= _MOST_TERMS else []
        yield from [Equation([equal(symbol, *working, total)])] if terms else []
    if driven and not several:
        both = [] if sliding.free else [equal(external, internal)]
        yield Equation([equal(w_e, w_i), *both, write.result(write.unknown, bound, UNKNOWN)])


def _precise(write: Writer, amounts: Iterable[Amount]) -> Formula:
    dimensions = WORK, WORK._replace(per_unknown=1)
    return added(
        write.precise(x, of) for a in amounts for x, of in zip(a, dimensions, strict=True) if x
    )
