"""One mechanism, worked through from its hinges to its bound."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from symlimit.algebra.number import is_open
from symlimit.document.tree import Block, Figure, Paragraph, Slider, Strong, Text, say
from symlimit.errors import listed
from symlimit.explain.figures.mechanism import draw_mechanism
from symlimit.explain.figures.sliding import draw_bound, slider_stops
from symlimit.explain.free_hinges import best_places, where_they_stand
from symlimit.explain.passage import Passage
from symlimit.explain.rotations import rotations
from symlimit.explain.work import work_equation
from symlimit.statics.field import Field

_MOST_NAMED = 14
_MOST_SLIDERS = 3


def derivation(
    passage: Passage, title: str, name: str, field: Field | None, with_figure: bool = True
) -> Iterator[Block]:
    """`name` is that of its figure. `field` supplies the open moments for a hinge's slider."""
    context, hinges = passage.context, passage.mechanism.hinges
    places = listed(map(context.names.place, hinges), _MOST_NAMED)
    opening = f"A hinge at {places}." if len(hinges) == 1 else f"Hinges at {places}."
    if len(hinges) > _MOST_NAMED:
        opening = f"It has {len(hinges)} hinges."
    is_said = title.endswith(f"hinge at {places}")
    yield say(Strong(f"{title}."), "" if is_said else f" {opening}", *where_they_stand(passage))
    if with_figure:
        caption = [re.sub(r"^\(\d+\) ", "", title), "."]
        yield Figure(name, caption, partial(draw_mechanism, passage))
    if context.style.is_full:
        yield from rotations(passage)
    yield from work_equation(passage)
    yield from best_places(passage)
    if not passage.mechanism.is_driven:
        yield Paragraph(_why_no_bound(passage))
    if context.style.is_full and with_figure and passage.sliding.free and not _is_open(passage):
        yield from _hinge_in_motion(passage, name, field)


def _is_open(passage: Passage) -> bool:
    """Then a plot would hold for one value of the ratio only."""
    return any(map(is_open, passage.context.structure.ratios.values()))


def _why_no_bound(passage: Passage) -> Text:
    mechanism, unknown = passage.mechanism, passage.context.write.unknown
    if mechanism.external.is_zero:
        return ["The loads do no work, so this mechanism gives no bound on its own."]
    return ["Neither work depends on ", unknown, ", so this mechanism gives no bound on its own."]


def _hinge_in_motion(passage: Passage, name: str, field: Field | None) -> Iterator[Block]:
    context, free = passage.context, passage.sliding.free
    if len(free) == 1 and not name.startswith("mechanism-"):  # a rival needs no plot
        caption: Text = [context.write.unknown, " against ", passage.alpha(free[0]), "."]
        yield Figure(f"{name}-plot", caption, partial(draw_bound, passage))
    if field is None or context.is_large or (passage.mechanism.value or 0) <= 0:
        return
    for hinge, place in zip(free[:_MOST_SLIDERS], passage.inside, strict=False):
        letter = context.names.letter(place)
        label = f"Move the hinge {letter}, and see where the moment exceeds the plastic moment:"
        yield Slider([label], partial(slider_stops, passage, hinge, field))
