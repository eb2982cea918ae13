"""Questions that point at a mistake without putting it right."""

from __future__ import annotations

from symlimit.checking.ledger import Line

_BY_CAUSE = {
    "same rotation": "Do all the hinges really turn through the same angle?",
    "one side only": "Does the frame turn on one side of each hinge, or on both?",
    "hinge left out": "Count the terms. Is there one for every hinge?",
    "load left out": "Go through the loads one by one. Which of them move?",
    "stronger member": "Where two members meet, in which does the hinge form?",
    "wrong strength": "Which plastic moment belongs to each hinge?",
    "peak displacement": "Does every point of a line load move equally far?",
    "sign": "Look at the signs.",
    "cancelled hinge": "Does every hinge that you count still turn in this mechanism?",
    "pin counted": "Is there a plastic moment at every place that you count?",
    "factor divided": "What multiplies, and what divides?",
    "dimension": "Check the dimension of each term.",
    "rounding": "Carry more digits, and round only at the end.",
    "other mechanism": "Which mechanism is this the load of? Have you tried them all?",
    "hinge at midspan": "Must a hinge under a line load form at midspan?",
    "capacity": "Draw the whole moment diagram. Is it within the plastic moment everywhere?",
}
_BY_TOPIC = {
    "centre": "Along which two lines must this centre lie?",
    "rotation": "How far does the part on each side of this hinge turn?",
    "displacement": "About which point does this part turn, and what is the lever arm?",
    "external": "How far does each load move in its own direction?",
    "internal": "Multiply each hinge's plastic moment by its rotation, and add.",
    "load": "Set the two works equal, and solve again.",
    "position": "Where is the derivative of the load zero?",
    "answer": "Set the two works equal, and solve again.",
    "reaction": "Which free body gives this reaction, and what else acts on it?",
    "moment": "Cut the frame here. What acts on one side of the cut?",
}


def hint(line: Line) -> str:
    return _BY_CAUSE.get(line.cause.kind if line.cause else "", _BY_TOPIC[line.claim.entry.topic])
