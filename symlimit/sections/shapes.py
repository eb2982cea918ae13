"""The shapes that a section can have: the keys of each, and the pieces that it is made of."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import sympy
from sympy import Expr

from symlimit.errors import InputError
from symlimit.sections.pieces import Disc, Fillets, Ring, Shape, Strip
from symlimit.sections.polygon import sliced
from symlimit.sections.signs import Witness, tidy

_ZERO = sympy.S.Zero


class _Layer(NamedTuple):
    name: str
    width: Expr
    height: Expr


def _box(left: Expr, bottom: Expr, width: Expr, height: Expr) -> Ring:
    right, top = left + width, bottom + height
    return (left, bottom), (right, bottom), (right, top), (left, top)


def _stacked(layers: Sequence[_Layer], flush: bool = False) -> Shape:
    """Layers from the bottom up: centred, or `flush` on the left."""
    strips, level = [], _ZERO
    for name, width, height in layers:
        strips += [Strip(name, level, height, width, width)] if height else []
        level = tidy(level + height)
    right = [(s.lower if flush else s.lower / 2, y) for s in strips for y in _ends(s)]
    left = [(_ZERO if flush else -x, y) for x, y in reversed(right)]
    return Shape(level, tuple(strips), ((*right, *left),))


def _ends(strip: Strip) -> tuple[Expr, Expr]:
    return strip.bottom, strip.bottom + strip.height


def _rectangle(witness: Witness, b: Expr, d: Expr) -> Shape:
    return _stacked([_Layer("Rectangle", b, d)])


def _check_plates(witness: Witness, web: Expr, outstand: Expr, flanges: str) -> None:
    witness.require(web, f"{flanges} thicker than the depth d allows")
    witness.require(outstand, "the web tw is thicker than the flange bf is wide", or_zero=True)


def _flanged(
    witness: Witness, sides: int, d: Expr, bf: Expr, tf: Expr, tw: Expr, r: Expr = _ZERO
) -> Shape:
    """An I has flanges on two `sides` of its web, and a channel on one."""
    _check_plates(witness, d - 2 * tf, bf - tw, "the two flanges tf are")
    layers = _Layer("Bottom flange", bf, tf), _Layer("Web", tw, d - 2 * tf)
    shape = _stacked([*layers, _Layer("Top flange", bf, tf)], flush=sides == 1)
    if not r:
        return shape
    for room in (d - 2 * tf - 2 * r, bf - tw - sides * r):
        witness.require(room, "the root radius r does not fit between the plates", or_zero=True)
    bottom, web, top = shape.pieces
    lower = Fillets("Bottom fillets", tf, 1, r, sides)
    upper = Fillets("Top fillets", d - tf, -1, r, sides)
    return replace(shape, pieces=(bottom, lower, web, upper, top))


def _i_section(witness: Witness, **sizes: Expr) -> Shape:
    return _flanged(witness, 2, **sizes)


def _channel(witness: Witness, **sizes: Expr) -> Shape:
    return _flanged(witness, 1, **sizes)


def _on_its_side(witness: Witness, sides: int, d: Expr, bf: Expr, tf: Expr, tw: Expr) -> Shape:
    """An I or a channel, with its web level."""
    upright = _flanged(witness, sides, d, bf, tf, tw)
    outstand = (bf - tw) / sides
    layers = [_Layer("Lower outstands", 2 * tf, outstand)] * (sides - 1)
    layers += [_Layer("Web", d, tw), _Layer("Upper outstands", 2 * tf, outstand)]
    lift = bf / 2 if sides == 2 else _ZERO
    outline = tuple((y, x + lift) for x, y in upright.outlines[0])
    return replace(_stacked(layers), outlines=(outline,))


def _tee(witness: Witness, d: Expr, bf: Expr, tf: Expr, tw: Expr) -> Shape:
    _check_plates(witness, d - tf, bf - tw, "the flange tf is")
    return _stacked([_Layer("Web", tw, d - tf), _Layer("Flange", bf, tf)])


def _hollow_box(witness: Witness, b: Expr, d: Expr, tf: Expr, tw: Expr) -> Shape:
    witness.require(d - 2 * tf, "the walls are thicker than the depth d allows")
    witness.require(b - 2 * tw, "the walls are thicker than the width b allows")
    layers = _Layer("Bottom flange", b, tf), _Layer("Both webs", 2 * tw, d - 2 * tf)
    shape = _stacked([*layers, _Layer("Top flange", b, tf)])
    outline, hole = _box(_ZERO, _ZERO, b, d), _box(tw, tf, b - 2 * tw, d - 2 * tf)
    return replace(shape, outlines=(outline,), holes=(hole,))


def _circle(witness: Witness, d: Expr) -> Shape:
    return Shape(d, (Disc("Circle", d / 2, d),))


def _tube(witness: Witness, d: Expr, t: Expr) -> Shape:
    witness.require(d - 2 * t, "the wall t is thicker than the diameter d allows")
    return Shape(d, (Disc("Outer circle", d / 2, d), Disc("Bore", d / 2, d - 2 * t, solid=-1)))


def _plates(witness: Witness, plates: Sequence[Sequence[Expr]]) -> Shape:
    """Each is [width, height], stacked from the top down, or [width, height, x, y]."""
    for k, (width, height, *_) in enumerate(plates, 1):
        for size in (width, height):
            witness.require(size, f"plates: the width and height of plate {k} must be positive")
    if all(len(plate) == 2 for plate in plates):
        layers = [_Layer(f"Plate {k}", *plate) for k, plate in enumerate(plates, 1)]
        shape = _stacked(layers[::-1])
        strips = (piece for piece in shape.pieces if isinstance(piece, Strip))
        boxes = (_box(-s.lower / 2, s.bottom, s.lower, s.height) for s in strips)
        return replace(shape, outlines=tuple(boxes))
    if any(len(plate) == 2 for plate in plates):
        raise InputError("plates: give the centre x, y of every plate, or of none")
    rings = [_box(x - b / 2, y - h / 2, b, h) for b, h, x, y in plates]
    return sliced(rings, [], witness, "plates: two plates overlap")


def _polygon(witness: Witness, points: Ring, holes: Sequence[Ring] = ()) -> Shape:
    shape = sliced([points], [], witness, "points: the polygon crosses itself")
    clash = "holes: a hole crosses itself, another hole or the outline, or lies outside it"
    return sliced([points], holes, witness, clash) if holes else shape


class Pattern(NamedTuple):
    words: str
    build: Callable[..., Shape]
    needs: tuple[str, ...]
    may_have: tuple[str, ...] = ()


_FLANGED = ("d", "bf", "tf", "tw")
PATTERNS = {
    "rectangle": Pattern("a rectangle", _rectangle, ("b", "d")),
    "I": Pattern("an I-section", _i_section, _FLANGED, ("r", "axis")),
    "T": Pattern("a T-section", _tee, _FLANGED),
    "channel": Pattern("a channel", _channel, _FLANGED, ("r", "axis")),
    "box": Pattern("a box", _hollow_box, ("b", "d", "tf", "tw")),
    "circle": Pattern("a solid circle", _circle, ("d",)),
    "tube": Pattern("a circular tube", _tube, ("d", "t")),
    "plates": Pattern("built up of plates", _plates, ("plates",)),
    "polygon": Pattern("a polygon", _polygon, ("points",), ("holes",)),
}


def build(pattern: str, sizes: Mapping[str, Any], minor_axis: bool, witness: Witness) -> Shape:
    if minor_axis:
        return _on_its_side(witness, 2 if pattern == "I" else 1, **sizes)
    return PATTERNS[pattern].build(witness, **sizes)
