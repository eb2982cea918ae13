"""The names of the independent mechanisms: no longer than it takes to tell them apart."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

from symlimit.errors import listed
from symlimit.kinematics.independent import Independent
from symlimit.model.critical import Sections
from symlimit.model.names import Names


def titles(found: list[Independent], names: Names, sections: Sections) -> list[str]:
    kinds = Counter(one.kind for one in found)
    spans = Counter((one.kind, one.nodes) for one in found)
    storeys = _storeys([one for one in found if one.kind == "sway"], names)

    def title(one: Independent) -> str:
        text = one.kind.capitalize()
        if one.kind == "sway" and one.nodes in storeys:
            text += f" of storey {storeys[one.nodes]}"
        elif kinds[one.kind] > 1 and one.nodes:
            run = names.run(map(names.node, one.nodes))
            text += f" {run}" if one.kind in ("beam", "joint") else f" of {run}"
        if spans[one.kind, one.nodes] > 1 and one.section is not None:
            text += f", hinge at {names.section(sections.all[one.section])}"
        return text

    plain = list(map(title, found))
    repeats = Counter(plain)
    return [
        text
        if repeats[text] == 1
        else f"{text}, hinges at {listed(map(names.spot, one.mechanism.hinges))}"
        for text, one in zip(plain, found, strict=True)
    ]


def _storeys(sways: list[Independent], names: Names) -> dict[tuple[int, ...], int]:
    """Numbers from the ground, if there are several sways and each stands above the last."""
    nodes = names.structure.nodes
    levels = [sorted(float(nodes[node].point[1]) for node in one.nodes) for one in sways]
    if len(sways) < 2 or not all(levels):
        return {}
    stacked = all(sum(upper) / 2 > lower[1] for lower, upper in pairwise(levels))
    return {one.nodes: k for k, one in enumerate(sways, 1)} if stacked else {}
