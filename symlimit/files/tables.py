"""The tables of a TOML file, with their keys as people type them. None is passed over."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from symlimit.errors import InputError, unknown

_SYNONYMS = {"m_p": "mp", "counterclockwise": "anticlockwise"}


def keys_of(table: object, known: Collection[str], top: Iterable[str] = ()) -> dict[str, Any]:
    """The table with its keys spelt as in `known`, in any letter case, singular or plural.

    `top` are keys that belong before the first table, and so are often typed inside the last.
    """
    if type(table) is dict and all(map(known.__contains__, table)):
        return table.copy()
    if not isinstance(table, Mapping):
        raise InputError("expected a table of key = value")
    spelling, found = {key.lower(): key for key in known}, dict[str, Any]()
    for given, value in table.items():
        word = str(given).strip().lower()
        key = spelling.get(word) or spelling.get(_SYNONYMS.get(word, f"{word}s"))
        if key is None and word in top:
            raise InputError(f"{word} belongs at the top of the file, before the first [table]")
        if key is None:
            raise unknown("key", given, spelling.values())
        if key in found and not (_are_entries(value) and _are_entries(found[key])):
            raise InputError(f"{key} is given twice")
        found[key] = found[key] + value if key in found else value
    return found


def _are_entries(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(entry, Mapping) for entry in value)


def table_of(top: Mapping[str, Any], key: str) -> Mapping[str, Any]:
    if not isinstance(table := top.get(key, {}), Mapping):
        raise InputError(f"[{key}]: expected one table of name = value, under [{key}]")
    return table


def entries_of(top: Mapping[str, Any], key: str) -> Iterable[tuple[str, object]]:
    """Each [[key]] entry, with the words that name its place."""
    entries = top.get(key, [])
    listed = entries if isinstance(entries, list) else [entries]
    return ((f"[[{key}]] {k}", entry) for k, entry in enumerate(listed, 1))
