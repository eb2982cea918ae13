"""The symbols that a solution brings in, chosen so that none clashes with the author's."""

from __future__ import annotations

from dataclasses import replace

from symlimit.algebra.tokens import spelt
from symlimit.document.formula import Call, Formula, Sym
from symlimit.document.linear import lettering
from symlimit.explain.numerals import symbol_named
from symlimit.explain.style import Style


class Notation:
    def __init__(self, names: frozenset[str], style: Style) -> None:
        self._own = {name: symbol_named(name) for name in names}
        wanted = symbol_named(spelt(style.plastic_moment))
        usual = [name for name in ("M_p", "Mp") if name in names]
        if usual and style.plastic_moment != "M_p" and wanted not in self._own.values():
            self._own[usual[0]] = wanted
        self._taken = set(map(lettering, self._own.values()))
        self.plastic_moment = self._own[usual[0]] if usual else self.fresh(wanted)
        self.theta = self._letter(spelt(style.rotation), "theta", "phi", "psi", "omega")
        self.alpha = self._letter("alpha", "xi", "eta", "zeta")
        self.external: Formula = self._claimed(symbol_named(spelt(style.external_work)))
        internal = self._claimed(symbol_named(spelt(style.internal_work)))
        # W_I is the work of the hinges, which is negative; other names are for its size.
        self.internal: Formula = Call("abs", internal) if style.internal_work == "W_I" else internal

    def own(self, name: str) -> Sym:
        return self._own.get(name) or symbol_named(name)

    def bind(self, name: str, value: Formula) -> None:
        """Say what one of the author's symbols stands for, as an open ratio's does."""
        self._own[name] = replace(self.own(name), value=value)

    def fresh(self, symbol: Sym) -> Sym:
        """The symbol, primed until nothing else is written so."""
        while lettering(symbol) in self._taken:
            symbol = replace(symbol, base=symbol.base + "'")
        return symbol

    def indexed(self, base: str, name: str, value: Formula | None = None) -> Sym:
        """A symbol that belongs to a node or a part, as H_A or θ_CD."""
        return self.fresh(Sym(base, name, value, upright_sub=True))

    def _claimed(self, symbol: Sym) -> Sym:
        symbol = self.fresh(symbol)
        self._taken.add(lettering(symbol))
        return symbol

    def _letter(self, *choices: str) -> Sym:
        """The first that is free with any subscript too."""
        used = {base for base, _ in self._taken}
        free = (name for name in choices if name.partition("_")[0] not in used)
        return self._claimed(symbol_named(next(free, choices[0] + "'")))


def valued(symbol: Formula, value: Formula) -> Formula:
    """A symbol, or the size of one, standing for `value`."""
    if isinstance(symbol, Call):
        return replace(symbol, argument=valued(symbol.argument, value))
    assert isinstance(symbol, Sym)
    return replace(symbol, value=value)
