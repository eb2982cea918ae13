"""House style: what a solution shows, and in which notation."""

from __future__ import annotations

import re
from dataclasses import dataclass

from symlimit.algebra.tokens import spelt
from symlimit.errors import InputError, place, unknown

CHOICES = {
    "method": ("mechanism", "statical", "both"),
    "detail": ("full", "brief"),
    "moments_on": ("tension", "compression"),
}
MOST_DIGITS = 12


@dataclass(frozen=True, kw_only=True)
class Style:
    """How a worked solution is written. None of it changes the answer."""

    method: str = "mechanism"
    detail: str = "full"
    all_mechanisms: bool = False
    digits: int = 3  # significant, in the working; the answer gets one more
    moments_on: str = "tension"
    plastic_moment: str = "M_p"  # how the symbol M_p is printed
    rotation: str = "theta"
    external_work: str = "W_E"
    internal_work: str = "W_I"

    def __post_init__(self) -> None:
        for key, choices in CHOICES.items():
            if getattr(self, key) not in choices:
                raise unknown(key, getattr(self, key), choices)
        if not isinstance(self.digits, int) or not 2 <= self.digits <= MOST_DIGITS:
            raise InputError(f"digits must be a whole number from 2 to {MOST_DIGITS}")
        for key in ("plastic_moment", "rotation", "external_work", "internal_work"):
            with place(key):
                name = spelt(str(getattr(self, key)))
                if not re.fullmatch(r"[A-Za-z]{1,8}(_[A-Za-z0-9]{1,8})?", name):
                    raise InputError(f'"{name}" is not a symbol such as M_u or phi')

    @property
    def is_full(self) -> bool:
        return self.detail == "full"
