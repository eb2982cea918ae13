"""The WORK file, read into a hand calculation. No key is passed over in silence."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import sympy

from symlimit.algebra.tokens import spelt
from symlimit.checking.working import Entry, Named, Topic, Working
from symlimit.collapse.places import Between, End
from symlimit.errors import InputError, place
from symlimit.files.tables import keys_of, table_of
from symlimit.model.parts import DIRECTIONS

MOST_LINES = 5000
_LINES: tuple[Topic, ...] = ("external", "internal", "load", "answer")
_BENDS, _STRAIGHT = ("sagging", "hogging"), ("down", "up", "left", "right")
# Each table's topic, and the directions in which its values may be given.
_TABLES: dict[str, tuple[Topic, tuple[str, ...]]] = {
    "centres": ("centre", ()),
    "rotations": ("rotation", ()),
    "displacements": ("displacement", _STRAIGHT),
    "positions": ("position", ()),
    "redundants": ("moment", (*_BENDS, *DIRECTIONS)),
    "reactions": ("reaction", tuple(DIRECTIONS)),
    "moments": ("moment", _BENDS),
}
_TOP = ("hinges", "alpha", "title", *_LINES)
KEYS = (*_TOP, *_TABLES)
_SYNONYMS = {"center": "centres", "centers": "centres", "α": "alpha"}


def working_from(data: Mapping[str, Any]) -> Working:
    if not isinstance(data, Mapping):
        raise InputError("expected a table of key = value")
    top = keys_of({_SYNONYMS.get(str(k).lower(), k): value for k, value in data.items()}, KEYS)
    entries = tuple(entry for key in top for entry in _entries(top, key))
    if "hinges" not in top and "answer" not in top:
        raise InputError("there is nothing to check; give hinges, an answer or both")
    with place("hinges"):
        hinges = _hinges(top["hinges"]) if "hinges" in top else None
    if len(entries) + len(hinges or ()) > MOST_LINES:
        raise InputError(f"a hand calculation may have at most {MOST_LINES} hinges and lines")
    return Working(hinges, entries)


def _entries(top: Mapping[str, Any], key: str) -> Iterator[Entry]:
    if key in _TABLES:
        for name, value in table_of(top, key).items():
            with place(f"{key}.{name}"):
                if str(name).lower() in _TOP and not (
                    key == "positions" and spelt(str(name)) == "alpha"
                ):
                    raise InputError(
                        f"{name} belongs at the top of the file, before the first [table]"
                    )
                yield from _in_table(key, str(name).strip(), value)
    with place(key):
        if key == "alpha":
            yield Entry(key, "position", (_text(top[key]),), key)
        yield from (Entry(key, topic, (_text(top[key]),)) for topic in _LINES if topic == key)


def _in_table(table: str, name: str, value: object) -> list[Entry]:
    (topic, ways), key = _TABLES[table], f"{table}.{name}"
    if ways and isinstance(value, Mapping):
        if not value:
            raise InputError(f'it is empty; give a direction, as {{ {ways[0]} = "..." }}')
        return [
            Entry(
                f"{key}.{way}",
                "reaction" if topic == "moment" and way in DIRECTIONS else topic,
                (_text(size),),
                name,
                way,
            )
            for way, size in keys_of(value, ways).items()
        ]
    if topic == "centre" and isinstance(value, list | tuple):
        if len(value) != 2:
            raise InputError("expected two values, as [x, y]")
        return [Entry(key, topic, tuple(map(_text, value)), name)]
    return [Entry(key, topic, (_text(value),), name)]


def _text(value: object) -> str:
    """Numbers keep their digits, which say how they were rounded."""
    if isinstance(value, float | Decimal) and not Decimal(value).is_finite():
        raise InputError(f"{value} is not a finite number")
    if isinstance(value, bool) or not isinstance(value, str | Real | Decimal | sympy.Expr):
        raise InputError("expected a number, or a formula in quotes")
    if isinstance(value, sympy.Expr):
        return sympy.sstr(value, full_prec=False)
    return str(value)


def _hinges(given: object) -> tuple[Named, ...]:
    if isinstance(given, str):
        given = [
            word
            for word in re.split(r"[,;]" if re.search("[,;@]", given) else r"\s+", given)
            if word.strip()
        ]
    if not isinstance(given, list | tuple):
        raise InputError('expected a list, as ["A", "C"]')
    return tuple(map(_hinge, given))


def _hinge(given: object) -> Named:
    if isinstance(given, str | int) and not isinstance(given, bool):
        return Named(str(given).strip())
    if isinstance(given, End | Between):
        given = (
            {"at": given.at, "towards": given.towards}
            if isinstance(given, End)
            else {"between": [given.first, given.second], "distance": given.distance}
        )
    if not isinstance(given, Mapping):
        raise InputError('expected a node, as "C", or a table with between or at')
    keys = keys_of(given, ("between", "distance", "at", "towards", "name"))
    name = str(keys.pop("name", "")).strip()
    if "at" in keys and keys.keys() <= {"at", "towards"}:
        node = str(keys["at"])
        return Named(End(node, str(keys["towards"])) if "towards" in keys else node, name)
    if "between" not in keys or not keys.keys() <= {"between", "distance"}:
        raise InputError("give either between, with its distance, or at, with towards")
    if not isinstance(ends := keys["between"], list | tuple) or len(ends) != 2:
        raise InputError('between: name two nodes, as ["B", "C"]')
    with place("distance"):
        distance = None if keys.get("distance") is None else _text(keys["distance"])
    return Named(Between(str(ends[0]), str(ends[1]), distance), name)
