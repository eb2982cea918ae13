"""The textbook formula for each piece of a section, with its dimensions put in."""

from __future__ import annotations

from symlimit.document.formula import (
    Formula,
    Frac,
    Power,
    Sum,
    Sym,
    added,
    integer,
    multiplied,
    negated,
)
from symlimit.explain.sections.measures import Measures
from symlimit.model.units import LENGTH
from symlimit.sections.pieces import Disc, Fillets, Piece, Strip

_PI = Sym("pi")


def power(base: Formula, exponent: int) -> Formula:
    return Power(base, integer(exponent))


def times(*factors: Formula) -> Formula:
    """With dots, unless the factors are letters that read well side by side."""
    plain = (part.base if isinstance(part, Power) else part for part in factors)
    return multiplied(factors, dotted=not all(isinstance(part, Sym | Sum) for part in plain))


def _of_disc(write: Measures, disc: Disc, exponent: int, divisor: int) -> Formula:
    whole = Frac(times(_PI, power(write(disc.diameter, LENGTH), exponent)), integer(divisor))
    return whole if disc.solid > 0 else negated(whole)


def _sides(write: Measures, strip: Strip) -> list[Formula]:
    return [write(side, LENGTH) for side in (strip.lower, strip.upper) if side]


def area_of(write: Measures, piece: Piece) -> Formula:
    if isinstance(piece, Disc):
        return _of_disc(write, piece, 2, 8 if piece.half else 4)
    if isinstance(piece, Fillets):
        share = added([integer(1), negated(Frac(_PI, integer(4)))])
        return times(integer(piece.count), share, power(write(piece.radius, LENGTH), 2))
    sides, height = _sides(write, piece), write(piece.height, LENGTH)
    if piece.is_rectangle:
        return times(sides[0], height)
    return Frac(times(added(sides), height), integer(2))


def inertia_of(write: Measures, piece: Piece) -> list[Formula]:
    """Empty where the formula is too long to help."""
    if isinstance(piece, Disc):
        return [_of_disc(write, piece, 4, 64)]
    if isinstance(piece, Fillets):
        return []
    sides, cube = _sides(write, piece), power(write(piece.height, LENGTH), 3)
    if piece.is_rectangle or len(sides) == 1:
        return [Frac(times(sides[0], cube), integer(12 if piece.is_rectangle else 36))]
    return []


def trapezium_rule() -> list[str | Formula]:
    a, b, h = Sym("b", "1"), Sym("b", "2"), Sym("h")
    both = added([a, b])
    rise = Frac(
        multiplied([h, added([a, multiplied([integer(2), b])])]), multiplied([integer(3), both])
    )
    spread = added([power(a, 2), multiplied([integer(4), a, b]), power(b, 2)])
    inertia = Frac(multiplied([power(h, 3), spread]), multiplied([integer(36), both]))
    return [
        *(" A strip of height ", h, " whose width runs from ", a, " at the bottom to ", b),
        *(" at the top has its centroid ", rise, " up, and the second moment ", inertia),
        " about it.",
    ]


def fillet_rule() -> list[str | Formula]:
    return [
        " A fillet of radius ",
        Sym("r"),
        " has its centroid 0.2234",
        Sym("r"),
        " from the flange.",
    ]
