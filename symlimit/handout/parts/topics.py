"""Everything that a part can ask for."""

from __future__ import annotations

from symlimit.handout.parts import mechanisms, proof
from symlimit.handout.parts.base import Topic

TOPICS = {
    "redundancy": Topic(mechanisms.ask_redundancy, mechanisms.redundancy, weight=3, room=4),
    "mechanisms": Topic(mechanisms.ask_mechanisms, mechanisms.mechanisms, weight=6, room=14),
    "collapse": Topic(mechanisms.ask_collapse, mechanisms.collapse, weight=11, room=18),
    "reactions": Topic(proof.ask_reactions, proof.reactions, weight=4, room=9),
    "moments": Topic(proof.ask_moments, proof.moments, weight=6, room=12),
}
USUAL = ("redundancy", "collapse", "moments")
SYNONYMS = {
    "redundants": "redundancy",
    "collapse load": "collapse",
    "moment diagram": "moments",
    "hinge order": "history",
    "bound": "bounds",
}
