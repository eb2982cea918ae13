"""Exact values: parsing, arithmetic, signs, roots and sparse solving."""
