"""The words of a typed value: numbers, names and signs, however people write them."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from symlimit.errors import InputError

LONGEST = 2000
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", strict=True))
_NAMES = {letter: name for name, letter in GREEK.items()} | {"µ": "mu", "ϕ": "phi", "ℓ": "l"}
_SIGNS = str.maketrans(dict(zip("−–×·⋅∗÷⁄", "--****//", strict=True)))
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    rf"|(?P<name>[A-Za-z][A-Za-z0-9_]*|[{''.join(_NAMES)}](?:_[A-Za-z0-9_]+|[0-9]+)?)"
    r"|(?P<sign>\*\*|[-+*/^()√])|(?P<raised>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(?P<fraction>[¼-¾⅐-⅞])"
    r"|(?P<other>\S))"
)


class Token(NamedTuple):
    kind: str  # "number", "name" or "sign"
    text: str


def spelt(name: str) -> str:
    """A name with its Greek letter written out, so that β and beta are one symbol."""
    return _NAMES.get(name[:1], name[:1]) + name[1:]


def greek_names(text: str) -> list[str]:
    names = () if text.isascii() else (match["name"] for match in _TOKEN.finditer(text))
    return [name for name in names if name and not name.isascii()]


def tokens(text: str) -> list[Token]:
    if len(text) > LONGEST:
        raise InputError(f"a value may have at most {LONGEST} characters")
    found: list[Token] = []
    for match in _TOKEN.finditer(text.translate(_SIGNS)):
        kind = match.lastgroup or "other"
        word = match[kind]
        if kind == "raised":
            found += tokens(f"^({word.translate(_RAISED)})")
        elif kind == "fraction":
            whole = found.pop().text if found and found[-1].kind == "number" else "0"
            found += tokens(f"({whole}+{unicodedata.normalize('NFKD', word)})")
        elif word in "°º":
            found += tokens("*(pi/180)")
        elif word == ",":
            raise InputError("a comma cannot stand in a value; write decimals with a point")
        elif kind == "other":
            raise InputError(f"the character {word!r} cannot stand in a value")
        else:
            found.append(Token(kind, "^" if word == "**" else spelt(word)))
    return found
