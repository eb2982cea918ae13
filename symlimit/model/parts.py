"""What a frame is made of: supports, members and loads, holding values as they were given."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple, TypeAlias

# A number, a string in the syntax of values, or a SymPy expression.
Value: TypeAlias = Any


class Holds(NamedTuple):
    x: bool = False
    y: bool = False
    rotation: bool = False


SUPPORTS = {
    "fixed": Holds(x=True, y=True, rotation=True),
    "pinned": Holds(x=True, y=True),
    "roller": Holds(y=True),
    "roller-wall": Holds(x=True),
    "guided": Holds(x=True, rotation=True),
    "guided-floor": Holds(y=True, rotation=True),
}
SUPPORT_SYNONYMS = {"pin": "pinned", "hinged": "pinned", "clamped": "fixed", "built-in": "fixed"}

X, Y, ROTATION = range(3)
# Each direction's axis, and its sign with x to the right, y up and rotation anticlockwise.
DIRECTIONS = {
    "down": (Y, -1),
    "up": (Y, 1),
    "left": (X, -1),
    "right": (X, 1),
    "clockwise": (ROTATION, -1),
    "anticlockwise": (ROTATION, 1),
}
LINE_DIRECTIONS = ("down", "up", "left", "right", "normal")


@dataclass(frozen=True, init=False, eq=False)
class Section:
    """A cross-section. The keywords are those of `[sections.NAME]` in a problem file.

    `shape` is a word such as `"I"` or the name of a rolled section. Without it, give `Wpl`.
    """

    shape: str | None
    keys: Mapping[str, Value]

    def __init__(self, shape: str | None = None, **keys: Value) -> None:
        object.__setattr__(self, "shape", shape)
        object.__setattr__(self, "keys", keys)


@dataclass(frozen=True)
class Member:
    """A run through `nodes`, rigidly joined to every run that shares a node with it.

    `Mp` is a value, `{"sagging": ..., "hogging": ...}` or `"rigid"`. It may depend on `s`,
    the distance along the run. In its place, `section` is a `Section` or the name of one. At its
    `pins` the run carries no moment.
    """

    nodes: Sequence[str]
    Mp: Value | Mapping[str, Value] = None
    _: KW_ONLY
    section: str | Section | None = None
    pins: Sequence[str] = ()
    EI: Value = None
    shape_factor: Value = None


@dataclass(frozen=True)
class PointLoad:
    """Forces and a couple at a node."""

    at: str
    _: KW_ONLY
    down: Value = None
    up: Value = None
    left: Value = None
    right: Value = None
    clockwise: Value = None
    anticlockwise: Value = None
    case: str | None = None
    vary: Sequence[Value] | None = None


@dataclass(frozen=True)
class LineLoad:
    """A load spread over the straight stretch between two nodes.

    Each intensity is a value, or a pair that varies linearly from the first node to the second.
    `normal` acts towards the right of someone walking that way.
    """

    over: Sequence[str]
    _: KW_ONLY
    down: Value = None
    up: Value = None
    left: Value = None
    right: Value = None
    normal: Value = None
    per: str = "length"
    case: str | None = None
    vary: Sequence[Value] | None = None
