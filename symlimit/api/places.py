"""How a caller says where hinges are."""

from symlimit.collapse.places import Between, End, resolved

__all__ = ["Between", "End", "resolved"]
