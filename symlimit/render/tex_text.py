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


# For letters with two accents, as Vietnamese has. TeX has no hook or horn, so a comma serves.
_MARKS = {
    "\u0300": r"\`{#}",
    "\u0301": r"\'{#}",
    "\u0302": r"\^{#}",
    "\u0303": r"\~{#}",
    "\u0304": r"\={#}",
    "\u0306": r"\u{#}",
    "\u0307": r"\.{#}",
    "\u0309": r"\leavevmode{\ooalign{#\crcr\hidewidth\raisebox{.9ex}{\tiny'}\hidewidth}}",
    "\u030c": r"\v{#}",
    "\u031b": r"#\kern-.15em\raisebox{.1ex}{\scriptsize'}",
    "\u0323": r"\d{#}",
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
        parts = unicodedata.normalize("NFD", character)
        if parts[0].isascii() and parts[-1] in _MARKS:
            return _MARKS[parts[-1]].replace("#", escaped(parts[:-1]))
        plain = unicodedata.normalize("NFKC", character).replace("⁄", "/")
        return escaped(plain) if plain != character else f"{{[}}U+{ord(character):04X}{{]}}"
    if code.startswith("$"):
        return rf"\ensuremath{{{code.strip('$')}}}"
    return f"{{{code}}}"
