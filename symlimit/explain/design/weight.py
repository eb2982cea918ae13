"""The worked solution of a least-weight design."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from symlimit.algebra import poly
from symlimit.algebra.number import sign
from symlimit.algebra.poly import HALF, ONE, ZERO, Real
from symlimit.design.choice import Need
from symlimit.design.least import Demand, Least
from symlimit.design.plane import Plane
from symlimit.document.formula import Formula, Sym, added, equal, multiplied, ordered
from symlimit.document.tree import (
    Block,
    Document,
    Equation,
    Figure,
    Heading,
    Inline,
    Strong,
    Table,
    Text,
    say,
    series,
)
from symlimit.explain.design.choice import choice_of_sections
from symlimit.explain.design.demands import Designer
from symlimit.explain.design.loading import factors_text, table_of_loads
from symlimit.explain.design.plane import draw_plane
from symlimit.explain.dimensions import LENGTH, MOMENT, WEIGHT, Dimension
from symlimit.explain.figures.moments import draw_moments, is_busy
from symlimit.explain.statement import statement
from symlimit.explain.style import Style
from symlimit.explain.words import agreeing

_MOST_WORKED, _MOST_DIAGRAMS = 6, 4


def least_weight_solution(
    least: Least, needs: Sequence[Need], warnings: Sequence[str], style: Style
) -> Document:
    designer, problem = Designer(least, style), least.groups.problem
    context = designer.first
    question = ["Find the values of ", *series(designer.letters), " that give the least weight."]
    steps: list[tuple[str, Iterable[Block]]] = []
    if problem.combinations:
        steps.append(("Load combinations", _combinations(designer)))
    steps += [("The weight", _weight(designer)), ("Mechanisms", _mechanisms(designer))]
    steps += [("The lightest design", _lightest(designer)), ("Statical check", _check(designer))]
    if problem.steel and needs:
        steps.append(
            ("Choice of sections", choice_of_sections(context, problem.steel, needs, warnings))
        )
    blocks = list(statement(context, question))
    for number, (heading, step) in enumerate(steps, 1):
        blocks += [Heading(f"{number}. {heading}"), *step]
    return Document(problem.title.strip() or f"The {context.noun} of least weight", blocks)


def _combinations(designer: Designer) -> Iterator[Block]:
    context, problem = designer.first, designer.least.groups.problem
    yield from table_of_loads(context, problem)
    each = (
        [f"{one.name} (", *factors_text(context, one), ")"]
        if one.is_named
        else factors_text(context, one)
        for one in problem.combinations
    )
    yield say("One design must carry each of ", *series(each), ".")


def _symbol(designer: Designer) -> Sym:
    write = designer.first.write
    return write.notation.fresh(Sym("Phi", value=write.precise(designer.least.weight, WEIGHT)))


def _weight(designer: Designer) -> Iterator[Block]:
    groups, write = designer.least.groups, designer.first.write
    loading, lengths = groups.loadings[0], dict[Formula, Real]()
    for element, senses in zip(loading.structure.elements, loading.strengths, strict=True):
        if senses:
            means = (
                poly.value(poly.integral(poly.add(*pair)), ONE) * HALF
                for pair in zip(*senses, strict=True)
            )
            strength = designer.linear(tuple(means), Dimension())
            lengths[strength] = lengths.get(strength, ZERO) + element.length
    varies = any(s and (s[0] != s[1] or any(len(p) > 1 for p in s[0])) for s in loading.strengths)
    yield say(
        "Within a range of sections, the weight per length grows nearly in step with the plastic "
        "moment. So the measure of weight is the sum of length × plastic moment",
        ", with the mean where that varies along a member or with the sense" * varies,
        ":",
    )
    terms = added(multiplied([write.simple(x, LENGTH), m], dotted=True) for m, x in lengths.items())
    whole = designer.linear(groups.weight, LENGTH)
    plain = all(strength in designer.letters for strength in lengths)
    yield Equation([equal(_symbol(designer), *[terms] * (not plain), whole)])


def _mechanisms(designer: Designer) -> Iterator[Block]:
    least = designer.least
    governing = [demand for demand, _ in least.shares]
    yield say(
        "A design is safe if in every mechanism the hinges can absorb the work of the loads. Each "
        "mechanism so gives one inequality. Where unlike members meet, the hinge may form in "
        "either. ",
        f"{agreeing(governing, 'This one decides', 'These decide')} the design." * bool(governing),
    )
    if any(hinge.end is None for demand in governing for hinge in demand.mechanism.hinges):
        yield say("A hinge inside a member is taken where it stands in the lightest design.")
    if len(governing) <= _MOST_WORKED:
        for number, demand in enumerate(governing, 1):
            yield from designer.worked(demand, number)
    else:
        yield _table(designer, governing, 1)
    if len(designer.letters) == 2:
        yield from _plane(designer, governing)


def _table(designer: Designer, demands: Sequence[Demand], start: int) -> Table:
    rows: list[list[Text]] = [
        [
            [f"({k})"],
            [d.loading.name] if d.loading.name else [],
            [designer.places(d, 6)],
            [designer.inequality(d)],
        ]
        for k, d in enumerate(demands, start)
    ]
    return Table([[], ["Under"], ["Hinges"], ["Condition"]], rows).without_empty_columns()


def _plane(designer: Designer, governing: Sequence[Demand]) -> Iterator[Block]:
    plane = Plane.of(designer.least)
    shown = {demand.pattern: demand for demand in governing}
    numbers = {demand.pattern: k for k, demand in enumerate(governing, 1)}
    others = [shown.setdefault(d.pattern, d) for d, _, _ in plane.sides if d.pattern not in shown]
    numbers |= {demand.pattern: k for k, demand in enumerate(others, len(governing) + 1)}
    if others:
        yield say("The other mechanisms that bound the safe designs in the figure give:")
        yield _table(designer, others, len(governing) + 1)
    caption = "The design plane. The line of least weight just touches the safe region."
    if any(hinge.end is None for demand in shown.values() for hinge in demand.mechanism.hinges):
        caption += " A side curves where a hinge moves along its member."
    yield Figure("design-plane", [caption], partial(draw_plane, designer, plane, numbers))


def _results(designer: Designer) -> list[Formula]:
    write, pairs = designer.first.write, zip(designer.letters, designer.least.values, strict=True)
    return [write.result(letter, value, MOMENT, extra=1) for letter, value in pairs]


def _lightest(designer: Designer) -> Iterator[Block]:
    least, write = designer.least, designer.first.write
    terms: list[Text] = [
        [write.simple(share * designer.divisor(demand), LENGTH), f" times ({k})"]
        for k, (demand, share) in enumerate(least.shares, 1)
    ]
    limits: list[Formula] = []
    for letter, rest, (low, high) in zip(
        designer.letters, least.remainders[1:], least.groups.bounds, strict=True
    ):
        if least.is_exact and rest:
            end, relation = (low, "≥") if sign(rest) > 0 else (high, "≤")
            limits.append(ordered(letter, write.simple(end, MOMENT), relation=relation))
    lead: list[Inline] = ["Add ", *series(terms), ". "] if terms else []
    if limits:
        lead += ["With ", *series(limits), ", this shows that "]
    else:
        lead.append(
            "The multipliers of the unknowns are then those of the weight (Foulkes' condition), so "
        )
    yield say(*lead, "every safe design has")
    floor = write.measured(write.simple(least.floor, WEIGHT), WEIGHT)
    yield Equation([ordered(_symbol(designer), floor, relation="≥")])
    yield say("It has just that weight if each of these holds as an equality, which they do for")
    results = _results(designer)
    yield from [say(*series(results), ".")] if results[4:] else (Equation([r]) for r in results)
    if (
        least.is_exact
        and len(least.shares) + len(limits) < len(designer.letters)
        and not _has_free_hinge(least)
    ):
        yield say("There are fewer equalities than unknowns, so other designs may be as light.")
    if idle := [x for x, value in zip(designer.letters, least.values, strict=True) if not value]:
        yield say(
            Strong("Note."),
            " The lightest frame needs no ",
            *series(idle),
            ". Give it a least value in [symbols].",
        )


def _has_free_hinge(least: Least) -> bool:
    return any(h.end is None for demand, _ in least.shares for h in demand.mechanism.hinges)


def _check(designer: Designer) -> Iterator[Block]:
    least, write = designer.least, designer.first.write
    yield say(
        "No mechanism can have been missed if some moments in equilibrium with the loads stay "
        "within these plastic moments. Such moments were found, and checked exactly along every "
        "member."
    )
    pairs = list(zip(least.groups.loadings, least.fields, strict=True))
    for k, (loading, field) in enumerate(pairs[:_MOST_DIAGRAMS], 1):
        hinges = [h for d, _ in least.shares if d.loading is loading for h in d.mechanism.hinges]
        hinges = list({(h.element, float(h.t)): h for h in hinges}.values())
        context = replace(designer.context(loading, hinges), structure=field.equilibrium.structure)
        caption = (
            f"Bending moments{f' under {loading.name}' * bool(loading.name)}, on the "
            f"{designer.style.moments_on} side. Dashed lines mark the plastic moment."
        )
        unit = write.unit_of(MOMENT) if is_busy(context) else []
        text: Text = [caption, " Values are in units of ", *unit, "."] if unit else [caption]
        yield Figure(
            "moments" + f"-{k}" * (k > 1), text, partial(draw_moments, context, field, hinges)
        )
    if least.is_exact:
        yield say("The design is safe and no safe design is lighter, so it has the least weight.")
    else:
        yield say(
            "It has no closed form within reach. It is safe, and no safe design is lighter by more "
            f"than one part in {min(1 / max(least.gap, 1e-12), 1e12) // 2:,.0f}."
        )
    weight = write.result(_symbol(designer), least.weight, WEIGHT, extra=1)
    yield say(Strong("Least weight: "), *series(_results(designer)), ", with ", weight, ".")
