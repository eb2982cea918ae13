"""Units: telling one at the end of a value, and converting it exactly.

Telling is done here, so that Pint, which knows their sizes, is loaded only if there is one.
"""

from __future__ import annotations

import re
from collections.abc import Container, Mapping
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from symlimit.algebra.tokens import GREEK
from symlimit.errors import InputError, place, unknown

if TYPE_CHECKING:
    import sympy


class Kind(NamedTuple):
    """The powers of length and force in a quantity."""

    length: int = 0
    force: int = 0

    def __str__(self) -> str:
        return _WORDS.get(self, "another kind of quantity")


NUMBER, LENGTH, AREA, MODULUS, INERTIA = (Kind(power) for power in range(5))
STRESS, LINE_LOAD, FORCE, MOMENT, STIFFNESS = (Kind(power, 1) for power in range(-2, 3))
_WORDS = {
    NUMBER: "a pure number",
    LENGTH: "a length",
    AREA: "an area",
    MODULUS: "a section modulus",
    INERTIA: "a second moment of area",
    STRESS: "a stress",
    LINE_LOAD: "a force per length",
    FORCE: "a force",
    MOMENT: "a moment",
    STIFFNESS: "a bending stiffness",
}

_LENGTHS = ("mm", "cm", "dm", "m", "km", "in", "ft", "yd")
_FORCES = ("N", "daN", "kN", "MN", "lbf", "kip", "kgf", "tf")
_STRESSES = ("Pa", "kPa", "MPa", "GPa", "psi", "ksi")
_US = {"in", "ft", "yd", "inch", "inches", "foot", "feet", "yard", "psi", "ksi"}
# What engineers mean by these. To Pint a pound is a mass, and Nm a count of yarn.
_MEANINGS = {"lb": "lbf", "lbs": "lbf", "kips": "kip", "plf": "lbf/ft", "klf": "kip/ft"}
_MEANINGS |= {"psf": "lbf/ft**2", "ksf": "kip/ft**2"}
_MEANINGS |= {f + m: f"{f}*{m}" for f in ("N", "kN", "MN") for m in ("mm", "cm", "m")}
_MEANINGS |= {f + m: f"{f}*{m}" for f in ("lbf", "kip") for m in ("in", "ft")}
USUAL = (*_LENGTHS, *_FORCES, *_STRESSES, *_MEANINGS)
_IN_ANY_CASE = {name.lower(): name for name in USUAL if len(name) > 1 and name != "Nm"}
_CASE_MATTERS = re.compile("m[Nn]|mP|Mm")  # milli and mega
# Units that are also everyday symbols: they need a space before them, and [units].
_ALSO_SYMBOLS = {"m", "N", "tf", "Pa", "dm", "yd", "psi"}
_NEVER_SYMBOLS = {"mm", "cm", "kN", "MN", "kNm", "kPa", "MPa", "GPa", "kip", "kips", "ksi"}
_SYMBOLS = {*GREEK, "Mp", "Mpl", "My", "Mu", "EI", "fy", "bf", "tw", "Wpl", "sqrt"}

_FACTOR = r"([A-Za-zµ]+)(?:(?:\^|\*\*)(-?\d)|([2-4²³⁴]))?"
_UNIT = re.compile(rf"{_FACTOR}(?:(?:\s*[*·⋅×/]\s*|[.-]|\s+){_FACTOR}){{0,3}}")
_AFTER_A_VALUE = re.compile(r"(?<=[\w).])\s+(?=[A-Za-zµ])|(?<=[0-9.])(?=[A-Za-z])")
_PLAIN_NUMBER = re.compile(r"[-+−]?[0-9.]+(?:[eE][-+]?[0-9]+)?\s+")
_NUMBER_AND_WORD = re.compile(r"(?<![\w.])[0-9.]+(\s*)([A-Za-z]+)(?!\w)")
_LONGEST = 40
_DIGITS = str.maketrans("²³⁴", "234")


def _spelt(name: str) -> str:
    if name in USUAL or _CASE_MATTERS.match(name):
        return name
    return _IN_ANY_CASE.get(name.lower(), name)


def _factors(unit: str) -> list[tuple[str, int]]:
    """Everything after a slash divides: kN/m m is kN/m²."""
    slash = unit.find("/") % (len(unit) + 1)
    return [
        (
            _spelt(found[1]),
            int(found[2] or (found[3] or "1").translate(_DIGITS))
            * (-1 if found.start() > slash else 1),
        )
        for found in re.finditer(_FACTOR, unit)
    ]


def split_unit(text: str, has_units: bool, symbols: Container[str] = ()) -> tuple[str, str]:
    """The value and its unit, which is empty if it has none. `symbols` are known to be symbols."""
    text = text.strip()
    for gap in _AFTER_A_VALUE.finditer(text, max(len(text) - _LONGEST, 0)):
        value, unit = text[: gap.start()], text[gap.end() :]
        if not _UNIT.fullmatch(unit) or (
            re.search(r"(?<![\w.])[A-Za-z_]\w*$", value) and not gap[0]
        ):
            continue
        names = [name for name, _ in _factors(unit)]
        if all(name in USUAL for name in names):
            if (has_units and gap[0]) or not _ALSO_SYMBOLS.issuperset(names):
                _refuse_inner_unit(value, has_units)
                return value, unit
            if has_units and unit == "m" and "m" not in symbols:
                raise InputError(
                    f'"{text}" is unclear: write "{value} m" for metres, or "{value}*m"'
                )
        elif has_units and _PLAIN_NUMBER.fullmatch(text[: gap.end()]):
            # After a plain number and a space, a word is a unit, though it may be misspelt.
            odd = [name for name in names if name not in USUAL]
            if all(len(n) > 1 and n not in _SYMBOLS and n not in symbols for n in odd):
                return value, unit
    _refuse_inner_unit(text, has_units)
    return text, ""


def _refuse_inner_unit(text: str, has_units: bool) -> None:
    found = [
        word
        for gap, word in _NUMBER_AND_WORD.findall(text)
        if word in USUAL and ((has_units and gap) or word not in _ALSO_SYMBOLS)
    ]
    found += [word for word in re.findall(r"\w+", text) if has_units and word in _NEVER_SYMBOLS]
    if found:
        raise InputError(
            f"the unit {found[0]} stands inside a formula; write one unit, at the end and after a "
            'space, as in "(600 - 50*s) mm"'
        )


@cache
def _registry() -> Any:
    from pint import UnitRegistry

    return UnitRegistry(non_int_type=Fraction)


@cache
def _in_si(unit: str) -> tuple[Fraction, Kind | str]:
    """Its size in metres and newtons, and its kind; in words, if those two cannot measure it."""
    from pint.errors import PintError

    quantity = _registry().Quantity(Fraction(1))
    for name, power in _factors(unit):
        try:
            quantity *= _registry().Unit(_MEANINGS.get(name, name)) ** power
        except (PintError, ValueError):
            refusal = unknown("unit", name, USUAL)
            raise InputError(f"{refusal} (write * before a symbol)") from None
    powers = dict(quantity.dimensionality)
    force = powers.get("[mass]", 0)
    if powers.keys() - {"[length]", "[mass]", "[time]"} or powers.get("[time]", 0) != -2 * force:
        return Fraction(1), "mass" if force else " and ".join(powers).replace("[", "").strip("]")
    size = Fraction(quantity.to_base_units().magnitude)
    return size, Kind(int(powers.get("[length]", 0) - force), int(force))


def kind_of(unit: str, wanted: Kind | None = None) -> Kind:
    found = _in_si(unit)[1]
    if isinstance(found, str):
        hint = "; give its weight, in kN or kgf" if found == "mass" else ""
        raise InputError(f"{unit} is a unit of {found}, and {wanted or 'a force'} is needed{hint}")
    if wanted is not None and found != wanted:
        raise InputError(f"{unit} is the unit of {found}, and {wanted} is needed")
    return found


def size_in(units: Mapping[str, str], unit: str, wanted: Kind | None = None) -> sympy.Expr:
    """How many of the problem's own units one `unit` is."""
    import sympy

    if not units:
        raise InputError(
            f'the unit {unit} needs a [units] table for the answer, as length = "m", force = "kN"'
        )
    size = _in_si(unit)[0]
    for key, power in kind_of(unit, wanted)._asdict().items():
        if power and key not in units:
            raise InputError(f"the unit {unit} cannot be converted, as [units] has no {key}")
        size /= _in_si(units[key])[0] ** power if power else 1
    return sympy.Rational(size.numerator, size.denominator)


def unit_name(length: str, force: str, kind: Kind) -> str:
    """As "kN m" or "mm³"; empty if a unit that it needs has no name."""
    if (kind.length and not length) or (kind.force and not force):
        return ""
    lengths = length + " ²³⁴"[abs(kind.length) - 1].strip() if kind.length else ""
    name = force * kind.force + ("/" if kind.length < 0 else " ") + lengths
    return {"N/mm²": "MPa", "kip/in²": "ksi"}.get(name, name.strip())


def is_american(unit: str) -> bool:
    return any(name in _US for name, _ in _factors(unit))


def checked_units(units: Mapping[str, str]) -> dict[str, str]:
    """The problem's own units."""
    usual = {"length": (LENGTH, _LENGTHS), "force": (FORCE, (*_FORCES, "lb", "lbs", "kips"))}
    checked = {}
    for key, unit in units.items():
        if key not in usual:
            raise unknown("key", key, usual)
        if not isinstance(unit, str) or not re.fullmatch(r"[A-Za-zµ]{1,20}", unit.strip()):
            example = "m" if key == "length" else "kN"
            raise InputError(
                f'{key} must be the name of a unit, as {key} = "{example}", not "{unit}"'
            )
        [(checked[key], _)] = _factors(unit)
        kind, names = usual[key]
        if checked[key] not in names:
            with place(key):
                kind_of(checked[key], kind)
    return checked
