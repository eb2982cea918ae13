"""Ready-made frames of the common shapes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, count, pairwise, product
from string import ascii_uppercase

import sympy

from symlimit.errors import InputError, place
from symlimit.model.frame import Frame
from symlimit.model.parts import LineLoad, Member, PointLoad, Value
from symlimit.model.values import Reader


def beam(
    spans: Value | Sequence[Value],
    Mp: Value,
    *,
    ends: Sequence[str | None] = ("pinned", "roller"),
    point: Value = None,
    udl: Value = None,
    find: Value = None,
    title: str = "",
) -> Frame:
    """A beam on rollers between its two `ends`, with `point` at each midspan and `udl` on all.

    The nodes are A, B, C, ... from the left. An end that is None is free.
    """
    draft, ends = _Draft(spans=spans), (ends, ends) if isinstance(ends, str) else ends
    supported = draft.stations("spans")
    xs = _with_midpoints(supported) if point is not None else supported
    nodes = {name: (x, 0) for name, x in zip(_letters(), xs, strict=False)}
    names = list(nodes)
    seats = names if point is None else names[::2]
    supports = dict.fromkeys(seats, "roller") | {seats[0]: ends[0], seats[-1]: ends[1]}
    loads: list[PointLoad | LineLoad] = [PointLoad(n, down=point) for n in names if n not in seats]
    if udl is not None:
        loads.append(LineLoad((names[0], names[-1]), down=udl))
    held = {name: kind for name, kind in supports.items() if kind}
    return draft.frame(nodes, [Member(names, Mp)], held, loads, find, title)


def portal(
    span: Value,
    height: Value,
    Mp: Value,
    *,
    beam_Mp: Value = None,
    bases: str = "fixed",
    side: Value = None,
    point: Value = None,
    udl: Value = None,
    find: Value = None,
    title: str = "",
) -> Frame:
    """A portal ABCDE with C at midspan: `side` acts rightward at B, `point` at C, `udl` on BD."""
    draft = _Draft(span=span, height=height, rise=0)
    return draft.single_bay(Mp, beam_Mp, bases, side, point, {"BD": udl}, find, title)


def gable(
    span: Value,
    height: Value,
    rise: Value,
    Mp: Value,
    *,
    rafter_Mp: Value = None,
    bases: str = "pinned",
    side: Value = None,
    point: Value = None,
    udl: Value = None,
    find: Value = None,
    title: str = "",
) -> Frame:
    """A pitched portal ABCDE whose ridge C is `rise` above the eaves. `udl` acts on plan."""
    draft = _Draft(span=span, height=height, rise=rise)
    return draft.single_bay(Mp, rafter_Mp, bases, side, point, {"BC": udl, "CD": udl}, find, title)


def building(
    bays: Sequence[Value],
    storeys: Sequence[Value],
    Mp: Value,
    *,
    beam_Mp: Value = None,
    bases: str = "fixed",
    side: Value = None,
    point: Value = None,
    udl: Value = None,
    find: Value = None,
    title: str = "",
) -> Frame:
    """A rectangular frame with these bay widths and storey heights.

    Column lines are A, B, ... and levels 0, 1, ...; AB1 is the midspan between A1 and B1. `side`
    acts rightward at each floor, and `point` and `udl` on each beam.
    """
    if not isinstance(bays, list | tuple) or not isinstance(storeys, list | tuple):
        raise InputError("bays and storeys are lists of widths and heights, as [6, 6] and [4, 3]")
    draft = _Draft(bays=bays, storeys=storeys)
    lines = dict(zip(_letters(), draft.stations("bays"), strict=False))
    levels = dict(enumerate(draft.stations("storeys")))
    nodes = {f"{a}{k}": (x, y) for k, y in levels.items() for a, x in lines.items()}
    members = [Member([f"{a}{k}" for k in levels], Mp) for a in lines]
    loads: list[PointLoad | LineLoad] = []
    for k in list(levels)[1:]:
        if side is not None:
            loads.append(PointLoad(f"A{k}", right=side))
        for a, b in pairwise(lines):
            run = [f"{a}{k}", f"{b}{k}"]
            if udl is not None:
                loads.append(LineLoad(tuple(run), down=udl))
            if point is not None:
                run.insert(1, middle := f"{a}{b}{k}" if len(lines) <= 26 else f"{a}-{b}{k}")
                nodes[middle] = (lines[a] + lines[b]) / 2, levels[k]
                loads.append(PointLoad(middle, down=point))
            members.append(Member(run, Mp if beam_Mp is None else beam_Mp))
    return draft.frame(nodes, members, {f"{a}0": bases for a in lines}, loads, find, title)


class _Draft:
    """The dimensions of a frame being built, read so that they can be added up."""

    def __init__(self, **dimensions: Value) -> None:
        self.read = Reader({})
        self.sizes: dict[str, list[sympy.Expr]] = {}
        for name, given in dimensions.items():
            with place(name):
                self.sizes[name] = list(
                    map(self.read, given if isinstance(given, list | tuple) else [given])
                )
                if not self.sizes[name]:
                    raise InputError("give at least one length")

    def stations(self, name: str) -> list[sympy.Expr]:
        return list(accumulate(self.sizes[name], initial=sympy.S.Zero))

    def single_bay(
        self,
        Mp: Value,
        roof_Mp: Value,
        bases: str,
        side: Value,
        point: Value,
        spread: Mapping[str, Value],
        find: Value,
        title: str,
    ) -> Frame:
        span, height, rise = (self.sizes[name][0] for name in ("span", "height", "rise"))
        points = (0, 0), (0, height), (span / 2, height + rise), (span, height), (span, 0)
        members = [Member("ABCDE", Mp)]
        if roof_Mp is not None:
            members = [Member("AB", Mp), Member("BCD", roof_Mp), Member("DE", Mp)]
        loads: list[PointLoad | LineLoad] = [
            *([PointLoad("B", right=side)] if side is not None else []),
            *([PointLoad("C", down=point)] if point is not None else []),
        ]
        per = "projection" if rise else "length"
        loads += [LineLoad(over, down=w, per=per) for over, w in spread.items() if w is not None]
        nodes = dict(zip("ABCDE", points, strict=True))
        return self.frame(nodes, members, dict.fromkeys("AE", bases), loads, find, title)

    def frame(
        self,
        nodes: Mapping[str, Sequence[Value]],
        members: Sequence[Member],
        supports: Mapping[str, str],
        loads: Sequence[PointLoad | LineLoad],
        find: Value,
        title: str,
    ) -> Frame:
        own = tuple(self.read.callers.values())
        return Frame(nodes, members, supports, loads, find=find, title=title, _own_symbols=own)


def _with_midpoints(xs: list[sympy.Expr]) -> list[sympy.Expr]:
    return [xs[0], *(x for a, b in pairwise(xs) for x in ((a + b) / 2, b))]


def _letters() -> Iterator[str]:
    return ("".join(word) for n in count(1) for word in product(ascii_uppercase, repeat=n))
