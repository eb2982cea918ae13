"""The problem file, read into a frame. No key is passed over in silence."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any

from symlimit.errors import InputError, place
from symlimit.files.tables import entries_of, keys_of, table_of
from symlimit.model.parts import (
    DIRECTIONS,
    LINE_DIRECTIONS,
    LineLoad,
    Member,
    PointLoad,
    Section,
    Value,
)

if TYPE_CHECKING:
    from symlimit.model.frame import Frame

TOP_KEYS = (
    *("title", "find", "nodes", "supports", "members", "loads", "units", "symbols"),
    *("sections", "combinations", "design"),
)
MEMBER_KEYS = ("nodes", "Mp", "pins", "EI", "shape_factor", "section")
LOAD_KEYS = ("at", "over", *DIRECTIONS, "normal", "per", "vary", "case")
DESIGN_KEYS = ("fy", "grade", "family")
_GOES_WITH = {
    "at": {"at", *DIRECTIONS, "vary", "case"},
    "over": {"over", "per", *LINE_DIRECTIONS, "vary", "case"},
}


def frame_from(
    data: Mapping[str, Any],
    values: Mapping[str, Value],
    symbols: tuple[object, ...] = (),
    case: str | None = None,
) -> Frame:
    arguments = arguments_from(data, values, case)
    from symlimit.model.frame import Frame  # a misspelt key is refused without waiting for SymPy

    return Frame(**arguments, _own_symbols=symbols)


def arguments_from(
    data: Mapping[str, Any], values: Mapping[str, Value], case: str | None = None
) -> dict[str, Any]:
    """Those of a `Frame`."""
    top = _keys(data, TOP_KEYS)
    if not isinstance(top.get("title", ""), str):
        raise InputError("title: it must be text in quotes")
    return {
        "members": [_member(k, entry) for k, entry in entries_of(top, "members")],
        "loads": [_load(k, entry) for k, entry in entries_of(top, "loads")],
        "nodes": table_of(top, "nodes"),
        "supports": table_of(top, "supports"),
        "find": top.get("find"),
        "title": top.get("title", ""),
        "units": _units(top),
        "sections": _sections(top),
        "combinations": top.get("combinations", ()),
        "case": case,
        "design": _design(top),
        "between": {name: _between(name, one) for name, one in table_of(top, "symbols").items()},
        "values": values,
    }


def _keys(table: object, known: Collection[str]) -> dict[str, Any]:
    return keys_of(table, known, top=("title", "find", "combinations"))


def sections_from(data: Mapping[str, Any]) -> tuple[str, dict[str, str], dict[str, Section]] | None:
    """The title, units and sections of a file that has no frame; None if it has one."""
    top = _keys(data, TOP_KEYS)
    if top.keys() - {"title", "units", "sections"}:
        return None
    return str(top.get("title", "")), _units(top), _sections(top)


def _units(top: Mapping[str, Any]) -> dict[str, str]:
    with place("[units]"):
        return _keys(top.get("units", {}), ("length", "force"))


def _design(top: Mapping[str, Any]) -> dict[str, Value] | None:
    with place("[design]"):
        return _keys(top["design"], DESIGN_KEYS) if "design" in top else None


def _sections(top: Mapping[str, Any]) -> dict[str, Section]:
    sections = {}
    for name, entry in table_of(top, "sections").items():
        if not isinstance(entry, Mapping):
            raise InputError(f"[sections]: {name} belongs under a name, as in [sections.beam]")
        with place(f"[sections.{name}]"):
            sections[name] = section_from(entry)
    return sections


def section_from(entry: Mapping[str, Any]) -> Section:
    from symlimit.model.sections import SECTION_KEYS

    return Section(**_keys(entry, SECTION_KEYS))


def _member(where: str, entry: object) -> Member:
    with place(where):
        keys = _keys(entry, MEMBER_KEYS)
        if "nodes" not in keys:
            raise InputError("nodes is missing")
    return Member(**keys)


def _load(where: str, entry: object) -> PointLoad | LineLoad:
    with place(where):
        keys = _keys(entry, LOAD_KEYS)
        if ("at" in keys) == ("over" in keys):
            raise InputError("give either at, for a point load, or over, for a line load")
        kind = "at" if "at" in keys else "over"
        for key in keys.keys() - _GOES_WITH[kind]:
            raise InputError(f"{key} does not go with {kind}")
    return PointLoad(**keys) if "at" in keys else LineLoad(**keys)


def _between(name: str, entry: object) -> Value:
    with place(f"[symbols] {name}"):
        keys = _keys(entry, ("between",))
        if not keys:
            raise InputError("between is missing")
    return keys["between"]
