"""The properties of one section, step by step."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sympy import Expr

from symlimit.document.formula import (
    Formula,
    Frac,
    Sym,
    added,
    equal,
    integer,
    multiplied,
    negated,
)
from symlimit.document.tree import Block, Equation, Inline, Paragraph, Table, Text, say
from symlimit.explain.sections.measures import Measures
from symlimit.explain.sections.parts import (
    area_of,
    fillet_rule,
    inertia_of,
    power,
    times,
    trapezium_rule,
)
from symlimit.model.units import AREA, INERTIA, LENGTH, MODULUS, Kind
from symlimit.sections.pieces import Fillets, Piece, Strip, centre
from symlimit.sections.properties import Geometry
from symlimit.sections.signs import is_nought, tidy

_MOST_TERMS, _MOST_ROWS = 8, 30


@dataclass(frozen=True)
class Working:
    write: Measures
    geometry: Geometry

    @property
    def _pieces(self) -> Sequence[Piece]:
        """From the top down, as the figure reads."""
        pieces = self.geometry.shape.pieces
        return pieces[::-1] if isinstance(pieces[0], Strip) else pieces

    @property
    def _area(self) -> Sym:
        return self.write.named("A", "", self.geometry.area, AREA)

    def _sum(self, terms: Sequence[Formula]) -> list[Formula]:
        return [added(terms)] if len(terms) <= _MOST_TERMS else []

    def _cell(self, working: Sequence[Formula], value: Expr, kind: Kind) -> Text:
        return [equal(*working, self.write(tidy(value), kind))]

    def _heading(self, words: str, kind: Kind) -> Text:
        unit = self.write.unit(kind)
        in_numbers = all(x.name == "s" for x in self.geometry.area.free_symbols)
        return [f"{words} ({unit})" if unit and in_numbers else words]

    def area(self, elastic: bool) -> Iterator[Block]:
        """With `elastic`, the table also has what the second moment needs."""
        write, pieces = self.write, self._pieces
        terms = [area_of(write, piece) for piece in pieces]
        if elastic and (len(pieces) > 1 or not inertia_of(write, pieces[0])):
            yield from self._table_of_parts()
            terms = [write(tidy(piece.area), AREA) for piece in pieces]
        total = write.result(self._area, *self._sum(terms), value=self.geometry.area, kind=AREA)
        yield Equation([total], "Area")

    def _table_of_parts(self) -> Iterator[Block]:
        write, pieces = self.write, self._pieces
        text: list[Inline] = ["Cut the section into simple parts, with heights from its bottom."]
        if any(isinstance(piece, Strip) and not piece.is_rectangle for piece in pieces):
            text += trapezium_rule()
        if any(isinstance(piece, Fillets) for piece in pieces):
            text += fillet_rule()
        if len(pieces) > _MOST_ROWS:
            yield say(*text, f" There are {len(pieces)}, too many to list.")
            return
        yield Paragraph(text)
        columns = ("Area", AREA), ("Centroid", LENGTH), ("Own second moment", INERTIA)
        rows = [
            [
                [piece.name],
                self._cell([area_of(write, piece)], piece.area, AREA),
                self._cell([], centre(piece), LENGTH),
                self._cell(inertia_of(write, piece), piece.inertia, INERTIA),
            ]
            for piece in pieces
        ]
        yield Table([["Part"], *(self._heading(*column) for column in columns)], rows)

    def elastic(self) -> Iterator[Block]:
        write, found = self.write, self.geometry
        yield from self._centroid()
        inertia = write.named("I", "", found.inertia, INERTIA)
        terms = [term for piece in self._pieces for term in self._about_centroid(piece)]
        if len(self._pieces) == 1:
            terms = inertia_of(write, self._pieces[0])
        lead = "Elastic bending is about the centroid."
        if any(not is_nought(centre(piece) - found.centroid) for piece in self._pieces):
            lead += " Each part adds its own second moment and its area times its distance squared."
        yield say(lead)
        working = [added(terms)] if 0 < len(terms) <= _MOST_TERMS + 4 else []
        yield Equation([write.result(inertia, *working, value=found.inertia, kind=INERTIA)])
        modulus, reach = (
            tidy(found.inertia / found.reach),
            write.named("c", "", found.reach, LENGTH),
        )
        face = "top" if found.reach != found.centroid else "bottom"
        yield say(
            "Yield starts at the faces, " if found.cut is None else f"Yield starts at the {face}, ",
            equal(reach, self._reach(face)),
            " from the centroid:",
        )
        put_in = Frac(write(found.inertia, INERTIA), write(found.reach, LENGTH))
        working = [Frac(inertia, reach), *([put_in] if modulus.is_number else [])]
        symbol = write.named("W", "el", modulus, MODULUS)
        yield Equation([write.result(symbol, *working, value=modulus, kind=MODULUS)])

    def _reach(self, face: str) -> Formula:
        write, found = self.write, self.geometry
        if found.reach.is_number or found.cut is None:
            return write.labelled(found.reach, LENGTH)
        centroid = write.named("y", "c", found.centroid, LENGTH)
        depth = write(found.shape.depth, LENGTH)
        return added([depth, negated(centroid)]) if face == "top" else centroid

    def _centroid(self) -> Iterator[Block]:
        write, found = self.write, self.geometry
        symbol = write.named("y", "c", found.centroid, LENGTH)
        if found.cut is None:
            place = write.result(symbol, value=found.centroid, kind=LENGTH)
            yield say("By symmetry the centroid is at half the depth: ", place, ".")
            return
        if len(self._pieces) == 1:
            yield Equation([write.result(symbol, value=found.centroid, kind=LENGTH)], "Centroid")
            return
        moments = [times(write(tidy(p.area), AREA), write(centre(p), LENGTH)) for p in self._pieces]
        top = added(moments) if len(moments) <= 3 else write(found.area * found.centroid, MODULUS)
        working = Frac(top, write(found.area, AREA))
        yield say("The centroid's height is the first moment of the parts, divided by the area:")
        yield Equation([write.result(symbol, working, value=found.centroid, kind=LENGTH)])

    def _about_centroid(self, piece: Piece) -> Iterator[Formula]:
        yield self.write(tidy(piece.inertia), INERTIA)
        if not is_nought(arm := tidy(centre(piece) - self.geometry.centroid)):
            arm = abs(arm) if arm.is_number else -arm if arm.could_extract_minus_sign() else arm
            yield times(self.write(tidy(piece.area), AREA), power(self.write(arm, LENGTH), 2))

    def neutral_axis(self) -> Iterator[Block]:
        write, found, strip = self.write, self.geometry, self.geometry.cut
        symbol = write.named("y", "p", found.neutral_axis, LENGTH)
        reason = (
            "When the whole section has yielded, tension and compression balance, so the plastic "
            "neutral axis halves the area. "
        )
        if strip is None:
            place = write.result(symbol, value=found.neutral_axis, kind=LENGTH)
            yield say(reason, "By symmetry it is at half the depth: ", place, ".")
            return
        rise = tidy(found.neutral_axis - strip.bottom)
        depth = write.named("u", "", rise, LENGTH) if strip.bottom else symbol
        part = strip.name.lower() if strip.name[-1].isdigit() else f"the {strip.name.lower()}"
        yield say(
            reason,
            f"It lies in {part}, at a height ",
            depth,
            f" above the bottom of {part}:" if strip.bottom else ":",
        )
        terms = [write(tidy(piece.area), AREA) for piece in found.below[:-1]]
        if len(terms) > 3:
            terms = [write(tidy(sum(piece.area for piece in found.below[:-1])), AREA)]
        terms += [times(write(strip.lower, LENGTH), depth)] if strip.lower else []
        if not strip.is_rectangle:
            spread = tidy((strip.upper - strip.lower) / strip.height / 2)
            terms.append(times(write(spread, Kind()), power(depth, 2)))
        steps = [equal(added(terms), Frac(write(found.area, AREA), integer(2)))]
        working = []
        if strip.bottom:
            steps.append(write.result(depth, value=rise, kind=LENGTH))
            working = [added([write(strip.bottom, LENGTH), depth])]
        last = write.result(symbol, *working, value=found.neutral_axis, kind=LENGTH)
        yield Equation([*steps, last])

    def plastic_modulus(self) -> Iterator[Block]:
        write, found = self.write, self.geometry
        upper = found.above[::-1] if isinstance(found.above[0], Strip) else found.above
        blocks = [(piece, tidy(centre(piece) - found.neutral_axis), "above") for piece in upper]
        if found.cut is not None:
            blocks += [
                (p, tidy(found.neutral_axis - centre(p)), "below") for p in found.below[::-1]
            ]
        yield say(
            "The plastic modulus is the sum, over the stress blocks, of area × distance from "
            "that axis to the block's centroid.",
            " The two halves are alike." * (found.cut is None),
        )
        terms = [times(area_of(write, piece), write(arm, LENGTH)) for piece, arm, _ in blocks]
        if 1 < len(blocks) <= _MOST_ROWS and found.area.is_number:
            yield self._table_of_blocks(blocks)
            terms = [times(write(tidy(p.area), AREA), write(arm, LENGTH)) for p, arm, _ in blocks]
        working = self._sum(terms)
        if found.cut is None:
            working = [multiplied([integer(2), total], len(terms) == 1) for total in working]
        symbol = write.named("W", "pl", found.plastic_modulus, MODULUS)
        yield Equation([write.result(symbol, *working, value=found.plastic_modulus, kind=MODULUS)])

    def _table_of_blocks(self, blocks: Sequence[tuple[Piece, Expr, str]]) -> Table:
        rows = [
            [
                [piece.name],
                [side],
                self._cell([area_of(self.write, piece)], piece.area, AREA),
                self._cell([], arm, LENGTH),
            ]
            for piece, arm, side in blocks
        ]
        columns = self._heading("Area", AREA), self._heading("Distance", LENGTH)
        return Table([["Block"], ["Side of the axis"], *columns], rows)
