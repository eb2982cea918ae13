"""Any text as LaTeX that prints it, and does nothing else."""

from __future__ import annotations

import codecs
import unicodedata
from functools import cache

# latexcodec leaves these alone, since it takes its input to be LaTeX already.
_ACTIVE = {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    "`": r"\textasciigrave{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "–": "--",
    "−": r"\ensuremath{-}",
    "⁴": r"\ensuremath{^4}",
    "†": r"\dag{}",
    **{sign: "\\" + sign for sign in "{}$&%#_"},
}


def escaped(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", text)))


@cache
def _character(character: str) -> str:
    if character in _ACTIVE:
        return _ACTIVE[character]
    if character.isspace() or unicodedata.category(character) == "Cc":
        return " "
    if character.isascii():
        return character
    import latexcodec  # noqa: F401  (importing it registers the codec)

    try:
        code = str(codecs.encode(character, "ulatex"))
    except UnicodeError:
        plain = unicodedata.normalize("NFKC", character).replace("⁄", "/")
        return escaped(plain) if plain != character else f"{{[}}U+{ord(character):04X}{{]}}"
    if code.startswith("$"):
        return rf"\ensuremath{{{code.strip('$')}}}"
    return f"{{{code}}}"
