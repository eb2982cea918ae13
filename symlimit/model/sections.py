"""The keys of a cross-section, checked and read."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import sympy

from symlimit.errors import InputError, listed, place, unknown
from symlimit.model.parts import Section, Value
from symlimit.model.units import (
    AREA,
    INERTIA,
    LENGTH,
    MODULUS,
    STRESS,
    is_american,
    size_in,
    split_unit,
)
from symlimit.model.values import Reader
from symlimit.sections.description import Description, WorkingUnits
from symlimit.sections.pieces import Ring
from symlimit.sections.rolled import rolled_named
from symlimit.sections.shapes import PATTERNS

# Nominal yield stresses, with no reduction for thickness.
GRADES = {f"S{stress}": f"{stress} MPa" for stress in (235, 275, 355, 420, 460)}
GRADES |= {"A36": "36 ksi", "A992": "50 ksi", "A572-50": "50 ksi"}
MODULI = {"Wpl": MODULUS, "Wel": MODULUS, "I": INERTIA, "A": AREA}
_SHAPE_SYNONYMS = {"rect": "rectangle", "h": "I", "tee": "T", "c": "channel", "rhs": "box"}
_SHAPE_SYNONYMS |= {"round": "circle", "pipe": "tube", "chs": "tube", "built-up": "plates"}
# Other names for a key, used where the shape has no key of that name.
_STANDS_FOR = {"h": ("d",), "b": ("bf",), "t": ("tf", "tw"), "W_pl": ("Wpl",), "W_el": ("Wel",)}
_STANDS_FOR |= {"f_y": ("fy",)}
_MATERIAL = ("fy", "grade", "E")
SECTION_KEYS = (
    *("shape", *_MATERIAL, *MODULI, *_STANDS_FOR),
    *(key for pattern in PATTERNS.values() for key in (*pattern.needs, *pattern.may_have)),
)


def read_sections(sections: Mapping[str, Section], read: Reader) -> dict[str, Description]:
    found = {}
    for name, section in sections.items():
        with place(f"[sections.{name}]" if name else "the section"):
            found[name] = _described(name, section, read)
    return found


def _described(name: str, section: Section, read: Reader) -> Description:
    if not isinstance(section, Section):
        raise InputError("expected a Section")
    pattern, rolled, given = _pattern(section.shape), "", dict(section.keys)
    if section.shape is None:
        keys = _spelt(given, ("Wpl",), (*MODULI, *_MATERIAL), "a section with no shape")
    elif pattern:
        needs, may_have = PATTERNS[pattern].needs, (*PATTERNS[pattern].may_have, *_MATERIAL)
        keys = _spelt(given, needs, may_have, f'shape = "{pattern}"')
    else:
        keys = _spelt(given, (), _MATERIAL, "a rolled section")
        with place("shape"):
            rolled, pattern, unit, sizes = rolled_named(section.shape)
            size = size_in(read.units, unit)
        keys |= {key: value * size for key, value in sizes.items()}
    fy, grade = yield_stress(keys, read)
    with place("E"):
        modulus = read(keys["E"], STRESS) if "E" in keys else None
    minor_axis = _is_minor_axis(keys)
    typed = {key: value for key, value in keys.items() if key not in (*_MATERIAL, "axis")}
    sizes = {key: _size(key, value, read) for key, value in typed.items()}
    plain = Description(name, pattern, sizes, fy, modulus, minor_axis, rolled, grade)
    return _in_working_units(plain, own_unit(section, read.unit_of), read)


def _pattern(shape: object) -> str | None:
    """None for no shape, and for the name of a rolled section."""
    if shape is None or (isinstance(shape, str) and re.search(r"\d", shape)):
        return None
    word = str(shape).strip().lower().removesuffix("section").rstrip(" -")
    by_lower = {name.lower(): name for name in PATTERNS} | _SHAPE_SYNONYMS
    if word not in by_lower:
        with place("shape"):
            raise unknown("shape", shape, PATTERNS)
    return by_lower[word]


def _spelt(
    given: Mapping[str, Value], needs: tuple[str, ...], may_have: tuple[str, ...], what: str
) -> dict[str, Value]:
    keys, known = dict[str, Value](), (*needs, *may_have)
    for word, value in given.items():
        meant = [word] if word in known else [k for k in _STANDS_FOR.get(word, ()) if k in known]
        if not meant and word in SECTION_KEYS:
            takes = listed(dict.fromkeys(known), 12)
            raise InputError(f"{word} does not go with {what}, which takes {takes}")
        if not meant:
            raise unknown("key", word, known)
        for key in meant:
            if key in keys:
                raise InputError(f"{key} is given twice")
            keys[key] = value
    if missing := [key for key in needs if key not in keys]:
        raise InputError(f"{what} needs {listed(missing)}")
    return keys


def yield_stress(keys: Mapping[str, Value], read: Reader) -> tuple[sympy.Expr, str]:
    """The stress, and the name of its grade if it was given by one."""
    if ("fy" in keys) == ("grade" in keys):
        raise InputError('give either fy, the yield stress, or a grade such as "S355"')
    key = "fy" if "fy" in keys else "grade"
    word = str(keys[key]).strip().upper()
    with place(key):
        if key == "fy" and not (word in GRADES and read.units):
            return read(keys[key], STRESS), ""
        if word not in GRADES:
            raise unknown("grade", keys[key], GRADES)
        return read(GRADES[word], STRESS), word


def _is_minor_axis(keys: Mapping[str, Value]) -> bool:
    word = str(keys.get("axis", "major")).strip().lower()
    with place("axis"):
        if word not in ("major", "minor"):
            raise unknown("word", keys["axis"], ("major", "minor"))
        if word == "minor" and "r" in keys:
            raise InputError("root fillets are counted only about the major axis; leave r out")
    return word == "minor"


def _size(key: str, value: Value, read: Reader) -> Any:
    with place(key):
        if key == "points":
            return _ring(value, read)
        if key == "holes":
            return tuple(_ring(hole, read) for hole in _list(value, "a list of polygons"))
        if key == "plates":
            form = "[width, height] or [width, height, x, y]"
            plates = _list(value, f"a list of plates, each {form}")
            return tuple(_lengths(plate, (2, 4), form, read) for plate in plates)
        return read(value, MODULI.get(key, LENGTH))


def _list(value: Value, form: str) -> list[Value]:
    if not isinstance(value, list | tuple) or not value:
        raise InputError(f"expected {form}")
    return list(value)


def _lengths(
    value: Value, counts: tuple[int, ...], form: str, read: Reader
) -> tuple[sympy.Expr, ...]:
    if len(parts := _list(value, form)) not in counts:
        raise InputError(f"expected {form}, but found {len(parts)} values")
    return tuple(read(part, LENGTH) for part in parts)


def _ring(value: Value, read: Reader) -> Ring:
    points = [_lengths(p, (2,), "[x, y]", read) for p in _list(value, "corners, as [[x, y], ...]")]
    if len(points) < 3:
        raise InputError("a polygon has at least three corners")
    return tuple((x, y) for x, y in points)


def _in_working_units(given: Description, own: str, read: Reader) -> Description:
    """Millimetres and newtons, or inches and kips, if it is in numbers that came with units."""
    units = WorkingUnits.of_problem(read.units)
    in_numbers = all(letter.name == "s" for letter in given.symbols)
    if own and len(read.units) == 2 and in_numbers:
        units = working_units(read.units, *usual_units(own))
    return replace(given, units=units)


def usual_units(like: str) -> tuple[str, str]:
    """The length and force that sections are worked in, by those who use this unit."""
    return ("in", "kip") if is_american(like) else ("mm", "N")


def working_units(units: Mapping[str, str], length: str, force: str) -> WorkingUnits:
    return WorkingUnits(length, force, size_in(units, length), size_in(units, force))


def own_unit(typed: Value, unit_of: Callable[[Value], str] | None = None) -> str:
    """The first unit among sections, values and lists of them; empty if there is none."""
    if isinstance(typed, Section):
        if typed.shape is not None and not _pattern(typed.shape):
            return rolled_named(typed.shape).unit
        return own_unit(sorted(typed.keys.items(), key=lambda pair: pair[0] in _MATERIAL), unit_of)
    if isinstance(typed, list | tuple):
        return next(filter(None, (own_unit(value, unit_of) for value in typed)), "")
    text = GRADES.get(str(typed).strip().upper(), str(typed))
    return unit_of(text) if unit_of else split_unit(text, has_units=True)[1]
