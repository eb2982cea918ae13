"""The one error that callers are meant to catch, and the wording shared by its messages."""

from __future__ import annotations

from collections.abc import Iterable


class InputError(ValueError):
    """The input is refused. The message names the place and the cause."""


class place:
    """Put `where` in front of any refusal raised inside the block.

    It is entered for every value of a file, and a generator would cost three times as much.
    """

    __slots__ = ("where",)

    def __init__(self, where: str) -> None:
        self.where = where

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, InputError):
            error.args = (f"{self.where}: {error}",)


def unknown(kind: str, word: object, known: Iterable[str]) -> InputError:
    """A refusal of `word`, with the nearest spelling among `known` or else a list of them."""
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in known}
    nearest = get_close_matches(str(word).lower(), by_lower, n=1)
    if nearest:
        return InputError(f'unknown {kind} "{word}"; did you mean "{by_lower[nearest[0]]}"?')
    choices = f"; the choices are {listed(by_lower.values(), most=14)}" if by_lower else ""
    return InputError(f'unknown {kind} "{word}"{choices}')


def listed(words: Iterable[str], most: int = 8) -> str:
    """ "A, B and C", cut short after `most` words."""
    items = list(words)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
