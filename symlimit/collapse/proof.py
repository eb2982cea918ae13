"""From the search's candidates to one that both theorems vouch for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from symlimit.algebra.number import sign
from symlimit.algebra.poly import ZERO, Real
from symlimit.collapse import shortcut, verify
from symlimit.collapse.formulation import Formulation, everywhere
from symlimit.errors import InputError
from symlimit.kinematics.cone import mechanisms_within
from symlimit.kinematics.mechanism import Mechanism, balance
from symlimit.kinematics.motion import Compatibility
from symlimit.model.loading import end_shares
from symlimit.optimise.search import Optimum, candidates
from symlimit.statics.equilibrium import Equilibrium
from symlimit.statics.field import Field

# An enclosure wider than this share of the answer is not offered as one.
WIDEST = 1e-7


class NothingYields(Exception):
    """The best p is zero, with no hinge to account for it."""


@dataclass(frozen=True)
class Proof:
    _formulation: Formulation | None  # the shortcut has no need of one
    field: Field  # admissible, so its p is safe
    mechanism: Mechanism  # its bound is unsafe
    unsafe: Real

    @cached_property
    def formulation(self) -> Formulation:
        return self._formulation or everywhere(self.field.equilibrium)

    @property
    def is_exact(self) -> bool:
        return self.unsafe is self.field.p


def prove(frame: Compatibility) -> Proof:
    """Raises `Infeasible`, `Unbounded` or `NothingYields` where the frame has no collapse load."""
    if (proof := next(filter(None, _attempts(frame)), None)) is None:
        raise unproved()
    slack = frame.structure.problem.slack
    return _widened(proof, slack) if slack else proof


def _attempts(frame: Compatibility) -> Iterator[Proof | None]:
    equilibrium = Equilibrium(structure := frame.structure)
    if shortcut.applies(structure) and (guessed := shortcut.guess(frame, equilibrium)):
        yield _verified(None, Field(equilibrium, guessed[0]), [guessed[1]], True)
    formulation = everywhere(equilibrium)
    for optimum in candidates(formulation.program, enclose=bool(structure.problem.slack)):
        mechanisms = _mechanisms(frame, formulation, optimum)
        yield _verified(formulation, Field(equilibrium, optimum.x), mechanisms, optimum.exact)


def _mechanisms(
    frame: Compatibility, formulation: Formulation, optimum: Optimum
) -> Iterator[Mechanism]:
    if optimum.weights is None:
        yield from mechanisms_within(frame, formulation.hinges(optimum.contact))[0]
    else:  # by duality, the weights are the rotations
        sites, weights = formulation.sites, optimum.weights.items()
        rotations = {k: sites[k].rotation * weight for k, weight in weights if k < len(sites)}
        yield Mechanism.turning(frame, sites, rotations)


def unproved() -> InputError:
    return InputError(
        "the answer could not be proved, so none is given; this is a fault in symlimit, and the "
        "file is worth reporting"
    )


def _widened(proof: Proof, slack: Real) -> Proof:
    """The true plastic moments may be greater, by the share `slack`, than those worked with."""
    mechanism = proof.mechanism
    works = verify.work_equation(
        mechanism.frame.structure, mechanism.hinges, mechanism.motion.nodes
    )
    assert works is not None
    top, bottom = balance(works[0], works[1].times(1 + slack))
    return replace(proof, unsafe=top / bottom)


def _verified(
    formulation: Formulation | None, field: Field, mechanisms: Iterable[Mechanism], is_exact: bool
) -> Proof | None:
    if not is_admissible(field):
        return None
    if not field.p:
        raise NothingYields
    structure = field.equilibrium.structure
    for mechanism in sorted((m for m in mechanisms if m.is_driven), key=lambda m: m.safety):
        works = verify.work_equation(structure, mechanism.hinges, mechanism.motion.nodes)
        if works is None:
            continue
        top, bottom = balance(*works)
        if sign(bottom) != structure.sense:
            continue
        if top == field.p * bottom:
            return Proof(formulation, field, mechanism, field.p)
        if not is_exact and abs(float(top) / float(bottom) / float(field.p) - 1) < WIDEST:
            return Proof(formulation, field, mechanism, top / bottom)
    return None


def is_admissible(field: Field) -> bool:
    structure, ends = field.equilibrium.structure, []
    for index in range(len(structure.elements)):
        x, y = field.equilibrium.pull(index, field.x)
        if index in structure.spread:
            (more_x, _), (more_y, _) = end_shares(structure, index)
            x, y = x + more_x.at(field.p), y + more_y.at(field.p)
        ends.append(((-x, -y), field.x.get(3 * index, ZERO)))
    return verify.is_lower_bound(structure, field.p, ends)
