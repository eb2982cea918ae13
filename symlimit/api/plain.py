"""The JSON of `solve` for a plain problem. It loads SymPy only to print an answer with roots."""

from __future__ import annotations

from typing import Any

from flint import fmpq

from symlimit.algebra import budget
from symlimit.algebra.monomial import Monomial
from symlimit.algebra.poly import ONE, Real
from symlimit.api.summary import summary
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.answer import Answer
from symlimit.collapse.listing import Listing
from symlimit.collapse.study import Study, groundwork
from symlimit.model.layout import Layout
from symlimit.model.plain import PlainNumbers
from symlimit.model.reduction import reduce_layout


def plain_summary(numbers: PlainNumbers, all_mechanisms: bool = False) -> dict[str, Any]:
    """What `solve(frame).as_dict()` gives."""
    with budget.limited():
        collapse = Collapse.of(reduce_layout(Layout.of(numbers)), groundwork)
    return summary(Listing(Study(collapse), all_mechanisms), Answer(collapse), _Monomials(numbers))


class _Monomials:
    length = force = moment = None  # with each symbol taken as 1, every unit is 1

    def __init__(self, numbers: PlainNumbers) -> None:
        self.unit = Monomial(ONE, numbers.scale()[0].unknown)
        self.unknown = numbers.problem.find

    def number(self, x: Real, unit: object) -> float:
        return float(x) + 0.0

    def spelt(self, value: object) -> str:
        return str(value)

    def spelt_answer(self, answer: Answer) -> str:
        if type(answer.number) is fmpq:
            return str(Monomial(answer.number, self.unit.symbols))
        from symlimit.algebra.parse import parse
        from symlimit.api.symbolic import Symbolic, spelt

        return spelt(Symbolic.scaled(answer.closed, parse(str(self.unit))), {})
