"""Everything that a part can ask for."""

from __future__ import annotations

from symlimit.document.tree import Text
from symlimit.explain.check import sign_convention
from symlimit.handout.parts import bounds, collapse, design, elastic, mechanisms, proof, section
from symlimit.handout.parts.base import Given, Topic


def _governing(given: Given) -> Text:
    return ["Take the combination that governs. "] if given.frame._problem.combinations else []


def _signs(given: Given) -> Text:
    return [*_governing(given), f"{sign_convention(given)} "]


_COUNTS = ("sections", "redundancy", "independent")
# Each has its wording, its working, its weight, its lines of room and its keys in a WORK file.
TOPICS = {
    "redundancy": Topic(mechanisms.ask_redundancy, mechanisms.redundancy, 3, 4, _COUNTS),
    "mechanisms": Topic(
        mechanisms.ask_mechanisms, mechanisms.mechanisms, 6, 14, ("mechanisms",), data=_governing
    ),
    "collapse": Topic(collapse.ask_collapse, collapse.collapse, 11, 18, ("size",)),
    "reactions": Topic(proof.ask_reactions, proof.reactions, 4, 9, data=_governing),
    "moments": Topic(proof.ask_moments, proof.moments, 6, 12, data=_signs),
    "bounds": Topic(
        bounds.ask_bounds, bounds.bounds, 8, 18, ("upper", "lower"), ("hinges",), _governing
    ),
    "section": Topic(section.ask_section, section.section, 5, 9, ("Wpl", "Mp")),
    "design": Topic(
        design.ask_design, design.design, 6, 18, ("Wpl", "use", "size"), data=design.design_data
    ),
    "history": Topic(
        elastic.ask_history, elastic.history, 10, 22, ("order", "events"), data=elastic.history_data
    ),
    "shakedown": Topic(
        elastic.ask_shakedown,
        elastic.shakedown,
        10,
        22,
        ("first_hinge", "shakedown", "governs"),
        data=elastic.shakedown_data,
    ),
}
USUAL = ("redundancy", "collapse", "moments")
SYNONYMS = {
    "redundants": "redundancy",
    "collapse load": "collapse",
    "moment diagram": "moments",
    "hinge order": "history",
    "bound": "bounds",
}
