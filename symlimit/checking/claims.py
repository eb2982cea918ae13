"""The lines of a working, read: what each one claims, as values that can be compared."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy

from symlimit.algebra.convert import quotient
from symlimit.algebra.parse import symbol
from symlimit.algebra.tokens import spelt
from symlimit.checking.layout import Layout
from symlimit.checking.sites import spelt_as
from symlimit.checking.typed import Typed
from symlimit.checking.vocabulary import VIRTUAL, Kind, Vocabulary
from symlimit.checking.working import Entry, Working
from symlimit.errors import InputError, place, unknown

_KINDS: dict[str, Kind] = {
    "centre": "length",
    "rotation": "angle",
    "displacement": "shift",
    "external": "work",
    "internal": "work",
    "load": "unknown",
    "answer": "unknown",
    "reaction": "force",
    "moment": "moment",
}
_NOWHERE = ("infinity", "inf", "∞", "none")


@dataclass(frozen=True, eq=False)
class Claim:
    entry: Entry
    kind: Kind
    shown: tuple[Typed, ...]  # as it was read; nothing for a centre at infinity
    values: tuple[Typed, ...]  # for a work: its constant part, and the multiplier of the unknown
    varies: bool  # with the place of a free hinge
    is_sound: bool  # in its dimension

    @property
    def key(self) -> str:
        return self.entry.key


def claims_of(working: Working, vocabulary: Vocabulary, layout: Layout) -> list[Claim]:
    """With θ as their scale, unless more of them make sense with θ/L or θL as the scale."""

    def read(words: Vocabulary) -> list[Claim]:
        named = words
        for entry in working.entries:
            if entry.topic in ("rotation", "displacement"):
                with place(entry.key):
                    named = named.defining(entry.values[0], _KINDS[entry.topic])
        return [
            _claim_of(entry, named if _KINDS.get(entry.topic) == "work" else words, layout)
            for entry in working.entries
        ]

    def unsound(claims: list[Claim]) -> int:
        return sum(claim.kind in VIRTUAL and not claim.is_sound for claim in claims)

    claims = read(vocabulary)
    if unsound(claims) < 2:
        return claims
    length = vocabulary.unit("length")
    others = (read(replace(vocabulary, rotation=unit)) for unit in (1 / length, length))
    return min(claims, *others, key=unsound)


def _claim_of(entry: Entry, vocabulary: Vocabulary, layout: Layout) -> Claim:
    with place(entry.key):
        kind = _kind(entry, vocabulary)
        if entry.topic == "centre" and len(entry.values) == 1:
            values = shown = _named_centre(entry.values[0], vocabulary, layout)
        else:
            values = shown = tuple(vocabulary.read(text, kind) for text in entry.values)
        if entry.topic == "external":
            values = (vocabulary.factored(shown[0]),)
        is_sound = all(map(vocabulary.is_sound, values))
        varies = any(typed.formula.has(*vocabulary.variables) for typed in shown)
        values = split(values[0], vocabulary) if kind == "work" else values
    return Claim(entry, kind, shown, values, varies, is_sound)


def split(work: Typed, vocabulary: Vocabulary) -> tuple[Typed, Typed]:
    unknown = vocabulary.unknown
    growing = work.rewritten(work.formula.diff(unknown))
    return (
        work.rewritten(work.formula.xreplace({unknown: sympy.S.Zero})),
        replace(growing, unit=quotient(work.unit, vocabulary.unit("unknown"))),
    )


def _kind(entry: Entry, vocabulary: Vocabulary) -> Kind:
    if entry.topic == "position":
        if (unit := vocabulary.variables.get(symbol(spelt(entry.subject)))) is None:
            if not vocabulary.variables:
                raise InputError('no hinge is free; give one as { between = ["B", "C"] }')
            raise unknown("variable", entry.subject, map(str, vocabulary.variables))
        return "pure" if unit == 1 else "length"
    return "moment" if entry.way.endswith("clockwise") else _KINDS[entry.topic]


def _named_centre(text: str, vocabulary: Vocabulary, layout: Layout) -> tuple[Typed, ...]:
    points = layout.structure.problem.points
    if (node := spelt_as(text.strip(), points)) is not None:
        return tuple(Typed(text, x, {}, vocabulary.unit("length")) for x in points[node])
    if text.strip().lower().removeprefix("at ") in _NOWHERE:
        return ()
    raise InputError('give a centre as [x, y], as a node, or as "infinity"')
