"""Formulas as people type them in a hurry: PLθ, Mp, 16/3 Mp/L."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from functools import cache

from symlimit.algebra.parse import FUNCTIONS
from symlimit.algebra.tokens import Token, tokens
from symlimit.errors import InputError, unknown

_LETTERS = str.maketrans({"[": "(", "]": ")", "ϑ": "θ", "ₚ": "p", "\\": " "})
_TIMES = Token("sign", "*")
_LONGEST_RUN = 60  # of symbols written with nothing between them
# Stands for 1. In front of a slash it lets 8/3L through the parser, which would ask what is meant.
UNITY = "unity_"


def words_of(text: str, names: Collection[str]) -> list[Token]:
    """The tokens of a formula, with each run of letters cut into the `names` that it is made of."""
    text = re.sub(r"_\{(\w+)\}", r"_\1", text).translate(_LETTERS)
    text = re.sub(r"(?<=[^\W\d]|\))\.(?=[\w(])", "*", text)  # W.L
    text = text if "x" in names else re.sub(r"(?<=[\w)]) x (?=[\w(])", " * ", text)
    words: list[Token] = []
    for token in tokens(text):
        if token.kind == "number" and words and words[-1].kind == "number":
            raise InputError(f'"{token.text}" is out of place')
        if token.kind == "name" and token.text not in names:
            words += (Token("name", name) for name in _split(token.text, names))
        else:
            words.append(token)
    return words


def is_made_of(run: str, names: Collection[str]) -> bool:
    return len(run) <= _LONGEST_RUN and _pieces(run, _spellings(names)) is not None


def _spellings(names: Collection[str]) -> dict[str, str]:
    known = [*names, *FUNCTIONS, "pi"]
    return {name.replace("_", ""): name for name in known} | {name: name for name in known}


def _split(run: str, names: Collection[str]) -> tuple[str, ...]:
    as_written = _spellings(names)
    in_any_case = {
        short.lower(): name
        for short, name in as_written.items()
        if all(other == name for s, other in as_written.items() if s.lower() == short.lower())
    }
    for letters, spellings in ((run, as_written), (run.lower(), in_any_case)):
        if len(run) <= _LONGEST_RUN and (found := _pieces(letters, spellings)):
            return found
    raise unknown("symbol", run, sorted(names))


def _pieces(run: str, spellings: Mapping[str, str]) -> tuple[str, ...] | None:
    @cache
    def rest(start: int) -> tuple[str, ...] | None:
        if start == len(run):
            return ()
        for stop in range(len(run), start, -1):
            if run[start:stop] in spellings and (others := rest(stop)) is not None:
                return spellings[run[start:stop]], *others
        return None

    return rest(0)


def groupings(words: list[Token], angles: Collection[str]) -> Iterator[list[Token]]:
    """What may stand below each slash, the likeliest reading first.

    Factors side by side stay together, as in 16Mp/3L; but a fraction of two numbers is one
    factor, as in 3/16 PL, and no one divides by θ.
    """
    gaps = [k for k in range(1, len(words)) if _side_by_side(words[k - 1], words[k])]
    at_angles = {k for k in gaps if words[k].text in angles}
    after_fractions = {k for k in gaps if _ends_a_fraction(words[:k])}
    yield _inserted(words, dict.fromkeys(at_angles | after_fractions, (_TIMES,)))
    yield _inserted(words, dict.fromkeys(gaps, (_TIMES,)))
    below = {k - 2: (_TIMES, Token("name", UNITY)) for k in after_fractions}
    yield _inserted(words, {**dict.fromkeys(at_angles, (_TIMES,)), **below})


def _side_by_side(left: Token, right: Token) -> bool:
    ends = left.text not in FUNCTIONS and (left.kind != "sign" or left.text == ")")
    return ends and (right.kind == "name" or right.text in ("(", "√"))


def _ends_a_fraction(words: list[Token]) -> bool:
    shapes = [word.text if word.kind == "sign" else word.kind for word in words[-4:]]
    return shapes[-3:] == ["number", "/", "number"] and shapes[0] != "^"


def _inserted(words: list[Token], before: Mapping[int, tuple[Token, ...]]) -> list[Token]:
    return [new for k, word in enumerate(words) for new in (*before.get(k, ()), word)]
