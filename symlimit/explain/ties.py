"""Other mechanisms that give the collapse load."""

from __future__ import annotations

from collections.abc import Iterator

from symlimit.document.tree import Block, Strong, Table, say
from symlimit.errors import listed
from symlimit.explain.context import Solved
from symlimit.kinematics.combination import Combination

_MOST_HINGES = 10


def ties(solved: Solved) -> Iterator[Block]:
    collapse, shown = solved.collapse, solved.listing.ties
    if not shown:
        return
    others = len(collapse.tied) - 1
    text = "Another mechanism gives" if others == 1 else f"{others} other mechanisms give"
    if not collapse.lists_every_tie:
        text = f"At least {text}"
    text += " the same value" + ("" if collapse.proof.is_exact else ", to within the enclosure")
    text += ", so they can form together"
    if len(shown) < others:
        text += f". These are the first {len(shown)}"
    yield say(Strong("Tied mechanisms."), f" {text}:")
    rows = [[[_name(solved, tie)], [_hinges(solved, tie)]] for tie in shown]
    yield Table([["Mechanism"], ["Hinges"]], rows)


def _name(solved: Solved, tie: Combination) -> str:
    recipe, title = solved.listing.recipe(tie), solved.study.title(tie)
    if solved.style.method == "statical":  # which has not numbered the mechanisms
        return title
    return f"{recipe} {title}" if len(tie.factors) == 1 else recipe or title


def _hinges(solved: Solved, tie: Combination) -> str:
    places = list(map(solved.names.place, tie.mechanism.hinges))
    if len(places) <= _MOST_HINGES:
        return listed(places, _MOST_HINGES)
    own = list(map(solved.names.place, solved.collapse.mechanism.hinges))
    new, gone = [p for p in places if p not in own], [p for p in own if p not in places]
    return f"the same, but with {listed(new, 6)} in place of {listed(gone, 6)}"
