"""The nodes, supports, members and loads of a description, each checked on its own."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, TypeAlias
from unicodedata import normalize

from symlimit.errors import InputError, listed, place, unknown
from symlimit.model.parts import (
    DIRECTIONS,
    LINE_DIRECTIONS,
    ROTATION,
    SUPPORT_SYNONYMS,
    SUPPORTS,
    LineLoad,
    Member,
    PointLoad,
    Value,
)
from symlimit.model.problem import Applied, Run
from symlimit.model.units import FORCE, LENGTH, LINE_LOAD, MOMENT, NUMBER, STIFFNESS, Kind

if TYPE_CHECKING:
    import sympy

Read: TypeAlias = Callable[[Value, Kind | None], "sympy.Expr"]
SENSES = ("sagging", "hogging")
MOST_NODES = 50_000
_COLLECTIONS = (list, tuple, set, frozenset, range, str)


def pair(
    given: Value, read: Read, shape: str, kind: Kind | None = None
) -> tuple[sympy.Expr, sympy.Expr]:
    is_plain = type(given) in (list, tuple)
    if not is_plain and (isinstance(given, str | Mapping) or not hasattr(given, "__len__")):
        raise InputError(f"expected two values, as {shape}")
    if len(given) != 2:
        hint = " (write decimals with a point, not a comma)" if len(given) > 2 else ""
        raise InputError(f"expected two values, as {shape}, but found {len(given)}{hint}")
    first, second = given
    return read(first, kind), read(second, kind)


class Entries:
    def __init__(self, nodes: Mapping[str, Sequence[Value]], read: Read) -> None:
        if len(nodes) > MOST_NODES:
            raise InputError(f"a frame may have at most {MOST_NODES} nodes")
        self.read = read
        self.points: dict[str, tuple[sympy.Expr, sympy.Expr]] = {}
        for key, point in nodes.items():
            with place(f"[nodes] {key}"):
                if str(key) in self.points or not str(key).strip():
                    raise InputError("each node needs a name of its own")
                self.points[str(key)] = pair(point, read, "[x, y]", LENGTH)
        if not self.points:
            raise InputError("[nodes]: the frame has no nodes")

    def node(self, name: object) -> str:
        if (key := str(name)) not in self.points:
            raise unknown("node", name, self.points)
        return key

    def nodes(self, key: str, names: object) -> tuple[str, ...]:
        with place(key):
            if not isinstance(names, _COLLECTIONS):
                raise InputError('expected a list of nodes, as ["A", "B"]')
            if isinstance(names, str) and names in self.points:
                return (names,)
            return tuple(map(self.node, names))

    def supports(self, given: Mapping[str, str]) -> dict[str, str]:
        supports = {}
        for name, word in given.items():
            with place(f"[supports] {name}"):
                kind = "-".join(normalize("NFKC", str(word)).lower().replace("_", " ").split())
                kind = SUPPORT_SYNONYMS.get(kind, kind)
                if kind not in SUPPORTS:
                    raise unknown("support", word, SUPPORTS)
                supports[self.node(name)] = kind
        return supports

    def runs(self, members: Sequence[Member]) -> tuple[Run, ...]:
        if not members:
            raise InputError("[[members]]: the frame has no members")
        return tuple(self._run(f"[[members]] {k}", m) for k, m in enumerate(members, 1))

    def _run(self, where: str, member: Member) -> Run:
        with place(where):
            nodes, pins = self.nodes("nodes", member.nodes), self.nodes("pins", member.pins)
            if len(nodes) < 2:
                raise InputError("nodes: a member runs through at least two nodes")
            if member.Mp is None and member.section is None:
                raise InputError("Mp is missing; give it, or a section")
            if member.Mp is not None and member.section is not None:
                raise InputError("give either Mp or a section, not both")
            with place("Mp"):
                strength = None if member.Mp is None else self._strength(member.Mp)
            stiffness = None if member.EI is None else self._stiffness(member.EI)
            shape = None if member.shape_factor is None else self._shape(member.shape_factor)
        return Run(where, nodes, strength, frozenset(pins), stiffness, shape)

    def _stiffness(self, given: Value) -> sympy.Expr:
        with place("EI"):
            if (stiffness := self.read(given, STIFFNESS)).is_positive is False:
                raise InputError(f"a bending stiffness must be positive, not {stiffness}")
        return stiffness

    def _shape(self, given: Value) -> sympy.Expr:
        with place("shape_factor"):
            if ((shape := self.read(given, NUMBER)) - 1).is_negative:
                raise InputError(f"it is M_p/M_y, which is at least 1, not {shape}")
        return shape

    def _strength(self, given: Value) -> tuple[sympy.Expr, sympy.Expr] | None:
        if _is_rigid(given):
            return None
        if not isinstance(given, Mapping):
            return (self.read(given, MOMENT),) * 2
        senses = {str(key).lower(): value for key, value in given.items()}
        for key in senses.keys() - SENSES:
            raise unknown("key", key, SENSES)
        if len(senses) < 2 or any(map(_is_rigid, senses.values())):
            raise InputError("give a plastic moment for each of sagging and hogging")
        return self.read(senses["sagging"], MOMENT), self.read(senses["hogging"], MOMENT)

    def loads(self, loads: Sequence[PointLoad | LineLoad]) -> tuple[Applied, ...]:
        if not loads:
            raise InputError("[[loads]]: the frame has no loads")
        applied: list[Applied] = []
        for k, load in enumerate(loads, 1):
            with place(where := f"[[loads]] {k}"):
                applied += self._components(where, load)
        return tuple(applied)

    def _components(self, where: str, load: PointLoad | LineLoad) -> Iterator[Applied]:
        spread = isinstance(load, LineLoad)
        nodes, projected = self._stretch(load) if isinstance(load, LineLoad) else self._spot(load)
        words = LINE_DIRECTIONS if spread else tuple(DIRECTIONS)
        given = {word: size for word in words if (size := getattr(load, word)) is not None}
        if not given:
            raise InputError(f"the load has no size; give any of {listed(words)}")
        case = None if load.case is None else str(load.case).strip()
        if case == "" or not isinstance(load.case, str | int | None):
            raise InputError('case: expected the name of one load case, as case = "G"')
        vary = None
        if load.vary is not None:
            with place("vary"):
                vary = pair(load.vary, self.read, "[0, 1]", NUMBER)
        for word, size in given.items():
            with place(word):
                varies = spread and isinstance(size, list | tuple)
                kind = LINE_LOAD if spread else MOMENT if DIRECTIONS[word][0] == ROTATION else FORCE
                ends = pair(size if varies else (size, size), self.read, "[w1, w2]", kind)
            yield Applied(where, nodes, word, ends[: len(nodes)], projected, vary, case)

    def _spot(self, load: PointLoad) -> tuple[tuple[str, ...], bool]:
        with place("at"):
            return (self.node(load.at),), False

    def _stretch(self, load: LineLoad) -> tuple[tuple[str, ...], bool]:
        nodes, per = self.nodes("over", load.over), str(load.per).lower()
        if len(nodes) != 2 or nodes[0] == nodes[1]:
            raise InputError('over: name the two ends of a straight stretch, as ["B", "D"]')
        if per not in ("length", "projection"):
            with place("per"):
                raise unknown("word", load.per, ("length", "projection"))
        return nodes, per == "projection"


def _is_rigid(given: Value) -> bool:
    return isinstance(given, str) and given.strip().lower() == "rigid"
