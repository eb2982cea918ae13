"""Reactions and bending moments as symbols, and equations of equilibrium in them."""

from __future__ import annotations

from symlimit.algebra.number import sign
from symlimit.algebra.poly import ONE, Real
from symlimit.collapse.statical_check import Source, StaticalCheck, Unknown, VirtualWork
from symlimit.document.formula import Formula, Sym, added, equal, multiplied, negated
from symlimit.document.tree import Text
from symlimit.explain.context import Solved
from symlimit.explain.dimensions import ANGLE, FORCE, LENGTH, MOMENT, WORK, Dimension
from symlimit.model.critical import plastic_moment
from symlimit.model.parts import ROTATION, X, Y
from symlimit.model.structure import Amount
from symlimit.statics.bodies import Balance, Moment, Reaction, Term

_WAYS = {
    X: ("leftward", "rightward"),
    Y: ("downward", "upward"),
    ROTATION: ("clockwise", "anticlockwise"),
}


class Unknowns:
    """A reaction's symbol is its size, in its true direction. A moment's has its sagging sign."""

    def __init__(self, solved: Solved) -> None:
        self.solved, self.check = solved, StaticalCheck(solved.study)
        self.write = solved.write.assuming(solved.collapse.p).in_decimals()
        self.sections = solved.study.sections

    def dimension(self, unknown: Unknown) -> Dimension:
        return FORCE if isinstance(unknown, Reaction) and unknown.axis != ROTATION else MOMENT

    def shown(self, unknown: Unknown) -> Real:
        value = self.check.value(unknown)
        return abs(value) if isinstance(unknown, Reaction) else value

    def symbol(self, unknown: Unknown) -> Sym:
        names, indexed = self.solved.names, self.write.notation.indexed
        value = self.write.precise(self.shown(unknown), self.dimension(unknown))
        if isinstance(unknown, Reaction):
            return indexed("HVC"[unknown.axis], names.node(unknown.node), value)
        return indexed("M", names.subscript(self.sections.all[unknown.section]), value)

    def size_and_way(self, unknown: Unknown) -> Text:
        size, value = self._size(unknown), self.check.value(unknown)
        if isinstance(unknown, Reaction) and value:
            return [size, " " + _WAYS[unknown.axis][sign(value) > 0]]
        return [size]

    def _size(self, unknown: Unknown) -> Formula:
        return self.write.labelled(self.shown(unknown), self.dimension(unknown))

    def statement(self, unknown: Unknown) -> Formula:
        return equal(self.symbol(unknown), self._size(unknown))

    def result(self, unknown: Unknown) -> Text:
        return [self.statement(unknown), *self.size_and_way(unknown)[1:]]

    def plastic(self, section: int) -> tuple[int, Formula]:
        """The sense and the size of the moment at a hinge."""
        sense = sign(self.check.value(Moment(section)))
        capacity = plastic_moment(self.solved.structure, self.sections.hinge(section, ONE * sense))
        return sense, self.write.amount(capacity, MOMENT)

    def moment(self, section: int) -> Formula:
        """The plastic moment with its sign at a hinge, and elsewhere the symbol."""
        if section not in self.check.plastic:
            return self.symbol(Moment(section))
        sense, size = self.plastic(section)
        return size if sense > 0 else negated(size)

    def _term(self, term: Term, is_moment: bool) -> tuple[int, Formula]:
        what = term.what
        if isinstance(what, Amount):
            side = sign(what.growing or what.fixed)
            size = self.write.amount(what.times(ONE * side), MOMENT if term.is_couple else FORCE)
        elif isinstance(what, Moment):
            side, size = (
                self.plastic(what.section)
                if what.section in self.check.plastic
                else (1, self.symbol(what))
            )
        else:
            side, size = sign(self.check.value(what)) or 1, self.symbol(what)
        if is_moment and not term.is_couple:
            size = multiplied([size, self.write(abs(term.lever), LENGTH)], dotted=True)
        return side * sign(term.lever), size

    def equation(self, source: Source, sought: Unknown) -> Formula:
        """Terms of opposite senses on opposite sides, with what is sought on the left."""
        if isinstance(source, VirtualWork):
            return self._virtual_work(source)
        sides: dict[int, list[Formula]] = {1: [], -1: []}
        left = 1
        for term in source.terms:
            side, size = self._term(term, source.axis == ROTATION)
            sides[side].append(size)
            left = side if term.what == sought else left
        return equal(added(sides[left]), added(sides[-left]))

    def _virtual_work(self, source: VirtualWork) -> Formula:
        size = abs(next(iter(source.rotations.values())))
        write = self.write
        terms = (
            multiplied([self.moment(section), write(rotation / size, ANGLE)], dotted=True)
            for section, rotation in source.rotations.items()
        )
        return equal(added(terms), write.amount(source.work.times(1 / size), WORK))

    def describe(self, source: Source) -> str:
        if isinstance(source, VirtualWork):
            if self.solved.style.method == "statical":  # which has not numbered the mechanisms
                return f"Virtual work: {self.solved.study.titles[source.number]}"
            return f"Virtual work, mechanism ({source.number + 1})"
        body = self.body_name(source)
        if source.about is None:
            return f"{body}, {'horizontal' if source.axis == X else 'vertical'} forces"
        return f"{body}, moments about {self.solved.names.spot(source.about)}"

    def body_name(self, balance: Balance) -> str:
        body, names, elements = balance.body, self.solved.names, self.solved.structure.elements
        if body.cut is None:
            return f"Whole {self.solved.noun}"
        cut = names.spot(body.cut)
        nodes = (node for index in sorted(body.stretches) for node in elements[index].nodes)
        points = list(dict.fromkeys(names.node(n) if n in body.nodes else cut for n in nodes))
        if len(run := names.run(points)) <= 12:
            return run
        return f"The side of {cut} with {next(point for point in points if point != cut)}"
