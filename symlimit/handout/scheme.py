"""Marks, shared out so that they add up."""

from __future__ import annotations

from collections.abc import Sequence


def shared_out(total: float, weights: Sequence[float]) -> list[float]:
    """In proportion to the weights: in whole marks if each can have one, and else in halves."""
    step = 1.0 if total % 1 == 0 and total >= len(weights) else 0.5
    shares = [0.0] * len(weights)

    def claim(k: int) -> tuple[bool, float]:
        """Sainte-Laguë's rule, once each has had its first mark."""
        return not shares[k], weights[k] / (2 * shares[k] + step)

    for _ in range(round(total / step)):
        shares[max(range(len(weights)), key=claim)] += step
    return shares


def in_marks(marks: float) -> str:
    return f"{marks:g} mark{'s' * (marks != 1)}"
