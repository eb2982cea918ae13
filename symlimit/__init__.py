"""Exact, proved plastic collapse loads of plane beams and frames, with worked solutions.

The names in `__all__` are the public API. Everything in the subpackages may change.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from symlimit.api.check import Check, CheckedLine, check
    from symlimit.api.design import Choice
    from symlimit.api.functions import bound, load, solve
    from symlimit.api.history import Cycle, Event, History, Unloading, history
    from symlimit.api.interaction import Interaction, Side, interaction
    from symlimit.api.mechanism import Hinge, Mechanism, Part
    from symlimit.api.regimes import Regime
    from symlimit.api.section import SectionProperties, section
    from symlimit.api.shakedown import Shakedown, shakedown
    from symlimit.api.solution import Reaction, Solution
    from symlimit.api.weight import LeastWeight, least_weight
    from symlimit.collapse.places import Between, End
    from symlimit.errors import InputError
    from symlimit.explain.style import Style
    from symlimit.handout.marks import Marks, mark
    from symlimit.handout.run import Handout, write_handout
    from symlimit.model.builders import beam, building, gable, portal
    from symlimit.model.frame import Frame
    from symlimit.model.parts import LineLoad, Member, PointLoad, Section

__version__ = "0.1.0"
__all__ = [
    "Between",
    "Check",
    "CheckedLine",
    "Choice",
    "Cycle",
    "End",
    "Event",
    "Frame",
    "Handout",
    "Hinge",
    "History",
    "InputError",
    "Interaction",
    "LeastWeight",
    "LineLoad",
    "Marks",
    "Mechanism",
    "Member",
    "Part",
    "PointLoad",
    "Reaction",
    "Regime",
    "Section",
    "SectionProperties",
    "Shakedown",
    "Side",
    "Solution",
    "Style",
    "Unloading",
    "beam",
    "bound",
    "building",
    "check",
    "gable",
    "history",
    "interaction",
    "least_weight",
    "load",
    "mark",
    "portal",
    "section",
    "shakedown",
    "solve",
    "write_handout",
]

# Imported on first use, so that `symlimit --help` does not wait for SymPy.
_HOMES = {
    "api.check": ("Check", "CheckedLine", "check"),
    "api.functions": ("bound", "load", "solve"),
    "api.history": ("Cycle", "Event", "History", "Unloading", "history"),
    "api.shakedown": ("Shakedown", "shakedown"),
    "api.interaction": ("Interaction", "Side", "interaction"),
    "api.mechanism": ("Hinge", "Mechanism", "Part"),
    "collapse.places": ("Between", "End"),
    "api.design": ("Choice",),
    "api.weight": ("LeastWeight", "least_weight"),
    "api.section": ("SectionProperties", "section"),
    "api.regimes": ("Regime",),
    "api.solution": ("Reaction", "Solution"),
    "errors": ("InputError",),
    "explain.style": ("Style",),
    "handout.marks": ("Marks", "mark"),
    "handout.run": ("Handout", "write_handout"),
    "model.builders": ("beam", "building", "gable", "portal"),
    "model.frame": ("Frame",),
    "model.parts": ("LineLoad", "Member", "PointLoad", "Section"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"symlimit.{home}"), name)
        raise AttributeError(f"module 'symlimit' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
