"""The problem file, read into a frame. No key is passed over in silence."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from symlimit.errors import InputError, place, unknown
from symlimit.model.frame import Frame
from symlimit.model.parts import DIRECTIONS, LINE_DIRECTIONS, LineLoad, Member, PointLoad, Value

_TOP = ("title", "find", "nodes", "supports", "members", "loads", "units", "symbols", "sections")
_SYNONYMS = {
    "node": "nodes",
    "support": "supports",
    "member": "members",
    "load": "loads",
    "pin": "pins",
    "m_p": "mp",
    "counterclockwise": "anticlockwise",
}


def frame_from(
    data: Mapping[str, Any], values: Mapping[str, Value], symbols: tuple[object, ...] = ()
) -> Frame:
    top = _keys(data, _TOP)
    if "sections" in top:
        raise InputError("[sections]: cross-sections cannot be read; give each member its Mp")
    if not isinstance(top.get("title", ""), str):
        raise InputError("title: it must be text in quotes")
    with place("[units]"):
        units = _keys(top.get("units", {}), ("length", "force"))
    return Frame(
        _table(top, "nodes"),
        [_member(k, entry) for k, entry in _entries(top, "members")],
        _table(top, "supports"),
        [_load(k, entry) for k, entry in _entries(top, "loads")],
        find=top.get("find"),
        title=top.get("title", ""),
        units=units,
        between={name: _between(name, entry) for name, entry in _table(top, "symbols").items()},
        values=values,
        _own_symbols=symbols,
    )


def _keys(table: object, known: Iterable[str]) -> dict[str, Any]:
    """The table with its keys spelt as in `known`, whatever their letter case."""
    if not isinstance(table, Mapping):
        raise InputError("expected a table of key = value")
    spelling, found = {key.lower(): key for key in known}, dict[str, Any]()
    for given, value in table.items():
        word = given.strip().lower()
        key = spelling.get(word) or spelling.get(_SYNONYMS.get(word, ""))
        if key is None and word in ("title", "find"):
            raise InputError(f"{word} belongs at the top of the file, before the first [table]")
        if key is None:
            raise unknown("key", given, spelling.values())
        if key in found and not (
            key in ("members", "loads") and type(value) is type(found[key]) is list
        ):
            raise InputError(f"{key} is given twice")
        found[key] = found[key] + value if key in found else value
    return found


def _table(top: Mapping[str, Any], key: str) -> Mapping[str, Any]:
    if not isinstance(table := top.get(key, {}), Mapping):
        raise InputError(f"[{key}]: expected one table of name = value, under [{key}]")
    return table


def _entries(top: Mapping[str, Any], key: str) -> Iterable[tuple[str, object]]:
    entries = top.get(key, [])
    listed = entries if isinstance(entries, list) else [entries]
    return ((f"[[{key}]] {k}", entry) for k, entry in enumerate(listed, 1))


def _member(where: str, entry: object) -> Member:
    with place(where):
        keys = _keys(entry, ("nodes", "Mp", "pins", "EI", "section"))
        if "section" in keys:
            raise InputError("section: cross-sections cannot be read; give the member its Mp")
        for key in ("nodes", "Mp"):
            if key not in keys:
                raise InputError(f"{key} is missing")
    return Member(**keys)


def _load(where: str, entry: object) -> PointLoad | LineLoad:
    with place(where):
        keys = _keys(entry, ("at", "over", *DIRECTIONS, "normal", "per", "vary"))
        if ("at" in keys) == ("over" in keys):
            raise InputError("give either at, for a point load, or over, for a line load")
        fits = ("at", *DIRECTIONS) if "at" in keys else ("over", "per", *LINE_DIRECTIONS)
        for key in keys.keys() - {*fits, "vary"}:
            raise InputError(f"{key} does not go with {fits[0]}")
    return PointLoad(**keys) if "at" in keys else LineLoad(**keys)


def _between(name: str, entry: object) -> Value:
    with place(f"[symbols] {name}"):
        keys = _keys(entry, ("between",))
        if not keys:
            raise InputError("between is missing")
    return keys["between"]
