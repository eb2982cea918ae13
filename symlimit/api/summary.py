"""The JSON object of `solve`."""

from __future__ import annotations

from math import inf, nextafter
from typing import Any, Protocol

from flint import fmpq

from symlimit.algebra.poly import Real
from symlimit.collapse.answer import Answer
from symlimit.collapse.listing import Listing
from symlimit.kinematics.mechanism import Mechanism
from symlimit.model.critical import Hinge


class Units(Protocol):
    """What puts the caller's symbols back."""

    length: Any
    force: Any
    moment: Any
    unit: Any  # of the unknown
    unknown: Any

    def number(self, x: Real, unit: Any) -> float | None: ...

    def spelt(self, value: Any) -> str: ...

    def spelt_answer(self, answer: Answer) -> str: ...


def summary(listing: Listing, answer: Answer, exact: Units) -> dict[str, Any]:
    study, collapse, names = listing.study, answer.collapse, listing.study.names
    structure = collapse.structure

    def number(x: Real | None, unit: Any) -> float | None:
        return None if x is None else exact.number(x, unit)

    def hinge(one: Hinge) -> dict[str, Any]:
        x, y = (number(part, exact.length) for part in structure.point(one.element, one.t))
        member = [names.node(node) for node in structure.elements[one.element].nodes]
        sense = "sagging" if one.sense > 0 else "hogging"
        return {"x": x, "y": y, "name": names.point(one), "member": member, "sense": sense}

    def mechanism(name: str, one: Mechanism) -> dict[str, Any]:
        return {"name": name, "value": number(one.value, exact.unit)}

    axes = {"right": exact.force, "up": exact.force, "anticlockwise": exact.moment}
    return {
        "find": exact.spelt(exact.unknown),
        "exact": exact.spelt_answer(answer) if answer.form == "exact" else None,
        "value": number(collapse.p, exact.unit),
        "certified": True,  # a `Collapse` exists only once the verifier has passed both bounds
        "form": answer.form,
        "scale": exact.spelt(exact.unit),
        "polynomial": answer.polynomial and [str(a) for a in reversed(answer.polynomial)],
        "enclosure": outward_floats(*answer.enclosure),
        "partial": collapse.openness.is_partial,
        "critical_sections": len(study.sections),
        "redundants": study.redundants,
        "hinges": list(map(hinge, collapse.hinges)),
        "governing": [title for title, _ in listing.governing],
        "mechanisms": [mechanism(*named) for named in listing.named],
        "reactions": {
            node: {
                axis: number(x, unit) for (axis, unit), x in zip(axes.items(), values, strict=True)
            }
            for node, values in collapse.reactions.items()
        },
        "warnings": list(structure.warnings),
        "units": dict(structure.problem.units),
    }


def outward_floats(low: Real, high: Real) -> list[float]:
    return [_outwards(low, -inf), _outwards(high, inf)]


def _outwards(end: Real, way: float) -> float:
    """The nearest float that is still a bound."""
    near = float(end)
    error = fmpq(*near.as_integer_ratio()) - end
    return near if not error or (error > 0) == (way > 0) else nextafter(near, way)
