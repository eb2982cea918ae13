"""The steps of the mechanism method, each printed by the first part that needs it."""

from __future__ import annotations

from symlimit.document.tree import Block
from symlimit.explain.combinations import combinations
from symlimit.explain.independent import (
    each_independent,
    section_count,
)
from symlimit.explain.solution import by_statics
from symlimit.handout.parts.base import Working


def count_step(working: Working) -> list[Block]:
    return working.once("count", [section_count(working.solved)])


def independent_steps(working: Working) -> list[Block]:
    count = count_step(working) if len(working.study.sections) > 1 else []
    return (
        working.groundwork() + count + working.once("independent", each_independent(working.solved))
    )


def collapse_steps(working: Working) -> list[Block]:
    """From the frame to the mechanism that governs, less what earlier parts have printed."""
    solved, method = working.solved, working.solved.style.method
    blocks = independent_steps(working) if method != "statical" else working.groundwork()
    if method != "statical" and len(working.study.independent) > 1:
        blocks += working.once("combinations", combinations(solved))
    return blocks + (working.once("statics", by_statics(solved)) if method != "mechanism" else [])
