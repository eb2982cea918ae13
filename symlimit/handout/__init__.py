"""Exam papers, keys and handouts from a sheet of problems, in a variant for each student."""
