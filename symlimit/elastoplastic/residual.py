"""The residual moments of least energy that do what Melan's theorem asks, and their rotations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from symlimit.algebra import poly
from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.roots import nonnegative
from symlimit.algebra.sparse import Vector, dot
from symlimit.algebra.terms import size
from symlimit.collapse.proof import Proof
from symlimit.elastoplastic.arithmetic import rational, sparse
from symlimit.elastoplastic.complementarity import Hinges
from symlimit.elastoplastic.elastic import Elastic, kinks_of
from symlimit.model.critical import Hinge
from symlimit.optimise.program import CONSTANT

_MOST_EXACT = 24  # the terms of each redundant's flexibility, times those of the limit
_NOISE = 1e-10
Limit = tuple[Hinge, Real]  # a hinge that may form, and the excess of its moment with none


@dataclass(frozen=True)
class Residual:
    moments: Vector
    rotations: tuple[Hinge, ...]  # that give them
    is_exact: bool


def least_residual(elastic: Elastic, proof: Proof) -> Residual:
    """Least energy gives the tightest bound, and rotations only where the moment is plastic.

    The limits are imposed at the nodes and hinges. An element that then fails between them keeps
    the moments that the proof has for it.
    """
    formulation, proved = proof.formulation, proof.field.x
    program, p = formulation.program, proof.field.p
    inside = [hinge for hinge in proof.mechanism.hinges if hinge.end is None]
    terms = max(map(size, (p, *(hinge.t for hinge in inside))))
    exact = elastic.is_exact and proof.is_exact
    exact = exact and sum(map(size, elastic.flexibility.diagonal())) * terms <= _MOST_EXACT
    load = {CONSTANT: ONE, program.objective: p if exact else approximate(p, 60)}
    forms = zip(formulation.sites, program.limits, strict=False)
    limits = [(site, -dot(form, load)) for site, form in forms]
    curves = list(zip(formulation.stretches, program.curves, strict=True))
    for hinge in inside:
        own = (curve for stretch, curve in curves if stretch == (hinge.element, hinge.sense))
        site = Hinge(
            hinge.element, hinge.t if exact else approximate(hinge.t, 60), ONE * hinge.sense
        )
        limits += ((site, -dot(curve.at(site.t), load)) for curve in own)
    scale = max((abs(float(excess)) for _, excess in limits), default=0) or 1
    slack, held = () if exact else (rational(100 * _NOISE * scale),), set[int]()
    while True:
        found = _exactly(elastic, limits) if exact else _in_floats(elastic, limits, scale)
        x = {**found.moments, **load}
        failing = {
            k for (k, _), curve in curves if not nonnegative(poly.add(curve.under(x), slack))
        }
        if failing <= held:
            return found
        limits += (
            (Hinge(index, ONE * end, sense), -sense * proved.get(3 * index + end, ZERO))
            for index in failing - held
            for end in (0, 1)
            for sense in (ONE, -ONE)
        )
        held |= failing


def _turned(limits: Sequence[Limit], sizes: Sequence[Real]) -> tuple[Hinge, ...]:
    pairs = zip(limits, sizes, strict=True)
    return tuple(site.turned(site.rotation * size) for (site, _), size in pairs if size)


def _exactly(elastic: Elastic, limits: Sequence[Limit]) -> Residual:
    hinges = _turned(limits, list(elastic.hinges(limits).solve().rotations))
    return Residual(elastic.restraint(kinks_of(hinges)), hinges, True)


def _in_floats(elastic: Elastic, limits: Sequence[Limit], scale: float) -> Residual:
    columns = [(site.element, float(site.t), site.sense) for site, _ in limits]
    elements, places, senses = (np.array(column) for column in zip(*columns, strict=True))
    roots = elastic.root_rows(elements, places, senses)
    excess = np.array([float(excess) for _, excess in limits]) / scale
    sizes = Hinges(lambda j: roots @ roots[j], excess, _NOISE).solve().rotations * scale
    moments = sparse(-elastic.root @ (roots.T @ sizes))
    turns = [
        rational(size * elastic.usual_compliance) * int(size > _NOISE * scale) for size in sizes
    ]
    return Residual(moments, _turned(limits, turns), False)
