"""A section in words: what was given, and nothing that is derived."""

from __future__ import annotations

from symlimit.document.formula import Formula, Measured, equal
from symlimit.document.tree import Inline, Text, series
from symlimit.explain.sections.measures import Measures
from symlimit.explain.words import counted
from symlimit.model.sections import MODULI
from symlimit.model.units import LENGTH, STRESS, Kind
from symlimit.sections.description import Description
from symlimit.sections.shapes import PATTERNS

_MOST_CORNERS = 16


def _stated(write: Measures, key: str, value: object, kind: Kind) -> Formula:
    symbol, shown = write.named(key[0], key[1:], value, kind), write.labelled(value, kind)
    return equal(symbol, shown) if symbol != shown else symbol


def _tuples(write: Measures, rows: tuple[tuple[object, ...], ...]) -> list[Inline]:
    """(0, 0), (4, 0) and (2, 3)."""
    cells = ([write(value, LENGTH) for value in row] for row in rows)
    return series(["(", *series(row, ", "), ")"] for row in cells)


def _in_unit(write: Measures, given: Description) -> str:
    unit = write.unit(LENGTH)
    return f", in {unit}" if unit and all(x.name in ("s", "f_y") for x in given.symbols) else ""


def _plates(write: Measures, given: Description) -> Text:
    plates = given.sizes["plates"]
    if len(plates) > _MOST_CORNERS:
        return [f"built up of {len(plates)} plates"]
    order = "from the top down" if len(plates[0]) == 2 else "and centres x, y"
    lead = f"built up of plates with the widths and heights {order}{_in_unit(write, given)}: "
    return [lead, *_tuples(write, plates)]


def _polygon(write: Measures, given: Description) -> Text:
    points, holes = given.sizes["points"], given.sizes.get("holes", ())
    if sum(map(len, (points, *holes))) > _MOST_CORNERS:
        pierced = f" and {counted(len(holes), 'hole')}" * bool(holes)
        return [f"a polygon with {len(points)} corners{pierced}"]
    text = ["a polygon with the corners ", *_tuples(write, points)]
    for hole in holes:
        text += [", less a hole with the corners ", *_tuples(write, hole)]
    return [*text, _in_unit(write, given)]


def _shape(write: Measures, given: Description) -> Text:
    if given.pattern in ("plates", "polygon"):
        return (_plates if given.pattern == "plates" else _polygon)(write, given)
    sizes = series(_stated(write, k, v, MODULI.get(k, LENGTH)) for k, v in given.sizes.items())
    if given.pattern is None:
        return ["given by ", *sizes]
    words = f"the rolled section {given.rolled}" if given.rolled else PATTERNS[given.pattern].words
    return [words, ", bent about its minor axis," * given.minor_axis, " with ", *sizes]


def section_in_words(write: Measures, given: Description) -> Text:
    """Follows "The section is"."""
    stress = write.labelled(given.fy, STRESS)
    grade = f" (grade {given.grade})" * bool(given.grade)
    yields = _stated(write, "fy", given.fy, STRESS) if isinstance(stress, Measured) else stress
    return [*_shape(write, given), ". Its yield stress is ", yields, f"{grade}."]
