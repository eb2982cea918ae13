"""Workings for tests, written from the mechanisms that the public API returns."""

from random import Random

import sympy

import symlimit
from tests.support.programs import case

THETA = sympy.Symbol("theta", positive=True)


def checked(name, hints=False, **work):
    return symlimit.check(symlimit.load(case(name)), work, hints=hints)


def statuses(result):
    return {line.key: line.status for line in result.lines}


def causes(result):
    return {line.key: line.cause for line in result.lines if line.status == "mistake"}


def decimal(x, digits=12):
    """Exact if it is rational, and else rounded."""
    x = sympy.sympify(x)
    return f"({x})" if x.is_Rational else f"({sympy.N(x, 40):.{digits - 1}e})"


def hinges_of(frame, mechanism):
    """As a WORK file gives them, each under a name of its own."""
    points = {name: tuple(map(sympy.Rational, point)) for name, point in frame.nodes.items()}
    for k, hinge in enumerate(mechanism.hinges):
        first, second = hinge.member
        if hinge.position in (points[first], points[second]):
            at, towards = hinge.member[:: 1 if hinge.position == points[first] else -1]
            yield {"at": at, "towards": towards, "name": f"h{k}"}
        else:
            steps = (a - b for a, b in zip(hinge.position, points[first], strict=True))
            distance = sympy.sqrt(sum(step**2 for step in steps))
            is_plain = (distance**2).is_Rational
            distance = str(distance) if is_plain else decimal(distance)
            yield {"between": [first, second], "distance": distance, "name": f"h{k}"}


class Author:
    """Someone who works through a mechanism at a scale of their own, with at most one slip."""

    def __init__(self, frame, mechanism, seed):
        self.rng, self.mechanism = Random(seed), mechanism
        self.find = frame.symbols[frame.find]
        self.hinges = list(hinges_of(frame, mechanism))
        self.scale = self.rng.choice([1, 1, 2, 6, sympy.Rational(1, 3), sympy.Rational(7, 5)])

    @property
    def keys(self):
        rotations = [f"rotations.{hinge['name']}" for hinge in self.hinges]
        return [*rotations, "external", "internal", "answer"]

    def work(self, slip=None):
        """The line with the key `slip` is wrong, and those after it follow from it."""

        def line(key, value):
            return value * self.rng.choice([sympy.Rational(3, 2), 2, 3]) if key == slip else value

        at = {THETA: self.scale}
        hinges = self.mechanism.hinges
        turns = [line(key, h.rotation.subs(at)) for key, h in zip(self.keys, hinges, strict=False)]
        external = line("external", self.mechanism.external_work.subs(at))
        internal = line(
            "internal", sum(h.plastic_moment * r for h, r in zip(hinges, turns, strict=True))
        )
        fixed, growing = self._parts(external - internal)
        return {
            "hinges": self.hinges,
            "rotations": {
                h["name"]: f"{decimal(r)}*theta" for h, r in zip(self.hinges, turns, strict=True)
            },
            "external": self._written(external),
            "internal": self._written(internal),
            "answer": decimal(line("answer", -fixed / growing), 6),
        }

    def _parts(self, work):
        return work.subs(self.find, 0), work.diff(self.find)

    def _written(self, work):
        fixed, growing = map(decimal, self._parts(work))
        return f"{fixed}*theta + {growing}*{self.find}*theta"


def prose(result):
    return " ".join(result.text().split())
