"""On random frames right working passes, and one planted mistake is found at its own line."""

from random import Random

import pytest

import symlimit
from tests.checking.support import Author
from tests.support import equalities
from tests.support.frames import build, random_table

SEEDS = range(40)


def is_telling(frame, author):
    """Whether a wrong rotation can show. With one hinge, or several motions, any would be right."""
    others = (author.hinges[:k] + author.hinges[k + 1 :] for k in range(len(author.hinges)))
    return len(author.hinges) > 1 and not any(moves(frame, hinges) for hinges in others)


def moves(frame, hinges):
    text = symlimit.check(frame, {"hinges": hinges}, hints=True).text()
    return "rigid" not in text


@pytest.mark.parametrize("seed", SEEDS)
def test_right_working_passes_and_one_mistake_is_found_there_alone(seed):
    frame, rng = build(random_table(seed)), Random(seed)
    try:
        solution = symlimit.solve(frame)
    except symlimit.InputError:
        with pytest.raises(symlimit.InputError):
            symlimit.check(frame, {"answer": 1})
        return
    rivals = [m for m in solution.independent if m.value and m.value > 0]
    for mechanism in (solution.mechanism, *rng.sample(rivals, min(len(rivals), 1))):
        author = Author(frame, mechanism, seed)
        right = symlimit.check(frame, author.work())
        governs = mechanism.value == pytest.approx(solution.value, rel=1e-9)
        assert right.verdict == ("correct" if governs else "upper bound")
        lower, upper = (right.as_dict()[side] for side in ("lower", "upper"))
        assert 0 < lower <= solution.value * (1 + 1e-9) <= upper * (1 + 1e-8)
        assert (upper if frame.find == "P" else lower) == pytest.approx(mechanism.value)
        key = rng.choice(author.keys)
        if key.startswith("rotations") and not is_telling(frame, author):
            key = "internal"
        wrong = symlimit.check(frame, author.work(key))
        assert wrong.wrong == (key,)
        assert equalities.check(wrong._document())[1] == []
