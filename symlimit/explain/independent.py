"""The mechanism method's first step: count the sections, and work each independent mechanism."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from symlimit.collapse.study import MOST_WORKED
from symlimit.document.formula import Frac, Sym, added, equal, integer, negated
from symlimit.document.tree import Block, Inline, Paragraph, Table, Text, say, series
from symlimit.errors import listed
from symlimit.explain.context import Solved
from symlimit.explain.derivation import derivation
from symlimit.explain.passage import Passage
from symlimit.explain.words import agreeing, counted
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.parts import normalised

_MOST_NAMED = 14


def heading_of(title: str) -> str:
    """ "Beam mechanism BD, hinge at C" from "Beam BD, hinge at C"."""
    kind = title.replace(",", " ").split()[0]
    return f"{kind} mechanism{title[len(kind) :]}"


def value_cell(solved: Solved, mechanism: Mechanism) -> Text:
    """A bound in the units of a table's heading, with a decimal beside a fraction."""
    if not mechanism.is_driven:
        return ["no work" if mechanism.external.is_zero else "none"]
    write, bound = solved.write, mechanism.near_bound
    shown = write.simple(bound)
    return [equal(shown, write.approximate(bound)) if isinstance(shown, Frac) else shown]


def critical_sections(solved: Solved) -> list[Inline]:
    sections, names = solved.study.sections.all, solved.names
    inside = [section for section in sections if section.node is None]
    if len(sections) > _MOST_NAMED:
        more = ", and inside loaded members" if inside else ""
        return [f"Hinges can form at the member ends and load points{more}"]
    ends = Counter(section.node for section in sections if section.node is not None)
    single = [names.node(node) for node, count in ends.items() if count == 1]
    places = [f"at {listed(single, _MOST_NAMED)}"] if single else []
    places += [
        f"in each of the {k} member ends at {names.node(n)}" for n, k in ends.items() if k > 1
    ]
    if points := [f"{names.section(s)} of {names.element(s.element)}" for s in inside]:
        places.append(f"at {agreeing(points, 'a point', 'points')} {listed(points, _MOST_NAMED)}")
    return [f"{agreeing(sections, 'A hinge', 'Hinges')} can form ", *series(places, ", and ")]


def count_symbols(solved: Solved) -> tuple[Sym, Sym, Sym]:
    study, fresh = solved.study, solved.write.notation.fresh
    counts = len(study.sections), study.redundants, len(study.independent)
    sections, redundants, mechanisms = (
        fresh(Sym(s, value=integer(k))) for s, k in zip("Nxn", counts, strict=True)
    )
    return sections, redundants, mechanisms


def section_count(solved: Solved) -> Paragraph:
    study, (big_n, x, n) = solved.study, count_symbols(solved)
    count, redundants = len(study.independent), study.redundants
    degree: list[Inline] = ["is statically determinate in bending (", equal(x, integer(0)), ")"]
    if redundants:
        degree = [
            "has ",
            equal(x, integer(redundants)),
            f" redundant{'s' * (redundants > 1)} in bending",
        ]
    return say(
        *critical_sections(solved),
        *(", so ", equal(big_n, integer(len(study.sections))), f". The {solved.noun} ", *degree),
        *(", which leaves ", equal(n, added([big_n, negated(x)]), integer(count))),
        f" independent mechanism{'s' * (count > 1)}.",
    )


def worked(solved: Solved) -> list[int]:
    """Each of a few; of many, the most critical of each kind, and any that governs alone."""
    study, found = solved.study, solved.study.independent
    alone = set(study.governing.factors) if len(study.governing.factors) == 1 else set()
    if not solved.style.is_full:
        return sorted(alone)
    if len(found) <= MOST_WORKED:
        return list(range(len(found)))
    ranked = sorted(range(len(found)), key=lambda k: (k in alone, -found[k].mechanism.safety, -k))
    return sorted({found[k].kind: k for k in ranked}.values())


def independent(solved: Solved) -> Iterator[Block]:
    if len(solved.study.sections) > 1:
        yield section_count(solved)
    yield from each_independent(solved)


def each_independent(solved: Solved) -> Iterator[Block]:
    study, chosen = solved.study, worked(solved)
    if len(chosen) < len(study.independent):
        yield from _table(solved, bool(chosen))
    for k in chosen:
        governs = set(study.governing.factors) == {k}
        mechanism = (
            solved.collapse.mechanism if governs else normalised(study.independent[k].mechanism)
        )
        title = f"({k + 1}) " * (len(study.independent) > 1) + heading_of(study.titles[k])
        passage = Passage.of(solved, mechanism, is_best=governs)
        name = "collapse" if governs else f"mechanism-{k + 1}"
        yield from derivation(
            passage, title, name, solved.collapse.field, governs or not solved.is_large
        )


def _table(solved: Solved, more_follows: bool) -> Iterator[Block]:
    study, listing = solved.study, solved.listing
    kinds = Counter(one.kind for one in study.independent)
    text = f"They are {listed(counted(n, f'{kind} mechanism') for kind, n in kinds.items())}."
    if len(listing.independent) < len(study.independent):
        text += f" The table has the {len(listing.independent)} most critical."
    if more_follows and solved.style.is_full:
        text += " One of each kind is worked below."
    yield say(text)
    rows: list[list[Text]] = [
        [[f"({k + 1})"], [study.titles[k]], [listing.hinges(m, 4)], value_cell(solved, m)]
        for k in listing.independent
        for m in [study.independent[k].mechanism]
    ]
    yield Table([[], ["Mechanism"], ["Hinges"], [solved.write.bare_unknown()]], rows)
