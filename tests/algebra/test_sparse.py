"""Sparse elimination, against flint's dense matrices."""

from random import Random

import pytest
from flint import fmpq, fmpq_mat

from symlimit.algebra.sparse import combine, dot, independent
from symlimit.algebra.triangular import Triangular

SEEDS = range(0, 400, 50)


def systems(seed):
    """Sparse enough to be part triangular, and with entries that often cancel."""
    for rng in map(Random, range(seed, seed + 50)):
        width, height = rng.randint(1, 9), rng.randint(1, 9)
        keys = (rng.sample(range(width), min(rng.randint(0, 3), width)) for _ in range(height))
        yield rng, width, [{k: fmpq(rng.choice([-1, 1, 1, 2])) for k in own} for own in keys]


def rank(rows, width):
    return fmpq_mat(len(rows), width, [row.get(k, 0) for row in rows for k in range(width)]).rank()


@pytest.mark.parametrize("seed", SEEDS)
def test_the_nullspace_is_whole(seed):
    for _, width, rows in systems(seed):
        system = Triangular(rows, range(width))
        basis = list(system.nullspace())
        assert len(basis) == rank(basis, width) == width - rank(rows, width)
        assert not any(dot(row, x) for row in rows for x in basis)
        assert system.is_regular == (len(rows) == width == rank(rows, width))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_system_is_solved_if_it_can_be(seed):
    for rng, width, rows in systems(seed):
        system, right = Triangular(rows, range(width)), [fmpq(rng.randint(0, 1)) for _ in rows]
        given = {k: fmpq(rng.randint(1, 5)) for k in system.free}
        x = system.solve(dict(enumerate(right)), given)
        wider = [row | {width: value} for row, value in zip(rows, right, strict=True)]
        assert (x is not None) == (rank(wider, width + 1) == rank(rows, width))
        assert x is None or ([dot(row, x) for row in rows] == right and x | given == x)


@pytest.mark.parametrize("seed", SEEDS)
def test_weights_rebuild_a_sum_of_rows(seed):
    for rng, width, rows in systems(seed):
        target = combine(*((fmpq(rng.randint(-2, 2)), row) for row in rows))
        weights = Triangular(rows, range(width)).weights(target)
        assert combine(*((weight, rows[k]) for k, weight in weights.items())) == target


@pytest.mark.parametrize("seed", SEEDS)
def test_independent_vectors_are_those_that_raise_the_rank(seed):
    for _, width, rows in systems(seed):
        ranks = [rank(rows[:k], width) for k in range(len(rows) + 1)]
        assert independent(rows) == [k for k in range(len(rows)) if ranks[k + 1] > ranks[k]]
