"""Members with a cross-section: their strength and stiffness at each distance along them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

import sympy
from sympy import Add, Expr

from symlimit.algebra.convert import Converter, to_sympy
from symlimit.algebra.number import has_closed_form
from symlimit.algebra.parse import symbol
from symlimit.algebra.roots import real_roots
from symlimit.algebra.taylor import Function
from symlimit.errors import InputError, place
from symlimit.model.problem import Problem, Run
from symlimit.model.values import DISTANCE
from symlimit.sections.cases import cases, open_shape
from symlimit.sections.description import Description
from symlimit.sections.properties import Properties
from symlimit.sections.signs import Witness, sign_of, tidy

Points = dict[str, tuple[Expr, Expr]]
_SHARE = sympy.Dummy("t", positive=True)  # of the member's length
_MOST_STRETCHES = 60


def with_sections(problem: Problem, chosen: Sequence[str | None]) -> Problem:
    """`chosen` names the section of each run that has one."""
    fitter, runs = _Fitter(dict(problem.points)), list[Run]()
    for run, name in zip(problem.runs, chosen, strict=True):
        with place(f"[sections.{name}]"):
            runs += [run] if name is None else fitter.fit(run, problem.sections[name])
    for name in sorted(problem.sections.keys() - set(chosen)):
        with place(f"[sections.{name}]"):
            cases(problem.sections[name])  # one that is impossible is refused, used or not
    notes = *problem.notes, *fitter.notes
    return _with_named_strength(
        replace(problem, points=fitter.points, runs=tuple(runs), notes=notes)
    )


def stations(run: Run, points: Points) -> list[Expr]:
    """The distance s at each of its nodes."""
    steps = ((b[0] - a[0], b[1] - a[1]) for a, b in pairwise(points[n] for n in run.nodes))
    lengths = (sympy.sqrt(tidy(dx**2 + dy**2)) for dx, dy in steps)
    return list(accumulate(lengths, initial=sympy.S.Zero))


class _Fitter:
    """Gives runs their sections. Where a section's formulas change, it adds a node to `points`."""

    def __init__(self, points: Points) -> None:
        self.points = points
        self.notes: list[str] = []
        self._prismatic: dict[Description, Properties] = {}

    def fit(self, run: Run, given: Description) -> list[Run]:
        if DISTANCE in given.symbols:
            return list(self._tapered(run, given))
        if given not in self._prismatic:
            first, *others = cases(given)
            if others:
                raise open_shape(given)
            self._prismatic[given] = first
        return [_with_section(run, self._prismatic[given], sympy.S.Zero)]

    def _tapered(self, run: Run, given: Description) -> Iterator[Run]:
        marks = stations(run, self.points)
        if not (length := marks[-1]):
            raise InputError("the member has zero length")
        stretches = _Taper(given, length).stretches()
        nodes, start = list(run.nodes), 0
        for (low, section), (high, _) in pairwise(stretches):
            stop = self._node_at(high * length, nodes, marks, given)
            yield self._part(run, nodes[start : stop + 1], section, low * length)
            start = stop
        yield self._part(run, nodes[start:], stretches[-1][1], stretches[-1][0] * length)

    def _part(self, run: Run, nodes: Sequence[str], section: Properties, start: Expr) -> Run:
        # A pin at a node that the run does not list stays with the first part.
        pins = {pin for pin in run.pins if pin in nodes or (pin not in run.nodes and not start)}
        where = f"{run.where} (from {nodes[0]})" if start else run.where
        part = run._replace(where=where, nodes=tuple(nodes), pins=frozenset(pins))
        return _with_section(part, section, start)

    def _node_at(self, s: Expr, nodes: list[str], marks: list[Expr], given: Description) -> int:
        """The place in `nodes` of the node at this distance, which is put there if need be."""
        shares = [tidy((mark - s) / marks[-1]) for mark in marks]
        if any(share.free_symbols for share in shares):
            raise open_shape(given)
        k = next(k for k, share in enumerate(shares) if sign_of(share) >= 0)
        if sign_of(shares[k]):
            t = shares[k - 1] / (shares[k - 1] - shares[k])
            ends = zip(self.points[nodes[k - 1]], self.points[nodes[k]], strict=True)
            x, y = (tidy(a + (b - a) * t) for a, b in ends)
            nodes.insert(k, self._node(x, y, given))
            marks.insert(k, s)
        return k

    def _node(self, x: Expr, y: Expr, given: Description) -> str:
        if known := [name for name, point in self.points.items() if point == (x, y)]:
            return known[0]
        names = ("X", "Y", "Z", *(f"X{k}" for k in range(1, len(self.points) + 2)))
        name = next(name for name in names if name not in self.points)
        self.points[name] = x, y
        self.notes.append(f"Node {name} is added where section {given.name} changes its formulas.")
        return name


def _with_section(run: Run, section: Properties, start: Expr) -> Run:
    """`start` is the section's own s at the first node of the run."""

    def shifted(value: Expr | None) -> Expr | None:
        return value.xreplace({DISTANCE: DISTANCE + start}) if value and start else value

    return run._replace(
        strength=(shifted(section.plastic_moment),) * 2,
        stiffness=shifted(run.stiffness or section.stiffness),
        shape_factor=shifted(run.shape_factor or section.shape_factor),
        squash_load=shifted(section.squash_load),
        section=section,
        offset=start,
    )


class _Taper:
    """A section that varies along a member, and the stretches on which one formula holds."""

    def __init__(self, given: Description, length: Expr) -> None:
        self.given, self.length = given, length
        self.point = dict.fromkeys(length.free_symbols, sympy.S.One)
        if given.symbols != {DISTANCE}:
            self.point |= cases(given)[0].point

    def _at(self, share: Expr) -> Properties:
        s = share * self.length
        shown = f"{float(s):.4g}" if s.is_number else str(s)
        with place(f"at s = {shown}"):
            witness = Witness({**self.point, DISTANCE: s.xreplace(self.point)})
            return Properties.of(self.given, witness)

    def stretches(self) -> list[tuple[Expr, Properties]]:
        """The share of the length at which each starts, with its formulas."""
        found: list[tuple[Expr, Properties]] = []
        waiting = [(sympy.S.Zero, sympy.S.One)]
        for end in waiting[0]:
            self._at(end)
        for _ in range(_MOST_STRETCHES):
            if not waiting:
                return found
            low, high = waiting.pop()
            section = self._at(sympy.Rational(float(low + high) / 2))
            roots = (root for condition in section.conditions for root in self._roots(condition))
            cut = next((t for t in roots if sign_of(t - low) > 0 < sign_of(high - t)), None)
            if cut is not None:
                self._at(cut)
                waiting += [(cut, high), (low, cut)]
            elif not found or not section.agrees_with(found[-1][1]):
                found.append((low, section))
        raise InputError("its formulas change too often along the member")

    def _roots(self, condition: Expr) -> Iterator[Expr]:
        along = sympy.factor(condition.xreplace({DISTANCE: _SHARE * self.length}))
        varying = along.as_independent(_SHARE, as_Add=False)[1]
        if varying.free_symbols - {_SHARE} or not along.has(_SHARE):
            raise open_shape(self.given)
        if not varying.is_polynomial(_SHARE):
            if not any(Function(f, _SHARE).is_positive() for f in (varying, -varying)):
                raise _no_formula(condition)
            return
        coefficients = sympy.Poly(varying, _SHARE).all_coeffs()[::-1]
        for root in real_roots(tuple(map(Converter(coefficients), coefficients))):
            if 0 < root < 1:
                if not has_closed_form(root):
                    raise _no_formula(condition)
                yield to_sympy(root)


def _no_formula(condition: Expr) -> InputError:
    return InputError(
        f"it changes its formulas or becomes impossible where {condition} is zero, and that place "
        "cannot be found exactly; let its dimensions vary linearly"
    )


def _with_named_strength(problem: Problem) -> Problem:
    """The problem with one symbol in place of a section's M_p, where that helps.

    It does if the formula is a sum, which would be in the way at every step, and every plastic
    moment is a multiple of it.
    """
    first = next((run.strength for run in problem.runs if run.section), None)
    if first is None:
        return problem
    meaning = first[0].xreplace({DISTANCE: sympy.S.Zero})
    if meaning.has(*map(symbol, problem.unknowns)) or not any(
        t.free_symbols for t in meaning.atoms(Add)
    ):
        return problem
    shares = {v: tidy(v / meaning) for run in problem.runs for v in run.strength or ()}
    others = [*shares.values(), *(size for load in problem.loads for size in load.sizes)]
    if any(value.free_symbols & meaning.free_symbols for value in others):
        return problem
    return with_strength_named(problem, meaning, shares)


def with_strength_named(problem: Problem, meaning: Expr, shares: Mapping[Expr, Expr]) -> Problem:
    """`shares` are the plastic moments that are to be multiples of a symbol for `meaning`."""
    name = "M_p"
    while name in problem.names:
        name += "0"

    def named(run: Run) -> Run:
        if run.strength is None:
            return run
        sagging, hogging = (shares[v] * symbol(name) if v in shares else v for v in run.strength)
        return run._replace(strength=(sagging, hogging))

    runs, names = tuple(map(named, problem.runs)), problem.names | {name}
    return replace(problem, runs=runs, names=names, definitions={name: meaning})
