"""The values that a question's symbols may take, in an order that only the seed decides."""

from __future__ import annotations

import hashlib
import re
import shlex
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import prod
from typing import TypeAlias

from symlimit.algebra.parse import parse
from symlimit.errors import InputError, place
from symlimit.files.tables import keys_of
from symlimit.handout import settings
from symlimit.model.values import name_of

MOST_VALUES = 10_000  # for one symbol
Values: TypeAlias = tuple[tuple[str, str], ...]  # each symbol with its value, both as typed


def spelt_out(values: Values) -> str:
    """L=4 M_p=120. A value with a space in it is quoted as a shell would need it."""
    return " ".join(f"{name}={shlex.quote(v) if ' ' in v else v}" for name, v in values)


@dataclass(frozen=True)
class Choices:
    options: tuple[tuple[str, tuple[str, ...]], ...] = ()

    @classmethod
    def of(cls, table: object) -> Choices:
        if not isinstance(table, Mapping):
            raise InputError("expected a table, as in choose = { L = [3, 4, 5] }")
        options = {}
        for name, given in table.items():
            with place(name):
                if name_of(name) in options:
                    raise InputError("it is given twice")
                options[name_of(name)] = name.strip(), _values(given)
        return cls(tuple(options.values()))

    @property
    def count(self) -> int:
        return prod(len(values) for _, values in self.options)

    def _numbered(self, index: int) -> Values:
        chosen = []
        for name, values in self.options:
            index, k = divmod(index, len(values))
            chosen.append((name, values[k]))
        return tuple(chosen)

    def shuffled(self, seed: str) -> Iterator[Values]:
        """Every set of values once, by a Fisher–Yates shuffle that keeps only what it has moved.

        The draws are digests, since `random` does not promise the same ones in every Python.
        """
        count, moved = self.count, dict[int, int]()
        for k in range(count):
            digest = hashlib.shake_256(f"{seed}/{k}".encode()).digest(count.bit_length() // 8 + 9)
            pick = k + int.from_bytes(digest) % (count - k)
            yield self._numbered(moved.get(pick, pick))
            moved[pick] = moved.get(k, k)


def _values(given: object) -> tuple[str, ...]:
    if isinstance(given, Mapping):
        return _range(given)
    items = given if isinstance(given, list) else [given]
    if not 0 < len(items) <= MOST_VALUES:
        raise InputError(f"give it from 1 to {MOST_VALUES} values")
    seen: dict[object, str] = {}
    for typed in map(_typed, items):
        # A value that ends in a unit is read only with its problem.
        if (meaning := typed if " " in typed else parse(typed)) in seen:
            raise InputError(
                f"{typed} is there twice; if a decimal was meant, write it with a point"
            )
        seen[meaning] = typed
    return tuple(seen.values())


def _typed(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, int | Decimal | str):
        raise InputError("each value must be a number, or a formula in quotes")
    if isinstance(value, Decimal) and not value.is_finite():
        raise InputError(f"{value} is not a finite number")
    return re.sub(r" ?([-+*/^]) ?", r"\1", " ".join(str(value).split()))


def _range(table: object) -> tuple[str, ...]:
    keys = keys_of(table, ("from", "to", "step"))
    if not {"from", "to"} <= keys.keys():
        raise InputError("a range needs both ends, as in { from = 90, to = 150, step = 10 }")
    low, high, step = (
        settings.read(keys, key, settings.number, Fraction(1)) for key in ("from", "to", "step")
    )
    if step <= 0 or high < low:
        raise InputError("a range must rise, by a positive step")
    if (count := (high - low) // step + 1) > MOST_VALUES:
        raise InputError(f"a range may have at most {MOST_VALUES} values")
    return tuple(_written(low + k * step) for k in range(count))


def _written(x: Fraction) -> str:
    decimal = Decimal(x.numerator) / x.denominator
    return f"{decimal:f}" if decimal == x else str(x)
